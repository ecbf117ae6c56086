"""From a file to the points that the kernel's spline passes through."""

import math
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

import numpy as np

from geomlink import limits
from geomlink.errors import InputError, listing, note
from geomlink.files.plain import coordinates, figures
from geomlink.geometry.tolerance import CLOSURE
from geomlink.geometry.vectors import Complexes
from geomlink.model.elements import Pair
from geomlink.model.units import unit_named
from geomlink.numerics.curves import Spline
from geomlink.numerics.interpolation import (
    DENSE,
    RUN,
    by_arc_length,
    strung,
    way_along,
    without_repeats,
)
from geomlink.readers.curves.chain import chained
from geomlink.readers.curves.corners import rounded
from geomlink.readers.curves.drawings import is_drawing, strands_in
from geomlink.readers.curves.polylines import roughness, runs_of
from geomlink.readers.curves.strands import Strand, extent_of, traced, without_cusps

_ROUGH = 0.015
"""The noise in a curvature that is worth a note, over the usual curvature. This
is its median: its peaks are some ten times as high."""
_UNEVEN = 2
"""The ratio of neighbouring chords from which points are spaced anew."""
_SWING = 0.05
"""How far the spline may stand from a chord without a note, over the extent."""
_SHARP = math.radians(1)
"""A lesser corner is taken for the rounding of a drawing's numbers."""


def read_curve(path: Path, units: str) -> list[Pair]:
    """In the sketch's coordinates and units. A closed curve ends on its first point."""
    units = unit_named(units)
    remarks: list[str] = []
    strands = None
    if is_drawing(path):
        strands = strands_in(path, units)
    else:
        points = _tabulated(path, units)
    try:
        if strands is None:
            points = _through(points, units, remarks)
        else:
            points = _drawn(strands, units, remarks)
        limits.within(len(points), limits.CURVE_POINTS, "the points that it needs")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    for remark in dict.fromkeys(remarks):
        note(f"{path}: {remark}")
    return [(at.real, at.imag) for at in points.tolist()]


def _tabulated(path: Path, units: str) -> Complexes:
    from geomlink.readers.tables.columns import read_table

    columns = read_table(path, [("x", "y")], units).numbers
    return np.asarray(columns["x"] + 1j * columns["y"])


def _through(points: Complexes, units: str, remarks: list[str]) -> Complexes:
    points = without_repeats(points)
    if len(points) < 2:
        raise InputError("a curve needs two different points")
    is_closed = abs(points[-1] - points[0]) <= CLOSURE * extent_of(points)
    if is_closed:
        points[-1] = points[0]
    runs = runs_of(points, is_closed=is_closed, is_drawn=False)
    if runs is None:
        return _evened(points, is_closed, remarks)
    runs = [_evened(run, False, remarks) for run in runs]
    return _smooth(runs, is_closed, units, remarks)


def _drawn(strands: Sequence[Strand], units: str, remarks: list[str]) -> Complexes:
    pieces, is_closed = chained(strands, units)
    curved = [n for n, piece in enumerate(pieces) if len(piece) > 2]
    if is_closed and curved:
        # The seam must not part a row of short lines that stand for one curve.
        pieces = pieces[curved[0] :] + pieces[: curved[0]]
    runs: list[Complexes] = []
    for is_straight, group in groupby(pieces, lambda piece: len(piece) == 2):
        if not is_straight:
            runs += map(without_cusps, group)
            continue
        lines = list(group)
        is_ring = is_closed and not curved
        last = lines[0][0] if is_ring else lines[-1][1]
        points = np.array([*(line[0] for line in lines), last])
        found = runs_of(points, is_closed=is_ring, is_drawn=True)
        if found is None and is_ring:
            return _evened(points, True, remarks)
        runs += [_evened(run, False, remarks) for run in found or [points]]
    return _smooth(runs, is_closed, units, remarks)


def _evened(run: Complexes, is_closed: bool, remarks: list[str]) -> Complexes:
    """The points as they are, unless they are unevenly spaced. Roughness is noted."""
    if roughness(run) > _ROUGH:
        remarks.append(
            "the points are so rough that a follower's acceleration shows their noise. "
            "Give more digits or fewer points, or smooth them."
        )
        return run
    chords = abs(np.diff(run))
    if len(run) <= DENSE or abs(np.diff(np.log(chords))).max() < math.log(_UNEVEN):
        return run
    spline = Spline(run[: len(run) - is_closed].tolist(), is_closed=is_closed)
    way = way_along(run)
    (middles,) = spline.series((way[:-1] + way[1:]) / 2 * spline.end / way[-1])
    misses = abs(middles - (run[:-1] + run[1:]) / 2)
    if misses.max() > _SWING * extent_of(run):
        at = coordinates(complex(middles[misses.argmax()]), extent_of(run))
        remarks.append(
            f"the curve through the points swings wide of them, out to {at}. "
            "Give more points there."
        )
        return run
    trace = by_arc_length(run, is_closed=is_closed)
    return without_cusps(traced(trace, max(RUN, len(run) // 16)))


def _smooth(
    runs: list[Complexes], is_closed: bool, units: str, remarks: list[str]
) -> Complexes:
    runs, corners = rounded(runs, is_closed=is_closed)
    points = strung(runs, is_closed=is_closed)
    sharp = [corner for corner in corners if corner.turn > _SHARP]
    if sharp:
        places = listing((coordinates(c.at, extent_of(points)) for c in sharp), most=4)
        cut = figures(max(corner.cut for corner in sharp), 2)
        what = "corners at {} were" if len(sharp) > 1 else "corner at {} was"
        remarks.append(
            f"the sharp {what.format(places)} rounded, by up to {cut} {units}. A "
            "follower's velocity all but jumps there."
        )
    return points
