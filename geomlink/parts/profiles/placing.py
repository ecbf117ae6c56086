"""Where things lie in a link's own frame, as sketched and over the travel."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from geomlink.geometry.vectors import Complexes, Vector
from geomlink.kinematics.motion import Motion, coefficients_of, solve
from geomlink.model.elements import GROUND
from geomlink.model.mechanism import Mechanism, linkage_of
from geomlink.parts.outlines import Outline, disc
from geomlink.parts.profiles.profile import Kind, Profile, Profiles, straight
from geomlink.parts.travel import travel_of

_STEPS = 360
_BAR = 0.04
"""The depth of a plain bar, in sizes."""


class Poses:
    """The mechanism at some inputs."""

    def __init__(self, motion: Motion) -> None:
        self._motion = motion
        self.point = coefficients_of(motion).point

    def axis(self, link: str) -> Complexes:
        if link == GROUND:
            return np.ones(self._motion.inputs.shape, complex)
        return np.asarray(np.exp(1j * self._motion.angle(link)))

    def origin(self, link: str) -> Complexes:
        if link == GROUND:
            return np.zeros(self._motion.inputs.shape, complex)
        return self.point(self._motion.mechanism.links[link][0])

    def local(self, link: str, places: Vector) -> Complexes:
        """Places of the fixed frame, as the link sees them."""
        return np.asarray((places - self.origin(link)) / self.axis(link))


class Placing:
    """A mechanism's poses, and the naming of its profiles."""

    def __init__(
        self, mechanism: Mechanism, within: tuple[float, float] | None
    ) -> None:
        self.mechanism = mechanism
        self.linkage = linkage_of(mechanism)
        self.sketched = Poses(solve(mechanism, mechanism.sketch_input, order=0))
        self.depth = _BAR * mechanism.size
        self._within = within

    @cached_property
    def moving(self) -> Poses:
        """Over the travel, in order."""
        travel = travel_of(self.mechanism, self._within)
        inputs = np.union1d(travel.samples, travel.spread(_STEPS))
        return Poses(solve(self.mechanism, inputs, order=0))

    def at(self, point: str, link: str = GROUND) -> complex:
        """Where a point is in the sketched pose, as a link sees it."""
        return complex(self.sketched.local(link, self.sketched.point(point)))

    def _name(self, link: str, kind: Kind, found: Profiles) -> str:
        """``crank gear``, or ``crank gear 2`` if that is taken."""
        stem = f"{link} {'profile' if link == kind else kind}"
        name, number = stem, 1
        while name in found.by_name or name in self.linkage.links:
            number += 1
            name = f"{stem} {number}"
        return name

    def add(
        self,
        found: Profiles,
        link: str,
        kind: Kind,
        *outlines: Outline,
        point: str | None = None,
        teeth: int = 0,
        module: float = 0.0,
    ) -> str:
        """Add a profile, and give its name."""
        name = self._name(link, kind, found)
        found.by_name[name] = Profile(name, link, kind, outlines, point, teeth, module)
        return name

    def copy(self, found: Profiles, original: str) -> str:
        profile = found[original]
        name = self._name(profile.link, profile.kind, found)
        found.by_name[name] = replace(profile, name=name)
        return name

    def add_disc(
        self, found: Profiles, link: str, kind: Kind, centre: str, radius: float
    ) -> str:
        outline = disc(self.at(centre, link), radius)
        return self.add(found, link, kind, outline, point=centre)

    def bar(self, touches: Complexes, behind: complex) -> Outline:
        """It has these places on one edge, and lies in that direction from them."""
        along = (touches / (1j * behind)).real
        low, high = along.min() - self.depth, along.max() + self.depth
        edge = touches[0] + 1j * behind * (np.array([low, high]) - along[0])
        return straight(np.append(edge, edge[::-1] + self.depth * behind))
