"""Each edit, from nothing and on templates, as the saved file shows it."""

import cmath
import math

import pytest
from desk import Desk

import geomlink
from geomlink.editor.document.diagnosis import diagnosis_of


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def reopened(desk, value=None):
    """The pose of the saved file, at an input in degrees or millimetres."""
    assert isinstance(desk.saved(), geomlink.Mechanism)
    other = Desk(desk.document.path)
    other.send("pose", value=value)
    return other.shown


def four_bar():
    desk = Desk("new.toml", drawn=True)
    desk.edit("pivot", 0j)
    desk.edit("pivot", 100 + 0j)
    desk.edit("link", "O", 30j)
    desk.edit("link", "A", 100 + 70j)
    desk.edit("link", "B", "Q")
    return desk


def marks(desk):
    desk.send("save")
    return diagnosis_of(Desk(desk.document.path).draft).marks


def test_a_slider_crank_from_nothing():
    desk = Desk("new.toml", drawn=True)
    desk.edit("pivot", 0j)
    desk.edit("link", "O", 30j)
    desk.edit("link", "A", 40 + 0j)
    desk.edit("slider", "B", 100 + 0j)
    desk.edit("motor", "O")
    desk.length("A", "B", 90)
    x = 30 * math.cos(math.pi / 6) + math.sqrt(90**2 - 15**2)
    assert reopened(desk, 30)["B"] == pytest.approx(x)


def test_a_geared_five_bar_from_nothing():
    desk = Desk("new.toml", drawn=True)
    desk.edit("pivot", 0j)
    desk.edit("pivot", 90 + 0j)
    for ends in [("O", 20j), ("Q", 90 + 20j), ("A", 45 + 90j), ("B", "C")]:
        desk.edit("link", *ends)
    desk.edit("gears", "O", "Q")
    desk.edit("value", place=["gears", 0, "teeth", 1], value="60")
    desk.edit("motor", "O")
    pose = reopened(desk, 90 + 60)
    assert pose["B"] == pytest.approx(90 + cmath.rect(20, math.radians(90 - 20)))
    assert abs(pose["C"] - pose["B"]) == pytest.approx(abs(45 + 70j))


def test_a_boom_from_nothing():
    desk = Desk("new.toml", drawn=True)
    desk.edit("pivot", 0j)
    desk.edit("link", "O", 100 + 0j)
    desk.edit("cylinder", -30j, ("bar1", 40 + 0j))
    desk.edit("stops", place=["driver"])
    assert desk.draft.keys["driver"]["range"] == [40, 60]
    rise = math.asin((58**2 - 30**2 - 40**2) / (2 * 30 * 40))
    assert reopened(desk, 58)["A"] == pytest.approx(cmath.rect(100, rise))


def test_a_block_slides_on_a_moving_link():
    desk = Desk("new.toml", drawn=True)
    desk.edit("pivot", 0j)
    desk.edit("pivot", -60j)
    desk.edit("link", "O", 20j)
    desk.edit("link", "Q", 50j)
    desk.edit("slider", "A", ("bar2", 30j))
    desk.edit("motor", "O")
    lever = 110 * (20 + 60j) / abs(20 + 60j)
    assert reopened(desk, 0)["B"] == pytest.approx(-60j + lever)


def test_a_plate_a_spring_and_a_load():
    desk = four_bar()
    desk.edit("motor", "O")
    desk.edit("link", "A", "B", 40 + 90j)
    desk.edit("spring", "B", 130 + 110j)
    desk.edit("load", "C", 40 + 0j)
    saved = desk.saved()
    assert tuple(saved.links["bar2"]) == ("A", "B", "C")
    assert saved.springs[0].free == 50
    assert tuple(saved.loads[0].force) == (0, -100)


def test_an_unfinished_linkage_is_saved_and_marked():
    desk = four_bar()
    bars = ["bar1", "bar2", "bar3"]
    assert marks(desk) == dict.fromkeys(bars, "free")
    assert diagnosis_of(desk.draft).cranks == ["bar1", "bar3"]
    desk.edit("link", "A", "Q")
    assert marks(desk) == dict.fromkeys([*bars, "bar4"], "locked")
    desk.send("undo")
    desk.edit("motor", "O")
    desk.edit("link", "B", 150 + 70j)
    assert marks(desk) == {"bar4": "free"}
    desk.edit("remove", place=["points", "C"])
    desk.length("A", "B", 300)
    found = marks(desk)
    assert found["bar2"] == found["bar3"] == "open"


