"""Gears, racks, cams and rollers as parts, each fixed to its link.

A profile is cut as a part of its own, since it must share a level with its partner,
where its link's bar would be in the way. A pin of the link holds it, or else two posts.
Where it covers all the link's points, it is the link, and there is no bar.
"""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from geomlink.errors import NoSolutionError, listing, note, without_notes
from geomlink.files.plain import figures
from geomlink.geometry.vectors import Complexes, as_complex, as_xy
from geomlink.model.elements import GROUND
from geomlink.parts.outlines import Outline, around, disc
from geomlink.parts.profiles import Profile, Profiles, profiles_of
from geomlink.parts.profiles.profile import outlines_of
from geomlink.parts.shapes import Bought, Shape, Shapes, frames_of, free_name, region_of
from geomlink.parts.shaping import hole_for

_WALL = 0.7
"""In holes: the least distance from the middle of one to a profile's edge."""

_SLACK = 0.01
"""In widths: how much coarser than its edge a part is, when clashes are sought."""

_STEPS = 240
_ROUND = ("gear", "pulley", "wheel", "roller")


def with_profiles(
    shapes: Shapes,
    *,
    backlash: float,
    within: tuple[float, float] | None,
    is_hole_free: bool,
) -> Shapes:
    """With ``is_hole_free``, the holes shrink to suit the smallest wheel."""
    mechanism = shapes.mechanism
    try:
        found = profiles_of(
            mechanism, backlash=backlash, pin=shapes.hole, within=within
        )
        rooms = [_room_in(each) for each in found if each.kind in _ROUND]
        if is_hole_free and min(rooms, default=np.inf) < shapes.hole:
            hole = hole_for(shapes.width, min(rooms))
            shapes = replace(shapes, hole=hole, spacer=min(1.5 * hole, shapes.spacer))
            with without_notes():
                found = profiles_of(
                    mechanism, backlash=backlash, pin=hole, within=within
                )
        return _Fitting(shapes, found).fitted() if len(found) else shapes
    except NoSolutionError as error:
        note(
            "Left out of the parts and their stacking: all gears, wheels, cams and "
            f"rollers. The cause: {error}."
        )
        return shapes


def _centre(profile: Profile) -> complex:
    return complex(*profile.region.centroid.coords[0])


def _room_in(wheel: Profile) -> float:
    """From its centre to the roots of its teeth."""
    return float(wheel.region.exterior.distance(wheel.region.centroid))


