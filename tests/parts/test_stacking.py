"""The order of stacking, over the whole motion and over a part of it."""

from itertools import combinations

import numpy as np
import pytest
import shapely
from zoo import build, four_bar, named

import geomlink

LIFT = build(
    {"O": 0, "Q": 80j, "R": 160j, "A": 180 + 60j, "B": 180 + 140j}
    | {"C": 120 + 120j, "D": 120 + 200j},
    {"ground": "OQR", "lower": "OA", "front": "AB"}
    | {"middle": "QBC", "back": "CD", "upper": "RD"},
    "lower",
    trace=["B"],
)


def assert_no_clash(kit, inputs):
    mechanism, levels = kit.mechanism, kit.levels
    motion = geomlink.solve(mechanism, inputs)
    hulls = {}
    for link, members in mechanism.links.items():
        pins = [motion.position(point) for point in members if point in kit.pins]
        hulls[link] = shapely.convex_hull(shapely.multipoints(np.stack(pins, axis=1)))
    for a, b in combinations(hulls, 2):
        if levels[a] == levels[b]:
            assert shapely.distance(hulls[a], hulls[b]).min() >= kit.width

    for point, pin in kit.pins.items():
        low, *_, high = sorted(levels[link] for link in pin.links)
        assert pin.length == high - low + 1 == pin.spacers + len(pin.links)
        if point not in mechanism.points:
            continue
        path = shapely.points(motion.position(point))
        for link in hulls.keys() - pin.links:
            if low <= levels[link] <= high:
                assert shapely.distance(hulls[link], path).min() > kit.width / 2


@pytest.mark.parametrize(
    "name", ["hoeken", "jansen", "drag-link", "klann", "slider-crank", "watt-2"]
)
def test_the_stacking_has_no_clash(name):
    mechanism = geomlink.load(name)
    assert_no_clash(geomlink.cut_parts(mechanism), geomlink.spread(mechanism, 997))


def test_a_crank_rocker_takes_three_levels():
    assert max(geomlink.cut_parts(four_bar(30, 80, 70, 90)).levels.values()) == 2


@pytest.mark.parametrize("ends", ["-20:40", "40:-20", "340:400"])
def test_a_lift_takes_two_levels_in_its_working_range(run, ends):
    geomlink.save(LIFT, "lift.toml")
    found = run(f"parts lift.toml --width 14 --hole 5 --range={ends} --json").json
    levels = {part["name"]: part["level"] for part in found["parts"]}
    behind = dict.fromkeys(["ground", "front", "back"], 0)
    assert levels == behind | dict.fromkeys(["lower", "middle", "upper"], 1)


def test_a_lift_needs_a_remedy_for_a_full_turn(run):
    geomlink.save(LIFT, "lift.toml")
    for ends in ("", "--range 0:100000"):
        assert run(f"parts lift.toml --width 14 --hole 5 --json {ends}").json[
            "remedies"
        ]


@pytest.mark.parametrize(
    ("name", "within"),
    [("jansen", (-0.5, 1.0)), ("slotted-deck", None), ("stephenson-1", (1.0, 2.5))],
)
def test_a_range_is_stacked_without_a_clash(name, within):
    mechanism = named(name)
    within = within or (mechanism.sketch_input, 1.2 * mechanism.sketch_input)
    kit = geomlink.cut_parts(mechanism, within=within)
    assert_no_clash(kit, np.linspace(*within, 997))
    for clash in kit.collisions + kit.sweeps:
        assert within[0] <= clash.input <= within[1]


@pytest.mark.parametrize(
    ("name", "ends", "words"),
    [
        ("boom", "0.8:9", "outside the limits of travel"),
        ("tangent", "0.0001:90", "P runs to infinity"),
        ("double-rocker", "60:420", "leaves its limits of travel"),
        ("hoeken", "30", "--range"),
    ],
)
def test_a_range_that_cannot_be_run_through_is_refused(run, name, ends, words):
    geomlink.save(named(name), "m.toml")
    assert words in run(f"parts m.toml --range {ends}", code=2).err
