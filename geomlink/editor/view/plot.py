"""The numbers of a plot: any columns or expressions, over the working range."""

import math
from collections.abc import Sequence

import numpy as np

from geomlink.analysis.columns.poses import Design
from geomlink.analysis.measures.terms import values_at
from geomlink.analysis.measures.units import text_of
from geomlink.analysis.tables.table import with_none
from geomlink.caching import remembered
from geomlink.editor.messages import Json, for_the_page
from geomlink.editor.view.columns import column_groups
from geomlink.errors import GeomlinkError, without_notes
from geomlink.files.plain import figures, round_up
from geomlink.geometry.tolerance import CLOSURE
from geomlink.geometry.vectors import Floats
from geomlink.kinematics.branch import branch_of
from geomlink.model.mechanism import Mechanism, linkage_of
from geomlink.model.parameters.expressions import written
from geomlink.studies.forces import compiler_for

_STEPS = 241
_TICKS = 5
_WILD = 8
"""A value so many times as far out as most is on its way to infinity, and left out."""


class Plotter:
    """Keeps each column of one mechanism, so that playing only moves the cursor."""

    def __init__(self, mechanism: Mechanism) -> None:
        self._compiler = compiler_for(mechanism, static=False)
        self._design = Design(mechanism)
        self._linkage = linkage_of(mechanism)
        branch = branch_of(mechanism)
        self._period = branch.period
        low, high = (0.0, branch.period) if branch.period else branch.span
        self._inputs = np.linspace(low, high, _STEPS)
        self._columns: dict[str, Json] = {}

    def plot(self, across: str, names: Sequence[str]) -> Json:
        return {
            "inputs": self._linkage.shown(self._inputs).tolist(),
            "across": self._column(across),
            "columns": [self._column(name) for name in names],
        }

    def values_at(self, at: float, names: Sequence[str]) -> Json:
        """For the cursor."""
        inputs = np.array([at % self._period if self._period else at])
        known = [name for name in names if "values" in self._column(name)]
        return {name: with_none(self._evaluated(name, inputs)[0])[0] for name in known}

    def choices(self) -> list[Json]:
        return column_groups(self._design.mechanism, self._compiler.columns)

    def usual(self) -> list[str]:
        """The traced point's longer travel, and its speed."""
        point = self._linkage.traced[0]
        x, y = (
            self._evaluated(f"{point}.{axis}", self._inputs[::20])[0] for axis in "xy"
        )
        return [f"{point}.{'x' if np.ptp(x) > np.ptp(y) else 'y'}", f"{point}.v"]

    def _column(self, text: str) -> Json:
        if text not in self._columns:
            try:
                values, unit = self._evaluated(text, self._inputs)
                ticks = [[tick, figures(tick, 7)] for tick in _ticks(values)]
                found: Json = {
                    "unit": unit,
                    "values": with_none(values),
                    "ticks": ticks,
                }
            except GeomlinkError as error:
                found = {"refusal": for_the_page(error).partition("; choose from")[0]}
            self._columns[text] = {"name": text, **found}
        return self._columns[text]

    def _evaluated(self, text: str, inputs: Floats) -> tuple[Floats, str]:
        mechanism, columns = self._design.mechanism, self._compiler.columns
        with without_notes():
            # A column's name may have a hyphen or a space in it.
            is_name = text in mechanism.measures or columns.find(text) is not None
            term = self._compiler.term(written(text) if is_name else text, "")
            values = values_at(term, self._design.at(inputs, term.order))
        return np.asarray(values, float), text_of(term.unit)


plotter_of = remembered(Plotter)


def _ticks(values: Floats) -> list[float]:
    """Round numbers, of which the first and the last are the ends of the axis."""
    finite = values[np.isfinite(values)]
    if not finite.size:
        return [0.0, 1.0]
    most_low, most_high = np.percentile(finite, [10, 90])
    reach = _WILD * (most_high - most_low) or math.inf
    low, high = (
        max(finite.min(), most_low - reach),
        min(finite.max(), most_high + reach),
    )
    if high - low <= CLOSURE * max(abs(low), abs(high), CLOSURE):
        room = 0.1 * abs(high) if abs(high) > CLOSURE else 1.0
        low, high = low - room, high + room
    is_turn = (low, high) == (0, 360) or abs(high - low - 360) < CLOSURE
    step = 90.0 if is_turn else round_up((high - low) / _TICKS)
    first = math.floor(low / step + CLOSURE)
    last = math.ceil(high / step - CLOSURE)
    return [number * step for number in range(first, last + 1)]
