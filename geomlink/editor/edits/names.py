"""Renaming a point or a link wherever the file names it, and making two points one."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from geomlink.editor.document.keys import LISTS, NAMED
from geomlink.editor.edits.change import Change
from geomlink.editor.edits.removing import drop_what_is_void
from geomlink.editor.messages import Message
from geomlink.errors import InputError
from geomlink.files.plain import printable
from geomlink.files.toml import Keys
from geomlink.model.elements import DRIVER, GROUND
from geomlink.model.parameters.expressions import written
from geomlink.model.validation import link_name

# An element's key means the same in whichever table it stands.
_OF_POINTS = (
    *("point", "along", "between", "centres", "centre", "through", "face", "pin"),
    *("slider", "from", "toward"),
)
_OF_LINKS = ("link", "on", "links")

_NAME_IN_EXPRESSION = re.compile(r"`([^`]+)`|(?<![\w.])([^\W\d][\w.]*)(?![\w.]*\s*\()")


def rename(change: Change, edit: Message) -> None:
    kind, old, *_ = (*map(str, edit.place("place")), "", "")
    new = unicodedata.normalize("NFC", printable(edit.text("value")).strip())
    if new == old:
        return
    if not new or "`" in new:
        raise InputError("a name cannot be empty, or have a backtick in it")
    is_point = kind == "points"
    if new in (change.points if is_point else change.links):
        raise InputError(f"the name {new} is taken")
    if is_point:
        _rename_point(change, change.point(old), new)
        change.keys["points"] = _with_key(change.points, old, new)
        return
    if GROUND in (change.link(old), link_name(new)):
        raise InputError("the fixed link is the one that is called ground")
    _replace(change, _OF_LINKS, old, new)
    for key in change.keys.keys() & {"links", "masses"}:
        change.keys[key] = _with_key(change.keys[key], old, new)


def join(change: Change, edit: Message) -> None:
    """A point is dropped on another, and all that held the first holds the second."""
    point, other = (change.point(edit.text(key)) for key in ("point", "onto"))
    if shared := change.links_with(point, other):
        raise InputError(f"{point} and {other} are both points of {shared[0]}")
    _rename_point(change, point, other)
    del change.points[point]
    change.said.append(f"{point} is joined to {other}.")
    drop_what_is_void(change)


def _rename_point(change: Change, old: str, new: str) -> None:
    keys = change.keys
    _replace(change, _OF_POINTS, old, new)
    for link, members in change.links.items():
        change.links[link] = _replaced(members, old, new)
    if "trace" in keys:
        keys["trace"] = list(dict.fromkeys(_replaced(keys["trace"], old, new)))
    for ends, key in change.draft.stated.items():
        if old in ends:
            (other,) = ends - {old}
            pair = (new, other) if key.startswith(old) else (other, new)
            keys["lengths"] = _with_key(keys["lengths"], key, "-".join(pair))


def _replace(change: Change, within: tuple[str, ...], old: str, new: str) -> None:
    keys = change.keys
    for element in _elements(keys):
        for key in element.keys() & within:
            element[key] = _replaced(element[key], old, new)
    is_point = within is _OF_POINTS

    def in_expression(value: Any) -> Any:
        if isinstance(value, list):
            return [in_expression(each) for each in value]
        if not isinstance(value, str):
            return value
        return _NAME_IN_EXPRESSION.sub(renamed, value)

    def renamed(match: re.Match[str]) -> str:
        """A column is its point's or link's name, a dot and a word."""
        name = match[1] or match[2]
        if name.startswith(f"{old}."):
            return written(new + name.removeprefix(old))
        ends = name.split("-")
        if is_point and old in ends and name not in keys.get("parameters", ()):
            return written("-".join(_replaced(ends, old, new)))
        return match[0]

    for table in (keys.get("measures", {}), *keys.get("loads", [])):
        is_load = table is not keys.get("measures")
        for key in table.keys() & {"force", "torque"} if is_load else table:
            table[key] = in_expression(table[key])


def _elements(keys: Keys) -> Iterator[Keys]:
    tables = [keys.get(DRIVER), *keys.get("points", {}).values()]
    tables += [each for key in LISTS for each in keys.get(key, [])]
    tables += [each for key in NAMED for each in keys.get(key, {}).values()]
    return (table for table in tables if isinstance(table, dict))


def _replaced(value: Any, old: str, new: str) -> Any:
    if isinstance(value, list):
        return [_replaced(each, old, new) for each in value]
    return new if value == old else value


def _with_key(table: Keys, old: str, new: str) -> Keys:
    """In its old place."""
    return {new if key == old else key: value for key, value in table.items()}
