"""Gears that must be cut twice, since their mates would collide in one level."""

from functools import cache
from itertools import product

import numpy as np
import shapely

from geomlink.errors import listing, note
from geomlink.geometry.vectors import Floats, as_complex, as_xy
from geomlink.parts.profiles.placing import Placing
from geomlink.parts.profiles.profile import Profile, Profiles

_RIM = 0.1
"""The least material around a ring's teeth, as a share of its radius."""


def spread_out(placing: Placing, found: Profiles) -> None:
    """Give a pair its own copy of a shared profile, where it has no room otherwise."""
    meshing = {frozenset(pair) for pair in found.pairs}

    @cache
    def collide(first: str, second: str) -> bool:
        if first == second or {first, second} in meshing:
            return False
        return _collide(placing, found[first], found[second])

    groups, pairs = found.levels, found.pairs
    found.pairs = []
    for group in groups:
        # Each level maps the profiles that it holds to the names of their copies.
        levels: list[dict[str, str]] = []
        for pair in (each for each in pairs if each[0] in group):
            for level in levels:
                if not any(collide(*each) for each in product(pair, level)):
                    break
            else:
                levels.append(level := {})
            for name in pair:
                if name not in level:
                    is_used = any(name in other for other in levels)
                    level[name] = placing.copy(found, name) if is_used else name
            found.pairs.append((level[pair[0]], level[pair[1]]))
        if len(levels) > 1:
            clash = next(each for each in product(group, group) if collide(*each))
            shared = [n for n in group if sum(n in level for level in levels) > 1]
            note(
                f"In one level, {listing(clash)} would collide. So there is a copy of "
                f"{listing(shared)} in another."
            )


def _collide(placing: Placing, first: Profile, second: Profile) -> bool:
    """With the gaps between their teeth filled: discs, annuli and rectangles."""
    poses = placing.moving
    if second.point:
        first, second = second, first
    if not first.point:
        one, other = (shapely.polygons(_swept(placing, bar)) for bar in (first, second))
        return bool(np.any(shapely.intersects(one, other)))

    # What is round meets whatever reaches its own distances from its centre.
    centres = poses.point(first.point)
    if second.point:
        inner, outer = _radii(placing, second, second.point)
        apart = abs(poses.point(second.point) - centres)
        near, far = np.maximum(apart - outer, inner - apart), apart + outer
    else:
        corners = _swept(placing, second) - as_xy(centres)[:, None]
        near = shapely.distance(shapely.polygons(corners), shapely.Point(0, 0))
        far = np.linalg.norm(corners, axis=-1).max(axis=1)
    inner, outer = _radii(placing, first, first.point)
    return bool(np.any((near < outer) & (far > inner)))


def _radii(placing: Placing, profile: Profile, centre: str) -> tuple[float, float]:
    """Between which a round profile has material."""
    radii = abs(profile.outlines[0].points - placing.at(centre, profile.link))
    if profile.is_cut:
        return radii.min(), (1 + _RIM) * radii.max()
    return 0.0, radii.max()


def _swept(placing: Placing, bar: Profile) -> Floats:
    """The corners of a rack or a track, in each pose."""
    poses = placing.moving
    corners = as_complex(shapely.get_coordinates(bar.region.oriented_envelope))
    turned = np.outer(poses.axis(bar.link), corners)
    return as_xy(poses.origin(bar.link)[:, None] + turned)
