"""The rigid shape of each link, from the sketch and the lengths that override it."""

import cmath
from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

import numpy as np

from geomlink.errors import InputError, listing
from geomlink.geometry.tolerance import CLOSURE, TOLERANCE
from geomlink.geometry.vectors import Value, cross, unit
from geomlink.model.elements import GROUND, Offset, Pair, Slider

Points = Mapping[str, Pair | Offset]
Overrides = Mapping[frozenset[str], Value]


def sketch_of(points: Points) -> dict[str, complex]:
    sketch = {name: complex(*point) for name, point in points.items() if not isinstance(point, Offset)}
    offsets = {name: point for name, point in points.items() if isinstance(point, Offset)}
    for name in _in_order(offsets):
        offset = offsets[name]
        if sketch[offset.origin] == sketch[offset.toward]:
            raise InputError(f"points.{name}: {offset.origin} and {offset.toward} coincide, and give no direction")
        sketch[name] = _offset_point(offset, offset.distance, sketch)
    return {name: sketch[name] for name in points}


def shape_of(
    link: str, members: Sequence[str], points: Points, sketch: Mapping[str, complex], overrides: Overrides
) -> dict[str, Value]:
    """A link's points from its first, turned so that its first two lie as sketched.

    An override may be an array. A shape that cannot exist is then NaN, and otherwise an error.
    """
    own = {ends: value for ends, value in overrides.items() if ends.issubset(members)}
    if not own:
        return {name: sketch[name] - sketch[members[0]] for name in members}
    offsets = {
        name: point
        for name in members
        if isinstance(point := points[name], Offset) and point.origin in members and point.toward in members
    }
    placed: dict[str, Value] = {}
    with np.errstate(invalid="ignore", divide="ignore"):
        for name in members:
            if name not in offsets:
                placed[name] = _triangulate(link, name, placed, sketch, own)
        for name in _in_order(offsets):
            offset = offsets[name]
            distance = own.get(frozenset((name, offset.origin)), abs(offset.distance))
            placed[name] = _offset_point(offset, np.copysign(distance, offset.distance), placed)
        first, second = members[:2]
        axis = placed[second] - placed[first]
        rotation = unit((sketch[second] - sketch[first]) or 1.0) / unit(axis)
        for ends, length in own.items():
            a, b = sorted(ends)
            actual = abs(placed[a] - placed[b])
            wrong = abs(actual - length) > CLOSURE * length
            if np.ndim(wrong):
                rotation = np.where(wrong, np.nan, rotation)
            elif wrong:
                raise InputError(f"lengths.{a}-{b}: the other dimensions of {link} already make this {actual:.6g}")
        return {name: (placed[name] - placed[first]) * rotation for name in members}


def check_distinct(
    links: Mapping[str, Sequence[str]],
    sliders: Sequence[Slider],
    shapes: Mapping[str, Mapping[str, complex]],
    size: float,
) -> None:
    """Two points that give a direction must not coincide."""
    if size < TOLERANCE:
        raise InputError("points: they all lie at one place")
    axes = [(f"links.{link}", link, names[:2]) for link, names in links.items() if link != GROUND and names[1:]]
    axes += [(f"sliders[{n}].along", slider.on, slider.along) for n, slider in enumerate(sliders, 1)]
    for where, link, (a, b) in axes:
        if not abs(shapes[link][a] - shapes[link][b]) > TOLERANCE * size:
            raise InputError(f"{where}: {a} and {b} coincide, and give no direction")


def _in_order(offsets: Mapping[str, Offset]) -> list[str]:
    graph = {name: (offset.origin, offset.toward) for name, offset in offsets.items()}
    try:
        return [name for name in TopologicalSorter(graph).static_order() if name in offsets]
    except CycleError as error:
        names = sorted(set(error.args[1]))
        raise InputError(f"points.{names[0]}: {listing(names)} cannot be placed from themselves") from None


def _offset_point(offset: Offset, distance: Value, placed: Mapping[str, Value]) -> Value:
    origin = placed[offset.origin]
    return origin + distance * cmath.rect(1, offset.angle) * unit(placed[offset.toward] - origin)


def _triangulate(
    link: str, name: str, placed: Mapping[str, Value], sketch: Mapping[str, complex], own: Overrides
) -> Value:
    """Place a point from two earlier ones: those it has a length to, and then the link's first."""
    if not placed:
        return np.complex128(0)
    anchors = sorted(placed, key=lambda other: frozenset((name, other)) not in own)[:2]
    radii = [own.get(frozenset((name, other)), abs(sketch[name] - sketch[other])) for other in anchors]
    if len(anchors) == 1:
        return radii[0] * np.complex128(unit((sketch[name] - sketch[anchors[0]]) or 1.0))
    (a, b), (near, far) = anchors, radii
    base = abs(placed[b] - placed[a])
    gap = np.maximum(base - near - far, abs(near - far) - base)
    if np.ndim(gap) == 0 and gap > TOLERANCE * base:
        raise InputError(
            f"lengths: {a}, {b} and {name} of {link} make no triangle: the sides {base:.6g}, {near:.6g} and "
            f"{far:.6g} miss by {gap:.4g}. Set {a}-{name} and {b}-{name} too, or place {name} with from and toward"
        )
    along = (near**2 - far**2 + base**2) / (2 * base)
    # A square root would turn the rounding of three points in line into a visible bend.
    height = np.where(abs(gap) <= 1e-4 * TOLERANCE * base, 0.0, np.sqrt(np.maximum(near**2 - along**2, 0)))
    height = np.where(gap > TOLERANCE * base, np.nan, height)
    ends = sorted(anchors, key=list(placed).index)
    side = -1 if cross(sketch[ends[1]] - sketch[ends[0]], sketch[name] - sketch[ends[0]]) < 0 else 1
    side *= 1 if ends == anchors else -1
    return placed[a] + (along + 1j * side * height) * unit(placed[b] - placed[a])
