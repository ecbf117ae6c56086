"""Cams and curved slots, and the rollers, faces and knife edges that follow them."""

import math

import numpy as np
import shapely

from geomlink.errors import NoSolutionError, note
from geomlink.geometry.vectors import Complexes, as_xy, unit
from geomlink.model.cams.contact import Contact, contacts_of, curve_of
from geomlink.model.elements import GROUND
from geomlink.numerics.curves import Circle
from geomlink.parts.outlines import disc
from geomlink.parts.profiles.placing import Placing
from geomlink.parts.profiles.profile import Kind, Profiles, outlines_of, straight

_QUARTER = 64
"""Chords in a quarter of a slot's round end."""
_PLAY = 0.2
"""How far a slot runs past the stroke at each end, in half widths."""
_KNIFE = math.radians(20)
"""Half the angle of a knife edge that has room."""


def add_cams(placing: Placing, pin: float, found: Profiles) -> None:
    """Add the profiles of the mechanism's curves and followers."""
    contacts = contacts_of(placing.linkage).values()
    for name in placing.linkage.curves:
        cam = _Cam(placing, name, found)
        own = [each for each in contacts if each.follower.curve == name]
        # Followers share a profile where they need the same one.
        groups: dict[tuple[float | None, int], list[Contact]] = {}
        for contact in own:
            is_slot = _needs_slot(contact)
            roller = contact.follower.roller
            side = 0 if is_slot and not roller else contact.side
            groups.setdefault((roller if is_slot else None, side), []).append(contact)

        for (radius, side), group in groups.items():
            if radius is None:
                profile = cam.add_wall(side)
            else:
                profile = cam.add_slot(side * radius, radius or pin / 2, group)
            for contact in group:
                if radius == 0:
                    found.pins.append((profile, contact.follower.point or ""))
                elif follower := _add_follower(placing, contact, found):
                    found.pairs.append((profile, follower))
        if not own and cam.curve.is_closed:
            cam.add_wall(-cam.inside)
        elif not own:
            cam.add_slot(0.0, pin / 2, [])


def _needs_slot(contact: Contact) -> bool:
    """A pin or a roller on an open curve does, and so does a pin on a fixed one."""
    follower = contact.follower
    if contact.curve.is_closed:
        return contact.cam == GROUND and not (follower.roller or follower.face)
    return not follower.face


class _Cam:
    def __init__(self, placing: Placing, name: str, found: Profiles) -> None:
        self._placing = placing
        self._name = name
        self._found = found
        self.link = placing.linkage.curves[name].link
        self.curve = curve_of(placing.linkage, name)
        self.inside = 1 if shapely.LinearRing(as_xy(self.curve.outline)).is_ccw else -1
        """The side that a closed curve encloses: +1 for the left of its way."""

    def _local(self, points: Complexes) -> Complexes:
        sketched = self._placing.sketched
        origin, turn = self._placing.linkage.frame(self.link, sketched.point)
        return sketched.local(self.link, origin + turn * points)

    def add_wall(self, side: int) -> str:
        """The curve as the edge of material, which lies away from that side."""
        placing, curve = self._placing, self.curve
        kind: Kind = "hollow" if curve.is_closed and side == self.inside else "cam"
        if isinstance(curve, Circle):
            centre = complex(self._local(np.array(curve.centre)))
            return placing.add(self._found, self.link, kind, disc(centre, curve.radius))
        points = as_xy(self._local(curve.outline))
        if curve.is_closed:
            region = shapely.Polygon(points[:-1])
        else:
            line = shapely.LineString(points)
            region = line.buffer(-side * placing.depth, single_sided=True)
        if not (isinstance(region, shapely.Polygon) and region.is_valid):
            raise NoSolutionError(
                f"curves.{self._name} crosses itself, so it cannot be the edge of a cam"
            )
        return placing.add(self._found, self.link, kind, *outlines_of(region))

    def add_slot(self, offset: float, radius: float, contacts: list[Contact]) -> str:
        """What a disc sweeps, whose centre keeps ``offset`` to the curve's left."""
        placing, curve = self._placing, self.curve
        low, high = self._stretch(contacts)
        if curve.is_closed and high - low >= curve.end:
            middle = curve.parallel(curve.samples, offset)[0]
        else:
            places = curve.samples_between(low, high)
            middle = curve.parallel(places, offset)[0]
            play = _PLAY * radius * unit(curve.series(places[[0, -1]], 1)[1])
            middle = np.array([middle[0] - play[0], *middle, middle[-1] + play[1]])
        line = shapely.LineString(as_xy(self._local(middle)))
        outlines = outlines_of(line.buffer(radius, quad_segs=_QUARTER))
        if len(outlines) > 1:
            note(
                f"The slot of {self._name} closes on itself, so its middle falls out. "
                f"Fix that and the rest of {self.link} to a backing plate."
            )
        return placing.add(self._found, self.link, "slot", *outlines)

    def _stretch(self, contacts: list[Contact]) -> tuple[float, float]:
        """The parameters of the curve between which these followers run."""
        if not contacts:
            return 0.0, self.curve.end
        linkage, pose = self._placing.linkage, self._placing.moving.point
        places = np.array([each.touch(linkage, pose).place for each in contacts])
        if self.curve.is_closed:
            places = np.unwrap(places)
            places -= math.tau * (places.min() // math.tau)
        return float(places.min()), float(places.max())


def _add_follower(placing: Placing, contact: Contact, found: Profiles) -> str | None:
    linkage, follower = placing.linkage, contact.follower
    point = follower.point or ""
    links = [linkage.link_with(*follower.face)] if follower.face else None
    links = links or linkage.owners[point]
    if not links:
        note(f"{contact.name} is not cut, since no link has its point {point}.")
        return None
    link = links[0]
    if follower.roller:
        return placing.add_disc(found, link, "roller", point, follower.roller)

    touch = contact.touch(linkage, placing.moving.point)
    normals = touch.normal / placing.moving.axis(link)
    if follower.face:
        bar = placing.bar(placing.moving.local(link, touch.point), normals[0])
        return placing.add(found, link, "face", bar)

    # A knife points along the middle one of the cam's normals, as its link sees them.
    leans = np.unwrap(np.angle(normals))
    half = min(_KNIFE, (math.pi - np.ptp(leans)) / 4)
    if half < _KNIFE / 10:
        note(f"{contact.name} is not cut: the cam comes at its edge from every side.")
        return None
    middle = (leans.min() + leans.max()) / 2
    sides = 2 * placing.depth * np.exp(1j * (middle + np.array([-half, half])))
    wedge = straight(placing.at(point, link) + np.append(0, sides))
    return placing.add(found, link, "knife", wedge, point=point)
