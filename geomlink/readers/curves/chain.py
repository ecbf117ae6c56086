"""Chaining a drawing's strands, in any order and either way round, into one curve."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from geomlink.errors import InputError, listing
from geomlink.files.plain import coordinates, figures
from geomlink.geometry.tolerance import PATH
from geomlink.geometry.vectors import Complexes, Floats, Indices, as_xy
from geomlink.numerics.interpolation import way_along
from geomlink.readers.curves.strands import Strand, extent_of

_GAP = 0.02
"""Ends nearer than this, over the drawing's extent, were meant to meet."""
_ONLY_ONE = "Keep only the one curve: delete the rest, or hide their layers"


class _Chain(NamedTuple):
    runs: list[Complexes]
    is_closed: bool
    where: str


def chained(
    strands: Sequence[Strand], units: str, *, may_gape: bool = False
) -> tuple[list[Complexes], bool]:
    """The runs in their order, each from the last one's end; and whether they close.

    With ``may_gape``, a curve that ends close to its start is open, and not a mistake.
    """
    runs = [run for strand in strands for run in strand.runs]
    extent = extent_of(np.concatenate(runs)) if runs else 0.0
    if not extent:
        raise InputError("it shows no curve: no line, arc, polyline, spline or path")
    slack = PATH * extent
    strands = _distinct(strands, slack)
    ends = np.array([(s.runs[0][0], s.runs[-1][-1]) for s in strands]).ravel()
    partners = _partners(ends, slack, extent)
    loose = [end for end in range(len(ends)) if end not in partners]
    if not may_gape or len(loose) > 2:
        _check_gaps(ends, loose, extent, units)

    chains = []
    seen: set[int] = set()
    for first in [*loose, *range(0, len(ends), 2)]:
        if first // 2 not in seen:
            chains.append(_followed(strands, partners, first, seen))
    if len(chains) > 1:
        found = listing((_said(chain, extent, units) for chain in chains), most=4)
        raise InputError(f"it has {len(chains)} curves: {found}. {_ONLY_ONE}")
    (chain,) = chains
    return _closed_up(chain), chain.is_closed


def _distinct(strands: Sequence[Strand], slack: float) -> list[Strand]:
    """Without specks, and without what is drawn again on top of itself."""
    kept = {}
    for strand in strands:
        runs = [run for run in strand.runs if extent_of(run) > slack]
        if runs:
            places = runs[0][0], runs[-1][-1], np.concatenate(runs).mean()
            start, end, middle = np.round(np.array(places) / slack).tolist()
            kept[frozenset((start, end)), middle] = strand._replace(runs=runs)
    if not kept:
        raise InputError("it shows only specks, and no curve")
    return list(kept.values())


def _neighbours(points: Complexes, count: int) -> tuple[Floats, Indices]:
    """The nearest so many to each point, with itself, and how far they are."""
    from scipy.spatial import KDTree

    distances, nearest = KDTree(as_xy(points)).query(as_xy(points), count)
    return np.asarray(distances), np.asarray(nearest)


def _partners(ends: Complexes, slack: float, extent: float) -> dict[int, int]:
    """For each end that meets another, that one. Strand n has ends 2n and 2n + 1."""
    distances, nearest = _neighbours(ends, 3)
    forks = np.flatnonzero(distances[:, 2] <= slack)
    if forks.size:
        at = coordinates(complex(ends[forks[0]]), extent)
        raise InputError(f"the curve forks at {at}. {_ONLY_ONE}")
    meeting = np.flatnonzero(distances[:, 1] <= slack).tolist()
    # Of two ends in one place, either may be found first.
    return {end: int(nearest[end, :2].sum()) - end for end in meeting}


def _check_gaps(ends: Complexes, loose: list[int], extent: float, units: str) -> None:
    if not loose:
        return
    points = ends[loose]
    distances, nearest = _neighbours(points, 2)
    # The two ends of one short strand, such as a centre mark, are no gap.
    others = np.array(loose)[nearest[:, 1]]
    is_stray = (others == np.array(loose) ^ 1) & (len(ends) > 2)
    gaps = np.where(is_stray, np.inf, distances[:, 1])
    least = int(gaps.argmin())
    if gaps[least] < _GAP * extent:
        at = coordinates(complex(points[least]), extent)
        raise InputError(
            f"the curve has a gap of {figures(gaps[least], 3)} {units} at {at}; "
            "join its ends there"
        )


def _followed(
    strands: Sequence[Strand], partners: dict[int, int], first: int, seen: set[int]
) -> _Chain:
    runs: list[Complexes] = []
    end: int | None = first
    while end is not None and end // 2 not in seen:
        seen.add(end // 2)
        own = strands[end // 2].runs
        runs += [run[::-1] for run in own[::-1]] if end % 2 else own
        end = partners.get(end ^ 1)
    return _Chain(runs, end is not None, strands[first // 2].where)


def _said(chain: _Chain, extent: float, units: str) -> str:
    kind = "a closed" if chain.is_closed else "an open"
    size = figures(extent_of(np.concatenate(chain.runs)), 3)
    start = coordinates(complex(chain.runs[0][0]), extent)
    return f"{kind} one {size} {units} across {chain.where} at {start}"


def _closed_up(chain: _Chain) -> list[Complexes]:
    """What is left of each gap is spread along the run before it, to leave no step."""
    runs = list(chain.runs)
    for after in range(0 if chain.is_closed else 1, len(runs)):
        run = runs[after - 1]
        way = way_along(run)
        runs[after - 1] = run + (runs[after][0] - run[-1]) * way / way[-1]
    return runs
