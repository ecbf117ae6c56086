"""Teeth are involutes, and profiles that the kernel moves touch but never overlap."""

import cmath
import math
import warnings

import numpy as np
import pytest
import shapely

from geomlink import (
    Curve,
    Driver,
    Follower,
    Gears,
    Mechanism,
    Roll,
    Slider,
    load,
    solve,
)
from geomlink.errors import without_notes
from geomlink.geometry.vectors import as_complex, as_xy
from geomlink.parts.profiles import profiles_of
from geomlink.parts.travel import travel_of


def geared(points, links, *meshes, driver, **more):
    """A mesh is its two links, their centres, their teeth and any options."""
    gears = [
        Gears(links=(a, b), centres=tuple(centres), teeth=teeth, **dict(options))
        for a, b, centres, teeth, *options in meshes
    ]
    points = {name: (at.real, at.imag) for name, at in points.items()}
    links = {name: list(members) for name, members in links.items()}
    return Mechanism(
        points=points, links=links, gears=gears, driver=Driver(link=driver), **more
    )


INTERNAL = ("kind", "internal")


def pair(first, second, *options, degrees=20, distance=None):
    """Of module 2, on a slanting line of centres."""
    distance = distance or (abs(first - second) if options else first + second)
    far = cmath.rect(distance, 0.7)
    angle = ("pressure_angle", math.radians(degrees))
    return geared(
        {"O": 0j, "Q": far, "A": 3 + 4j, "B": far + 5 - 2j},
        {"ground": "OQ", "a": "OA", "b": "BQ"},
        ("a", "b", "OQ", (first, second), angle, *options),
        driver="a",
    )


def planetary(sun, planet, *degrees, places=12):
    """Of module 2, unless the counts are only ratios. The ring is fixed."""
    points = {"O": 0j, "S": 5 + 1j}
    links = {"ground": "O", "sun": "OS", "arm": "O"}
    meshes = []
    for hub, mark, angle in zip("ABC", "PQR", degrees, strict=False):
        at = np.round(cmath.rect(30, math.radians(angle)), places)
        points |= {hub: at, mark: at + 3 + 2j}
        links |= {"arm": links["arm"] + hub, f"planet{hub}": hub + mark}
        ring = sun + 2 * planet
        meshes.append(("sun", f"planet{hub}", "O" + hub, (sun, planet)))
        meshes.append(("ground", f"planet{hub}", "O" + hub, (ring, planet), INTERNAL))
    return geared(points, links, *meshes, driver="arm")


def three_shafts(first, second, last):
    return geared(
        {"O": 0j, "Q": 40j, "R": last, "A": 5 + 1j, "B": 4 + 42j, "C": last + 3j},
        {"ground": "OQR", "a": "OA", "b": "QB", "c": "RC"},
        ("a", "b", "OQ", first),
        ("b", "c", "QR", second),
        driver="a",
    )


def gripper():
    """A gear drives a pinion that lies between two racks."""
    slanted = {"O": 0, "A": 5, "Q": 50, "B": 53 + 4j, "C": 70, "D": 70 + 30j}
    slanted |= {"E": 70 + 9j, "F": 70 - 9j, "G": 30, "H": 30 + 30j}
    slanted |= {"I": 30 - 5j, "J": 30 + 7j}
    return geared(
        {name: 1j + at * cmath.rect(1, 0.4) for name, at in slanted.items()},
        {"ground": "OQCDGH", "a": "OA", "b": "QB", "right": "EF", "left": "IJ"},
        ("a", "b", "OQ", (21, 14), ("pressure_angle", math.radians(25))),
        driver="a",
        sliders=[
            Slider(point="E", on="ground", along=("C", "D"), link="right"),
            Slider(point="I", on="ground", along=("G", "H"), link="left"),
        ],
        rolls=[
            Roll(link="b", centre="Q", on="right", along=("E", "F")),
            Roll(link="b", centre="Q", on="left", along=("I", "J")),
        ],
    )


def lobed(radius=30, lobes=2, rise=2):
    angles = np.linspace(0, math.tau, 48, endpoint=False)
    points = (radius + rise * np.sin(lobes * angles)) * np.exp(1j * angles)
    return [tuple(each) for each in as_xy(points).tolist()]


def lifted(height, curve, **follower):
    """A cam turns under a follower that slides on the y axis."""
    return Mechanism(
        points={"O": (0, 0), "G": (0, 90), "A": (6, 5)}
        | {"F": (0, height), "E": (20, height)},
        links={"ground": ["O", "G"], "cam": ["A", "O"], "rod": ["F", "E"]},
        sliders=[Slider(point="F", on="ground", along=("O", "G"), link="rod")],
        curves={"lobe": Curve(link="cam", **curve)},
        followers=[Follower("lobe", **follower)],
        driver=Driver(link="cam"),
    )


def guided(curve, roller=0.0):
    """A crank pushes the end of a rod along a fixed curve."""
    return Mechanism(
        points={"O": (0, 0), "A": (0, 10), "F": (60, 5 + roller)},
        links={"ground": ["O"], "crank": ["O", "A"], "rod": ["A", "F"]},
        curves={"way": Curve(link="ground", **curve)},
        followers=[Follower("way", point="F", roller=roller)],
        driver=Driver(link="crank"),
    )


