"""Telling, from a row of points alone, where one smooth piece ends and the next begins.

The curvature at a point is taken as its turn over the mean of the two chords there.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from geomlink.geometry.vectors import Complexes, Flags, Floats
from geomlink.numerics.interpolation import RUN
from geomlink.readers.curves.strands import extent_of

FACET = math.radians(21)
"""Short lines that stand for a curve turn by less than this, from one to the next."""
_SAG = 0.005
"""Nor would the curve stand further from one of them than this, over its extent."""
_SLIGHT = math.radians(2)
"""The least turn at which a table's point may be a corner."""
_CORNER = 5
_JUMP = 30
_LINE = 4
"""How many times its neighbours' a corner's curvature is, a join's change of curvature,
and a straight line's length."""
_LEAST_JUMP = 0.05
"""In curvature, times the curve's extent."""
_FEWEST_TO_JUDGE = 24


class _Row(NamedTuple):
    """For each point. What lies beyond an open row's end is NaN."""

    before: Floats
    after: Floats
    """The lengths of its two chords."""
    turns: Floats
    curvatures: Floats


def _row(points: Complexes, is_closed: bool) -> _Row:
    after = np.diff(points)
    if not is_closed:
        after = np.append(after, np.nan)
    before = np.roll(after, 1)
    turns = np.angle(after * before.conjugate())
    lengths = np.abs(before), np.abs(after)
    return _Row(*lengths, turns, 2 * turns / (lengths[0] + lengths[1]))


def runs_of(
    points: Complexes, *, is_closed: bool, is_drawn: bool
) -> list[Complexes] | None:
    """Split at corners, at jumps in curvature, and round long straight lines.

    A closed row ends on its first point. Where lines were drawn between the points,
    they are meant as drawn unless they are many and short. A table's points are meant
    to lie on a smooth curve, unless they show otherwise. None if it is smooth all
    along.
    """
    row = _row(points, is_closed)
    extent = extent_of(points)
    is_break = _stands_out(row) | np.isnan(row.turns)
    if is_drawn:
        sags = np.fmax(row.before, row.after) * abs(row.turns) / 8
        is_break |= (abs(row.turns) > FACET) | (sags > _SAG * extent)
    is_line = _lines(row, is_break, is_drawn)
    is_break |= is_line | np.roll(is_line, 1) | _jumps(row, extent)

    breaks = np.flatnonzero(is_break).tolist()
    is_whole = len(breaks) == (0 if is_closed else 2)
    if is_whole and (len(points) >= RUN or not is_drawn):
        return None
    if is_closed:
        breaks.append(breaks[0] + len(points) - 1)
        points = np.append(points[:-1], points)
    runs: list[Complexes] = []
    for start, end in pairwise(breaks):
        run = points[start : end + 1]
        is_as_drawn = is_drawn and len(run) < RUN
        runs += map(np.array, pairwise(run)) if is_as_drawn else [run]
    return runs


def _greatest(values: Floats, *shifts: int) -> Floats:
    """Of the neighbours' sizes. It is NaN where one of them is."""
    return np.asarray(
        np.max([abs(np.roll(values, -shift)) for shift in shifts], axis=0)
    )


def _stands_out(row: _Row) -> Flags:
    around = -3, -2, -1, 1, 2, 3
    is_tight = abs(row.curvatures) > _CORNER * _greatest(row.curvatures, *around)
    # At the end of a long line, even a sharp corner has little curvature.
    is_sharp = abs(row.turns) > np.maximum(FACET, _CORNER * _greatest(row.turns, -1, 1))
    is_even = np.fmax(row.before, row.after) < _LINE * np.fmin(row.before, row.after)
    # Among rough points, a turn must also be more than noise makes by chance.
    noise = _CORNER * np.nanmedian(np.append(abs(row.turns), 0))
    is_tight &= abs(row.turns) > max(_SLIGHT, noise)
    return np.asarray(is_tight | is_sharp & ~is_even)


def _jumps(row: _Row, extent: float) -> Flags:
    changes = np.roll(row.curvatures, -1) - row.curvatures
    across = abs(changes + np.roll(changes, 1))
    usual = _greatest(changes, -3, -2, 1, 2)
    return np.asarray((across > _JUMP * usual) & (across * extent > _LEAST_JUMP))


def _lines(row: _Row, is_break: Flags, is_drawn: bool) -> Flags:
    """Whether the chord after each point is a straight line between curves."""

    def ends_line(long: Floats, short: Floats, shift: int) -> Flags:
        is_long = long > _LINE * short
        if is_drawn:
            return np.asarray(is_long)
        # A curve of curvature κ meets its tangent with a turn of κ·short/2. If it went
        # on across the long chord, the turn would be greater by κ·long/2.
        bend = np.roll(row.curvatures, shift)
        excess = abs(row.turns - bend * short / 2)
        return np.asarray(is_long & (excess <= abs(bend) * long / 8))

    starts = ends_line(row.after, row.before, 1)
    ends = np.roll(ends_line(row.before, row.after, -1), -1)
    is_line = (starts | is_break) & (ends | np.roll(is_break, -1))
    return np.asarray(is_line & ~np.isnan(row.after))


def roughness(run: Complexes) -> float:
    """The noise in the curvature, over the run's usual curvature.

    A sixth difference all but removes a smooth curvature. Noise in the points makes
    the curvature zigzag, which it multiplies by 64.
    """
    if len(run) < _FEWEST_TO_JUDGE:
        return 0.0
    curvatures = _row(run, False).curvatures[1:-1]
    # The spline's curvature zigzags over twice as far as that of the chords.
    noise = 2 * np.median(abs(np.diff(curvatures, 6))) / 64
    # The mean of the signed curvature is one that noise does not raise.
    usual = max(abs(float(curvatures.mean())), 2 / extent_of(run))
    return float(noise / usual)
