"""The rows that a synthesis is to meet, from a file or an array."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from geomlink import limits
from geomlink.errors import InputError, listing
from geomlink.files.text import PathLike
from geomlink.geometry.vectors import Complexes, Floats, joined
from geomlink.model.units import unit_named
from geomlink.model.values import finite_array
from geomlink.readers.tables import ANGLES, Layout, read_table

Rows = PathLike | ArrayLike

_DRAWN_POINTS = 200


@dataclass(frozen=True)
class Targets:
    """Columns of numbers by their names. Angles are radians."""

    columns: dict[str, Floats]
    units: str
    source: str = ""
    lines: Sequence[int] = ()
    """The line of the file on which each row stands."""

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def points(self, prefix: str = "") -> Complexes:
        return joined(self.columns[f"{prefix}x"], self.columns[f"{prefix}y"])

    def row(self, index: int) -> str:
        """A row in words. A negative index counts from the end."""
        index %= len(self)
        line = f" (line {self.lines[index]})" if self.lines else ""
        return f"row {index + 1}{line}"

    def error(self, message: str, index: int | None = None) -> InputError:
        """An error that names the file and the row, as far as there are any."""
        row = "" if index is None else self.row(index)
        return InputError(": ".join(filter(None, [self.source, row, message])))


def read_targets(
    rows: Rows,
    layouts: Sequence[Layout],
    units: str | None,
    *,
    least: int,
    kind: str,
    degrees: bool = True,
    usual_units: str = "mm",
) -> Targets:
    """At least so many rows in one of the layouts. Messages call them ``kind``.

    ``degrees`` is False where a file's column ``input`` holds lengths.
    """
    units = units and unit_named(units)
    if isinstance(rows, str | os.PathLike):
        angles = ANGLES if degrees else ()
        table = read_table(rows, layouts, units, angles=angles, usual_units=usual_units)
        columns = {
            name: np.radians(column) if name in angles else column
            for name, column in table.numbers.items()
        }
        units = table.units or usual_units
        targets = Targets(columns, units, table.source, table.lines)
    else:
        targets = Targets(_columns_of(rows, layouts, kind), units or usual_units)

    count = len(targets)
    limits.within(count, limits.TABLE_ROWS, kind)
    if count < least:
        raise targets.error(
            f"there are too few {kind}: {count}, where at least {least} are needed",
            -1 if count else None,
        )
    return targets


def read_drawn(path: PathLike, units: str) -> tuple[Targets, bool]:
    """Points along the one curve of an SVG or a DXF, and whether it is closed."""
    from geomlink.readers.curves import read_spaced

    units = unit_named(units)
    points, is_closed = read_spaced(Path(path), units, _DRAWN_POINTS)
    return Targets({"x": points.real, "y": points.imag}, units, str(path)), is_closed


def _columns_of(
    rows: ArrayLike, layouts: Sequence[Layout], kind: str
) -> dict[str, Floats]:
    """An array has no header, so its width picks the layout."""
    array = finite_array(rows, kind)
    for layout in layouts:
        if array.shape[1:] == (len(layout),):
            return dict(zip(layout, array.T.copy(), strict=True))
    headers = [",".join(layout) for layout in layouts]
    raise InputError(f"{kind}: expected rows of {listing(headers, 'or')}")


def check_monotonic(targets: Targets, inputs: Floats, what: str) -> None:
    steps = np.diff(inputs)
    # The way that most steps go is taken as meant, so that the odd row gets the blame.
    way = np.sign(np.sign(steps).sum() or steps[0])
    wrong = np.flatnonzero(steps * way <= 0)
    if wrong.size:
        raise targets.error(
            f"the {what} is out of order: it must rise, or fall, from each row to "
            "the next",
            int(wrong[0]) + 1,
        )


def two_points(value: ArrayLike, argument: str) -> tuple[complex, complex]:
    numbers = finite_array(value, argument).ravel()
    if numbers.size != 4 or (numbers[:2] == numbers[2:]).all():
        raise InputError(f"{argument}: expected two different points, as x1,y1,x2,y2")
    return complex(*numbers[:2]), complex(*numbers[2:])
