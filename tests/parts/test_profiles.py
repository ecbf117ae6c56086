"""Teeth are involutes, and profiles that the kernel moves touch but never overlap."""

import cmath
import math
import warnings
from dataclasses import replace

import numpy as np
import pytest
import shapely

from geomlink import (
    Curve,
    Driver,
    Follower,
    Gears,
    InputError,
    Mechanism,
    NoSolutionError,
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
    """With a fixed ring, and planets at these angles, 30 from the middle."""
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
ARCH = {"through": lobed()[4:20]}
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
        return profile.region.envelope.buffer(50, join_style="mitre").difference(
            profile.region
        )
    return profile.region


def gaps(mechanism, first, second, steps=11):
    """Over the travel: the distance between two profiles, or minus their overlap."""
    first, second = sorted((first, second), key=lambda each: material(each).area)
    travel = travel_of(mechanism, None)
    # Steps of the golden ratio never fall in time with the teeth.
    shares = np.append(np.arange(steps) * 0.618034 % 1, 1)
    inputs = travel.low + shares * (travel.high - travel.low)
    origins, axes = frames(mechanism, first.link, inputs)
    others, turns = frames(mechanism, second.link, inputs)
    fixed, moving = material(first), material(second)
    shapely.prepare(fixed)
    near = fixed.envelope.buffer(0.01 * mechanism.size).bounds
    found = []
    for shift, turn in zip((others - origins) / axes, turns / axes, strict=True):
        moved = shapely.transform(
            moving, lambda xy, a=shift, b=turn: as_xy(a + b * as_complex(xy))
        )
        moved = shapely.clip_by_rect(moved, *near)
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
        found = gaps(mechanism, profiles[first], profiles[second], steps=5)
        assert found == pytest.approx(backlash / 2 * math.cos(angle), rel=0.03)


TOUCHING = {
    "rolling-wheel": (lambda: load("rolling-wheel"), "wheel track"),
    "eccentric-cam": (lambda: load("eccentric-cam"), "cam roller"),
    "knife": (lambda: lifted(30, SPLINE, point="F"), "cam knife"),
    "roller": (lambda: lifted(36, CLOCKWISE, point="F", roller=6), "cam roller"),
    "inside": (lambda: lifted(24, SPLINE, point="F", roller=6), "hollow roller"),
    "face": (lambda: lifted(31, SPLINE, face=("F", "E")), "cam face"),
    "face turned": (lambda: lifted(31, CLOCKWISE, face=("E", "F")), "cam face"),
    "open face": (lambda: lifted(30, ARCH, face=("F", "E")), "cam face"),
    "moving slot": (lambda: lifted(35, ARCH, point="F", roller=5), "slot roller"),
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


def polar(profile, centre=0j):
    """The radii and angles of an outline, with chords for its arcs."""
    points = as_complex(shapely.get_coordinates(profile.region)) - centre
    return abs(points), np.angle(points)


@pytest.mark.parametrize(("count", "degrees"), [(12, 20), (35, 14.5), (20, 25)])
def test_flanks_are_involutes_of_the_base_circle(count, degrees):
    gear = quietly(pair(count, 40, degrees=degrees))["a gear"]
    assert (gear.teeth, gear.module) == (count, pytest.approx(2))
    radii, angles = polar(gear)
    assert (radii.min(), radii.max()) == pytest.approx((count - 2.5, count + 2))
    on_flank = (radii > count - 0.3) & (radii < count + 1.99)
    rising = np.gradient(radii)[on_flank] > 0
    base = count * math.cos(math.radians(degrees))
    leans = np.arccos(base / radii[on_flank])
    # Wound back on the base circle, all like flanks start whole pitches apart.
    starts = angles[on_flank] - np.where(rising, 1, -1) * (np.tan(leans) - leans)
    for side in starts[rising], starts[~rising]:
        assert len(side) > 3 * count
        errors = np.angle(np.exp(1j * count * (side - side[0]))) / count * base
        assert abs(errors).max() < 2e-4 * gear.module


@pytest.mark.parametrize("backlash", [0, 0.3])
def test_each_tooth_gives_up_half_of_the_backlash(backlash):
    thickness = math.pi - backlash / 2
    for profile in quietly(planetary(18, 12, 10), backlash=backlash):
        radius = profile.teeth * profile.module / 2
        circle = shapely.Point(0, 0).buffer(radius, quad_segs=256).exterior
        on_teeth = circle.intersection(material(profile)).length / profile.teeth
        assert on_teeth == pytest.approx(thickness, abs=1e-3)
    rack = quietly(load("rack-wiper"), backlash=backlash)["rack profile"]
    on_teeth = rack.region.intersection(shapely.LineString([(-999, 0), (999, 0)]))
    widths = shapely.length(shapely.get_parts(on_teeth))
    assert widths == pytest.approx([thickness] * rack.teeth)


def test_an_undercut_root_is_what_a_rack_cutter_leaves():
    """The cutter is the standard one: 1.25 deep, with corners of radius 0.38."""
    mechanism = pair(9, 30)
    assert "a gear (9) are undercut" in notes_of(mechanism)
    assert "undercut" in notes_of(pair(17, 30))
    assert not notes_of(pair(18, 30))
    gear = quietly(mechanism)["a gear"]
    slope = math.tan(math.radians(20))
    sharp = [
        (9 + 2 * depth, side * 2 * (math.pi / 4 + depth * slope))
        for depth, side in [(-1.25, -1), (3, -1), (3, 1), (-1.25, 1)]
    ]
    rounded = shapely.Polygon(sharp).buffer(-0.76).buffer(0.76)
    cutter = as_complex(shapely.get_coordinates(rounded))
    # A tooth points along x in the sketch, in which the link points at 3 + 4i.
    gap = cmath.rect(1, math.pi / 9 - cmath.phase(3 + 4j))
    turns = np.linspace(-1.1, 1.1, 221)[:, None]
    cuts = shapely.polygons(as_xy((cutter - 9j * turns) * np.exp(1j * turns) * gap))
    sector = gap * 20 * np.exp(1j * math.pi / 9 * np.array([-1, 1]))
    pitch = shapely.Polygon(as_xy([0, *sector]))
    blank = shapely.Point(0, 0).buffer(11, quad_segs=128).intersection(pitch)
    left = blank.difference(shapely.union_all(cuts))
    assert left.hausdorff_distance(gear.region.intersection(pitch)) < 2e-3


@pytest.mark.parametrize("counts", [(20, 24), (9, 40), (30, 31)])
def test_a_ring_clears_its_gear_through_a_whole_pitch(counts):
    free = pair(*counts, INTERNAL)
    start = free.sketch_input
    stops = (start, start + math.tau / counts[0])
    mechanism = replace(free, driver=Driver(link="a", range=stops))
    profiles = quietly(mechanism, backlash=0.01)
    assert gaps(mechanism, *profiles, steps=16).min() > 0


@pytest.mark.parametrize(
    ("given", "chosen"),
    [((1, 2), [18, 36]), ((2.5, 1), [45, 18]), ((5, 7), [20, 28]), ((8, 9), [8, 9])],
)
def test_a_ratio_gets_whole_counts(given, chosen):
    mechanism = pair(*given, distance=50)
    assert [each.teeth for each in quietly(mechanism)] == chosen
    is_said = f"{chosen[0]} on a and {chosen[1]} on b" in notes_of(mechanism)
    assert is_said == (list(given) != chosen)


def test_wheels_without_teeth_are_named():
    rough = pair(1, math.sqrt(2), distance=50)
    assert "without teeth" in notes_of(rough)
    assert abs(gaps(rough, *quietly(rough))).max() < 1e-3
    belted = load("geared-five-bar")
    assert "plain rims, 4 and 2 in across" in notes_of(belted)
    areas = [each.region.area for each in quietly(belted)]
    assert areas == pytest.approx([4 * math.pi, math.pi], rel=1e-4)


def test_an_idler_is_one_gear_and_a_compound_wheel_is_two():
    (level,) = quietly(TOOTHED["idler"]()).levels
    assert sorted(level) == ["a gear", "b gear", "c gear"]
    levels = quietly(TOOTHED["compound"]()).levels
    assert sorted(map(sorted, levels)) == [["a gear", "b gear"], ["b gear 2", "c gear"]]


def test_planets_need_the_sun_and_ring_to_divide_among_them():
    with pytest.raises(NoSolutionError, match=r"0\.33 of a pitch out"):
        profiles_of(planetary(20, 15, 0, 120, 240))
    # The fewest teeth without undercut would be 25 and 65, and 4 does not divide 90.
    profiles = quietly(planetary(1, 0.8, 0, 90, 180))
    assert (profiles["sun gear"].teeth + profiles["ground ring"].teeth) % 4 == 0
    assert profiles["sun gear"].teeth == 30


def test_a_rough_sketch_gets_the_play_that_it_needs():
    mechanism = planetary(18, 15, 10, 130, 250, places=2)
    assert "get a backlash of" in notes_of(mechanism)
    profiles = quietly(mechanism)
    for first, second in profiles.pairs:
        assert gaps(mechanism, profiles[first], profiles[second], steps=2).min() > 0


def test_mates_that_would_collide_get_another_level():
    mechanism = planetary(20, 20, 0, 45)
    assert "planetA gear and planetB gear would collide" in notes_of(mechanism)
    assert sorted(map(sorted, quietly(mechanism).levels)) == [
        ["ground ring", "planetA gear", "sun gear"],
        ["ground ring 2", "planetB gear", "sun gear 2"],
    ]
    assert sorted(map(sorted, quietly(gripper()).levels)) == [
        ["a gear", "b gear 2"],
        ["b gear", "left rack", "right rack"],
    ]


def test_a_rack_serves_the_range_that_is_asked_for():
    mechanism = load("rack-wiper")
    whole = quietly(mechanism)["rack profile"]
    assert quietly(mechanism, within=(0, 0.3))["rack profile"].teeth < whole.teeth


def test_a_pin_has_its_slot_to_itself():
    mechanism = guided(BEND)
    profiles = quietly(mechanism, pin=3)
    (slot,) = profiles
    assert slot.is_cut
    assert profiles.pins == [(slot.name, "F")]
    path = shapely.points(solve(mechanism, np.linspace(0, 6.3, 40)).position("F"))
    assert shapely.contains(slot.region, path).all()
    assert shapely.distance(slot.region.exterior, path) == pytest.approx(1.5, abs=1e-3)


def test_a_closed_groove_leaves_an_island():
    mechanism = Mechanism(
        points={"O": (0, 0), "A": (10, 0), "F": (0, 30)},
        links={"ground": ["O"], "crank": ["O", "A"], "rod": ["A", "F"]},
        curves={"way": Curve(link="ground", **SPLINE)},
        followers=[Follower("way", point="F")],
        driver=Driver(link="crank"),
    )
    assert "its middle falls out" in notes_of(mechanism)
    (slot,) = quietly(mechanism, pin=2)
    length = shapely.LinearRing(lobed()).length
    assert slot.region.area == pytest.approx(2 * length, rel=2e-3)


@pytest.mark.parametrize(
    ("make", "backlash", "error", "words"),
    [
        (lambda: pair(20, 30), -0.1, InputError, "`backlash`: expected"),
        (lambda: pair(20, 30), 1.1, InputError, "at most 1: half their module"),
        (lambda: pair(20, 30, degrees=0), 0, InputError, "from 10° to 35°, not 0°"),
        (lambda: pair(8, 8, degrees=10), 0, NoSolutionError, "never meet"),
    ],
)
def test_teeth_that_cannot_be_cut_are_refused(make, backlash, error, words):
    with pytest.raises(error, match=words):
        quietly(make(), backlash=backlash)


def test_a_cam_from_a_file_keeps_its_shape(tmp_path):
    (tmp_path / "lobe.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="99mm" height="99mm" '
        'viewBox="0 0 99 99"><ellipse rx="40" ry="30"/></svg>'
    )
    (tmp_path / "cam.toml").write_text(
        """
        format = 2
        points = { O = [0, 0], A = [6, 5], Q = [70, 40], F = [0, 36] }
        links = { ground = ["O", "Q"], cam = ["O", "A"], rocker = ["Q", "F"] }
        curves.lobe = { link = "cam", file = "lobe.svg" }
        followers = [{ curve = "lobe", point = "F", roller = 6 }]
        driver = { link = "cam" }
        """
    )
    mechanism = load(tmp_path / "cam.toml")
    cam, roller = quietly(mechanism)
    assert cam.region.area == pytest.approx(math.pi * 40 * 30, rel=1e-4)
    assert abs(gaps(mechanism, cam, roller)).max() < 2e-5 * mechanism.size
