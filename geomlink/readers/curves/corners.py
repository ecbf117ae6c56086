"""Rounding the corners between runs: a contact needs a normal at every place."""

import cmath
import math
from functools import partial
from typing import NamedTuple

import numpy as np

from geomlink.geometry.tolerance import PATH, SINGULAR
from geomlink.geometry.vectors import Complexes, Floats, as_complex, unit
from geomlink.numerics.interpolation import RUN, run_spline, way_along
from geomlink.readers.curves.strands import (
    doubling_back,
    extent_of,
    traced,
    without_cusps,
)

_LONGEST = 0.02
"""The most that a fillet takes from each side, over the curve's extent."""
_REVERSAL = math.radians(179)


class Corner(NamedTuple):
    at: complex
    turn: float
    cut: float
    """How far inside it the fillet passes."""


class _Run:
    def __init__(self, points: Complexes) -> None:
        self.points = points
        self.way = way_along(points)
        self.length = float(self.way[-1])
        self.spline = run_spline(points)
        self.start = 0.0
        self.end = self.length
        """The part of it that the fillets leave."""

    def at(self, place: float) -> tuple[complex, complex]:
        """The point and the tangent."""
        point, rate = (complex(*self.spline(place, order)) for order in (0, 1))
        return point, unit(rate)

    def left(self) -> Complexes:
        """Its own points as far as they are left, if there are enough for a run."""
        if len(self.points) >= RUN and self.end - self.start == self.length:
            return self.points
        # A point close to a new end would only crowd it.
        margins = np.gradient(self.way) / 3
        is_left = (self.way > self.start + margins) & (self.way < self.end - margins)
        places = np.array([self.start, *self.way[is_left], self.end])
        if len(places) < RUN:
            places = np.linspace(self.start, self.end, RUN)
        return as_complex(self.spline(places))


def rounded(
    runs: list[Complexes], *, is_closed: bool
) -> tuple[list[Complexes], list[Corner]]:
    """The runs with a fillet in each corner, which keeps within ``PATH`` of it."""
    extent = extent_of(np.concatenate(runs))
    sides = [_Run(run) for run in runs]
    fillets = {}
    corners = []
    for number in range(0 if is_closed else 1, len(sides)):
        before, after = sides[number - 1], sides[number]
        corner, leaving = after.at(0)
        turn = abs(cmath.phase(leaving / before.at(before.length)[1]))
        if turn > _REVERSAL:
            raise doubling_back(corner, extent)
        if turn < SINGULAR:
            continue
        # An arc between tangents of length t passes t·tan(turn/4) inside the corner.
        share = min(PATH / math.tan(turn / 4), _LONGEST)
        taken = min(share * extent, before.length / 3, after.length / 3)
        before.end -= taken
        after.start = taken
        ends = before.at(before.end), after.at(taken)
        fillets[number] = without_cusps(traced(partial(_fillet, *ends)))
        corners.append(Corner(corner, turn, taken * math.tan(turn / 4)))
    found = []
    for number, side in enumerate(sides):
        if number in fillets:
            found.append(fillets[number])
        found.append(side.left())
    return found, corners


def _fillet(
    first: tuple[complex, complex], last: tuple[complex, complex], shares: Floats
) -> Complexes:
    """The cubic between two points with their tangents that is nearest to an arc."""
    (start, leaving), (end, arriving) = first, last
    turn = cmath.phase(arriving / leaving)
    handle = abs(end - start) / (3 * math.cos(turn / 4) ** 2)
    controls = start, start + handle * leaving, end - handle * arriving, end
    terms = [
        math.comb(3, n) * shares**n * (1 - shares) ** (3 - n) * control
        for n, control in enumerate(controls)
    ]
    return np.asarray(np.sum(terms, axis=0))
