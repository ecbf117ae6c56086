"""The flat parts of a mechanism, and the pins that join them."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from geomlink.errors import InputError, NoSolutionError
from geomlink.geometry.tolerance import TOLERANCE
from geomlink.geometry.vectors import Complexes, as_xy, cross, distance_to_segment
from geomlink.kinematics.motion import coefficients_of, solve
from geomlink.model import values
from geomlink.model.elements import GROUND
from geomlink.model.mechanism import Mechanism
from geomlink.parts.outlines import Moments, Outline, Slot, around, disc, slotted
from geomlink.parts.profiles.profile import Profile, outlines_of
from geomlink.parts.travel import Travel

Frames = dict[str, tuple[Complexes, Complexes]]
"""Each link's origin and unit x axis, at some inputs."""


class Gap(NamedTuple):
    """The distance between the middles of two cuts in one link."""

    distance: float
    cuts: str
    link: str
    pins: tuple[str, ...] = ()
    """Where one cut is a slot, the two pins. Other plates of the link may take them."""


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
    kind: str = "bar"
    """Or that of its profile, such as ``gear``. Only a profile has what follows."""
    edge: Outline | None = None
    openings: tuple[Outline, ...] = ()
    core: tuple[BaseGeometry, float] | None = None
    teeth: int = 0
    module: float = 0.0

    @property
    def centres(self) -> list[complex]:
        """A bar is the hull of these, grown by half the width."""
        ends = [end for slot in self.slots.values() for end in slot]
        return [*self.holes.values(), *ends, *self.corners]

    @property
    def pins(self) -> list[str]:
        riding = [pin for pins in self.riders.values() for pin in pins]
        return list(dict.fromkeys([*self.holes, *riding]))

    @property
    def material(self) -> shapely.Polygon:
        """Of a profile, without its holes."""
        loops = [self.edge, *self.openings] if self.edge else []
        outer, *inner = (region_of(loop).exterior for loop in loops)
        return shapely.Polygon(outer, inner)

    def bulk(self, width: float) -> tuple[BaseGeometry, float]:
        """A plain figure, and a distance from it within which the whole part lies."""
        if self.core:
            return self.core
        return shapely.MultiPoint(as_xy(self.centres)).convex_hull, width / 2

    def room_at(self, place: complex) -> float:
        """How far a place is from the middle of the nearest hole or slot."""
        gaps = [abs(place - hole) for hole in self.holes.values()]
        gaps += [distance_to_slot(place, slot) for slot in self.slots.values()]
        return min(gaps, default=np.inf)

    def gaps(self) -> Iterator[Gap]:
        for a, b in combinations(self.holes, 2):
            distance = abs(self.holes[a] - self.holes[b])
            yield Gap(distance, f"the holes {a} and {b}", self.link)
        for name, at in self.holes.items():
            for pin, slot in self.slots.items():
                cuts = f"the hole {name} and the slot of {pin}"
                yield Gap(
                    distance_to_slot(at, slot),
                    cuts,
                    self.link,
                    (name, self.riders[pin][0]),
                )
        # Slots in one line become one, and others may cross, but not near an end.
        for a, b in permutations(self.slots, 2):
            one, other = self.slots[a], self.slots[b]
            if not _in_line(one, other):
                distance = min(distance_to_slot(end, other) for end in one)
                yield Gap(
                    distance,
                    f"the slots of {a} and {b}",
                    self.link,
                    (self.riders[a][0], self.riders[b][0]),
                )


def refusal(gap: Gap, *, is_whole_motion: bool) -> NoSolutionError:
    message = f"{gap.link} cannot be one flat part: {gap.cuts} run into each other"
    if is_whole_motion and gap.pins:
        message += ". If the machine makes only a part of its motion, give `within`"
    return NoSolutionError(message)


def distance_to_slot(point: complex, slot: Slot) -> float:
    return float(distance_to_segment(point, *slot))


def _in_line(first: Slot, second: Slot) -> bool:
    way = first[1] - first[0]
    slack = TOLERANCE * abs(way) ** 2
    return all(abs(cross(way, end - first[0])) <= slack for end in second)


