"""The form of involute teeth. Lengths are in modules, so a pitch radius is z/2.

An external gear is what a rack cutter with rounded tips leaves of its blank: involute
flanks, and roots that are the envelope of those tips.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geomlink.geometry.vectors import Complexes, Floats, Real
from geomlink.parts.outlines import Outline

_FLANK_ARCS = 6
_ROOT_ARCS = 6
_LEAST_LAND = 0.2
"""The width of a tooth's tip. A sharper one is shortened."""
_LEAST_FLOOR = 0.02
"""The width of the floor between two teeth."""


def inv(angle: float) -> float:
    """The involute function."""
    return math.tan(angle) - angle


def dedendum(pressure_angle: float) -> float:
    """The usual 1.25, or less where the cutter's flanks would meet before that."""
    return min(1.25, (math.pi / 4 - _LEAST_LAND / 2) / math.tan(pressure_angle))


def addendum(pressure_angle: float) -> float:
    return 0.8 * dedendum(pressure_angle)


def fewest_without_undercut(pressure_angle: float) -> int:
    """The count from which the cutter's flank stops short of the interference point.

    >>> [fewest_without_undercut(math.radians(each)) for each in (14.5, 20, 25)]
    [32, 18, 12]
    """
    return math.ceil(2 * addendum(pressure_angle) / math.sin(pressure_angle) ** 2)


@dataclass(frozen=True)
class Teeth:
    """Of an external gear. Each is thinner than half the pitch by ``thinning``."""

    count: int
    pressure_angle: float
    thinning: float
    addendum: float

    @property
    def radius(self) -> float:
        return self.count / 2

    @property
    def base(self) -> float:
        return self.radius * math.cos(self.pressure_angle)

    def roll(self, radius: float) -> float:
        """The length of the tangent to the base circle, from this radius."""
        return math.sqrt(max(radius**2 - self.base**2, 0.0))

    def _half_angle(self, roll: Real, thickness: float) -> Floats:
        """From the middle of what is this thick at the pitch circle, to its flank."""
        at_base = thickness / self.count + inv(self.pressure_angle)
        return np.asarray(at_base - roll / self.base + np.arctan(roll / self.base))

    def _narrowed(self, radius: float, thickness: float, least: float) -> float:
        """That radius, or the smaller one at which the flanks are ``least`` apart."""
        from scipy.optimize import brentq

        def spare(at: float) -> float:
            return 2 * at * float(self._half_angle(self.roll(at), thickness)) - least

        return radius if spare(radius) >= 0 else brentq(spare, self.radius, radius)

    def _involute(self, start: float, end: float, thickness: float) -> Complexes:
        """The flank below the x axis, between two radii."""
        rolls = np.linspace(self.roll(start), self.roll(end), 2 * _FLANK_ARCS + 1)
        angles = self._half_angle(rolls, thickness)
        return np.asarray(np.hypot(self.base, rolls) * np.exp(-1j * angles))

    @property
    def _thickness(self) -> float:
        return math.pi / 2 - self.thinning

    @cached_property
    def tip(self) -> float:
        """The radius of the tips."""
        return self._narrowed(self.radius + self.addendum, self._thickness, _LEAST_LAND)

    @cached_property
    def _cutter(self) -> tuple[float, float, float]:
        """A rounded corner: its radius, its centre's depth, and its way off centre."""
        angle = self.pressure_angle
        depth = dedendum(angle)
        half = (math.pi - self._thickness) / 2 - depth * math.tan(angle)
        # The rounding takes up the clearance, if the cutter's tip has room for it.
        room = (half - _LEAST_FLOOR / 2) * math.cos(angle)
        rounding = min(depth - addendum(angle), room) / (1 - math.sin(angle))
        taken = rounding * (1 - math.sin(angle)) / math.cos(angle)
        return rounding, depth - rounding, half - taken

    def _root(self, leans: Real) -> Complexes:
        """Where the corner cuts with its normal at these angles from the radius.

        By the law of gearing, that normal then passes through the pitch point.
        """
        rounding, depth, aside = self._cutter
        cut = self.radius - (depth / np.cos(leans) + rounding) * np.exp(-1j * leans)
        turn = (depth * np.tan(leans) - aside) / self.radius
        return np.asarray(cut * np.exp(-1j * (turn + math.pi / self.count)))

    @property
    def is_undercut(self) -> bool:
        """Whether the cutter's straight flank passes the interference point."""
        rounding, depth, _ = self._cutter
        sine = math.sin(self.pressure_angle)
        return depth + rounding * sine > self.radius * sine**2

    @cached_property
    def _last_lean(self) -> float:
        """Where the root runs into the involute, or cuts across it."""
        from scipy.optimize import brentq

        last = math.pi / 2 - self.pressure_angle
        if not self.is_undercut:
            return last

        def proud(lean: float) -> float:
            at = complex(self._root(lean))
            flank = self._half_angle(self.roll(abs(at)), self._thickness)
            return float(-np.angle(at) - flank)

        first = brentq(lambda at: float(abs(self._root(at))) - self.base, 0, last)
        return brentq(proud, first, last) if proud(first) < 0 < proud(last) else first

    @property
    def form(self) -> float:
        """The radius from which the flank is an involute."""
        return float(abs(self._root(self._last_lean)))

    def outline(self) -> Outline:
        """About the origin, with a tooth on the x axis."""
        # Even steps of the cutter and even steps of the normal each crowd one end.
        shares = np.linspace(0, 1, 2 * _ROOT_ARCS + 1)
        last = self._last_lean
        root = self._root((shares * last + np.arctan(shares * math.tan(last))) / 2)
        flank = self._involute(self.form, self.tip, self._thickness)
        return _all_round(np.append(root[:-1], flank), self.count)


