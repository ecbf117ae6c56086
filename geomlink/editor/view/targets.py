"""What the hand can take hold of: points, links, elements, and the drivers' handles."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from geomlink.drawing.items import Circle, Item, Line, Polyline
from geomlink.drawing.subject import Pose, Subject
from geomlink.drawing.symbols import joints
from geomlink.drawing.symbols.linkage import body_of
from geomlink.editor.document.draft import Draft
from geomlink.editor.messages import Json, Place, as_pair
from geomlink.editor.stance import arm_of
from geomlink.editor.view.unfinished import load_arrow
from geomlink.geometry.vectors import unit
from geomlink.model.contacts import pitch_radii
from geomlink.model.elements import DRIVER, Driver, Force

_ON_THE_ROD = 0.8
"""A cylinder's handle, as a share of its length."""
# Millimetres.
_CLEAR = 6.0
"""Between a handle and any point, so that a finger hits the one that is meant."""


def points_of(draft: Draft, pose: Pose) -> list[Json]:
    """Those of the file, without the marks that a wheel of one point is given."""
    return [
        {"name": name, "at": as_pair(pose[name]), "links": draft.links_with(name)}
        for name in draft.keys.get("points", ())
    ]


def parts_of(
    draft: Draft, pose: Pose, marks: Mapping[str, str], mm: float
) -> list[Json]:
    return [
        {
            "place": place,
            "outline": [as_pair(at) for at in item.outline().tolist()],
            "filled": item.filled,
            "mark": marks.get(link, ""),
        }
        for place, link, item in _outlines(draft, pose, mm)
    ]


def _outlines(draft: Draft, pose: Pose, mm: float) -> Iterator[tuple[Place, str, Item]]:
    """Each with the link whose mark it takes. The later ones lie on top."""
    outline = draft.outline

    def line(ends: Sequence[str]) -> Line:
        return Line(*(pose[end] for end in ends))

    bodies = {
        link: body_of([pose[point] for point in outline.links[link]])
        for link in draft.moving_links
    }
    # Plates lie under bars.
    for link in sorted(bodies, key=lambda link: not isinstance(bodies[link], Polyline)):
        if body := bodies[link]:
            yield ("links", link), link, body
    for number, gears in enumerate(outline.gears):
        span = line(gears.centres)
        radii = pitch_radii(gears, abs(span.end - span.start))
        for centre, radius in zip((span.start, span.end), radii, strict=True):
            yield ("gears", number), "", Circle(centre, radius)
    for number, slider in enumerate(outline.sliders):
        guide = line(slider.along)
        way = unit(guide.end - guide.start or 1) * mm
        half = joints.BLOCK
        corners = [half, -half.conjugate(), -half, half.conjugate()]
        block = body_of([pose[slider.point] + corner * way for corner in corners])
        yield ("sliders", number), slider.link or "", block or guide
    for number, spring in enumerate(outline.springs):
        if spring.between:
            yield ("springs", number), "", line(spring.between)
    for name, driver in draft.drivers.items():
        if driver.between:
            yield place_of_driver(draft, name), "", line(driver.between)
    for number, load in enumerate(outline.loads):
        if isinstance(load, Force):
            yield ("loads", number), "", Line(*load_arrow(load, pose, mm))


def place_of_driver(draft: Draft, name: str) -> Place:
    """A file may name its only driver, and a mechanism then forgets that name."""
    if DRIVER in draft.keys:
        return (DRIVER,)
    named = draft.keys["drivers"]
    return "drivers", name if name in named else next(iter(named))


class Handle(NamedTuple):
    driver: str
    place: Place
    at: complex
    grip: float
    stem: complex
    """Where it is held on its link. It stands off a crank that is too short for it."""

    def as_json(self) -> Json:
        return self._asdict() | {"at": as_pair(self.at), "stem": as_pair(self.stem)}


def handles_of(draft: Draft, subject: Subject, mm: float) -> list[Handle]:
    found = []
    for name, driver in subject.linkage.drivers.items():
        root, arm = arm_of(subject, driver)
        grip = _grip(driver, arm, mm)
        at, stem = root + grip * arm, root + min(grip, 1) * arm
        # A link's form has its motor's fields too.
        place = ("links", driver.link) if driver.link else place_of_driver(draft, name)
        found.append(Handle(name, place, at, grip, stem))
    return found


def _grip(driver: Driver, arm: complex, mm: float) -> float:
    """Where a handle lies, as a share of the driver's arm: on it, if there is room."""
    if not driver.rotary:
        return min(_ON_THE_ROD, max(0.5, 1 - _CLEAR * mm / abs(arm)))
    return 0.5 if abs(arm) > 2 * _CLEAR * mm else 1 + _CLEAR * mm / abs(arm)
