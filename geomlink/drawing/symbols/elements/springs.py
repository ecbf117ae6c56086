"""Coil springs, dampers and gas springs; and those that turn a link."""

import cmath
import math

import numpy as np

from geomlink.drawing.items import Arc, Circle, Item, Line, Polyline
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.subject import Pose
from geomlink.drawing.symbols.elements.drivers import hub_of
from geomlink.drawing.symbols.elements.element import Element, frame_of
from geomlink.geometry.vectors import Complexes, unit, wrap
from geomlink.kinematics.branch import branch_of
from geomlink.kinematics.motion import coefficients_of, solve
from geomlink.model.elements import GROUND, Spring
from geomlink.model.mechanism import Mechanism, linkage_of

# Millimetres on paper.
_HALF_WIDTH = 1.6
_COIL_PITCH = 2.6
"""Where the spring is shortest."""
_LEAD = 5
"""The straight wire at each end."""
_APART = 2.4
"""From the axis to a coil, and to the damper beside it."""
_SPIRAL = (1.6, 6.0)
"""A torsion spring's first and last radius."""
_SPIRAL_TURNS = 3

_SLENDERNESS = 18
"""A coil's length over its radius, so that a long one does not look like a thread."""


def springs_of(mechanism: Mechanism) -> list[Element]:
    return [
        (Strut if spring.between else Spiral)(mechanism, f"springs[{number}]", spring)
        for number, spring in enumerate(mechanism.springs, 1)
    ]


class Strut(Element):
    """Its parts are laid out in millimetres, along the x axis from its first end."""

    def __init__(self, mechanism: Mechanism, key: str, spring: Spring) -> None:
        self.key = key
        self.spring = spring
        first, second = spring.between or ("", "")
        self.pins = self.needs = first, second
        samples = branch_of(mechanism).samples[::4]
        places = coefficients_of(solve(mechanism, samples, order=0)).point
        lengths = np.abs(places(second) - places(first))
        self.shortest = float(np.nanmin(lengths))
        self.longest = float(np.nanmax(lengths))
        elastic = np.nanmean(np.abs(spring.rate * (spring.free - lengths)))
        self.is_gas = bool(spring.force > elastic)
        """A gas spring pushes with much the same force over its stroke."""

    def outline(self, pose: Pose) -> list[Item]:
        return [Line(*(pose[point] for point in self.pins))]

    def draw(self, figure: Figure, pose: Pose) -> None:
        first, second = (pose[point] for point in self.pins)
        length = abs(second - first) / figure.mm
        # The coils and the cup are sized once, or they would jump in an animation.
        usual = max(self.shortest, 0.4 * self.longest) / figure.mm
        along = unit(second - first or 1) * figure.mm
        for points, is_closed in self._parts(length, usual):
            part = Polyline(first + points * along, closed=is_closed, filled=is_closed)
            self.add(figure, "spring", part)

    def _parts(self, length: float, usual: float) -> list[tuple[Complexes, bool]]:
        spring = self.spring
        if self.is_gas:
            return _gas_spring(length, usual)
        if not spring.damping:
            half_width = np.clip(usual / _SLENDERNESS, _HALF_WIDTH, 2 * _HALF_WIDTH)
            return [(coil(length, usual, half_width), False)]
        if not (spring.rate or spring.force):
            return [(part, False) for part in _dashpot(length, usual)]
        # Side by side, between two yokes.
        lead = min(_LEAD / 2, length / 8)
        inner = length - 2 * lead
        aside = 1j * _APART
        parts = [lead + aside + coil(inner, usual)]
        parts += [lead - aside + part for part in _dashpot(inner, usual - 2 * lead)]
        for end, yoke in ((0, lead), (length, length - lead)):
            parts.append(np.array([end, yoke, yoke + aside, yoke - aside]))
        return [(part, False) for part in parts]


