"""Copies of a leg on one crankshaft."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

import geomlink
from geomlink import Force, InputError, Mass, Spring, Torque, load, solve, walker

pytestmark = pytest.mark.filterwarnings("ignore::geomlink.GeomlinkWarning")

INPUTS = np.linspace(0.1, 6.2, 11)
THIRD = math.tau / 3


def reopened(mechanism):
    return geomlink.loads(geomlink.dumps(mechanism))


def place(mechanism, point, inputs):
    """From the crank's axis."""
    motion = solve(mechanism, inputs, order=0)
    return (motion.position(point) - motion.position("O")) @ [1, 1j]


def effort(mechanism, inputs):
    return geomlink.forces(mechanism, inputs).effort


@pytest.mark.parametrize(
    ("leg", "point"),
    [
        (load("jansen"), "F"),
        (load("jansen").with_lengths({"A-B": 52, "O-A": 14}), "F"),
        (geomlink.assemblies(load("klann"))[1], "F"),
        (load("slider-crank"), "P"),
        (geomlink.assembled(load("four-bar"), "crossed"), "P"),
    ],
)
def test_each_foot_has_the_path_or_its_mirror_image(leg, point):
    whole = reopened(walker(leg))
    feet = [name for name in whole.points if name.startswith(point)]
    for pair in range(3):
        inputs = INPUTS + pair * THIRD
        front, back = (place(whole, feet[2 * pair + n], INPUTS) for n in (0, 1))
        assert front == pytest.approx(place(leg, point, inputs), abs=1e-8)
        mirrored = -place(leg, point, math.pi - inputs).conjugate()
        assert back == pytest.approx(mirrored, abs=1e-8)


def test_legs_share_pins_and_pivots():
    whole = walker(load("jansen"))
    assert whole.links["ground"] == ("O", "Q1", "Q2")
    assert whole.links["crank"] == ("O", "A1", "A3", "A5")
    assert whole.links["upper4"] == ("A3", "B4")
    assert whole.length("A3", "B4") == pytest.approx(50)


def test_legs_are_kept_off_their_change_points():
    crossed = geomlink.assemblies(load("parallelogram"))[1]
    with pytest.warns(geomlink.GeomlinkWarning, match="7° further on"):
        whole = reopened(walker(crossed, legs=4, mirror=False))
    for number in range(4):
        wanted = place(crossed, "B", INPUTS + number * math.pi / 2)
        assert place(whole, f"B{number + 1}", INPUTS) == pytest.approx(wanted, abs=1e-7)


def test_the_effort_is_the_sum_of_the_legs():
    plain = load("hoeken")
    leg = replace(
        plain,
        parameters={"k": -0.1},
        gravity=(0, -9.81),
        masses={"coupler": Mass(2, centre=(30, 20), inertia=900)},
        loads=[
            Force("P", ("k^2 * P.x", "P.y / 9 + sin(input)"), during=(5, 2)),
            Force("B", (3, 4)),
            Torque("rocker", "rocker.angle / 500"),
        ],
        springs=[
            Spring(link="coupler", on="rocker", rate=0.3, free=1, torque=0.2),
            Spring(between=("O", "P"), rate=0.1, free=20),
        ],
    )
    phases = [INPUTS + n * THIRD for n in range(3)]
    wanted = sum(effort(leg, at) - effort(leg, math.pi - at) for at in phases)
    assert effort(reopened(walker(leg)), INPUTS) == pytest.approx(wanted, abs=1e-8)


def test_the_shaft_has_a_crank_for_each_throw():
    leg = replace(load("jansen"), masses={"crank": Mass(2, centre=(5, 0), inertia=7)})
    shaft = walker(leg).masses["crank"]
    assert (shaft.mass, *shaft.centre) == pytest.approx((6, 0, 0))
    assert shaft.inertia == pytest.approx(3 * (7 + 2 * 5**2))


def test_a_flat_four_fires_every_half_turn():
    single = load("four-stroke")
    engine = reopened(walker(single, legs=4, boxer=True))
    assert place(engine, "B2", INPUTS) == pytest.approx(-place(engine, "B1", INPUTS))
    wanted = sum(effort(single, INPUTS + n * math.pi) for n in range(4))
    assert effort(engine, INPUTS) == pytest.approx(wanted)


def test_a_cam_is_copied_at_its_phase():
    leg = geomlink.synth_cam(
        [geomlink.Move(2, to=10), geomlink.Move(math.tau, to=0)], base=40, roller=5
    ).solutions[0]
    whole = walker(leg.mechanism, legs=3, mirror=False)
    wanted = solve(leg.mechanism, INPUTS + THIRD).position("F")
    assert solve(whole, INPUTS).position(whole.trace[1]) == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("leg", "legs", "words"),
    [
        (load("jansen"), 5, "come in pairs"),
        (load("jansen"), 0, "legs"),
        (load("jansen"), 1000, "over the limit"),
        (load("double-rocker"), 2, "left only rocks"),
        (load("boom"), 2, "cylinder"),
        (load("excavator"), 2, "boom, stick and bucket"),
        (load("over-centre-latch"), 2, "lever has stops"),
        (replace(load("jansen"), loads=[Force("F", ("F.rho", 0))]), 2, "'F.rho'"),
    ],
)
def test_what_cannot_be_copied_is_named(leg, legs, words):
    with pytest.raises(InputError, match=words):
        walker(leg, legs=legs)


def test_the_command(run):
    legs = json.loads(run("walker jansen --legs 4 -o four.toml --json").out)["legs"]
    whole = load("four.toml")
    for leg in legs:
        inputs = math.radians(leg["phase"]) + leg["sense"] * INPUTS
        wanted = place(load("jansen"), "F", inputs).imag
        assert place(whole, leg["points"]["F"], INPUTS).imag == pytest.approx(wanted)
    assert [leg["side"] for leg in legs] == ["original", "mirrored"] * 2
