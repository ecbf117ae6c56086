"""The points that a path is to pass through, and the bounds on the linkage."""

import math
import os
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from geomlink.errors import note
from geomlink.files.plain import figures
from geomlink.geometry.tolerance import TOLERANCE
from geomlink.geometry.vectors import Complexes, Floats, Indices, diameter
from geomlink.model import values
from geomlink.numerics.thinning import distinct, evenly
from geomlink.readers.curves.drawings import is_drawing
from geomlink.synthesis.targets import (
    Rows,
    Targets,
    check_monotonic,
    read_drawn,
    read_targets,
    two_points,
)

USUAL_TRANSMISSION = math.radians(20)
USUAL_RATIO = 10

# The bounds, as a message names one that cannot be kept.
TRANSMISSION = "the transmission angle (`transmission`)"
RATIO = "the ratio of the lengths (`ratio`)"
BOX = "the box of the fixed pivots (`box`)"

_LAYOUTS = [("x", "y", "input"), ("x", "y")]
_MOST_FITTED = 400
"""More points than this tell a fit nothing new. All of them are measured, though."""
_BOX_MARGIN = 2e-4
"""A penalty lets a bound be passed a little, so the search aims this far inside."""


@dataclass(frozen=True)
class Goal:
    """A search works from the points' ``middle``, in units of their ``size``."""

    points: Complexes
    timing: Floats | None
    """The input at each point, from that at the first."""
    closed: bool
    units: str
    middle: complex
    size: float

    def to_search(self, points: Complexes) -> Complexes:
        return (points - self.middle) / self.size

    def from_search(self, points: Complexes) -> Complexes:
        return points * self.size + self.middle

    @property
    def fitted(self) -> Indices:
        """The points that a finished design has been fitted to."""
        return evenly(len(self.points), _MOST_FITTED)

    def targets(self, chosen: Indices) -> Complexes:
        """Some of the points, in the search's units."""
        return self.to_search(self.points[chosen])


@dataclass(frozen=True)
class Bounds:
    transmission: float | None
    """The least transmission angle."""
    ratio: float | None
    """The longest length, in cranks."""
    box: tuple[complex, complex] | None
    """The lower left and the upper right corner, for the fixed pivots."""

    def outside(self, goal: Goal, pivots: Complexes) -> Floats:
        """How far the pivots lie beyond each side of the box: four entries for each.

        They are on the last axis, and in the search's units.
        """
        if self.box is None:
            return np.zeros((*pivots.shape[:-1], 0))
        low, high = goal.to_search(np.array(self.box))
        beyond = np.concatenate([low - pivots, pivots - high], axis=-1)
        return np.ascontiguousarray(beyond).view(np.float64) + _BOX_MARGIN


def read_bounds(
    transmission: float | None, ratio: float | None, box: ArrayLike | None
) -> Bounds:
    corners = None
    if box is not None:
        a, b = two_points(box, "`box`")
        left, right = sorted([a.real, b.real])
        bottom, top = sorted([a.imag, b.imag])
        corners = complex(left, bottom), complex(right, top)
    if transmission is not None:
        degrees = math.degrees(values.number(transmission, "`transmission`"))
        values.bounded(degrees, "`transmission` (degrees)", 0, 90)
    if ratio is not None:
        ratio = values.bounded(ratio, "`ratio`", 0.01, 1e4)
    return Bounds(transmission, ratio, corners)


def read_goal(
    rows: Rows, units: str | None, *, closed: bool, rotary: bool, usual_units: str
) -> Goal:
    """From a table, an array or a drawing, whose curve may prove not to be ``closed``.

    ``rotary`` says that the inputs are angles, and not a cylinder's lengths.
    """
    if isinstance(rows, str | os.PathLike) and is_drawing(rows):
        targets, is_closed = read_drawn(rows, units or usual_units)
        if closed and not is_closed:
            _note_open(targets)
        closed = closed and is_closed
    else:
        targets = read_targets(
            rows,
            _LAYOUTS,
            units,
            least=3,
            kind="points",
            degrees=rotary,
            usual_units=usual_units,
        )
    points = targets.points()
    size = diameter(points)
    if size <= TOLERANCE * abs(points).max():
        raise targets.error("all the points are the same, so they make no path", -1)
    timing = _timing_of(targets, rotary)
    if timing is None and len(distinct(points[:, None], TOLERANCE * size, 3)) < 3:
        message = "there are too few points: only 2 differ, where at least 3 are needed"
        raise targets.error(message, -1)
    return Goal(points, timing, closed, targets.units, complex(points.mean()), size)


def _note_open(targets: Targets) -> None:
    points = targets.points()
    gap = figures(abs(points[-1] - points[0]), 3)
    note(
        f"{targets.source}: the curve's ends are {gap} {targets.units} apart, so it is "
        "fitted as an open path. For a closed one, join them."
    )


def _timing_of(targets: Targets, rotary: bool) -> Floats | None:
    inputs = targets.columns.get("input")
    if inputs is None:
        return None
    check_monotonic(targets, inputs, "timing")
    timing: Floats = inputs - inputs[0]
    beyond = np.flatnonzero(abs(timing) > math.tau + TOLERANCE)
    if rotary and beyond.size:
        raise targets.error(
            "the timing is out of order: it is over a full turn from the first row",
            int(beyond[0]),
        )
    return timing
