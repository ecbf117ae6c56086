"""Free-body diagrams: each link apart, at its angle, with all that acts on it."""

import math
from collections.abc import Mapping
from dataclasses import replace

from geomlink.document.outlines import outlined_points
from geomlink.drawing.figures.compose import compose
from geomlink.drawing.items import Line, Text
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.layout.frame import Frame
from geomlink.drawing.layout.lettering import shortened
from geomlink.drawing.overlays.actions import actions_of
from geomlink.drawing.overlays.forces import draw_actions
from geomlink.drawing.scene.page import Page
from geomlink.drawing.scene.scene import Scene
from geomlink.drawing.subject import Subject
from geomlink.drawing.symbols import joints, points
from geomlink.drawing.symbols.elements.catalogue import elements_of
from geomlink.drawing.symbols.elements.element import Element
from geomlink.drawing.symbols.linkage import body_of, detail_of, layer_of
from geomlink.geometry.vectors import unit


def draw_free_bodies(
    subject: Subject, page: Page | None, *, with_panel: bool = True
) -> Scene:
    mechanism = subject.mechanism
    actions, notes = actions_of(subject)
    boxes = {}
    for link in subject.linkage.moving_links:
        places = [subject.pose[point] for point in mechanism.links[link]]
        places += [action.at for action in actions if action.link == link]
        for element in _parts_of(subject, link):
            places += element.extent(subject.pose)
        boxes[link] = Frame.around(places)
    # The longest arrow sets the room around each link.
    longest = 0.42 * max(0.3 * mechanism.size, *(box.extent for box in boxes.values()))
    shifts = _spread_out(boxes, longest)

    corners = [box.corners + shifts[link] for link, box in boxes.items()]
    frame = Frame.around(corners).padded(0.7 * longest)
    title = f"{mechanism.name or 'Linkage'}: free bodies"
    figure = Figure(
        title,
        mechanism.units,
        frame,
        page,
        with_panel=with_panel,
        detail=detail_of(mechanism),
    )
    for text in (f"At {subject.linkage.said(subject.at)}.", *notes):
        figure.note(text)
    for link, box in boxes.items():
        _draw_body(figure, subject, link, shifts[link])
        above = complex(box.centre.real, box.high.imag + 1.05 * longest)
        height = 2.6 * figure.mm
        name = shortened(link, height, 2 * longest)
        figure.add("label", Text(above + shifts[link], name, height, align="centre"))
    moved = [
        replace(action, at=action.at + shifts[action.link])
        for action in actions
        if action.link in shifts
    ]
    draw_actions(figure, moved, longest=longest, size=mechanism.size)
    return compose(figure)


def _spread_out(boxes: Mapping[str, Frame], longest: float) -> dict[str, complex]:
    """Each link's shift into a grid, with room for two arrows between neighbours."""
    links = list(boxes)
    across = len(links) if len(links) <= 3 else math.ceil(math.sqrt(len(links)))
    shifts = {}
    top = 0.0
    for first in range(0, len(links), across):
        row = {link: boxes[link] for link in links[first : first + across]}
        left = 0.0
        for link, box in row.items():
            shifts[link] = complex(left - box.low.real, top - box.high.imag)
            left += box.size.real + 2.2 * longest
        top = top - max(box.size.imag for box in row.values()) - 2.4 * longest
    return shifts


def _parts_of(subject: Subject, link: str) -> list[Element]:
    """Its wheels, racks, cams and followers, on whose rims the contacts act."""
    return [each for each in elements_of(subject.mechanism) if each.link == link]


def _draw_body(figure: Figure, subject: Subject, link: str, shift: complex) -> None:
    mechanism, pose = subject.mechanism, subject.pose
    layer = layer_of(link)
    places = {point: pose[point] + shift for point in outlined_points(mechanism, link)}
    body = body_of(list(places.values()))
    if body is None and any(slider.link == link for slider in mechanism.sliders):
        first, second = subject.linkage.axis(link)
        centre, *_ = places.values()
        body = joints.block(figure, centre, unit(pose[second] - pose[first]))
    if body:
        figure.add("link", body, layer=layer)
    for element in _parts_of(subject, link):
        element.draw(figure, {point: at + shift for point, at in pose.items()})
    for point, at in places.items():
        if point != f"{link}_mark":
            joints.pin(figure, at)
            figure.label(point, at)
    # A slider may press on the link beyond its points, so a line leads there.
    for slider in mechanism.sliders:
        if slider.on == link:
            contact = pose[slider.point] + shift
            ends = [pose[point] + shift for point in slider.along]
            nearest = min(ends, key=lambda end: abs(end - contact))
            figure.add("guide", Line(nearest, contact), layer=layer)
            points.dot(figure, "dot", contact, 0.6)
