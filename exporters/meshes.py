"""Solids as watertight triangle meshes, in millimetres.

Each mesh lies strictly inside its solid. So solids that touch, as a pin does its hole,
give meshes that neither overlap nor share a vertex, which a reader of STL would weld.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from manifold3d import CrossSection, JoinType, Manifold, OpType
from numpy.typing import NDArray

from geomlink.drawing.items import Circle, Polyline, Prism, Solid
from geomlink.drawing.plugin import InputError, Scene

from .sides import Side, sides_of

_STRAY = 0.01
"""In millimetres: how far a facet may lie from its arc, within the limits below."""

_STEPS = math.tau / 1024, math.tau / 128
"""The least and the most that an arc turns along one facet."""

_GAP = 8 * float(np.finfo(np.float32).eps)
"""How far a mesh keeps inside its solid, over the largest coordinate of all."""


@dataclass(frozen=True, eq=False)
class Mesh:
    name: str
    vertices: NDArray[np.float32]
    triangles: NDArray[np.int64]
    """Rows of three vertices, anticlockwise as seen from outside."""


def meshes_of(scene: Scene) -> list[Mesh]:
    solids = [solid.moved(scene.millimetres, 0j) for solid in scene.solids]
    gap = _GAP * max(_reach(prism) for solid in solids for prism in solid.prisms)
    return [_mesh(solid, gap) for solid in solids]


def _reach(prism: Prism) -> float:
    across = float(abs(prism.outline.outline()).max())
    return max(across, abs(prism.bottom), abs(prism.top))


def _mesh(solid: Solid, gap: float) -> Mesh:
    # Booleans leave slivers, whose corners would fall together in single precision.
    mesh = _body(solid.prisms, gap).simplify(gap / 4).to_mesh64()
    vertices = np.asarray(mesh.vert_properties, np.float32)
    if not len(vertices):
        raise InputError(f"{solid.name} is too thin for a mesh in single precision")
    return Mesh(solid.name, vertices, np.asarray(mesh.tri_verts, np.int64))


def _body(prisms: Sequence[Prism], gap: float) -> Manifold:
    """Slab by slab. Sides and tops draw in by the gap; bottoms stay, as on a bed."""
    given = sorted(z for prism in prisms for z in (prism.bottom, prism.top))
    # Heights that differ only by rounding are one.
    heights = [given[0], *(z for below, z in pairwise(given) if z - below > 4 * gap)]
    sections = []
    for bottom in heights:
        z = bottom + 2 * gap
        own = [_section(prism) for prism in prisms if prism.bottom < z < prism.top]
        united = CrossSection.batch_boolean(own, OpType.Add)
        sections.append(united.offset(-gap, JoinType.Miter))

    slabs = []
    for (bottom, top), (section, above) in zip(
        pairwise(heights), pairwise(sections), strict=True
    ):
        slabs.append(_raised(section, bottom, top - gap))
        # Where the body goes on upward, the gap is filled again.
        slabs.append(_raised(section ^ above, top - 2 * gap, top + gap))
    return Manifold.batch_boolean(slabs, OpType.Add)


def _raised(section: CrossSection, bottom: float, top: float) -> Manifold:
    if section.is_empty():
        return Manifold()
    return section.extrude(top - bottom).translate((0, 0, bottom))


def _section(prism: Prism) -> CrossSection:
    holes = [_polygon(hole, is_hole=True) for hole in prism.holes]
    return CrossSection([_polygon(prism.outline, is_hole=False), *holes])


def _polygon(loop: Polyline | Circle, *, is_hole: bool) -> NDArray[np.float64]:
    points = np.concatenate([_facets(side) for side in sides_of(loop, is_hole=is_hole)])
    return np.column_stack([points.real, points.imag])


def _facets(side: Side) -> NDArray[np.complex128]:
    """The corners from its start on, without its end. None leaves the material."""
    if not side.sweep:
        return np.array([side.start])
    radius = side.start - side.centre
    # A chord that turns by θ strays by rθ²/8.
    longest = np.clip(math.sqrt(8 * _STRAY / abs(radius)), *_STEPS)
    count = math.ceil(abs(side.sweep) / longest)
    step = side.sweep / count
    turns = np.exp(1j * step * np.arange(count))
    if side.sweep > 0:
        return np.asarray(side.centre + radius * turns)
    # Round a hollow, chords would cut through the air, so the facets are tangents.
    corners = side.centre + radius * turns * complex(1, math.tan(step / 2))
    return np.append(side.start, corners)