def coil(length: float, usual: float, half_width: float = _HALF_WIDTH) -> Complexes:
    lead = min(_LEAD, length / 5)
    bends = 2 * int(np.clip((usual - 2 * _LEAD) / _COIL_PITCH, 3, 14))
    shares = (np.arange(bends) + 0.5) / bends
    sides = half_width * (-1.0) ** np.arange(bends)
    zigzag = lead + shares * (length - 2 * lead) + 1j * sides
    return np.array([0, lead, *zigzag, length - lead, length])


def _dashpot(length: float, usual: float) -> list[Complexes]:
    """A cup on the first end, and a piston on the second."""
    usual = min(usual, length)
    bottom, mouth = 0.3 * usual, 0.7 * usual
    side = 1j * _HALF_WIDTH
    # The piston goes toward the mouth as the damper is drawn out, but stays inside.
    piston = mouth - (mouth - bottom) * 0.7 * usual / (length or 1)
    return [
        np.array([0j, bottom]),
        np.array([mouth + side, bottom + side, bottom - side, mouth - side]),
        np.array([piston + 0.7 * side, piston - 0.7 * side]),
        np.array([complex(piston), length]),
    ]


def _gas_spring(length: float, usual: float) -> list[tuple[Complexes, bool]]:
    """A closed tube, with the hollow triangle that stands for gas (ISO 1219-1)."""
    usual = min(usual, length)
    bottom, mouth = 0.15 * usual, 0.75 * usual
    side = 1j * _HALF_WIDTH
    tube = np.array([bottom + side, mouth + side, mouth - side, bottom - side])
    half = min(1.0, (mouth - bottom) / 4)
    triangle = (bottom + mouth) / 2 + half * np.array([1, -1 + 1j, -1 - 1j])
    rods = [np.array([0j, bottom]), np.array([complex(mouth), length])]
    return [*((rod, False) for rod in rods), (tube, True), (triangle, True)]


class Spiral(Element):
    """Its inner end is on the link that holds it, and its outer on the one it turns."""

    def __init__(self, mechanism: Mechanism, key: str, spring: Spring) -> None:
        self.linkage = linkage_of(mechanism)
        self.key = key
        self.spring = spring
        self.turned = spring.link or ""
        self.on = spring.on or GROUND
        self.hub = hub_of(self.linkage, self.turned, self.on)
        self.needs = (*mechanism.links[self.turned], *mechanism.links[self.on])

    def draw(self, figure: Figure, pose: Pose) -> None:
        centre = pose[self.hub]
        arms = [pose[point] - centre for point in self.linkage.links[self.turned]]
        heading = cmath.phase(max(arms, key=abs))
        inner, outer = (radius * figure.mm for radius in _SPIRAL)
        if not (self.spring.rate or self.spring.torque):
            self._draw_vane(figure, centre, outer, heading)
            return
        _, own = frame_of(self.linkage, self.turned, pose)
        _, other = frame_of(self.linkage, self.on, pose)
        wound = _SPIRAL_TURNS * math.tau + wrap(cmath.phase(own / other))
        shares = np.linspace(0, 1, 24 * _SPIRAL_TURNS)
        radii = inner + (outer - inner) * shares
        wire = centre + radii * np.exp(1j * (heading - wound * (1 - shares)))
        hook = Circle(complex(wire[-1]), 0.5 * figure.mm, filled=True)
        self.add(figure, "spring", Polyline(wire), hook)

    def _draw_vane(
        self, figure: Figure, centre: complex, radius: float, heading: float
    ) -> None:
        """A rotary damper: a dashpot that is bent around the joint."""
        depth = _HALF_WIDTH * figure.mm
        bottom, piston, mouth = heading + 1.9, heading + 1.3, heading + 0.8

        def across(angle: float, half: float) -> Line:
            ends = (cmath.rect(radius + side * half, angle) for side in (-1, 1))
            return Line(*(centre + end for end in ends))

        walls = [
            Arc(centre, radius + side * depth, mouth, bottom - mouth)
            for side in (-1, 1)
        ]
        rod = Arc(centre, radius, heading, piston - heading)
        plates = across(bottom, depth), across(piston, 0.7 * depth)
        self.add(figure, "spring", *walls, rod, *plates)
