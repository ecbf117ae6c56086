"""Kits with built-up links, gears and cams, judged by their solids over the motion."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest
from builds import walker
from random_linkages import generator
from truth import assert_true
from zoo import named

import geomlink
from geomlink import cut_parts, load

pytestmark = pytest.mark.filterwarnings("ignore::geomlink.GeomlinkWarning")


@pytest.mark.parametrize("name", geomlink.templates())
def test_every_template_gives_a_true_kit(name):
    mechanism = load(name)
    kit = cut_parts(mechanism, thickness=mechanism.size / 50)
    assert_true(kit, steps=37)
    needs = {"eight-bar": ["stub shaft"], "stephenson-1": ["stub shaft"]}
    needs["whitworth"] = ["frame on both sides"]
    assert [remedy.kind for remedy in kit.remedies] == needs.get(name, [])
    has_profiles = any(part.kind != "bar" for part in kit.parts.values())
    assert has_profiles == bool(mechanism.gears or mechanism.rolls or mechanism.curves)


def test_the_judge_sees_a_wrong_level():
    kit = cut_parts(load("stephenson-1"), thickness=3)
    levels = dict(kit.levels)
    levels["coupler"], levels["crank 2"] = levels["crank 2"], levels["coupler"]
    with pytest.raises(AssertionError):
        assert_true(replace(kit, levels=levels))


def test_six_legs_get_a_built_up_crankshaft():
    kit = cut_parts(walker(6), thickness=3)
    (remedy,) = kit.remedies
    assert (remedy.kind, remedy.link, len(remedy.parts)) == ("stub shaft", "crank", 6)
    assert_true(kit, steps=19)


def test_a_slot_through_a_pivot_gets_a_plate_of_its_own():
    with pytest.warns(geomlink.GeomlinkWarning, match="hole C and the slot of B"):
        kit = cut_parts(named("slotted-deck"), thickness=3)
    assert "deck" in {remedy.link for remedy in kit.remedies}
    assert_true(kit)


def random_linkage(seed):
    return generator.grow(generator.plan_of(seed)).mechanism()


def test_a_link_is_bent_where_its_own_pins_cannot_hold_it():
    kit = cut_parts(random_linkage(3), thickness=1)
    assert "bent link" in {remedy.kind for remedy in kit.remedies}
    assert_true(kit)


def test_a_remedy_is_told_in_each_form(run):
    assert "crank is built up on stub shafts" in run("parts stephenson-1 -o a.csv").out
    rows = list(csv.reader(Path("a.csv").read_text().splitlines()))
    assert rows[-1][:2] == ["stub shaft", "crank"] and rows[-2][0] == "fixed"
    found = run("parts stephenson-1 --json").json
    (remedy,) = found["remedies"]
    assert remedy["parts"] == ["crank", "crank 2"]
    fixed = {pin["name"]: pin["fixed"] for pin in found["pins"] if pin["fixed"]}
    assert fixed == dict.fromkeys(remedy["pins"], remedy["parts"])


@pytest.mark.parametrize("name", ["stephenson-1", "rack-wiper"])
def test_a_links_mass_is_that_of_all_its_parts(name):
    kit = cut_parts(load(name), thickness=3, density=1000)
    assert len(kit.parts) > len(kit.masses)
    for link, whole in kit.masses.items():
        own = [part.mass for part in kit.parts.values() if part.link == link]
        assert whole.mass == pytest.approx(sum(each.mass for each in own))
        centre = complex(*whole.centre)
        arms = [abs(complex(*each.centre) - centre) for each in own]
        inertia = sum(m.inertia + m.mass * r**2 for m, r in zip(own, arms, strict=True))
        assert whole.inertia == pytest.approx(inertia)


def test_backlash_thins_the_teeth(run):
    tight, loose = (
        {p["name"]: p for p in run(f"parts rack-wiper --json {flag}").json["parts"]}
        for flag in ("", "--backlash 0.2")
    )
    gear = tight["wiper gear"]
    assert gear["level"] == tight["rack profile"]["level"]
    # Each tooth gives up half the backlash, over about its height of 2.25 modules.
    lost = gear["teeth"] * 0.1 * 2.25 * gear["module"]
    assert gear["area"] - loose["wiper gear"]["area"] == pytest.approx(lost, rel=0.15)


def test_a_wheel_too_small_for_its_hole_is_left_out_and_named(run):
    assert "roller is too small" in run("parts eccentric-cam --width 30 --hole 20").err


def test_solids_are_written_stacked_or_flat(run):
    run("parts whitworth --thickness 3 --clearance 0.2 -o a.stl -o a.3mf -o a.dxf")
    assert all(Path(f"a.{suffix}").stat().st_size for suffix in ("stl", "3mf", "dxf"))
    kit = cut_parts(load("whitworth"), thickness=3)
    solids = geomlink.draw_parts(kit, flat=True).solids
    assert {solid.name for solid in solids} > set(kit.parts)
    assert {prism.bottom for solid in solids for prism in solid.prisms} == {0}


@pytest.mark.parametrize("asked", ["-o a.step", "--flat"])
def test_solids_need_a_thickness(run, asked):
    assert "give --thickness" in run(f"parts missing.toml {asked}", code=2).err