class Bought(NamedTuple):
    """A cylinder or a belt. It is not cut, but takes a level between two pins."""

    kind: str
    ends: tuple[str, str]
    radius: float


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
    bought: dict[str, Bought]
    crossings: tuple[Gap, ...] = ()
    """Cuts or pins that run into each other, so that their link must be split."""
    fixed: dict[str, str] = field(default_factory=dict)
    """The pins that hold a link's parts together, each with that link."""
    built_up: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The links that the stacking has split, with their plates."""

    groups: tuple[tuple[str, ...], ...] = ()
    """The bodies that must share a level."""
    touching: frozenset[frozenset[str]] = frozenset()
    """The pairs of them that are meant to meet."""

    @property
    def bodies(self) -> list[str]:
        """All that takes a level."""
        return [*self.parts, *self.bought]

    def group_of(self, body: str) -> tuple[str, ...]:
        return next((group for group in self.groups if body in group), (body,))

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
        for name, bought in self.bought.items():
            for end in bought.ends:
                on[end].append(name)
        return {pin: bodies for pin, bodies in on.items() if len(bodies) > 1}

    def carrier(self, pin: str) -> tuple[str, complex]:
        """A link that has a hole for a pin, and where that is in its frame."""
        shape = next(each for each in self.parts.values() if pin in each.holes)
        return shape.link, shape.holes[pin]

    def outline(self, part: str, kerf: float = 0.0) -> Outline:
        shape = self.parts[part]
        if shape.edge:
            return _grown(shape.edge, kerf / 2)[0]
        return around(shape.centres, (self.width + kerf) / 2)

    def slots(
        self, part: str, kerf: float = 0.0, clearance: float = 0.0
    ) -> list[Outline]:
        """All openings but the holes. The clearance widens those in which pins run."""
        shape = self.parts[part]
        cuts = slotted(list(shape.slots.values()), (self.hole + clearance - kerf) / 2)
        wider = (clearance if shape.riders else 0) - kerf
        return cuts + [
            cut for each in shape.openings for cut in _grown(each, wider / 2)
        ]

    def moments(self, part: str) -> Moments:
        """Of the material that is left when the holes and slots are cut."""
        holes = [disc(at, self.hole / 2) for at in self.parts[part].holes.values()]
        cuts = [cut.moments() for cut in self.slots(part) + holes]
        return self.outline(part).moments() - sum(cuts, Moments())

    def check_clearance(self, clearance: float) -> None:
        most = self.most_clearance()
        if not 0 <= values.number(clearance, "`clearance`") <= most:
            units = self.mechanism.units
            raise InputError(
                f"`clearance` {clearance:g} {units}: expected 0 to {most:.3g} {units}. "
                "With more, a spacer would have no wall, or two cuts would meet"
            )

    def most_clearance(self) -> float:
        """A little short of where a spacer has no wall left, or two cuts meet."""
        gaps = [gap.distance for shape in self.parts.values() for gap in shape.gaps()]
        for shape in self.parts.values():
            if shape.edge and shape.holes:
                holes = shapely.MultiPoint(as_xy(list(shape.holes.values())))
                gaps.append(2 * shape.material.boundary.distance(holes))
        return 0.9 * (min([self.spacer, *gaps]) - self.hole)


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


def region_of(outline: Outline) -> shapely.Polygon:
    return Profile("", "", "cam", (outline,)).region


def _grown(outline: Outline, distance: float) -> list[Outline]:
    """A circle stays one. Any other edge becomes short lines."""
    if not distance:
        return [outline]
    if outline.bulges == (1, 1):
        a, b = outline.points.tolist()
        return [disc((a + b) / 2, abs(b - a) / 2 + distance)]
    pieces = shapely.get_parts(region_of(outline).buffer(distance))
    return [outlines_of(piece)[0] for piece in pieces if not piece.is_empty]


def free_name(name: str, taken: Container[str]) -> str:
    while name in taken:
        name += "′"
    return name
