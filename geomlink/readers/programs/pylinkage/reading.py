"""From pylinkage's joints and links to a mechanism."""

import cmath
from dataclasses import replace
from pathlib import Path

from geomlink.errors import InputError, listing
from geomlink.files.text import PathLike, read_text
from geomlink.geometry.tolerance import CLOSURE
from geomlink.geometry.vectors import cross, dot, unit
from geomlink.model.drive.starts import start_of
from geomlink.model.elements import GROUND, Driver, Move, Slider
from geomlink.model.mechanism import Mechanism
from geomlink.model.validation.scope import known
from geomlink.readers.programs.common import reading
from geomlink.readers.programs.draft import Draft
from geomlink.readers.programs.pylinkage.items import Item, items_in
from geomlink.readers.programs.pylinkage.plates import join_plates


def read(path: PathLike, *, units: str | None = None) -> Mechanism:
    with reading(path) as remarks:
        name, joints, links = items_in(read_text(path))
        draft = Draft(remarks)
        drivers = _Parts(draft, joints, links).drivers()
        mechanism = draft.finished(path, name or Path(path).stem, units, drivers)
        remarks.append("its speeds are per step, and a step was taken as a second.")
        return mechanism


class _Parts:
    """Fills a draft."""

    def __init__(self, draft: Draft, joints: list[Item], links: list[Item]) -> None:
        self.draft = draft
        self.labels = {
            joint.id: draft.point_names.new(
                joint.title, "P" if joint.title else f"P{number}"
            )
            for number, joint in enumerate(joints)
        }
        self.motors: dict[str, Item] = {}
        trackers = [joint for joint in joints if _follows_two(joint)]
        draft.points = {
            self.labels[joint.id]: joint.place("position")
            for joint in joints
            if not _follows_two(joint)
        }
        trackers = self._placed(trackers)
        guides = [link for link in links if _is_guide(link)]
        self._add_links(joints, [link for link in links if not _is_guide(link)])
        for tracker in trackers:
            link = draft.pointer(*self._references(tracker), tracker.where)
            if self.labels[tracker.id] not in draft.links[link]:
                draft.links[link].append(self.labels[tracker.id])
        for guide in guides:
            self._add_guide(guide)
        for joint in joints:
            if joint.kind == "prismatic":
                self._add_slider(joint)
        draft.prune()

    def _label(self, key: str, item: Item) -> str:
        return self.labels[known(key, item.where, "joint", self.labels)]

    def _references(self, tracker: Item) -> tuple[str, str]:
        keys = (tracker.text(f"ref_joint{number}_id") for number in (1, 2))
        origin, toward = (self._label(key, tracker) for key in keys)
        return origin, toward

    def _span(self, first: str, second: str, item: Item) -> complex:
        span = self.draft.points[second] - self.draft.points[first]
        if not span:
            raise InputError(f"{item.where}: {first} and {second} are at one place")
        return span

    def _placed(self, trackers: list[Item]) -> list[Item]:
        """Each after those that it follows. Their stored positions may be stale."""
        points = self.draft.points
        waiting = {
            self.labels[each.id]: (each, self._references(each)) for each in trackers
        }
        placed = []
        while waiting:
            ready = [n for n, (_, two) in waiting.items() if points.keys() >= set(two)]
            if not ready:
                raise InputError(f"the trackers {listing(waiting)} follow each other")
            for name in ready:
                tracker, (origin, toward) = waiting.pop(name)
                arm = cmath.rect(tracker.number("distance"), tracker.number("angle"))
                way = unit(self._span(origin, toward, tracker))
                points[name] = points[origin] + arm * way
                placed.append(tracker)
        return placed

    def _add_links(self, joints: list[Item], links: list[Item]) -> None:
        draft = self.draft
        fixed = [self.labels[joint.id] for joint in joints if joint.kind == "ground"]
        # Drivers come first, so that a plate with one among its bars keeps its name.
        links = sorted(links, key=lambda link: not link.kind.endswith("driver"))
        for number, link in enumerate(links, 1):
            members = [self._label(key, link) for key in link.joints()]
            if link.kind == "ground":
                fixed += members
                continue
            title = draft.link_names.new(
                link.title, "L" if link.title else f"L{number}"
            )
            draft.links[title] = members
            if link.kind != "link":
                motor = self._label(link.text("motor_joint"), link)
                tips = [name for name in members if name != motor]
                if motor not in members or not tips:
                    raise InputError(f"{link.where} needs its motor_joint and another")
                fixed.append(motor)
                draft.lead_with(title, motor, tips[0])
                self.motors[title] = link
        draft.links[GROUND] = list(dict.fromkeys(fixed))
        gone = join_plates(draft.links, draft.points)
        for old, new in gone.items():
            if old in self.motors:
                raise InputError(f"the driver {old} cannot turn: bars fix it to {new}")
        if gone:
            joined = listing(f"{old} into {new}" for old, new in gone.items())
            draft.remarks.append(f"bars that make one body were joined: {joined}.")

    def _add_guide(self, guide: Item) -> None:
        first, second, point = (self._label(key, guide) for key in guide.joints())
        way = unit(self._span(first, second, guide))
        self._check_on_line(point, self.draft.points[first], way)
        on = self.draft.pointer(first, second, f"the slider {point}")
        self.draft.sliders.append(Slider(point, on=on, along=(first, second)))
        self.draft.remarks.append(
            f"{guide.where} is how pylinkage saves an RRPDyad, so {point} slides "
            f"along {first} and {second}."
        )

    def _add_slider(self, joint: Item) -> None:
        draft = self.draft
        point = self.labels[joint.id]
        if point in draft.links[GROUND]:
            return
        way = unit(joint.place("axis") or 1 + 0j)
        through = joint.place("line_point")
        self._check_on_line(point, through, way)
        foot = through + dot(draft.points[point] - through, way) * way
        along = draft.guide(GROUND, foot, way)
        draft.sliders.append(Slider(point, on=GROUND, along=along))

    def _check_on_line(self, point: str, through: complex, way: complex) -> None:
        gap = abs(cross(way, self.draft.points[point] - through))
        if gap > CLOSURE * self.draft.size():
            self.draft.remarks.append(
                f"{point} is {gap:.3g} off its line, and is brought onto it."
            )

    def drivers(self) -> dict[str, Driver]:
        if not self.motors:
            raise InputError(
                "it has no link of the type driver or arc_driver. pylinkage's "
                "to_mechanism drops an ArcCrank or an actuator; use MechanismBuilder"
            )
        drivers = {}
        for link, item in self.motors.items():
            driver = Driver(link=link, speed=item.number("angular_velocity"))
            if item.kind == "arc_driver":
                stops = item.number("arc_start"), item.number("arc_end")
                driver = self._in_arc(driver, item, *stops)
            drivers[link] = driver
        return drivers

    def _in_arc(self, driver: Driver, item: Item, low: float, high: float) -> Driver:
        if low >= high:
            raise InputError(f"{item.where}: arc_start must be below arc_end")
        driver = replace(driver, range=(low, high))
        start = start_of(driver, self.draft.links, self.draft.points)
        # In time, a steady driver would end the motion at its first stop.
        rocks = len(self.motors) > 1 and driver.speed
        if not low - CLOSURE <= start <= high + CLOSURE:
            if rocks:
                raise InputError(f"{item.where} stands outside its arc; step it once")
            self.draft.remarks.append(f"{item.where} is sketched outside its arc.")
        return _rocking(driver, start, low, high) if rocks else driver


def _follows_two(joint: Item) -> bool:
    references = joint.text("ref_joint1_id"), joint.text("ref_joint2_id")
    return joint.kind == "tracker" and all(references)


def _is_guide(link: Item) -> bool:
    """The two joints of a line and a third that slides on it, named after the third."""
    joints = link.joints()
    return link.kind == "link" and len(joints) == 3 and link.id == f"{joints[2]}_guide"


def _rocking(driver: Driver, start: float, low: float, high: float) -> Driver:
    """To one stop, to the other and back to the start, at an even speed."""
    at = start = min(max(start, low), high)
    moves = []
    time = 0.0
    for goal in (high, low, start) if driver.rate > 0 else (low, high, start):
        if abs(goal - at) > CLOSURE:
            time += abs((goal - at) / driver.rate)
            moves.append(Move(time, to=goal, law="uniform"))
            at = goal
    return replace(driver, speed=None, moves=moves, repeat=True)
