"""Where each copy of a leg stands, at which phase, and what its parts are called."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum

from geomlink.geometry.tolerance import TOLERANCE
from geomlink.geometry.vectors import as_complex
from geomlink.kinematics.motion import solve
from geomlink.model.elements import GROUND
from geomlink.model.mechanism import Mechanism, linkage_of


class Side(Enum):
    """Each value has the signs that a copy gives to x and y, from the crank's axis."""

    ORIGINAL = 1, 1
    MIRRORED = -1, 1
    OPPOSED = -1, -1


@dataclass(frozen=True)
class Pattern:
    """The leg that is copied."""

    mechanism: Mechanism
    crank: str
    axis: str
    """The point about which the crank turns."""
    cycle: float
    """The whole turns after which the motion and the loads repeat, in radians."""

    @property
    def shared(self) -> tuple[str, str]:
        """The links of which the walker has only one."""
        return GROUND, self.crank

    @property
    def centre(self) -> complex:
        return linkage_of(self.mechanism).fixed[self.axis]

    def pose(self, at: float) -> dict[str, complex]:
        motion = solve(self.mechanism, [at], order=0)
        return {
            name: complex(as_complex(motion.position(name))[0])
            for name in self.mechanism.points
        }


@dataclass(frozen=True)
class Leg:
    pattern: Pattern
    number: int
    side: Side
    at: float
    """The input at which the pattern has the pose that this leg is sketched in."""
    points: dict[str, str] = field(default_factory=dict)
    """What the walker calls each point of the pattern. ``legs_of`` fills it."""

    @property
    def sense(self) -> int:
        """−1 in a mirror, where the shaft takes a leg through its cycle backwards."""
        return math.prod(self.side.value)

    def placed(self, point: complex) -> complex:
        x, y = self.side.value
        offset = point - self.pattern.centre
        return self.pattern.centre + complex(x * offset.real, y * offset.imag)

    def pose(self) -> dict[str, complex]:
        """By the pattern's names."""
        pose = self.pattern.pose(self.at)
        return {name: self.placed(at) for name, at in pose.items()}

    def numbered(self, name: str) -> str:
        """``B2``; or ``B_2`` in a leg where that could be another's name."""
        mechanism = self.pattern.mechanism
        names = name, *mechanism.points, *mechanism.links
        joiner = "_" if any(each[-1].isdigit() for each in names) else ""
        return f"{name}{joiner}{self.number}"

    def link(self, name: str) -> str:
        return name if name in self.pattern.shared else self.numbered(name)

    def pair(self, names: tuple[str, str]) -> tuple[str, str]:
        return self.points[names[0]], self.points[names[1]]


def legs_of(pattern: Pattern, count: int, second: Side | None, at: float) -> list[Leg]:
    """The first is the pattern at ``at``. ``second`` is the side of each even one."""
    places = _places(pattern, count, second, at)
    legs = [Leg(pattern, number, *place) for number, place in enumerate(places, 1)]
    _name_points(legs)
    return legs


def _places(
    pattern: Pattern, count: int, second: Side | None, start: float
) -> Iterator[tuple[Side, float]]:
    throws = count // 2 if second else count
    # Opposed pistons rise together. In a four-stroke they fire a turn apart.
    is_staggered = second is Side.OPPOSED and round(pattern.cycle / math.tau) % 2 == 0
    lag = pattern.cycle / 2 if is_staggered else 0.0
    for throw in range(throws):
        at = start + (pattern.cycle - lag) * throw / throws
        yield Side.ORIGINAL, at
        if second is Side.OPPOSED:
            yield second, at + lag
        elif second:
            # A pin at the angle φ is the mirror image of one at π − φ.
            angle = cmath.phase(pattern.pose(at)[_pin_of(pattern)] - pattern.centre)
            yield second, at + math.pi - 2 * angle


def _pin_of(pattern: Pattern) -> str:
    """The crank's first joint off the axis, or else its first point there."""
    linkage = linkage_of(pattern.mechanism)
    riders = {slider.point for slider in linkage.sliders}
    others = [name for name in linkage.links[pattern.crank] if name != pattern.axis]
    joints = [n for n in others if len(linkage.owners[n]) > 1 or n in riders]
    return (joints or others)[0]


def _name_points(legs: list[Leg]) -> None:
    """Legs share a point of the frame or the crank where theirs fall in one place."""
    pattern = legs[0].pattern
    links = pattern.mechanism.links
    slack = TOLERANCE * pattern.mechanism.size
    known: dict[str, dict[str, complex]] = {link: {} for link in pattern.shared}
    for leg in legs:
        pose = leg.pose()
        leg.points.update({name: leg.numbered(name) for name in pose})
        leg.points[pattern.axis] = pattern.axis
        for link, earlier in known.items():
            own = [name for name in links[link] if name != pattern.axis]
            free = dict(earlier)
            for name in own:
                same = [n for n, at in free.items() if abs(at - pose[name]) <= slack]
                if same:
                    leg.points[name] = same[0]
                    del free[same[0]]
                earlier.setdefault(leg.points[name], pose[name])
