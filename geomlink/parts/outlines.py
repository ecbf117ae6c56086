"""Closed outlines of lines and true arcs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from geomlink.geometry.tolerance import TOLERANCE
from geomlink.geometry.vectors import Complexes, Value, as_complex, as_xy, cross, unit


@dataclass(frozen=True, eq=False)
class Outline:
    """Anticlockwise. A bulge is the tangent of a quarter of the arc to the next point."""

    points: Complexes
    bulges: tuple[float, ...]

    def moments(self) -> Value:
        """The area, its first moment as x + iy, and its polar moment about the origin."""
        total = np.zeros(3, complex)
        for a, b, bulge in zip(self.points, np.roll(self.points, -1), self.bulges, strict=True):
            if not bulge:
                total += _triangle(a, b)
                continue
            sweep, centre = 4 * math.atan(bulge), (a + b) / 2 + 1j * (b - a) * (1 - bulge**2) / (4 * bulge)
            square = abs(a - centre) ** 2
            area, first = square * sweep / 2, square * (b - a) / 3j
            polar = area * square / 2 + 2 * (centre.conjugate() * first).real + area * abs(centre) ** 2
            total += _triangle(a, centre) + _triangle(centre, b) + [area, first + area * centre, polar]
        return total


def _triangle(a: complex, b: complex) -> Value:
    area = cross(a, b) / 2
    return np.array([area, area * (a + b) / 3, area * (abs(a) ** 2 + abs(b) ** 2 + (a.conjugate() * b).real) / 6])


def disc(centre: complex, radius: float) -> Outline:
    return Outline(centre + np.array([radius, -radius], complex), (1.0, 1.0))


def around(centres: Sequence[complex], radius: float) -> Outline:
    """The convex hull of equal discs."""
    hull = shapely.MultiPoint(as_xy(centres)).convex_hull
    if isinstance(hull, shapely.Polygon):
        corners = as_complex(shapely.get_coordinates(hull)[:-1])[:: 1 if hull.exterior.is_ccw else -1].tolist()
    else:
        corners = as_complex(shapely.get_coordinates(hull)).tolist()
    # A corner that is straight but for rounding would leave an arc of no length.
    for corner in list(corners):
        at = corners.index(corner)
        before, after = corner - corners[at - 1], corners[(at + 1) % len(corners)] - corner
        if len(corners) > 1 and (abs(before) < TOLERANCE * radius or abs(np.angle(after / before)) < 1e-7):
            corners.remove(corner)
    if len(corners) == 1:
        return disc(corners[0], radius)
    ring = np.array(corners)
    outward = -1j * unit(np.roll(ring, -1) - ring)
    turns = abs(np.angle(np.roll(outward, -1) / outward))
    points = np.column_stack([ring + radius * outward, np.roll(ring, -1) + radius * outward]).ravel()
    return Outline(points, tuple(np.column_stack([0 * turns, np.tan(turns / 4)]).ravel().tolist()))


def slotted(slots: Sequence[tuple[complex, complex]], radius: float) -> list[Outline]:
    """Slots with round ends. Those that cross or overlap are one cut."""
    lines = [shapely.LineString(as_xy(slot)) for slot in slots]
    grown = shapely.get_parts(shapely.union_all([line.buffer(radius) for line in lines]))
    outlines = []
    for region in grown:
        own = [(slot, line) for slot, line in zip(slots, lines, strict=True) if region.intersects(line)]
        ends = [end for slot, _ in own for end in slot]
        if shapely.MultiPoint(as_xy(ends)).convex_hull.area < 1e-6 * radius**2:
            outlines.append(around(ends, radius))
            continue
        joined = shapely.union_all([line.buffer(radius, cap_style="flat") for _, line in own])
        for piece in shapely.get_parts(joined):
            ring = as_complex(shapely.get_coordinates(piece.exterior)[:-1])[:: 1 if piece.exterior.is_ccw else -1]
            middles = (ring + np.roll(ring, -1)) / 2
            outlines.append(
                Outline(ring, tuple(float(abs(at - np.array(ends)).min() < 1e-6 * radius) for at in middles))
            )
    return outlines