@dataclass(frozen=True)
class RingTeeth(Teeth):
    """Of an internal gear. Its outline is the hole, with a gap on the x axis."""

    @cached_property
    def tip(self) -> float:
        return max(self.radius - self.addendum, self.base)

    @property
    def is_undercut(self) -> bool:
        return False

    @property
    def form(self) -> float:
        floor = self.radius + dedendum(self.pressure_angle)
        return self._narrowed(floor, math.pi - self._thickness, _LEAST_FLOOR)

    def outline(self) -> Outline:
        flank = self._involute(self.tip, self.form, math.pi - self._thickness)
        return _all_round(flank, self.count)


def _all_round(side: Complexes, count: int) -> Outline:
    """Arcs through each three points of a side, its mirror image, and their copies."""
    floor = abs(side[0]) * np.exp(1j * math.pi / count)
    tooth = np.concatenate([side, [abs(side[-1])], side[::-1].conjugate(), [floor]])
    starts, middles = tooth[::2], tooth[1::2]
    ends = np.append(starts[1:], starts[0] * np.exp(1j * math.tau / count))
    # Two chords of an arc turn by half of its sweep.
    bulges = np.tan(np.angle((ends - middles) / (middles - starts)) / 2)
    turns = np.exp(1j * math.tau * np.arange(count) / count)
    return Outline(np.outer(turns, starts).ravel(), tuple(bulges.tolist()) * count)


def rack_edge(gaps: range, pressure_angle: float, thinning: float) -> Complexes:
    """Teeth that point up from the x axis, with a gap at these multiples of π."""
    high, low = addendum(pressure_angle), -dedendum(pressure_angle)
    heights = np.array([high, low, low, high])
    halves = math.pi / 4 + thinning / 2 + heights * math.tan(pressure_angle)
    gap = np.array([-1, -1, 1, 1]) * halves + 1j * heights
    return np.asarray(math.pi * np.array(gaps)[:, None] + gap).ravel()


def tips_foul(gear: Teeth, ring: Teeth) -> bool:
    """Whether the tips strike each other as they leave the mesh.

    When the gear's tip reaches the crossing of the tip circles, the ring's must have
    passed it.
    """
    apart = ring.radius - gear.radius
    if gear.tip - apart >= ring.tip:
        return True
    along = (ring.tip**2 - gear.tip**2 + apart**2) / (2 * apart)

    def lead(teeth: Teeth, reach: float) -> float:
        """The way of the pitch circle, from a flank at the pitch point until then."""
        at_tip = inv(math.acos(teeth.base / teeth.tip)) - inv(teeth.pressure_angle)
        return teeth.radius * (math.acos(reach / teeth.tip) + at_tip)

    return lead(gear, along - apart) < lead(ring, along)


def contact_ratio(gear: Teeth, mate: Teeth | None) -> float:
    """How many pairs of teeth touch, on average. Without a mate, against a rack."""
    angle = gear.pressure_angle

    def reach(teeth: Teeth) -> tuple[float, float]:
        """How far its involute goes along the line of action, to the tip and root."""
        pitch = teeth.roll(teeth.radius)
        sign = -1 if isinstance(teeth, RingTeeth) else 1
        tip, root = teeth.roll(teeth.tip) - pitch, pitch - teeth.roll(teeth.form)
        return sign * tip, sign * root

    tip, root = reach(gear)
    other = reach(mate) if mate else (addendum(angle) / math.sin(angle), math.inf)
    return (min(tip, other[1]) + min(root, other[0])) / (math.pi * math.cos(angle))
