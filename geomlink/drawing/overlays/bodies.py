"""The parts as they lie in the linkage, and the area that they sweep."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from geomlink.drawing.items import Circle, Item, Polyline
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.layout.frame import Wish, bounds
from geomlink.drawing.overlays.overlay import Overlay
from geomlink.drawing.subject import Subject
from geomlink.drawing.symbols.area import shaded_area
from geomlink.drawing.symbols.elements.catalogue import elements_of
from geomlink.geometry.tolerance import PATH
from geomlink.geometry.vectors import as_complex, as_xy
from geomlink.model.elements import GROUND
from geomlink.parts.shapes import Shapes, frames_of
from geomlink.parts.shaping import shapes_of
from geomlink.parts.stacking.clashes import envelope

_POSES = 360
"""In which a wheel or a cam is laid down, to find what it sweeps."""


def cuts_of(
    shapes: Shapes,
    part: str,
    shift: complex,
    turn: complex,
    kerf: float = 0.0,
    clearance: float = 0.0,
) -> list[Item]:
    """A part's outline, and then its slots and its holes: turned, and then shifted."""
    cuts: list[Item] = []
    for outline in (shapes.outline(part, kerf), *shapes.slots(part, kerf, clearance)):
        points = shift + turn * outline.points
        cuts.append(Polyline(points, closed=True, bulges=outline.bulges))
    for centre in shapes.parts[part].holes.values():
        cuts.append(Circle(shift + turn * centre, (shapes.hole + clearance - kerf) / 2))
    return cuts


def bodies(subject: Subject) -> Overlay:
    shapes = shapes_of(subject.mechanism, subject.width, subject.hole)
    parts = [
        cuts_of(shapes, link, complex(origin), complex(axis))
        for link, (origin, axis) in frames_of(subject.mechanism, subject.at).items()
    ]

    def paint(figure: Figure) -> None:
        for outline, *openings in parts:
            figure.add("body", replace(outline, filled=True), *openings)
        width = figure.length(shapes.width)
        hole = figure.length(shapes.hole)
        figure.key("body", f"the parts, {width} wide, with holes of {hole}")

    box = bounds(outline for outline, *_ in parts)
    return Overlay(paint, [Wish(box.corners, math.inf)])


def swept_area(subject: Subject) -> Overlay:
    shapes = shapes_of(subject.mechanism, subject.width, subject.hole, subject.within)
    area = envelope(shapes)
    if sweeps := _sweeps_of_elements(subject, shapes):
        area = shapely.union_all([area, *sweeps]).simplify(PATH * subject.linkage.size)

    def paint(figure: Figure) -> None:
        for piece in shapely.get_parts(area):
            _draw_piece(figure, piece)
        size = figure.length(area.area, 4)
        figure.key("swept", f"the area that the moving parts sweep, {size}²")

    corners = as_complex(np.reshape(area.bounds, (2, 2)))
    return Overlay(paint, [Wish(corners, math.inf)])


def _sweeps_of_elements(subject: Subject, shapes: Shapes) -> list[shapely.Geometry]:
    """What the moving wheels, cams and rollers cover, beyond their links' parts."""
    elements = elements_of(subject.mechanism)
    moving = [each for each in elements if each.link not in (None, GROUND)]
    if not moving:
        return []
    branch = subject.branch
    rows = branch.solve(shapes.travel.spread(_POSES))[:, 0].T.tolist()
    fixed = subject.linkage.fixed
    poses = [fixed | dict(zip(branch.points, row, strict=True)) for row in rows]
    return [
        _sweep(items, shapes.width)
        for element in moving
        for items in zip(*map(element.outline, poses), strict=True)
    ]


def _sweep(items: Sequence[Item], width: float) -> shapely.Geometry:
    """Of one outline in many poses. A mere line is as wide as a part."""
    first = items[0]
    if isinstance(first, Circle):
        centres = [item.centre for item in items if isinstance(item, Circle)]
        return shapely.LineString(as_xy(centres)).buffer(first.radius, quad_segs=32)
    outlines = as_xy(np.array([item.outline() for item in items]))
    if isinstance(first, Polyline) and first.closed:
        return shapely.union_all(shapely.make_valid(shapely.polygons(outlines)))
    return shapely.union_all(shapely.buffer(shapely.linestrings(outlines), width / 2))


def _draw_piece(figure: Figure, piece: shapely.Polygon) -> None:
    rings = [as_complex(shapely.get_coordinates(r)) for r in shapely.get_rings(piece)]
    shaded_area(figure, rings, shade="swept", outline="envelope")
