"""The stacking with the fewest levels, as an integer programme.

Each body has a whole level from 0 to n − 1, where n will do. Colliding bodies lie on
different levels. One that sweeps through a pin lies above all that is on the pin, or
below it all. Each such choice is a binary variable s, in the usual "big M" form:

    level(a) − level(b) + n·s ≥ 1    and    level(b) − level(a) + n·(1 − s) ≥ 1
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np

from geomlink.errors import note
from geomlink.geometry.vectors import Floats
from geomlink.model.elements import GROUND
from geomlink.parts.stacking.clashes import Clash
from geomlink.parts.stacking.order import Layer, knot_in, order_of, union

_MOST_NODES = 2_000
"""Of the branch and bound. Unlike a limit on time, it gives one answer everywhere."""

_MOST_CHOICES = 150
"""Beyond so many, the integer programme takes too long, and is not tried."""

_OPTIMAL = 0
"""A status of SciPy's ``milp``."""

Levels = dict[str, int]


@dataclass(frozen=True)
class Stack:
    """What is to be stacked, and what stands in the way."""

    groups: Sequence[tuple[str, ...]]
    """The bodies. Those in one group must share a level."""
    pins: Mapping[str, Sequence[str]]
    """The bodies on each pin."""
    sweeps: Sequence[Clash]

    @cached_property
    def layers(self) -> list[Layer]:
        bit = {pin: 1 << number for number, pin in enumerate(self.pins)}
        return [
            Layer(
                names,
                union(bit[pin] for pin, on in self.pins.items() if {*on} & {*names}),
                union(bit[each.other] for each in self.sweeps if each.link in names),
            )
            for names in self.groups
        ]

    def conflict(self) -> list[Clash]:
        """Sweeps that together allow no stacking, and of which none is spare."""
        groups = [layer.names for layer in knot_in(self.layers)]
        kept = [s for s in self.sweeps if any(s.link in names for names in groups)]
        for sweep in kept[::-1]:
            fewer = [other for other in kept if other is not sweep]
            if order_of(Stack(groups, self.pins, fewer).layers, quick=True) is None:
                kept = fewer
        return kept

    def levels(self, order: Sequence[Layer], collisions: Sequence[Clash]) -> Levels:
        """Each body's level, given one order that works.

        The best has the fewest levels, then the frame furthest back, and then the
        shortest pins.
        """
        apart: list[tuple[str, Sequence[str]]]
        apart = [(clash.link, [clash.other]) for clash in collisions]
        apart += [(clash.link, self.pins[clash.other]) for clash in self.sweeps]
        found = [self._settled(each, apart) for each in (order, order[::-1])]
        best = min(found, key=self._cost)
        proved = False
        if len(apart) <= _MOST_CHOICES:
            solved, proved = self._solved(apart, max(best.values()))
            best = min(solved or best, best, key=self._cost)
        if not proved:
            note(
                "The stacking works, but the parts are too many to prove that it has "
                "the fewest levels."
            )
        return best

    def _cost(self, levels: Levels) -> tuple[int, int, int]:
        spans = [[levels[body] for body in on] for on in self.pins.values()]
        lengths = sum(max(span) - min(span) for span in spans)
        return max(levels.values()), levels[GROUND], lengths

    def _settled(
        self, order: Sequence[Layer], apart: Sequence[tuple[str, Sequence[str]]]
    ) -> Levels:
        """Each layer in turn drops back, until it lies on one that it may not pass."""
        neighbours: dict[str, set[str]] = {n: set() for g in self.groups for n in g}
        for body, others in apart:
            neighbours[body].update(others)
            for other in others:
                neighbours[other].add(body)
        levels: Levels = {}
        for layer in order:
            near = [other for name in layer.names for other in neighbours[name]]
            level = 1 + max((levels.get(other, -1) for other in near), default=-1)
            levels |= dict.fromkeys(layer.names, level)
        return {body: levels[body] for body in neighbours}

    def _solved(
        self, apart: Sequence[tuple[str, Sequence[str]]], last: int
    ) -> tuple[Levels | None, bool]:
        """The best levels up to the ``last``, and whether they are proved the best."""
        programme = _Programme()
        big = last + 1
        # Each aim outweighs all that the later ones can add up to.
        frame_cost = big * len(self.pins) + 1
        top = programme.variable(last, frame_cost * big)
        level: dict[str, int] = {}
        for names in self.groups:
            own = programme.variable(last, frame_cost if GROUND in names else 0)
            programme.require({top: 1, own: -1}, 0)
            level |= dict.fromkeys(names, own)
        for members in self.pins.values():
            length = programme.variable(last, 1)
            for front, back in permutations({level[body] for body in members}, 2):
                programme.require({length: 1, front: -1, back: 1}, 0)

        for body, others in apart:
            below = programme.variable(1, 0)
            for other in others:
                a, b = level[body], level[other]
                programme.require({a: 1, b: -1, below: big}, 1)
                programme.require({a: -1, b: 1, below: -big}, 1 - big)

        solution, proved = programme.solve()
        if solution is None:
            return None, False
        return {body: round(solution[index]) for body, index in level.items()}, proved


class _Programme:
    """Minimise cost·x over whole x from 0 up, with rows·x ≥ floors."""

    def __init__(self) -> None:
        self.ceilings: list[int] = []
        self.costs: list[int] = []
        self.rows: list[dict[int, int]] = []
        self.floors: list[int] = []

    def variable(self, ceiling: int, cost: int) -> int:
        self.ceilings.append(ceiling)
        self.costs.append(cost)
        return len(self.costs) - 1

    def require(self, factors: dict[int, int], floor: int) -> None:
        self.rows.append(factors)
        self.floors.append(floor)

    def solve(self) -> tuple[Floats | None, bool]:
        """The best solution found, and whether there is none better."""
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import dok_array

        count = len(self.costs)
        matrix = dok_array((len(self.rows), count))
        for row, factors in enumerate(self.rows):
            for column, factor in factors.items():
                matrix[row, column] = factor
        result = milp(
            np.array(self.costs, float),
            constraints=LinearConstraint(matrix.tocsr(), self.floors, np.inf),
            integrality=np.ones(count, int),
            bounds=Bounds(0, self.ceilings),
            options={"node_limit": _MOST_NODES, "mip_rel_gap": 0},
        )
        return result.x, result.status == _OPTIMAL
