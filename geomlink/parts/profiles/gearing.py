"""Gears, racks, pulleys and rolling wheels, each in its link's frame."""

import cmath
import math
from dataclasses import replace

import numpy as np

from geomlink.analysis.virtual import is_rack
from geomlink.errors import InputError, NoSolutionError, listing, note
from geomlink.files.plain import figures
from geomlink.geometry.tolerance import PATH
from geomlink.geometry.vectors import Complexes, cross, dot, unit
from geomlink.model.contacts import Gears, Roll, pitch_radii
from geomlink.parts.outlines import Outline, disc
from geomlink.parts.profiles import involute
from geomlink.parts.profiles.involute import RingTeeth, Teeth
from geomlink.parts.profiles.placing import Placing
from geomlink.parts.profiles.profile import Profiles, straight
from geomlink.parts.profiles.trains import (
    MOST_TEETH,
    Mesh,
    Toothing,
    Train,
    Trains,
    Wheel,
    toothing_of,
)

_MOST_BACKLASH = 0.5
_RACK_BACK = 2.5
_SHORTENING = 0.02
"""All three in modules."""
_LONGEST_RACK = 10 * MOST_TEETH


def add_gearing(placing: Placing, backlash: float, found: Profiles) -> None:
    """Add the profiles of the mechanism's gears and rolls."""
    trains = Trains(placing)
    for name, gears in placing.linkage.gears.items():
        if gears.kind.endswith("belt"):
            _add_pulleys(placing, gears, found)
        else:
            trains.add_gears(name, gears)

    racks = []
    for roll in placing.mechanism.rolls:
        road = _Road(placing, roll)
        if is_rack(placing.mechanism, roll):
            racks.append((trains.add_pinion(roll.link, roll.centre, road.radius), road))
        else:
            rim = placing.add_disc(found, roll.link, "wheel", roll.centre, road.radius)
            found.pairs.append((rim, road.add_track(found)))

    for train in trains.all:
        own = [(wheel, road) for wheel, road in racks if wheel in train.wheels]
        if toothing := toothing_of(train):
            names = _add_toothed(placing, train, toothing, own, backlash, found)
        else:
            names = _add_smooth(placing, train, own, found)
        found.pairs += [(names[m.first], names[m.second]) for m in train.meshes]


def _add_pulleys(placing: Placing, gears: Gears, found: Profiles) -> None:
    distance = abs(placing.at(gears.centres[1]) - placing.at(gears.centres[0]))
    radii = pitch_radii(gears, distance)
    first, second = (
        placing.add_disc(found, link, "pulley", centre, radius)
        for link, centre, radius in zip(gears.links, gears.centres, radii, strict=True)
    )
    found.pairs.append((first, second))
    note(
        f"The pulleys of {listing(gears.links)} are plain rims, "
        f"{listing(figures(2 * each, 4) for each in radii)} {placing.linkage.units} "
        "across. A plain belt creeps: to keep time, buy toothed ones in that ratio."
    )


class _Road:
    """The line on which a wheel rolls, in the frame of the link that has it."""

    def __init__(self, placing: Placing, roll: Roll) -> None:
        self._placing = placing
        self.link = roll.on
        start, end = (placing.at(point, roll.on) for point in roll.along)
        centre = placing.at(roll.centre, roll.on)
        height = cross(unit(end - start), centre - start)
        self.radius = abs(height)
        self.up = 1j * math.copysign(1, height) * unit(end - start)
        """From the line to the wheel's centre."""
        self.foot = centre - self.radius * self.up
        centres = placing.moving.local(roll.on, placing.moving.point(roll.centre))
        self.touches: Complexes = centres - self.radius * self.up

    def add_track(self, found: Profiles) -> str:
        bar = self._placing.bar(self.touches, -self.up)
        return self._placing.add(found, self.link, "track", bar)

    def add_rack(
        self, found: Profiles, pinion: Teeth, module: float, phase: float
    ) -> str:
        angle = pinion.pressure_angle
        down = -self.up * complex(self._placing.sketched.axis(self.link))
        along = -1j * self.up * module
        # The pinion's teeth, unrolled on the line, are the rack's gaps.
        turn = math.remainder(phase - cmath.phase(down), math.tau / pinion.count)
        origin = self.foot + along * pinion.radius * turn
        places = dot(along, self.touches - origin) / module**2
        reach = involute.addendum(angle) / math.tan(angle)
        first = math.floor((places.min() - reach) / math.pi)
        last = math.ceil((places.max() + reach) / math.pi)
        count = last - first + 2
        if count > _LONGEST_RACK:
            raise NoSolutionError(
                f"the rack of {self.link} would need {count:,} teeth; give `within`"
            )
        edge = involute.rack_edge(range(first - 1, last + 2), angle, pinion.thinning)
        # It ends in the floor of a gap, so that its last teeth are whole.
        edge = edge[1:-1]
        back = edge[[-1, 0]] - 1j * _RACK_BACK
        outline = straight(origin + along * np.append(edge, back))
        return self._placing.add(
            found, self.link, "rack", outline, teeth=count, module=module
        )


