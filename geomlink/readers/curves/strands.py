"""What a drawing's reader gives: one strand for each entity, or stroke of the pen."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from geomlink import limits
from geomlink.errors import InputError
from geomlink.files.plain import coordinates
from geomlink.geometry.tolerance import TOLERANCE
from geomlink.geometry.vectors import Complexes, Indices, dot
from geomlink.numerics.interpolation import RUN, Trace, sampled

_FIT = 10 * TOLERANCE
"""Over a piece's length. It leaves the curvature good to about four figures."""


class Strand(NamedTuple):
    runs: list[Complexes]
    where: str = ""
    """How the user finds it, such as "on layer 0"."""


def traced(trace: Trace, steps: int = RUN) -> Complexes:
    """The run of a curved piece."""
    _check(trace(np.linspace(0, 1, RUN)))
    return sampled(trace, steps, _FIT)


def cusps_of(run: Complexes) -> Indices:
    """The points at which it turns back."""
    chords = np.diff(run)
    return np.flatnonzero(dot(chords[:-1], chords[1:]) < 0) + 1


def without_cusps(run: Complexes) -> Complexes:
    """The run itself, which is refused if no follower could go along it."""
    cusps = cusps_of(run)
    if cusps.size:
        raise doubling_back(complex(run[cusps[0]]), extent_of(run))
    return run


def doubling_back(at: complex, extent: float) -> InputError:
    return InputError(f"the curve doubles back at {coordinates(at, extent)}")


def gathered(strands: Iterable[Strand]) -> list[Strand]:
    """Reading stops as soon as there is more than any one curve could be."""
    found = []
    count = 0
    for strand in strands:
        for run in strand.runs:
            _check(run)
            count += len(run) - 1
        check_count(count)
        if strand.runs:
            found.append(strand)
    return found


def check_count(count: int) -> None:
    limits.within(count, limits.CURVE_POINTS, "the points that its curves need")


def _check(points: Complexes) -> None:
    if not (abs(points) <= limits.COORDINATE).all():
        raise InputError(f"a coordinate is no number up to {limits.COORDINATE:g}")


def extent_of(points: Complexes) -> float:
    """The longer side of the box round them."""
    return float(max(np.ptp(points.real), np.ptp(points.imag)))