SPLINE = {"through": lobed(), "closed": True}
CLOCKWISE = {"through": lobed()[::-1], "closed": True}
BEND = {"through": [(30, 0), (45, 4), (60, 5), (75, 3), (90, -2)]}


def quietly(mechanism, **options):
    with without_notes():
        return profiles_of(mechanism, **options)


def notes_of(mechanism, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        profiles_of(mechanism, **options)
    return " ".join(str(each.message) for each in caught)


def frames(mechanism, link, inputs):
    if link == "ground":
        return 0j * inputs, 1 + 0j * inputs
    motion = solve(mechanism, inputs, order=0)
    origins = as_complex(motion.position(mechanism.links[link][0]))
    return origins, np.exp(1j * motion.angle(link))


def material(profile):
    if profile.is_cut:
        return profile.region.envelope.buffer(50).difference(profile.region)
    return profile.region


def gaps(mechanism, first, second, steps=23):
    """Over the travel: the distance between two profiles, or minus their overlap."""
    travel = travel_of(mechanism, None)
    # Steps of the golden ratio never fall in time with the teeth.
    shares = np.append(np.arange(steps) * 0.618034 % 1, 1)
    inputs = travel.low + shares * (travel.high - travel.low)
    origins, axes = frames(mechanism, first.link, inputs)
    others, turns = frames(mechanism, second.link, inputs)
    fixed, moving = material(first), material(second)
    shapely.prepare(fixed)
    found = []
    for shift, turn in zip((others - origins) / axes, turns / axes, strict=True):
        moved = shapely.transform(
            moving, lambda xy, a=shift, b=turn: as_xy(a + b * as_complex(xy))
        )
        if fixed.intersects(moved):
            pieces = shapely.get_parts(fixed.intersection(moved))
            pieces = pieces[shapely.area(pieces) > 0]
            # A thin lens is three times as thick as its area over its perimeter.
            depths = 3 * shapely.area(pieces) / shapely.length(pieces)
            found.append(-depths.max(initial=0))
        else:
            found.append(shapely.shortest_line(fixed, moved).length)
    return np.array(found)


TOOTHED = {
    "rack-wiper": lambda: load("rack-wiper"),
    "sun-and-planet": lambda: load("sun-and-planet"),
    "cardan-gears": lambda: load("cardan-gears"),
    "four-stroke": lambda: load("four-stroke"),
    "odd counts": lambda: pair(19, 23),
    "undercut": lambda: pair(12, 31),
    "old angle": lambda: pair(40, 17, degrees=14.5),
    "steep": lambda: pair(13, 15, degrees=35),
    "ratio": lambda: pair(1, 1.5, distance=50),
    "ring": lambda: pair(13, 41, INTERNAL),
    "tight ring": lambda: pair(30, 24, INTERNAL),
    "planet": lambda: planetary(15, 13, 33),
    "three planets": lambda: planetary(18, 15, 10, 130, 250),
    "idler": lambda: three_shafts((22, 18), (18, 27), 36 + 67j),
    "compound": lambda: three_shafts((14, 26), (15, 20), 35 + 40j),
    "two racks": gripper,
}


@pytest.mark.parametrize("name", TOOTHED)
def test_teeth_keep_half_the_backlash_on_each_flank(name):
    mechanism = TOOTHED[name]()
    backlash = 0.05 * min(each.module for each in quietly(mechanism))
    profiles = quietly(mechanism, backlash=backlash)
    assert len(profiles.pairs) == len(mechanism.gears) + len(mechanism.rolls)
    assert all(each.region.is_valid for each in profiles)
    angle = mechanism.gears[0].pressure_angle if mechanism.gears else math.radians(20)
    for first, second in profiles.pairs:
        found = gaps(mechanism, profiles[first], profiles[second], steps=9)
        assert found == pytest.approx(backlash / 2 * math.cos(angle), rel=0.03)


TOUCHING = {
    "rolling-wheel": (lambda: load("rolling-wheel"), "wheel track"),
    "eccentric-cam": (lambda: load("eccentric-cam"), "cam roller"),
    "knife": (lambda: lifted(30, SPLINE, point="F"), "cam knife"),
    "roller": (lambda: lifted(36, CLOCKWISE, point="F", roller=6), "cam roller"),
    "inside": (lambda: lifted(24, SPLINE, point="F", roller=6), "hollow roller"),
    "face": (lambda: lifted(31, SPLINE, face=("F", "E")), "cam face"),
    "face turned": (lambda: lifted(31, CLOCKWISE, face=("E", "F")), "cam face"),
    "slot": (lambda: guided(BEND, roller=4), "slot roller"),
}


@pytest.mark.parametrize("name", TOUCHING)
def test_followers_and_wheels_touch_all_the_way(name):
    make, kinds = TOUCHING[name]
    mechanism = make()
    profiles = quietly(mechanism)
    assert [each.kind for each in profiles] == kinds.split()
    assert profiles.levels == [list(profiles.by_name)]
    assert abs(gaps(mechanism, *profiles)).max() < 2e-5 * mechanism.size
