"""Giving back the change points that six decimals took.

A parallelogram passes its flat pose only if its sides are equal. Drawn at a slant and
rounded, it stops just short, or swerves into the crossed form. In general a four-bar
has a change point if a ± b ± c ± d = 0, and a slider-crank if a ± b ± offset = 0. Where
such a sum is 0 but for rounding, the points take the least step that makes it exact.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations, pairwise, permutations, product

import numpy as np

from geomlink import limits
from geomlink.geometry.tolerance import CLOSURE, ROUNDING
from geomlink.geometry.vectors import cross, diameter, unit
from geomlink.readers.programs.linkage2.joints import Machine

Points = Mapping[str, complex]

_ERRORS_IN_A_SUM = 6
"""Four lengths have eight ends, each off by up to 0.71 of the last decimal."""
_FARTHEST = 100
"""In last decimals. A longer step would do more than undo the rounding."""


@dataclass(frozen=True)
class _Loop:
    corners: tuple[str, ...]
    guide: tuple[str, ...] = ()
    """The line that the last corner slides on, of the body that has the first."""

    def sides(self, at: Points) -> list[float]:
        places = [at[name] for name in self.corners]
        sides = [abs(b - a) for a, b in pairwise(places)]
        if not self.guide:
            return [*sides, abs(places[0] - places[-1])]
        first, second = (at[name] for name in self.guide)
        return [*sides, cross(unit(second - first), places[0] - first)]


def restore_change_points(machine: Machine, decimal: float) -> float:
    """Moves the points, and returns how far. ``decimal`` is the file's last one."""
    at = machine.points
    sums = []
    for loop in _loops(machine):
        sides = loop.sides(at)
        for others in product((1, -1), repeat=len(sides) - 1):
            signs = np.array([1, *others])
            if abs(signs @ sides) < _ERRORS_IN_A_SUM * decimal:
                sums.append((loop, signs))
        limits.within(len(sums), 4 * limits.POINTS, "loops with a change point")
    misses = np.array([signs @ loop.sides(at) for loop, signs in sums])
    size = diameter(at.values())
    if not sums or np.abs(misses).max() <= ROUNDING * size:
        return 0.0

    # The step is so short that one of Newton's is exact. Slopes are by differences.
    column = {name: 2 * n for n, name in enumerate(at)}
    slopes = np.zeros((len(sums), 2 * len(at)))
    for row, (loop, signs) in zip(slopes, sums, strict=True):
        own = {name: at[name] for name in (*loop.corners, *loop.guide)}
        for name, axis in product(own, (0, 1)):
            nudge = CLOSURE * size * 1j**axis
            ahead = signs @ loop.sides(own | {name: at[name] + nudge})
            behind = signs @ loop.sides(own | {name: at[name] - nudge})
            row[column[name] + axis] = (ahead - behind) / abs(2 * nudge)
    steps = np.linalg.lstsq(slopes, -misses, rcond=CLOSURE)[0].view(complex)
    farthest = float(np.abs(steps).max())
    if farthest > _FARTHEST * decimal:
        return 0.0
    for name, step in zip(list(at), steps.tolist(), strict=True):
        at[name] += step
    return farthest


def _loops(machine: Machine) -> Iterator[_Loop]:
    owners = defaultdict(list)
    for link, points in machine.links.items():
        for point in points:
            owners[point].append(link)
    pins = {slider.point for slider in machine.sliders}
    joints = {
        link: [point for point in points if len(owners[point]) > 1 or point in pins]
        for link, points in machine.links.items()
    }
    # The ways from one joint to another by two links: their knee, and the links.
    dyads = defaultdict(list)
    for knee, pinned in owners.items():
        for first, second in permutations(pinned, 2):
            for ends in product(joints[first], joints[second]):
                if knee not in ends:
                    dyads[ends].append((knee, {first, second}))
        limits.within(len(dyads), limits.GRID, "pairs of joints")
    for (start, end), ways in dyads.items():
        for (one, links), (other, others) in combinations(ways, 2):
            # Each loop is found from all four of its corners.
            if start < min(end, one, other) and one != other and not links & others:
                yield _Loop((start, one, end, other))
    for slider in machine.sliders:
        for pivot in joints[slider.on]:
            for knee, links in dyads.get((pivot, slider.point), ()):
                if slider.on not in links:
                    yield _Loop((pivot, knee, slider.point), slider.along)