def _add_smooth(
    placing: Placing, train: Train, racks: list[tuple[Wheel, _Road]], found: Profiles
) -> dict[Wheel, str]:
    note(
        f"No whole counts of up to {MOST_TEETH:,} teeth have the ratio of the gears of "
        f"{train.name}, so they are cut as their pitch circles, without teeth."
    )
    names = {}
    for wheel in train.wheels:
        outline = disc(placing.at(wheel.centre, wheel.link), wheel.radius)
        names[wheel] = placing.add(
            found,
            wheel.link,
            "ring" if wheel.is_ring else "wheel",
            outline,
            point=wheel.centre,
        )
    found.pairs += [(names[wheel], road.add_track(found)) for wheel, road in racks]
    return names


def _add_toothed(
    placing: Placing,
    train: Train,
    toothing: Toothing,
    racks: list[tuple[Wheel, _Road]],
    backlash: float,
    found: Profiles,
) -> dict[Wheel, str]:
    module = toothing.module
    needs = [toothing.least_backlash(mesh) for mesh in train.meshes]
    for wheel, road in racks:
        off = abs(road.radius - module * toothing.counts[wheel] / 2)
        needs.append(2 * off * math.tan(wheel.pressure_angle))
    teeth = _teeth_of(train, toothing, _backlash(train, module, backlash, max(needs)))

    names = {}
    for wheel, own in teeth.items():
        axis = complex(placing.sketched.axis(wheel.link))
        turn = cmath.rect(module, toothing.phases[wheel]) / axis
        form = own.outline()
        points = placing.at(wheel.centre, wheel.link) + turn * form.points
        names[wheel] = placing.add(
            found,
            wheel.link,
            "ring" if wheel.is_ring else "gear",
            Outline(points, form.bulges),
            point=wheel.centre,
            teeth=own.count,
            module=module,
        )
    _note_undercut({names[wheel]: own for wheel, own in teeth.items()})

    for mesh in train.meshes:
        ratio = involute.contact_ratio(teeth[mesh.first], teeth[mesh.second])
        _check_contact(names[mesh.first], names[mesh.second], ratio)
    for wheel, road in racks:
        rack = road.add_rack(found, teeth[wheel], module, toothing.phases[wheel])
        found.pairs.append((names[wheel], rack))
        _check_contact(names[wheel], rack, involute.contact_ratio(teeth[wheel], None))
    return names


def _backlash(train: Train, module: float, asked: float, needed: float) -> float:
    if asked > _MOST_BACKLASH * module:
        raise InputError(
            f"`backlash` {asked:g}: the teeth of {train.name} allow at most "
            f"{figures(_MOST_BACKLASH * module, 3)}: half their module, in the "
            "mechanism's units"
        )
    if needed > asked + PATH * module:
        note(
            f"The gears of {train.name} get a backlash of {figures(needed, 2)}, "
            "since their centres are sketched a little off the places that fit."
        )
    return max(asked, needed)


def _teeth_of(train: Train, toothing: Toothing, backlash: float) -> dict[Wheel, Teeth]:
    """Each gives up half of the backlash."""
    angle = train.wheels[0].pressure_angle
    thinning = backlash / toothing.module / 2
    teeth = {
        wheel: (RingTeeth if wheel.is_ring else Teeth)(
            toothing.counts[wheel], angle, thinning, involute.addendum(angle)
        )
        for wheel in train.wheels
    }
    for mesh in train.meshes:
        if mesh.second.is_ring:
            pair = _fitted(mesh, teeth[mesh.first], teeth[mesh.second])
            teeth[mesh.first], teeth[mesh.second] = pair
    return teeth


def _fitted(mesh: Mesh, gear: Teeth, ring: Teeth) -> tuple[Teeth, Teeth]:
    """A gear and its ring, with their teeth shortened until they clear each other."""
    # The ring's tips must stay on the involute part of the gear's flanks.
    between = (ring.radius - gear.radius) * math.sin(gear.pressure_angle)
    tip = math.hypot(ring.base, between + gear.roll(gear.form))
    ring = replace(ring, addendum=min(ring.addendum, ring.radius - tip))
    while involute.tips_foul(gear, ring):
        height = max(gear.addendum, ring.addendum) - _SHORTENING
        if height < _SHORTENING:
            raise NoSolutionError(
                f"{mesh.name}: a gear of {gear.count} teeth cannot turn in a ring of "
                f"{ring.count}, since their tips would strike. Multiply both counts"
            )
        gear = replace(gear, addendum=min(gear.addendum, height))
        ring = replace(ring, addendum=min(ring.addendum, height))
    return gear, ring


def _note_undercut(teeth: dict[str, Teeth]) -> None:
    undercut = {name: own for name, own in teeth.items() if own.is_undercut}
    if undercut:
        angle = next(iter(undercut.values())).pressure_angle
        named = listing(f"{name} ({own.count})" for name, own in undercut.items())
        note(
            f"The teeth of {named} are undercut, which weakens their roots. At "
            f"{math.degrees(angle):g}°, {involute.fewest_without_undercut(angle)} "
            "teeth or more are not."
        )


def _check_contact(first: str, second: str, ratio: float) -> None:
    if ratio <= 0:
        raise NoSolutionError(
            f"{first} and {second} are so undercut that their flanks never meet. "
            "Give more teeth, or a larger pressure angle"
        )
    if ratio < 1:
        note(
            f"{first} and {second} have a contact ratio of {ratio:.2f}: one pair of "
            "teeth parts before the next meets, so they run unevenly. Give more teeth."
        )
