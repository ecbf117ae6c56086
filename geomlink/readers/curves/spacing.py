"""A drawn curve as evenly spaced points, with one on each corner."""

import math
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from geomlink.errors import InputError, note
from geomlink.geometry.tolerance import PATH
from geomlink.geometry.vectors import Complexes, Floats, as_complex
from geomlink.numerics.interpolation import run_spline, way_along
from geomlink.readers.curves.chain import chained
from geomlink.readers.curves.drawings import strands_in
from geomlink.readers.curves.polylines import FACET
from geomlink.readers.curves.strands import Strand, cusps_of, extent_of

_SLIGHT = math.radians(1)
"""A lesser turn is taken for the rounding of a drawing's numbers."""


def read_spaced(path: Path, units: str, count: int) -> tuple[Complexes, bool]:
    """About so many points from the curve's start, and whether it is closed.

    A closed curve does not end on its first point again.
    """
    strands = strands_in(path, units)
    inner = _unframed(strands)
    try:
        runs, is_closed = chained(inner, units, may_gape=True)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if len(inner) < len(strands):
        note(f"{path}: the rectangle round the curve was left out, as a background.")
    runs = [piece for run in runs for piece in _split_at_cusps(run)]
    joins = np.append(0.0, np.cumsum([way_along(run)[-1] for run in runs]))
    places = _places(runs, joins, count)
    owners = np.searchsorted(joins, places, side="right") - 1
    points = [
        _at(runs[owner], place - joins[owner])
        for owner, place in zip(owners, places, strict=True)
    ]
    if not is_closed:
        points.append(runs[-1][-1])
    return np.array(points), is_closed


def _unframed(strands: Sequence[Strand]) -> list[Strand]:
    """Without the upright rectangles round all else: a page, a background, a border."""
    kept = list(strands)
    while len(kept) > 1:
        points = np.concatenate([run for strand in kept for run in strand.runs])
        low = complex(points.real.min(), points.imag.min())
        high = complex(points.real.max(), points.imag.max())
        slack = PATH * extent_of(points)
        inner = [each for each in kept if not _is_box(each, low, high, slack)]
        if len(inner) in (0, len(kept)):
            break
        kept = inner
    return kept


def _is_box(strand: Strand, low: complex, high: complex, slack: float) -> bool:
    """Whether it is four lines, which go once round the box with these corners."""
    sides = [run for run in strand.runs if extent_of(run) > slack]
    if len(sides) != 4 or any(len(side) > 2 for side in sides):
        return False
    corners = [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]
    middles = (np.roll(corners, 1) + corners) / 2
    misses = abs(np.mean(sides, axis=1)[:, None] - middles)
    return bool(misses.min(axis=0).max() <= slack)


def _split_at_cusps(run: Complexes) -> list[Complexes]:
    ends = [0, *cusps_of(run), len(run) - 1]
    return [run[start : end + 1] for start, end in pairwise(ends)]


def _places(runs: Sequence[Complexes], joins: Floats, count: int) -> Floats:
    """How far along the curve each point lies: at even steps from corner to corner."""
    step = joins[-1] / count
    tangents = np.array([_tangents(run) for run in runs])
    turns = abs(np.angle(tangents[1:, 0] * tangents[:-1, 1].conjugate()))
    is_long = np.diff(joins) > 2 * step
    # Short lines that turn a little stand for a smooth curve.
    least = np.where(is_long[:-1] & is_long[1:], _SLIGHT, FACET)
    corners = np.flatnonzero(turns > least)
    # A shaky line has more corners than there are points, and none of them is meant.
    if len(corners) > count:
        corners = corners[:0]
    stretches = [
        np.linspace(start, end, max(1, round((end - start) / step)), endpoint=False)
        for start, end in pairwise([0.0, *joins[corners + 1], joins[-1]])
    ]
    return np.concatenate(stretches)


def _tangents(run: Complexes) -> Complexes:
    """At its two ends."""
    if len(run) == 2:
        return np.full(2, run[1] - run[0])
    return as_complex(run_spline(run)(way_along(run)[[0, -1]], 1))


def _at(run: Complexes, place: float) -> complex:
    return complex(*run_spline(run)(place)) if place else complex(run[0])
