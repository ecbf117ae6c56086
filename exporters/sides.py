"""The loops of a prism as lines and arcs, each with the material on its left."""

import cmath
import math
from typing import NamedTuple

from geomlink.drawing.items import Circle, Polyline

_STRAIGHT = 1e-7
"""A smaller bulge is rounding, and its arc's centre would be lost in the distance."""


class Side(NamedTuple):
    start: complex
    end: complex
    sweep: float
    """Anticlockwise, in radians. It is 0 for a line."""

    @property
    def centre(self) -> complex:
        """On the chord's bisector, cot(sweep / 2) half chords to its left."""
        half = (self.end - self.start) / 2
        return self.start + half + 1j * half / math.tan(self.sweep / 2)

    @property
    def middle(self) -> complex:
        half = (self.end - self.start) / 2
        return self.start + half - 1j * half * math.tan(self.sweep / 4)


def sides_of(loop: Polyline | Circle, *, is_hole: bool) -> list[Side]:
    """Anticlockwise round an outline, and clockwise round a hole."""
    if isinstance(loop, Circle):
        right, left = loop.centre + loop.radius, loop.centre - loop.radius
        sides = [Side(right, left, math.pi), Side(left, right, math.pi)]
    else:
        sides = [
            Side(start, end, 4 * math.atan(bulge) if abs(bulge) > _STRAIGHT else 0.0)
            for start, end, bulge in loop.segments()
            if not cmath.isclose(start, end, rel_tol=1e-12)
        ]
    if (sum(map(_area_under, sides)) < 0) == is_hole:
        return sides
    return [Side(end, start, -sweep) for start, end, sweep in reversed(sides)]


def _area_under(side: Side) -> float:
    """The triangle from the origin to the chord, and the circular segment on it."""
    triangle = (side.start.conjugate() * side.end).imag / 2
    if not side.sweep:
        return triangle
    square = abs(side.start - side.centre) ** 2
    return triangle + square * (side.sweep - math.sin(side.sweep)) / 2
