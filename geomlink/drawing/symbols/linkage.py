"""The linkage itself: its links, guides, elements and joints; and its ghost."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely

from geomlink.document.outlines import outlined_points
from geomlink.drawing.items import Circle, Line, Polyline
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.subject import Pose, Subject
from geomlink.drawing.symbols import guides, joints, points
from geomlink.drawing.symbols.elements.catalogue import elements_of
from geomlink.geometry.tolerance import PATH
from geomlink.geometry.vectors import as_complex, as_xy, cross, dot, unit
from geomlink.model.elements import GROUND, Slider
from geomlink.model.mechanism import Mechanism, linkage_of

_IN_LINE = 10 * PATH
"""A plate thinner than this, over its length, would print as a blotted bar."""


def extent_of(mechanism: Mechanism, pose: Pose) -> list[complex]:
    """The points that a frame must hold to show this pose."""
    places = list(pose.values())
    for slider in mechanism.sliders:
        guide = guides.guide_of(mechanism, slider, pose)
        places += [guide.start, guide.end]
    for element in elements_of(mechanism):
        places += element.extent(pose)
    return places


def detail_of(mechanism: Mechanism) -> float:
    """How far a moving link's point usually is from its nearest neighbour there."""
    linkage = linkage_of(mechanism)
    shapes = [linkage.shapes[link].values() for link in linkage.moving_links]
    return min(usual_gap(shapes), mechanism.size)


