"""The legs' points, links and joints, as one mechanism that nothing acts on yet."""

import math
from collections.abc import Sequence
from dataclasses import replace

from geomlink.kinematics.assemblies import sketched_at
from geomlink.model.contacts import Curve, Follower, Gears, Roll
from geomlink.model.elements import Driver, Offset, Pair, Slider
from geomlink.model.mechanism import Mechanism, linkage_of
from geomlink.synthesis.walker.legs import Leg

_DIGITS = 13
"""Of the mechanism's size. Those beyond are rounding, and would clutter the file."""


def joined(legs: Sequence[Leg]) -> Mechanism:
    pattern = legs[0].pattern
    original = pattern.mechanism
    points: dict[str, Pair | Offset] = {}
    links: dict[str, list[str]] = {}
    for leg in legs:
        points |= {name: at for name, at in _points(leg).items() if name not in points}
        for link, members in original.links.items():
            listed = links.setdefault(leg.link(link), [])
            listed += [leg.points[n] for n in members if leg.points[n] not in listed]
    traced = linkage_of(original).traced
    driver = original.driver
    return Mechanism(
        name=f"{original.name or 'Leg'} × {len(legs)}",
        units=original.units,
        trace=list(dict.fromkeys(leg.points[n] for leg in legs for n in traced)),
        points=points,
        links=links,
        lengths={key: value for leg in legs for key, value in _lengths(leg).items()},
        sliders=[_slider(leg, each) for leg in legs for each in original.sliders],
        gears=[_gears(leg, each) for leg in legs for each in original.gears],
        rolls=[_roll(leg, each) for leg in legs for each in original.rolls],
        curves={name: curve for leg in legs for name, curve in _curves(leg).items()},
        followers=[_follower(leg, each) for leg in legs for each in original.followers],
        driver=Driver(
            link=pattern.crank,
            speed=plain(driver.speed),
            rpm=plain(driver.rpm),
            range=driver.range and (float(driver.range[0]), float(driver.range[1])),
        ),
    )


def plain(number: float | None) -> float | None:
    """Without the expression that it may have come from."""
    return None if number is None else float(number)


def tidy(point: complex, size: float) -> Pair:
    places = _DIGITS - math.floor(math.log10(size))
    return round(point.real, places), round(point.imag, places)


def _points(leg: Leg) -> dict[str, Pair | Offset]:
    """Each where it truly is, so that the nearest assembly is the pattern's."""
    original = leg.pattern.mechanism
    shared = {name for link in leg.pattern.shared for name in original.links[link]}
    pose = leg.pose()
    points: dict[str, Pair | Offset] = {}
    for name, given in original.points.items():
        if isinstance(given, Offset) and name not in shared:
            distance = original.length(given.origin, name)
            points[leg.points[name]] = Offset(
                *leg.pair((given.origin, given.toward)),
                math.copysign(tidy(distance, original.size)[0], given.distance),
                angle=leg.sense * given.angle,
            )
        else:
            points[leg.points[name]] = tidy(pose[name], original.size)
    return points


def _lengths(leg: Leg) -> dict[str, float]:
    """Those of the leg's own links. The frame and the crank are exact as sketched."""
    original = leg.pattern.mechanism
    shared = [set(original.links[link]) for link in leg.pattern.shared]
    lengths = {}
    for key, length in original.lengths.items():
        ends = linkage_of(original).ends(key)
        if not any(members.issuperset(ends) for members in shared):
            lengths["-".join(leg.pair(ends))] = float(length)
    return lengths


def _slider(leg: Leg, slider: Slider) -> Slider:
    return Slider(
        leg.points[slider.point],
        on=leg.link(slider.on),
        along=leg.pair(slider.along),
        link=slider.link and leg.link(slider.link),
    )


def _gears(leg: Leg, gears: Gears) -> Gears:
    return replace(
        gears,
        links=(leg.link(gears.links[0]), leg.link(gears.links[1])),
        centres=leg.pair(gears.centres),
        teeth=(float(gears.teeth[0]), float(gears.teeth[1])),
        pressure_angle=float(gears.pressure_angle),
        name=gears.name and leg.numbered(gears.name),
    )


def _roll(leg: Leg, roll: Roll) -> Roll:
    return Roll(
        link=leg.link(roll.link),
        centre=leg.points[roll.centre],
        on=leg.link(roll.on),
        along=leg.pair(roll.along),
    )


def _curves(leg: Leg) -> dict[str, Curve]:
    original = leg.pattern.mechanism
    if not original.curves:
        return {}

    def place(point: str | Pair) -> str | Pair:
        if isinstance(point, str):
            return leg.points[point]
        return tidy(leg.placed(complex(*point)), original.size)

    # A curve's coordinates are those of a sketch, so they must be of the leg's own.
    return {
        leg.numbered(name): replace(
            curve,
            link=leg.link(curve.link),
            centre=curve.centre and place(curve.centre),
            radius=plain(curve.radius),
            through=curve.through and [place(each) for each in curve.through],
        )
        for name, curve in sketched_at(original, leg.at).curves.items()
    }


def _follower(leg: Leg, follower: Follower) -> Follower:
    return Follower(
        leg.numbered(follower.curve),
        point=follower.point and leg.points[follower.point],
        roller=float(follower.roller),
        face=follower.face and leg.pair(follower.face),
        name=follower.name and leg.numbered(follower.name),
    )
