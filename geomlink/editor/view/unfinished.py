"""The drawing of a draft that does not move: its sketch, in the usual symbols."""

import math

from geomlink.drawing.items import Circle, Line, Polyline
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.subject import Pose
from geomlink.drawing.symbols import joints, points
from geomlink.drawing.symbols.arrows import arrow, turning_arrow
from geomlink.drawing.symbols.elements.springs import coil
from geomlink.drawing.symbols.linkage import body_of, draw_link, layer_of
from geomlink.editor.document.draft import Draft
from geomlink.files.plain import figures
from geomlink.geometry.vectors import as_complex, unit
from geomlink.model.contacts import pitch_radii, rolling_radius
from geomlink.model.elements import GROUND, Force, Slider

LOAD = 14
"""The length of a load's arrow, in millimetres. It shows the direction alone."""


def draw_unfinished(figure: Figure, draft: Draft) -> None:
    at, outline = draft.sketch, draft.outline
    for link in draft.moving_links:
        places = {point: at[point] for point in outline.links[link]}
        draw_link(figure, link, places, named=True)
    for slider in outline.sliders:
        _draw_slider(figure, slider, at)
    _draw_wheels(figure, draft)
    for spring in outline.springs:
        if spring.between:
            first, second = (at[end] for end in spring.between)
            length = abs(second - first) / figure.mm
            along = unit(second - first or 1) * figure.mm
            figure.add("spring", Polyline(first + along * coil(length, length)))
    _draw_drivers(figure, draft)
    for point in outline.points:
        _draw_point(figure, draft, point)


def _draw_slider(figure: Figure, slider: Slider, at: Pose) -> None:
    first, second, rider = (at[point] for point in (*slider.along, slider.point))
    way = unit(second - first or 1)
    figure.add("slot", body_of([first, second, rider + way * figure.mm]) or Line(0, 0))
    if slider.link:
        block = joints.block(figure, rider, way)
        figure.add("block", block, layer=layer_of(slider.link))


def _draw_wheels(figure: Figure, draft: Draft) -> None:
    at, outline = draft.sketch, draft.outline
    for gears in outline.gears:
        first, second = (at[centre] for centre in gears.centres)
        radii = pitch_radii(gears, abs(second - first))
        figure.add("pitch", *map(Circle, (first, second), radii))
    for roll in outline.rolls:
        figure.add("rim", Circle(at[roll.centre], abs(rolling_radius(roll, at))))
    for curve in outline.curves.values():
        if isinstance(curve.centre, str):
            figure.add("rim", Circle(at[curve.centre], curve.radius or 0))
        elif curve.through:
            places = [
                at[p] if isinstance(p, str) else complex(*p) for p in curve.through
            ]
            corners = as_complex([(each.real, each.imag) for each in places])
            figure.add("rim", Polyline(corners, closed=curve.closed))


def _draw_drivers(figure: Figure, draft: Draft) -> None:
    at = draft.sketch
    for driver in draft.drivers.values():
        if driver.between:
            foot, eye = (at[end] for end in driver.between)
            figure.add("ram", Line(foot, eye))
            figure.add(
                "barrel", joints.barrel(figure, foot, eye, 0.6 * abs(eye - foot))
            )
            continue
        members = draft.outline.links[driver.link or GROUND]
        base = draft.outline.links[driver.on or GROUND]
        hub, tip, *_ = sorted(members, key=lambda point: point not in base)
        turning_arrow(figure, "arrow", at[hub], at[tip] - at[hub], driver.rate)


def _draw_point(figure: Figure, draft: Draft, point: str) -> None:
    at = draft.sketch[point]
    figure.label(point, at)
    ends = {end for slider in draft.outline.sliders for end in slider.along}
    if point in ends and draft.links_with(point) == [GROUND]:
        points.dot(figure, "dot", at, 0.4)
        return
    joints.pin(figure, at)
    if point in draft.fixed:
        links = [link for link in draft.links_with(point) if link != GROUND]
        others = [other for link in links for other in draft.outline.links[link]]
        joints.pivot(figure, at, [draft.sketch[other] - at for other in others])
    if point in draft.outline.trace:
        points.dot(figure, "dot", at, 0.5)


def draw_loads(figure: Figure, draft: Draft, pose: Pose) -> None:
    """A drawing has them only among its forces, but here they must be there to pick."""
    for load in draft.outline.loads:
        if isinstance(load, Force):
            tail, tip = load_arrow(load, pose, figure.mm)
            arrow(figure, "load", tail, tip)
            x, y = load.force
            if not (isinstance(x, str) or isinstance(y, str)):
                size = f"{figures(math.hypot(x, y), 3)} N"
                figure.label(size, tip, pen="load", size="note")


def load_arrow(load: Force, pose: Pose, mm: float) -> tuple[complex, complex]:
    """One that varies is shown pulling down."""
    x, y = (0 if isinstance(each, str) else each for each in load.force)
    way = unit(complex(x, y) or -1j) * mm
    return pose[load.point] + joints.PIN * way, pose[load.point] + LOAD * way
