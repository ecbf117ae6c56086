"""Reading a mechanism file.

Only its keys are checked here. ``Mechanism`` checks the values, whoever gives them.
"""

from collections.abc import Callable
from dataclasses import MISSING, fields
from typing import TYPE_CHECKING, TypeVar

from geomlink.errors import InputError
from geomlink.files import toml
from geomlink.model import values
from geomlink.model.contacts import Curve, Follower, Gears, Roll
from geomlink.model.elements import (
    Driver,
    Force,
    Friction,
    Mass,
    Move,
    Offset,
    Pair,
    Slider,
    Spring,
    Torque,
)
from geomlink.model.mechanism import Mechanism
from geomlink.model.parameters.formulas import DEGREE

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Element = TypeVar("Element", bound="DataclassInstance")

CurveReader = Callable[[str, str], list[Pair]]
"""From a file's name and the mechanism's units, to the points of the curve in it."""

FORMATS = (1, 2)

_PLAIN = ("name", "units", "gravity")
_TABLES = ("parameters", "points", "links", "lengths", "measures")
_LISTS: dict[str, type] = {
    "sliders": Slider,
    "gears": Gears,
    "rolls": Roll,
    "followers": Follower,
    "springs": Spring,
    "friction": Friction,
}
_OTHERS = ("format", "trace", "driver", "drivers", "curves", "masses", "loads")


def mechanism_in(
    text: str, source: str = "", read_curve: CurveReader | None = None
) -> Mechanism:
    """Without ``read_curve``, the text may name no other file."""
    try:
        arguments = arguments_in(toml.parse(text), read_curve)
        if "driver" not in arguments and not arguments["drivers"]:
            raise InputError("the key 'driver' is missing")
    except InputError as error:
        raise InputError(f"{source}: {error}" if source else str(error)) from None
    return Mechanism(source=source, **arguments)


def arguments_in(document: toml.Keys, read_curve: CurveReader | None) -> toml.Keys:
    """Those of the `Mechanism` that a parsed file describes."""
    # The format comes first: a later one's keys would be reported as misspelt.
    _check_format(document)
    optional = [*_PLAIN, *_TABLES, *_LISTS, *_OTHERS]
    top = toml.fields(document, "", ("points", "links"), optional)
    found = {key: top[key] for key in _PLAIN if key in top}
    found |= {key: toml.table(top[key], key) for key in _TABLES if key in top}
    trace = top.get("trace", [])
    found["trace"] = [trace] if isinstance(trace, str) else trace
    units = top.get("units", "mm")

    def curve(entry: object, where: str) -> Curve:
        return _curve(entry, where, units, read_curve)

    named = {"points": _point, "drivers": _driver, "curves": curve, "masses": _mass}
    for key, read in named.items():
        table = toml.table(top.get(key, {}), key)
        found[key] = {name: read(table[name], f"{key}.{name}") for name in table}
    for key in _LISTS:
        found[key] = [_element(key, *entry) for entry in _entries(top, key, key)]
    if "driver" in top:
        found["driver"] = _driver(top["driver"], "driver")
    drivers = [found["driver"]] if "driver" in found else [*found["drivers"].values()]
    is_angle = len(drivers) == 1 and drivers[0].rotary and not drivers[0].moves
    unit = DEGREE if is_angle else 1.0
    found["loads"] = [_load(*entry, unit) for entry in _entries(top, "loads", "loads")]
    return found


def _check_format(document: toml.Keys) -> None:
    for key, version in document.items():
        if key.casefold() == "format" and values.number(version, key) not in FORMATS:
            raise InputError(
                f"format: this geomlink reads formats 1 and 2, not {version}; "
                "a later release may"
            )


def _entries(table: toml.Keys, key: str, where: str) -> list[tuple[object, str]]:
    """The tables of ``[[key]]``, or the one of ``[key]``, each with its place."""
    value = table.get(key, [])
    entries = value if isinstance(value, list) else [value]
    return [(entry, f"{where}[{n}]") for n, entry in enumerate(entries, 1)]


def _keys(kind: type[Element], entry: object, where: str, *more: str) -> toml.Keys:
    """A table whose keys are an element's fields."""
    required = [each.name for each in fields(kind) if each.default is MISSING]
    optional = [each.name for each in fields(kind) if each.default is not MISSING]
    return toml.fields(entry, where, required, [*optional, *more])


def _convert(keys: toml.Keys, key: str, where: str, unit: float = DEGREE) -> None:
    """Turn a key's degrees into radians. The model does so for an expression."""

    def converted(value: object) -> object:
        if isinstance(value, list):
            return [converted(each) for each in value]
        if isinstance(value, str):
            return value
        return values.number(value, f"{where}.{key}") * unit

    if key in keys:
        keys[key] = converted(keys[key])


def _point(value: object, where: str) -> object:
    if not isinstance(value, dict):
        return value
    keys = toml.fields(value, where, ("from", "toward", "distance"), ("angle",))
    _convert(keys, "angle", where)
    return Offset(keys.pop("from"), **keys)


def _driver(entry: object, where: str) -> Driver:
    keys = _keys(Driver, entry, where)
    unit = DEGREE if "link" in keys else 1.0
    _convert(keys, "range", where, unit)
    moves = []
    for move, place in _entries(keys, "moves", f"{where}.moves"):
        own = _keys(Move, move, place)
        _convert(own, "to", place, unit)
        moves.append(Move(**own))
    keys["moves"] = tuple(moves)
    return Driver(**keys)


def _curve(entry: object, where: str, units: str, read: CurveReader | None) -> Curve:
    keys = _keys(Curve, entry, where, "file")
    if "file" not in keys:
        return Curve(**keys)
    if not keys.keys().isdisjoint(("through", "centre", "radius")):
        raise InputError(f"{where}: give either centre and radius, or through, or file")
    name = values.string(keys.pop("file"), f"{where}.file")
    if read is None:
        raise InputError(f"{where}.file: a drawing's record cannot name another file")
    try:
        return Curve(**keys, through=read(name, units))
    except InputError as error:
        raise InputError(f"{where}.file: {error}") from None


def _mass(entry: object, where: str) -> Mass:
    return Mass(**_keys(Mass, entry, where))


def _element(key: str, entry: object, where: str) -> object:
    keys = _keys(_LISTS[key], entry, where)
    _convert(keys, "pressure_angle", where)
    if key == "springs" and "link" in keys:
        _convert(keys, "free", where)
        _convert(keys, "rate", where, 1 / DEGREE)
    return _LISTS[key](**keys)


def _load(entry: object, where: str, unit: float) -> Force | Torque:
    """``unit`` is what the input counts in."""
    options = "resist", "during"
    keys = toml.fields(entry, where, (), ("point", "force", "link", "torque", *options))
    _convert(keys, "during", where, unit)
    if keys.keys() - options == {"point", "force"}:
        return Force(**keys)
    if keys.keys() - options == {"link", "torque"}:
        return Torque(**keys)
    raise InputError(f"{where}: a load has either point and force, or link and torque")
