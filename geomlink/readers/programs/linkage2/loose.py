"""Parts that no input moves and nothing holds, such as a spare link beside the machine.

With every input held, each joint is a linear equation in the velocities of the points
and the links. Whatever moves in a solution is loose. The points are scattered at
random, so that a drawing at a change point does not pass for one with a freedom more.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from geomlink import limits
from geomlink.geometry.tolerance import CLOSURE, TOLERANCE
from geomlink.model.contacts import GEAR_KINDS
from geomlink.model.elements import GROUND
from geomlink.readers.programs.linkage2.joints import Machine

Row = list[tuple[int, float]]
"""An equation: the factor of each unknown that it has."""


def without_loose_parts(machine: Machine) -> tuple[Machine, list[str]]:
    """Also the names of the links and actuators that went."""
    loose = _Velocities(machine).free()
    links = {name: own for name, own in machine.links.items() if name not in loose}
    gears = [pair for pair in machine.gears if loose.isdisjoint(pair.links)]
    # A wheel that meshes with nothing shows no motion, even on a motor.
    geared = {GROUND, *(link for pair in gears for link in pair.links)}
    links = {name: own for name, own in links.items() if own[1:] or name in geared}
    sliders = [
        each
        for each in machine.sliders
        if loose.isdisjoint([each.point, each.on, each.link])
    ]
    held = {point for own in links.values() for point in own}
    held |= {each.point for each in sliders}
    kept = replace(
        machine,
        points={name: at for name, at in machine.points.items() if name in held},
        links=links,
        sliders=sliders,
        gears=gears,
        lengths={k: v for k, v in machine.lengths.items() if held.issuperset(k)},
        motors={k: link for k, link in machine.motors.items() if link in links},
        actuators={k: v for k, v in machine.actuators.items() if held.issuperset(v)},
    )
    before = dict.fromkeys([*machine.links, *machine.actuators])
    return kept, [name for name in before if name not in links | kept.actuators]


class _Velocities:
    """The unknowns are each link's turning, and x and y of each joint that can move."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.fixed = set(machine.links[GROUND])
        random = np.random.default_rng(0)
        self.at = {name: complex(*random.random(2)) for name in machine.points}
        # A point that one link alone has needs no equation. Other uses count double.
        uses = Counter(point for own in machine.links.values() for point in own)
        for ends in machine.actuators.values():
            uses.update(2 * ends)
        for slider in machine.sliders:
            uses.update(2 * [slider.point, slider.along[0]])
        self.joints = {
            link: [point for point in own if uses[point] > 1]
            for link, own in machine.links.items()
        }
        joints = [name for name, count in uses.items() if count > 1]
        moving = [name for name in joints if name not in self.fixed]
        self.unknowns = [*machine.links, *moving, *moving]
        """Whose each one is. Links and points never share a name."""
        self.turn = {link: n for n, link in enumerate(machine.links)}
        self.x = {name: n for n, name in enumerate(moving, len(machine.links))}
        self.y = {name: n + len(moving) for name, n in self.x.items()}

    def free(self) -> set[str]:
        """The links and joints that can move."""
        rows = list(self._rows())
        limits.within(len(rows), 4 * limits.POINTS, "constraints")
        matrix = np.zeros((max(len(rows), len(self.unknowns)), len(self.unknowns)))
        for row, terms in zip(matrix, rows, strict=False):
            for unknown, factor in terms:
                row[unknown] += factor
        _, values, basis = np.linalg.svd(matrix, full_matrices=False)
        speeds = np.linalg.norm(basis[values < TOLERANCE], axis=0)
        free = {self.unknowns[n] for n in np.flatnonzero(speeds > CLOSURE)}
        # A link may also move without turning.
        return free | {link for link, own in self.joints.items() if free & set(own)}

    def _rows(self) -> Iterator[Row]:
        machine = self.machine
        for link in GROUND, *machine.motors.values():
            yield [(self.turn[link], 1.0)]
        for link, points in self.joints.items():
            for point in points[1:] if link != GROUND else ():
                yield self._against(link, points[0], point, 1)
                yield self._against(link, points[0], point, 1j)
        for foot, eye in machine.actuators.values():
            yield self._against(GROUND, foot, eye, self.at[eye] - self.at[foot])
        for slider in machine.sliders:
            first, second = slider.along
            across = 1j * (self.at[second] - self.at[first])
            yield self._against(slider.on, first, slider.point, across)
            if slider.link:
                yield [(self.turn[slider.link], 1.0), (self.turn[slider.on], -1.0)]
        for pair in machine.gears:
            ratio = GEAR_KINDS[pair.kind] * pair.teeth[0] / pair.teeth[1]
            links = *pair.links, machine.holding(*pair.centres)[0]
            turns = [self.turn[link] for link in links]
            yield list(zip(turns, (ratio, -1.0, 1 - ratio), strict=True))

    def _against(self, link: str, origin: str, point: str, way: complex) -> Row:
        """A point's speed along a way, as seen from a link that has the origin."""
        swept = 1j * (self.at[point] - self.at[origin])
        row = [(self.turn[link], -(swept * way.conjugate()).real)]
        for name, sign in (point, 1), (origin, -1):
            if name not in self.fixed:
                row += [
                    (self.x[name], sign * way.real),
                    (self.y[name], sign * way.imag),
                ]
        return row
