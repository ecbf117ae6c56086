"""How an unfinished linkage can move, to first order at its sketch.

The kernel wants a linkage whose drivers hold every link. Until then, the velocities
that all joints allow are the null space of their constraints. The unknowns are each
point's velocity, and each link's angular velocity times the size.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from geomlink.editor.document.draft import Draft
from geomlink.geometry.tolerance import CLOSURE
from geomlink.geometry.vectors import Complexes, Floats, unit
from geomlink.model.contacts import GEAR_KINDS, Follower, rolling_radius
from geomlink.model.elements import GROUND, Driver

_ASKEW = unit(1 + 0.3j)
"""A cam's normal leans off its radius somewhere, or nothing would follow it."""


class Freedom:
    """A velocity is a row of coefficients of the unknowns, which are real."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._links = draft.outline.links
        self._at = {name: at / draft.size for name, at in draft.sketch.items()}
        count = len(self._at)
        basis = np.eye(2 * count + len(self._links), dtype=complex)
        velocities = basis[:count] + 1j * basis[count : 2 * count]
        self._velocity = dict(zip(self._at, velocities, strict=True))
        self._spin = dict(zip(self._links, basis[2 * count :], strict=True))

    @cached_property
    def _undriven(self) -> Floats:
        return _null_space(np.array(list(self._joints())))

    @cached_property
    def _driven(self) -> Floats:
        held = [self._rate(driver) for driver in self._draft.drivers.values()]
        return _null_space(np.array([*self._joints(), *held]))

    @property
    def mobility(self) -> int:
        return len(self._undriven.T)

    @property
    def left(self) -> int:
        """The freedoms that no driver takes."""
        return len(self._driven.T)

    @property
    def free_links(self) -> list[str]:
        """Those that can move while the drivers stand still."""
        return [link for link in self._links if self._moves(link, self._driven)]

    @property
    def locked_links(self) -> list[str]:
        """Those that cannot move at all."""
        moving = self._draft.moving_links
        return [link for link in moving if not self._moves(link, self._undriven)]

    def has_room_for(self, driver: Driver) -> bool:
        """Whether it would take one of the freedoms that are left."""
        return bool(np.any(abs(self._rate(driver) @ self._driven) > CLOSURE))

    def _moves(self, link: str, motions: Floats) -> bool:
        rows = [self._spin[link], *(self._velocity[p] for p in self._links[link])]
        return bool(np.any(abs(np.array(rows) @ motions) > CLOSURE))

    def _of_link(self, link: str, at: complex) -> Complexes:
        """The velocity of the link's point that lies at a place."""
        if link == GROUND:
            return np.zeros(len(self._spin[link]), complex)
        first = self._links[link][0]
        turning = 1j * (at - self._at[first]) * self._spin[link]
        return np.asarray(self._velocity[first] + turning)

    def _way(self, first: str, second: str) -> complex:
        return unit(self._at[second] - self._at[first] or 1 + 0j)

    def _joints(self) -> Iterator[Complexes]:
        """What must vanish. A complex row is two constraints."""
        outline, at, spin = self._draft.outline, self._at, self._spin
        yield spin[GROUND]
        for link, members in self._links.items():
            for point in members:
                yield self._velocity[point] - self._of_link(link, at[point])
        for slider in outline.sliders:
            point = slider.point
            slip = self._velocity[point] - self._of_link(slider.on, at[point])
            yield _along(slip, 1j * self._way(*slider.along))
            if slider.link:
                yield spin[slider.link] - spin[slider.on]
        for gears in outline.gears:
            holders = self._draft.links_with(*gears.centres)
            carrier = next(link for link in holders if link not in gears.links)
            first, second = (spin[link] - spin[carrier] for link in gears.links)
            ratio = GEAR_KINDS[gears.kind] * gears.teeth[1] / gears.teeth[0]
            yield first - ratio * second
        for roll in outline.rolls:
            radius = 1j * self._way(*roll.along) * rolling_radius(roll, at)
            contact = at[roll.centre] - radius
            yield self._of_link(roll.link, contact) - self._of_link(roll.on, contact)
        yield from map(self._following, outline.followers)

    def _following(self, follower: Follower) -> Complexes:
        cam = self._draft.outline.curves[follower.curve].link
        point = follower.point or (follower.face or ("", ""))[0]
        contact = self._at[point]
        normal = _ASKEW * self._way((*self._links[cam], point)[0], point)
        if follower.face:
            normal = 1j * self._way(*follower.face)
        return _along(self._velocity[point] - self._of_link(cam, contact), normal)

    def _rate(self, driver: Driver) -> Complexes:
        if driver.between:
            foot, eye = driver.between
            apart = self._velocity[eye] - self._velocity[foot]
            return _along(apart, self._way(foot, eye))
        own, other = self._spin[driver.link or GROUND], self._spin[driver.on or GROUND]
        return np.asarray(own - other)


def _along(velocity: Complexes, direction: complex) -> Complexes:
    return np.asarray((velocity * direction.conjugate()).real, complex)


def _null_space(rows: Complexes) -> Floats:
    """A basis, in its columns."""
    _, values, basis = np.linalg.svd(np.vstack([rows.real, rows.imag]))
    return np.asarray(basis[np.count_nonzero(values > CLOSURE) :].T, float)
