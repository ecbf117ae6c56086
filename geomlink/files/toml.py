"""Typed access to a TOML file that a person wrote, with errors that name the key."""

import math
import re
import tomllib
from collections.abc import Iterable
from typing import Any

from geomlink.errors import InputError, unknown
from geomlink.files import limits

_SPELLINGS = {"center": "centre", "towards": "toward", "unit": "units", "color": "colour"}
_STRING_OR_COMMENT = re.compile(r"""("(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|#.*)""")
_TYPOGRAPHY = str.maketrans({"−": "-", "\u00a0": " ", "\u202f": " ", "°": "", "“": '"', "”": '"'})
# TOML allows only ASCII in a bare key, but people name points in their own script.
_BARE_KEY = re.compile(r"(?m)^([ \t]*)([\w′'-]+)(?=[ \t]*=)")


def parse(text: str) -> dict[str, Any]:
    pieces = _STRING_OR_COMMENT.split(text)
    code = "".join(pieces[::2])
    depth = 0
    for bracket in re.findall(r"[][{}]", code):
        depth = depth + 1 if bracket in "[{" else max(depth - 1, 0)
        limits.within(depth, limits.NESTING, "the nesting of brackets")
    for line in text.split("\n"):
        key = line.partition("=")[0].partition("#")[0]
        if "," not in key:
            limits.within(key.count("."), limits.NESTING, "the nesting of a dotted key")
    try:
        return _loads(text)
    except InputError:
        pieces[::2] = [piece.translate(_TYPOGRAPHY) for piece in pieces[::2]]
        quoted = _BARE_KEY.sub(lambda m: m[0] if m[2].isascii() else f'{m[1]}"{m[2]}"', "".join(pieces))
        return _loads(re.sub(r"(?m)^```\w*$", "", quoted))


def _loads(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid TOML: {error}") from None


def table(value: object, where: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{where}: expected a table of key = value, not {_shown(value)}")
    return value


def fields(value: object, where: str, required: Iterable[str], optional: Iterable[str] = ()) -> dict[str, Any]:
    """A table with fixed keys, which may be typed in any case."""
    prefix = f"{where}: " if where else ""
    required = list(required)
    allowed = [*required, *optional]
    found: dict[str, Any] = {}
    for typed, item in table(value, where).items():
        key = _SPELLINGS.get(typed.casefold(), typed.casefold())
        if key not in allowed:
            raise InputError(prefix + unknown("key", typed, allowed))
        if key in found:
            raise InputError(f"{prefix}the key '{key}' is given twice")
        found[key] = item
    for key in required:
        if key not in found:
            raise InputError(f"{prefix}the key '{key}' is missing")
    return found


def number(value: Any, where: str) -> float:
    if isinstance(value, bool | str | bytes) or not hasattr(value, "__float__"):
        raise InputError(f"{where}: expected a number, not {_shown(value)}")
    if abs(value) > limits.COORDINATE or math.isnan(value):
        if isinstance(value, int) or math.isfinite(value):
            raise InputError(f"{where}: the number is over the limit of {limits.COORDINATE:g}")
        raise InputError(f"{where}: {'NaN' if math.isnan(value) else 'infinity'} is not allowed")
    return float(value)


def bounded(value: object, where: str, low: float, high: float) -> float:
    result = number(value, where)
    if not low <= result <= high:
        raise InputError(f"{where}: expected a number from {low:g} to {high:g}, not {result:g}")
    return result


def pair(value: Any, where: str) -> tuple[float, float]:
    if isinstance(value, str | dict) or not hasattr(value, "__len__") or len(value) != 2:
        raise InputError(f"{where}: expected two numbers, as in [10, 2.5], not {_shown(value)}")
    return number(value[0], where), number(value[1], where)


def string(value: object, where: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{where}: expected text in quotes, not {_shown(value)}")
    return value


def names(value: object, where: str, count: int | None = None) -> tuple[str, ...]:
    if not isinstance(value, list | tuple) or count not in (None, len(value)):
        wanted = "a list of names" if count is None else f"{count} names"
        raise InputError(f'{where}: expected {wanted}, as in ["A", "B"], not {_shown(value)}')
    return tuple(string(item, where) for item in value)


def _shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."
