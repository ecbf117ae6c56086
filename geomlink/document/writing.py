"""Writing a mechanism file."""

import json
import re
from collections.abc import Mapping
from dataclasses import fields
from typing import TYPE_CHECKING

from geomlink.arguments import checked
from geomlink.files.text import PathLike
from geomlink.files.writing import write_files
from geomlink.model.elements import DRIVER, GROUND, Driver, Offset, Pair, Spring
from geomlink.model.loads import varies
from geomlink.model.mechanism import Mechanism, linkage_of
from geomlink.model.parameters.formulas import DEGREE, Formula

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

_Table = Mapping[str, object]

_WIDEST = 100
"""A longer list of points or moves gets a line for each."""
_UNSAFE = re.compile("[\x7f\x85\u2028\u2029\ufeff]")
"""DEL is illegal in TOML, and readers would take the others for line ends."""


@checked
def save(mechanism: Mechanism, path: PathLike) -> None:
    """Write a mechanism file."""
    write_files({path: dumps(mechanism).encode()})


@checked
def dumps(mechanism: Mechanism) -> str:
    """The text of a mechanism file, laid out for editing: a point or link to a line.

    TOML writers spread every array over several lines, which is why none is used here.
    """
    linkage = linkage_of(mechanism)
    if linkage.unchanged or linkage.origin:
        # Only a changed mechanism needs the kernel, which is slow to import.
        from geomlink.kinematics.assemblies import as_saved

        mechanism = as_saved(mechanism)
    tables = _tables(mechanism)
    is_first = _is_format_1(mechanism) and not _has_formula(tables)
    sections = ["\n".join([f"format = {1 if is_first else 2}", *_lines(tables[0][1])])]
    sections += [
        "\n".join([head, *_lines(table)]) for head, table in tables[1:] if table
    ]
    return "\n\n".join(sections) + "\n"


def _is_format_1(mechanism: Mechanism) -> bool:
    driver = mechanism.driver
    later = (
        *(mechanism.parameters, mechanism.measures, mechanism.drivers),
        *(mechanism.gears, mechanism.rolls, mechanism.curves),
        *(mechanism.springs, mechanism.friction, driver.range, driver.on),
        *map(varies, mechanism.loads),
    )
    fixed = set(mechanism.links[GROUND])
    floats = driver.link is not None and fixed.isdisjoint(mechanism.links[driver.link])
    return not (any(later) or floats)


def _has_formula(value: object) -> bool:
    if isinstance(value, Mapping):
        return any(map(_has_formula, value.values()))
    if isinstance(value, tuple | list):
        return any(map(_has_formula, value))
    return isinstance(value, Formula)


def _tables(mechanism: Mechanism) -> list[tuple[str, _Table]]:
    top = {
        "name": mechanism.name or None,
        "units": mechanism.units,
        "trace": mechanism.trace or None,
        "gravity": mechanism.gravity,
    }
    curves = mechanism.curves.items()
    drivers = linkage_of(mechanism).drivers
    masses = mechanism.masses.items()
    per_input = DEGREE if mechanism.driver.rotary else 1.0
    return [
        ("", top),
        ("[parameters]", mechanism.parameters),
        ("[points]", {name: _point(at) for name, at in mechanism.points.items()}),
        ("[links]", mechanism.links),
        ("[lengths]", mechanism.lengths),
        *(("[[sliders]]", _given(slider)) for slider in mechanism.sliders),
        *(
            ("[[gears]]", _given(each, pressure_angle=DEGREE))
            for each in mechanism.gears
        ),
        *(("[[rolls]]", _given(roll)) for roll in mechanism.rolls),
        *((f"[curves.{_key(name)}]", _given(curve)) for name, curve in curves),
        *(("[[followers]]", _given(follower)) for follower in mechanism.followers),
        *(_driver(name, each, len(drivers)) for name, each in drivers.items()),
        ("[masses]", {n: _given(m) | {"inertia": m.inertia} for n, m in masses}),
        *(("[[loads]]", _given(load, during=per_input)) for load in mechanism.loads),
        *(("[[springs]]", _spring(spring)) for spring in mechanism.springs),
        *(("[[friction]]", _given(each)) for each in mechanism.friction),
        ("[measures]", mechanism.measures),
    ]


def _given(element: "DataclassInstance", **units: float) -> dict[str, object]:
    """An element's fields that are not at their defaults, some in other units."""
    found = {}
    for field in fields(element):
        value = getattr(element, field.name)
        if value != field.default or isinstance(value, Formula):
            unit = units.get(field.name)
            found[field.name] = _counted_in(unit, value) if unit else value
    return found


def _counted_in(unit: float, value: float | Pair) -> object:
    """The number as it was typed, if a short one gives exactly this value."""
    if isinstance(value, tuple):
        return [_counted_in(unit, each) for each in value]
    if isinstance(value, Formula):
        return value
    tidy = round(value / unit, 10)
    return tidy if tidy * unit == value else value / unit


def _point(point: Pair | Offset) -> object:
    if not isinstance(point, Offset):
        return point
    keys = _given(point, angle=DEGREE)
    return {"from": keys.pop("origin"), **keys}


def _driver(name: str, driver: Driver, count: int) -> tuple[str, _Table]:
    unit = DEGREE if driver.rotary else 1.0
    keys = _given(driver, range=unit)
    if driver.moves:
        keys["moves"] = [_given(move, to=unit) for move in driver.moves]
    is_only = name == DRIVER and count == 1
    return "[driver]" if is_only else f"[drivers.{_key(name)}]", keys


def _spring(spring: Spring) -> _Table:
    return (
        _given(spring, free=DEGREE, rate=1 / DEGREE) if spring.link else _given(spring)
    )


def _lines(table: _Table) -> list[str]:
    lines = []
    for key, value in table.items():
        if value is None:
            continue
        text = spelling(value)
        is_list = key in ("through", "moves") and isinstance(value, tuple | list)
        if is_list and len(text) > _WIDEST:
            text = "".join(["[\n", *(f"  {spelling(each)},\n" for each in value), "]"])  # type: ignore[attr-defined]
        lines.append(f"{_key(key)} = {text}")
    return lines


def _key(key: str) -> str:
    return key if re.fullmatch("[A-Za-z0-9_-]+", key) else _string(key)


def _string(text: str) -> str:
    # JSON's escapes are TOML's too.
    quoted = json.dumps(text, ensure_ascii=False)
    return _UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", quoted)


def spelling(value: object) -> str:
    """A value as it stands after an equals sign. A table is inline."""
    if isinstance(value, Formula):
        return _string(value.text)
    if isinstance(value, str):
        return _string(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_lines(value))} }}"
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(spelling, value))}]"
    # Adding zero turns −0 into 0.
    return repr(value + 0 if isinstance(value, float) else value).removesuffix(".0")
