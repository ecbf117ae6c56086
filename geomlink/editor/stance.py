"""Where the drivers stand on the screen. This is no part of the file."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from geomlink.drawing.subject import Subject
from geomlink.drawing.symbols.elements.drivers import hub_of
from geomlink.editor.document.draft import Draft
from geomlink.errors import InputError, without_notes
from geomlink.kinematics.branch import branch_of
from geomlink.kinematics.by_driver import posed
from geomlink.model.elements import Driver
from geomlink.model.mechanism import Mechanism, linkage_of

_Shifts = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class Stance:
    shift: float = 0.0
    """The input, from the sketch's. So a crank that is dragged stays under the hand."""
    by_driver: _Shifts = ()
    """The same for each of several drivers, where they have left their timetable."""

    @property
    def is_sketch(self) -> bool:
        return self == Stance()

    def subject(self, draft: Draft) -> Subject:
        """The mechanism in this stance, or in the nearest that it can take."""
        mechanism, branch = draft.mechanism, draft.branch
        if mechanism is None or branch is None:
            raise InputError(draft.refusal)
        if self.by_driver and (own := _posed(mechanism, self.by_driver)):
            return Subject.of(own, 0.0)
        at = mechanism.sketch_input + self.shift
        if self.shift and not branch.period:
            at = float(np.clip(at, *branch.span))
        return Subject.of(mechanism, at)

    def inputs(self, draft: Draft) -> Mapping[str, float]:
        """Each driver's own."""
        subject = self.subject(draft)
        if subject.mechanism is not draft.mechanism:
            return _inputs(draft.mechanism or subject.mechanism, self.by_driver)
        linkage = subject.linkage
        if not linkage.timetable:
            return dict.fromkeys(linkage.drivers, subject.at)
        series = linkage.timetable.series(np.array([subject.at]))
        inputs = (float(each[0][0]) for each in series)
        return dict(zip(linkage.drivers, inputs, strict=True))

    def with_driver(self, draft: Draft, name: str, at: float) -> "Stance":
        """One driver at an input, or as near as its stops and the links allow."""
        subject = self.subject(draft)
        mechanism = draft.mechanism or subject.mechanism
        linkage = linkage_of(mechanism)
        if name not in linkage.drivers:
            raise InputError(f"there is no driver {name}")
        if not linkage.timetable:
            return Stance(at - mechanism.sketch_input).reached(draft)
        inputs = self.inputs(draft)
        at = float(np.clip(at, *travel_of(linkage.drivers[name], linkage.starts[name])))
        for share in (1, 0.5, 0.25, 0.1):
            part_way = inputs[name] + share * (at - inputs[name])
            moved = {**inputs, name: part_way}
            wanted = tuple((n, moved[n] - linkage.starts[n]) for n in moved)
            if _posed(mechanism, wanted):
                return Stance(self.shift, wanted)
        return self

    def reached(self, draft: Draft) -> "Stance":
        """Without what lies beyond a limit."""
        subject = Stance(self.shift).subject(draft)
        return Stance(
            subject.at - subject.mechanism.sketch_input if self.shift else 0.0
        )

    def pulled(self, draft: Draft, name: str, hand: complex, grip: float) -> "Stance":
        """A driver's handle follows the hand. ``grip`` is its share of a cylinder."""
        subject = self.subject(draft)
        driver = subject.linkage.drivers.get(name)
        if driver is None:
            raise InputError(f"there is no driver {name}")
        now = self.inputs(draft)[name]
        root, arm = arm_of(subject, driver)
        ratio = (hand - root) / arm
        if driver.rotary:
            return self.with_driver(draft, name, now + cmath.phase(ratio))
        return self.with_driver(draft, name, now * ratio.real / grip)


def travel_of(driver: Driver, start: float) -> tuple[float, float]:
    """What a slider for one of several drivers spans."""
    if driver.range:
        return driver.range
    return (start - math.tau, start + math.tau) if driver.rotary else (0.0, 2 * start)


def arm_of(subject: Subject, driver: Driver) -> tuple[complex, complex]:
    """A motor's hub and the arm that it turns, or a cylinder's foot and its length."""
    pose = subject.pose
    if driver.between:
        foot, eye = (pose[point] for point in driver.between)
        return foot, eye - foot or 1
    link = driver.link or ""
    hub = pose[hub_of(subject.linkage, link, driver.on)]
    arms = [pose[point] - hub for point in subject.linkage.links[link][:2]]
    return hub, max(arms, key=abs)


def _inputs(mechanism: Mechanism, shifts: _Shifts) -> dict[str, float]:
    starts = linkage_of(mechanism).starts
    return {name: starts[name] + shift for name, shift in shifts}


@lru_cache(maxsize=8)
def _posed(mechanism: Mechanism, shifts: _Shifts) -> Mechanism | None:
    """None if the links cannot be joined there, or the drivers are others by now."""
    if dict(shifts).keys() != mechanism.drivers.keys():
        return None
    try:
        with without_notes():
            found = posed(mechanism, _inputs(mechanism, shifts))
            branch_of(found)
    except InputError:
        return None
    return found