class _Fitting:
    def __init__(self, shapes: Shapes, found: Profiles) -> None:
        self.shapes = shapes
        self.found = found
        self.parts = deepcopy(shapes.parts)
        self.fixed: dict[str, str] = {}
        self.groups = found.levels
        self.pairs = list(found.pairs)
        self.frames = frames_of(shapes.mechanism, shapes.travel.spread(_STEPS))

    def fitted(self) -> Shapes:
        for profile in self.found:
            self._add(profile)
        for slot, pin in self.found.pins:
            self.parts[slot].riders[pin] = [pin]
        belts = dict(self._belts())
        names = {}
        for link in self.shapes.mechanism.links:
            if whole := self._fasten(link):
                names[whole] = link
        for whole, link in names.items():
            self.parts[link] = self.parts.pop(whole)

        def renamed(parts: list[str] | tuple[str, ...]) -> tuple[str, ...]:
            return tuple(names.get(part, part) for part in parts)

        return replace(
            self.shapes,
            parts=self.parts,
            bought=self.shapes.bought | belts,
            fixed=self.fixed,
            groups=tuple(map(renamed, self.groups)),
            touching=frozenset(frozenset(renamed(pair)) for pair in self.pairs),
        )

    def _add(self, profile: Profile) -> None:
        outer, *islands = profile.outlines
        if not profile.is_cut:
            self._add_part(profile.name, profile, outer, ())
            return
        rim = max(self.shapes.width, 3 * self.shapes.hole)
        if profile.kind == "ring":
            centre = _centre(profile)
            edge = disc(centre, abs(outer.points - centre).max() + rim)
        else:
            hull = profile.region.convex_hull.simplify(0.1 * rim)
            edge = around(as_complex(shapely.get_coordinates(hull)).tolist(), rim)
        self._add_part(profile.name, profile, edge, (outer,))
        for island in islands:
            name = free_name(f"{profile.name} middle", self.parts)
            self._add_part(name, profile, island, ())
            self._group_of(profile.name).append(name)
            for pair in self.found.pairs:
                if profile.name in pair:
                    self.pairs += [(name, other) for other in pair]

    def _add_part(
        self, name: str, profile: Profile, edge: Outline, openings: tuple[Outline, ...]
    ) -> None:
        part = Shape(profile.link, kind=profile.kind, edge=edge, openings=openings)
        part.teeth, part.module = profile.teeth, profile.module
        self.parts[name] = part
        self._set_core(part)
        bar = self.parts[profile.link]
        if profile.kind in _ROUND and profile.point:
            if _room_in(profile) < _WALL * self.shapes.hole:
                hole = figures(self.shapes.hole)
                raise NoSolutionError(f"{name} is too small for a hole of {hole}")
            centre = bar.holes.setdefault(profile.point, _centre(profile))
            part.holes[profile.point] = centre
            part.core = (
                shapely.Point(centre.real, centre.imag),
                abs(edge.points - centre).max(),
            )
        if profile.kind != "roller":
            inner = part.material.buffer(-_WALL * self.shapes.hole)
            for pin, at in bar.holes.items():
                if shapely.contains_xy(inner, at.real, at.imag):
                    part.holes[pin] = at

    def _set_core(self, part: Shape) -> None:
        """Teeth count as filled in, since only their partner comes between them."""
        material: BaseGeometry = part.material
        if part.kind == "rack":
            material = material.convex_hull
        elif part.kind == "ring":
            opening = region_of(part.openings[0])
            tips = opening.exterior.distance(opening.centroid)
            material = shapely.Polygon(
                part.material.exterior
            ) - opening.centroid.buffer(tips)
        slack = _SLACK * self.shapes.width
        part.core = material.simplify(slack), slack

    def _group_of(self, name: str) -> list[str]:
        return next(group for group in self.groups if name in group)

    def _belts(self) -> Iterator[tuple[str, Bought]]:
        """Each takes the room between its pulleys, at the width of the larger."""
        for pair in self.found.pairs:
            first, second = (self.found[name] for name in pair)
            if first.kind == "pulley" and first.point and second.point:
                name = free_name(f"the belt of {listing(pair)}", self.parts)
                radius = max(_room_in(each) for each in (first, second))
                group = self._group_of(first.name)
                self.pairs += [(name, other) for other in group]
                group.append(name)
                yield name, Bought("belt", (first.point, second.point), radius)

    def _fasten(self, link: str) -> str | None:
        """Fix a link's profiles to it, and name the one that can stand for its bar."""
        own = {
            name: part
            for name, part in self.parts.items()
            if part.link == link and part.edge and part.kind != "roller"
        }
        keys = {name: self._key_of(part) for name, part in own.items()}
        whole = next((name for name in own if self._covers(own[name])), None)
        if not all(key for name, key in keys.items() if name != whole):
            whole = None
        for name, key in keys.items():
            if name == whole:
                continue
            if key:
                self.fixed[key] = link
            else:
                self._add_posts(name)
        return whole

    def _key_of(self, part: Shape) -> str | None:
        """A pin to fix it on. One that is fixed in another link must turn in this."""
        free = (
            pin for pin in part.holes if self.fixed.get(pin, part.link) == part.link
        )
        return next(free, None)

    def _covers(self, part: Shape) -> bool:
        bar = self.parts[part.link]
        if part.link == GROUND or bar.slots or bar.holes.keys() - part.holes.keys():
            return False
        corners = shapely.points(as_xy(np.array(bar.corners, complex)))
        gaps = shapely.distance(part.material, corners)
        return bool(part.holes) and bool((gaps < self.shapes.width / 2).all())

    def _add_posts(self, name: str) -> None:
        """Two, through its material if there is room, and else through lugs."""
        part = self.parts[name]
        width = self.shapes.width
        posts = self._pair(part, self._along(part.material.buffer(-self.shapes.hole)))
        if not posts:
            places = self._along(part.material.buffer(width / 4))
            posts = self._pair(part, places[self._is_clear(name, places)])
            lugs = shapely.MultiPoint(as_xy(np.array(posts, complex))).buffer(width / 2)
            whole = shapely.union(part.material, lugs)
            if not posts or not isinstance(whole, shapely.Polygon):
                raise NoSolutionError(f"{name} has no room for posts to hold it")
            part.edge, *openings = outlines_of(whole)
            part.openings = tuple(openings)
            self._set_core(part)
        for at in posts:
            count = sum(pin not in self.shapes.mechanism.points for pin in self.fixed)
            post = free_name(f"post {count + 1}", self.shapes.mechanism.points)
            part.holes[post] = self.parts[part.link].holes[post] = at
            self.fixed[post] = part.link

    def _along(self, region: BaseGeometry) -> Complexes:
        rings = shapely.get_rings(shapely.get_parts(region))
        shares = np.linspace(0, 1, 120, endpoint=False)
        points = shapely.line_interpolate_point(rings[:, None], shares, normalized=True)
        return as_complex(shapely.get_coordinates(points))

    def _pair(self, part: Shape, places: Complexes) -> list[complex]:
        """Of places that are clear of the bar's cuts, two far apart."""
        bar = self.parts[part.link]
        room = 1.1 * self.shapes.spacer
        places = np.array([at for at in places if bar.room_at(at) >= room])
        if not places.size:
            return []
        apart = abs(places[:, None] - places)
        first, second = np.unravel_index(apart.argmax(), apart.shape)
        return places[[first, second]].tolist() if apart.max() >= room else []

    def _is_clear(self, name: str, places: Complexes) -> np.ndarray:
        """Whether a lug there would miss all else in its level."""
        origin, axis = self.frames[self.parts[name].link]
        paths = origin + axis * places[:, None]
        clear = np.ones(len(places), bool)
        for other in self._group_of(name):
            if other != name and other in self.parts:
                origin, axis = self.frames[self.parts[other].link]
                core, radius = self.parts[other].bulk(self.shapes.width)
                lines = shapely.linestrings(as_xy((paths - origin) / axis))
                clear &= (
                    shapely.distance(core, lines) > radius + 0.6 * self.shapes.width
                )
        return clear
