"""The flat parts of a mechanism, and the pins that join them."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from geomlink.geometry.tolerance import TOLERANCE
from geomlink.geometry.vectors import Complexes, as_xy, cross, distance_to_segment
from geomlink.kinematics.motion import coefficients_of, solve
from geomlink.model.elements import CYLINDER, DRIVER, GROUND
from geomlink.model.mechanism import Mechanism, linkage_of
from geomlink.parts.outlines import Moments, Outline, Slot, around, disc, slotted
from geomlink.parts.travel import Travel

Frames = dict[str, tuple[Complexes, Complexes]]
"""Each link's origin and unit x axis, at some inputs."""


class Gap(NamedTuple):
    """The distance between the middles of two cuts in one link."""

    distance: float
    cuts: str
    link: str


@dataclass
class Shape:
    """One flat part, in its link's frame: from the first point, x along its angle.

    The ground's frame is the fixed one.
    """

    link: str
    holes: dict[str, complex] = field(default_factory=dict)
    slots: dict[str, Slot] = field(default_factory=dict)
    riders: dict[str, list[str]] = field(default_factory=dict)
    """The pins that run in each slot."""
    corners: list[complex] = field(default_factory=list)
    """Further points that it must cover."""

    @property
    def centres(self) -> list[complex]:
        """The part is the hull of these, grown by half the width."""
        ends = [end for slot in self.slots.values() for end in slot]
        return [*self.holes.values(), *ends, *self.corners]

    @property
    def pins(self) -> list[str]:
        riding = [pin for pins in self.riders.values() for pin in pins]
        return list(dict.fromkeys([*self.holes, *riding]))

    @property
    def hull(self) -> shapely.Geometry:
        return shapely.convex_hull(shapely.multipoints(as_xy(self.centres)))

    def gaps(self) -> Iterator[Gap]:
        for a, b in combinations(self.holes, 2):
            distance = abs(self.holes[a] - self.holes[b])
            yield Gap(distance, f"the holes {a} and {b}", self.link)
        for name, at in self.holes.items():
            for pin, slot in self.slots.items():
                cuts = f"the hole {name} and the slot of {pin}"
                yield Gap(distance_to_slot(at, slot), cuts, self.link)
        # Slots in one line become one, and others may cross, but not near an end.
        for a, b in permutations(self.slots, 2):
            one, other = self.slots[a], self.slots[b]
            if not _in_line(one, other):
                distance = min(distance_to_slot(end, other) for end in one)
                yield Gap(distance, f"the slots of {a} and {b}", self.link)


def distance_to_slot(point: complex, slot: Slot) -> float:
    return float(distance_to_segment(point, *slot))


def _in_line(first: Slot, second: Slot) -> bool:
    way = first[1] - first[0]
    slack = TOLERANCE * abs(way) ** 2
    return all(abs(cross(way, end - first[0])) <= slack for end in second)


@dataclass(frozen=True)
class Shapes:
    mechanism: Mechanism
    travel: Travel
    width: float
    hole: float
    spacer: float
    """The outer diameter of a spacer."""
    parts: dict[str, Shape]
    """A link's first part has the link's name."""
    fixed: dict[str, str] = field(default_factory=dict)
    """The pins that hold a link's parts together, each with that link."""
    built_up: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The links that the stacking has split, with their plates."""

    @property
    def cylinders(self) -> dict[str, tuple[str, str]]:
        return cylinders_of(self.mechanism)

    @property
    def bodies(self) -> list[str]:
        """All that takes a level. A cylinder does, though it is bought and not cut."""
        return [*self.parts, *self.cylinders]

    @property
    def pins(self) -> dict[str, list[str]]:
        """The bodies on each pin that joins two or more."""
        on: dict[str, list[str]] = {point: [] for point in self.mechanism.points}
        for name, shape in self.parts.items():
            for pin in shape.holes:
                on.setdefault(pin, []).append(name)
        for name, shape in self.parts.items():
            for pin in shape.pins[len(shape.holes) :]:
                on[pin].append(name)
        for cylinder, ends in self.cylinders.items():
            for end in ends:
                on[end].append(cylinder)
        return {pin: bodies for pin, bodies in on.items() if len(bodies) > 1}

    def carrier(self, pin: str) -> tuple[str, complex]:
        """A link that has a hole for a pin, and where that is in its frame."""
        shape = next(each for each in self.parts.values() if pin in each.holes)
        return shape.link, shape.holes[pin]

    def outline(self, part: str, kerf: float = 0.0) -> Outline:
        return around(self.parts[part].centres, (self.width + kerf) / 2)

    def slots(self, part: str, kerf: float = 0.0) -> list[Outline]:
        slots = list(self.parts[part].slots.values())
        return slotted(slots, (self.hole - kerf) / 2)

    def moments(self, part: str, clearance: float = 0.0) -> Moments:
        """Of the material that is left when the holes and slots are cut."""
        radius = (self.hole + clearance) / 2
        holes = [disc(at, radius) for at in self.parts[part].holes.values()]
        cuts = [cut.moments() for cut in self.slots(part, -clearance) + holes]
        return self.outline(part).moments() - sum(cuts, Moments())


def frames_of(
    mechanism: Mechanism, inputs: ArrayLike, links: Sequence[str] = ()
) -> Frames:
    """Of these links, or of all."""
    motion = solve(mechanism, inputs, order=0)
    frames = {}
    for link in links or mechanism.links:
        if link == GROUND:
            origin = np.zeros(motion.inputs.shape, complex)
            frames[link] = origin, origin + 1
        else:
            origin = coefficients_of(motion).point(mechanism.links[link][0])
            frames[link] = origin, np.exp(1j * motion.angle(link))
    return frames


def cylinders_of(mechanism: Mechanism) -> dict[str, tuple[str, str]]:
    """The two ends of each, under a name that a link of the same name leaves free."""
    return {
        CYLINDER if name == DRIVER else f"{CYLINDER} {name}": driver.between
        for name, driver in linkage_of(mechanism).drivers.items()
        if driver.between
    }


def free_name(name: str, taken: Container[str]) -> str:
    while name in taken:
        name += "′"
    return name
