"""The parts serve the working range."""

import math
from dataclasses import replace
from pathlib import Path

import pytest

from geomlink import GeomlinkWarning, cut_parts, load

MACHINES = Path(__file__).parents[1] / "data" / "machines-2"


def test_the_stops_rule_unless_a_range_is_given():
    free = load("slider-crank")
    stops = (1.5, 2.5)
    stopped = replace(free, driver=replace(free.driver, range=stops))
    whole = cut_parts(free)
    short = cut_parts(stopped)
    assert short.areas != pytest.approx(whole.areas, rel=1e-3)
    assert short.areas == pytest.approx(cut_parts(free, within=stops).areas)
    with pytest.warns(GeomlinkWarning, match="beyond the stops"):
        overridden = cut_parts(stopped, within=(3, 3 + math.tau))
    assert overridden.areas == pytest.approx(whole.areas)


def test_a_turning_crank_has_its_usual_angles():
    kit = cut_parts(load("jansen"))
    assert all(0 <= clash.input < math.tau for clash in kit.collisions + kit.sweeps)


def test_each_cylinder_has_its_level():
    with pytest.warns(GeomlinkWarning, match="motion from 0 s to 8 s"):
        kit = cut_parts(load(MACHINES / "excavator.toml"), width=0.2)
    assert kit.pins["C"].links == ("ground", "the driver boom")
    assert kit.levels["the driver stick"] != kit.levels["stick"]