def usual_gap(groups: Iterable[Iterable[complex]]) -> float:
    """How far a point usually is from the nearest other one in its group."""
    distances = []
    for places in map(set, groups):
        if len(places) > 1:
            distances += [min(abs(at - to) for to in places - {at}) for at in places]
    # The median, so that one short crank does not make every symbol small.
    ordered = sorted(distances) or [math.inf]
    return (ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2


def layer_of(link: str) -> str:
    return "GROUND" if link == GROUND else f"LINK-{link}"


def body_of(places: Sequence[complex]) -> Line | Polyline | None:
    """A bar through points in line, or else a plate around them. None for one point."""
    if not places:
        return None
    start = max(places, key=lambda place: abs(place - places[0]))
    end = max(places, key=lambda place: abs(place - start))
    if start == end:
        return None
    slack = _IN_LINE * abs(end - start) ** 2
    if all(abs(cross(end - start, place - start)) <= slack for place in places):
        return Line(end, start)
    hull = shapely.MultiPoint(as_xy(places)).convex_hull
    corners = as_complex(shapely.get_coordinates(hull)[:-1])
    return Polyline(corners, closed=True, filled=True)


def draw_linkage(
    figure: Figure,
    mechanism: Mechanism,
    pose: Pose,
    *,
    link_names: bool = True,
    without: Collection[str] = (),
) -> None:
    """``without`` names points that are left out, with whatever needs them."""
    figure.drawn_linkage = mechanism, pose
    for link in linkage_of(mechanism).moving_links:
        members = outlined_points(mechanism, link)
        places = {point: pose[point] for point in members if point not in without}
        draw_link(figure, link, places, named=link_names)
    used = [
        guides.guide_of(mechanism, slider, pose)
        for slider in mechanism.sliders
        if not any(point in without for point in (slider.point, *slider.along))
    ]
    for guide in guides.merged(used, figure.mm):
        _draw_guide(figure, mechanism, guide, pose)
    for element in elements_of(mechanism):
        if not any(point in without for point in element.needs):
            element.draw(figure, pose)
    pinned = _joints_of(mechanism)
    for point in mechanism.points:
        if point not in without:
            _draw_point(figure, mechanism, pose, point, is_joint=point in pinned)


def named_linkage(figure: Figure, subject: Subject) -> None:
    draw_linkage(figure, subject.mechanism, subject.pose)


def unnamed_linkage(figure: Figure, subject: Subject) -> None:
    """The points have their names, but not the links."""
    draw_linkage(figure, subject.mechanism, subject.pose, link_names=False)


def draw_ghost(figure: Figure, mechanism: Mechanism, pose: Pose) -> None:
    """The moving parts in faint outline, at another position."""
    linkage = linkage_of(mechanism)
    for link in linkage.moving_links:
        if body := body_of([pose[name] for name in outlined_points(mechanism, link)]):
            figure.add("ghost", replace(body, filled=False))
    for element in elements_of(mechanism):
        if element.link == GROUND or linkage.fixed.keys() >= set(element.needs):
            continue
        for item in element.outline(pose):
            # A wheel on a fixed axle looks the same in every position.
            if not (isinstance(item, Circle) and item.centre in linkage.fixed.values()):
                figure.add("ghost", item)
    for slider in mechanism.sliders:
        if slider.link:
            direction = _direction(slider, pose)
            figure.add("ghost", joints.block(figure, pose[slider.point], direction))
    for point in dict.fromkeys([*_joints_of(mechanism), *linkage.traced]):
        if point not in linkage.fixed:
            points.dot(figure, "ghost", pose[point], 0.8)


def _joints_of(mechanism: Mechanism) -> list[str]:
    """The points that get a pin: between links, in a slot, or on an element."""
    pins = {slider.point for slider in mechanism.sliders if slider.link is None}
    pins.update(point for each in elements_of(mechanism) for point in each.pins)
    owners = linkage_of(mechanism).owners
    return [point for point in owners if len(owners[point]) > 1 or point in pins]


def draw_link(figure: Figure, link: str, places: Pose, *, named: bool) -> None:
    body = body_of(list(places.values()))
    if body is None:
        return

    def point_at(corner: complex) -> str:
        return min(places, key=lambda point: abs(places[point] - corner))

    # The tag tells an import which point a corner stands for, once it is moved in CAD.
    corners = body.outline().tolist()
    tag = "\0".join(map(point_at, corners))
    figure.add("link", replace(body, tag=tag), layer=layer_of(link))
    if not named:
        return
    # The name goes inside a plate, or else beside its longest free side.
    anchors = [complex(body.points.mean())] if isinstance(body, Polyline) else []
    for start, end in sorted(pairwise(corners), key=lambda s: -abs(s[1] - s[0])):
        shares = (0.5, 0.4, 0.6, 0.3, 0.7)
        anchors += [start + share * (end - start) for share in shares]
    figure.label(link, *anchors, pen="faint", size="note", optional=True)


def _draw_point(
    figure: Figure, mechanism: Mechanism, pose: Pose, point: str, *, is_joint: bool
) -> None:
    at = pose[point]
    is_fixed = point in linkage_of(mechanism).fixed
    if is_joint:
        joints.pin(figure, at, tag=point)
    else:
        points.dot(figure, "dot", at, 0.4 if is_fixed else 0.75, tag=point)
    if is_joint and is_fixed:
        joints.pivot(figure, at, _arms_at(mechanism, pose, point))
    # A point that was added to show a wheel's angle has a name that tells nothing.
    if point not in (f"{link}_mark" for link in linkage_of(mechanism).owners[point]):
        figure.label(point, at)


def _arms_at(mechanism: Mechanism, pose: Pose, point: str) -> list[complex]:
    """To the points of the moving links, and to the elements, that meet at a point."""
    joined: list[str] = []
    for link in linkage_of(mechanism).owners[point]:
        if link != GROUND:
            joined += mechanism.links[link]
    arms = [pose[other] - pose[point] for other in joined]
    for element in elements_of(mechanism):
        arms += element.arms_at(point, pose)
    return arms


def _direction(slider: Slider, pose: Pose) -> complex:
    first, second = slider.along
    return unit(pose[second] - pose[first])


def _draw_guide(
    figure: Figure, mechanism: Mechanism, guide: guides.Guide, pose: Pose
) -> None:
    start, end = guide.start, guide.end
    along = guide.direction * figure.mm
    if guide.link != GROUND:
        first = guide.sliders[0]
        _extend_guide(figure, first, pose, start - 2 * along, end + 2 * along)
    if guide.is_slot:
        slot = joints.slot(figure, start - along, end + along)
        figure.add("guide", slot, layer=layer_of(guide.link))
    for slider in guide.sliders:
        if slider.link:
            block = joints.block(figure, pose[slider.point], unit(along))
            figure.add("block", block, layer=layer_of(slider.link))
    if guide.link == GROUND:
        pivots = [
            joints.pivot_outline(figure, pose[point], _arms_at(mechanism, pose, point))
            for point in _joints_of(mechanism)
            if point in mechanism.links[GROUND]
        ]
        guides.hatch(figure, guide, pivots)


def _extend_guide(
    figure: Figure, slider: Slider, pose: Pose, start: complex, end: complex
) -> None:
    """A slider may go beyond the points of the link that guides it."""
    first, second = (pose[point] for point in slider.along)
    along = _direction(slider, pose) * figure.mm
    stops = sorted([first, second, start, end], key=lambda stop: dot(along, stop))
    for inner, outer in ((first, stops[0]), (second, stops[-1])):
        if abs(outer - inner) > figure.mm:
            figure.add("link", Line(inner, outer), layer=layer_of(slider.on))