def test_a_second_motor_is_added_only_where_there_is_freedom():
    desk = four_bar()
    desk.edit("motor", "O")
    desk.edit("motor", "Q")
    assert "instead of bar1" in desk.said
    assert desk.saved().driver.link == "bar3"
    desk.edit("remove", place=["links", "bar2"])
    desk.edit("motor", "O")
    assert list(desk.saved().drivers) == ["bar3", "bar1"]
    desk.edit("remove", place=["links", "bar3"])
    desk.edit("stops", place=["drivers", "bar1"])
    assert desk.saved().driver.range == pytest.approx((math.pi / 3, 2 * math.pi / 3))


def test_joining_closes_a_loop():
    desk = four_bar()
    desk.edit("remove", place=["links", "bar3"])
    desk.edit("joint", 90 + 60j)
    desk.edit("link", "Q", "C")
    desk.edit("motor", "O")
    assert not desk.draft.working
    desk.edit("join", point="C", onto="B")
    assert abs(reopened(desk, 0)["B"] - 100) == pytest.approx(70)


def test_typed_coordinates_and_lengths_are_exact():
    desk = Desk("jansen")
    point = next(each for each in desk.draft.sketch if each not in desk.draft.fixed)
    y = round(desk.shown[point].imag + 0.4321, 4)
    desk.edit("coordinate", point=point, y=True, value=str(y).replace(".", ","))
    assert reopened(desk)[point].imag == pytest.approx(y, abs=1e-9)
    desk = four_bar()
    desk.length("O", "Q", 95.5)
    desk.length("O", "A", 25)
    assert desk.shown["Q"] == 95.5
    assert desk.shown["A"] == pytest.approx(25j)


@pytest.mark.parametrize("name", ["peaucellier", "hoeken", "landing-gear", "jansen"])
def test_a_new_point_lies_where_a_rough_link_was_clicked(name):
    desk = Desk(name)
    before = desk.shown
    for link in desk.draft.moving_links:
        at = before[desk.draft.outline.links[link][0]] + 0.1j * desk.draft.size
        desk.edit("trace", (link, at))
        after = dict(desk.shown)
        assert abs(after.pop(desk.draft.outline.trace[-1]) - at) < desk.pixel
        assert after == pytest.approx(before, abs=1e-6)
        desk.send("undo")


@pytest.mark.parametrize("name", ["toggle-clamp", "horst-link", "excavator", "hatch"])
def test_plain_numbers_and_new_names_move_nothing(name):
    desk = Desk(name)
    before = desk.shown
    for point in list(before)[-5:]:
        desk.edit("plain", point=point)
        desk.edit("rename", place=["points", point], value=f"{point} ü")
    for link in desk.draft.moving_links[:3]:
        desk.edit("rename", place=["links", link], value=f"{link}-2")
    after = {point.split()[0]: at for point, at in reopened(desk).items()}
    assert after == pytest.approx(before, abs=1e-6)


def test_a_measure_follows_its_point(tmp_path):
    desk = four_bar()
    desk.edit("motor", "O")
    desk.edit("trace", 40 + 70j)
    text = desk.document.text + '[measures]\nlift = "P.y"\nup = "2 * lift"\nx = "B.x"\n'
    (tmp_path / "measured.toml").write_text(text)
    desk = Desk("measured.toml")
    desk.edit("rename", place=["points", "P"], value="tip")
    assert desk.draft.keys["measures"]["lift"] == "tip.y"
    desk.edit("remove", place=["points", "tip"])
    assert "measures.lift" in desk.said
    assert list(desk.saved().measures) == ["x"]


@pytest.mark.parametrize(
    ("kind", "rest", "cause"),
    [
        ("length", {"from": "A", "to": "B", "value": "-1"}, "greater than zero"),
        ("rename", {"place": ["points", "A"], "value": "B"}, "taken"),
        ("join", {"point": "A", "onto": "B"}, "both points of"),
        ("move", {"point": "A", "to": [1, "x"]}, "to"),
        ("stops", {"place": ["points", "A"]}, "only a driver"),
        ("link", {}, "two places"),
    ],
)
def test_a_bad_edit_names_its_cause(kind, rest, cause):
    assert cause in Desk("four-bar").refusal(kind, **rest)


def test_a_new_mass_is_shared_among_the_points_of_its_link(tmp_path):
    desk = Desk(tmp_path / "lever.toml")
    desk.edit("pivot", 0j)
    desk.edit("link", "O", 60 + 80j)
    desk.edit("motor", ("bar1", 30 + 40j))
    desk.edit("mass", link="bar1", value="2")
    assert desk.saved().masses["bar1"] == geomlink.Mass(2, centre=(50, 0), inertia=5000)
    desk.edit("mass", link="bar1", value="")
    assert not desk.saved().masses
