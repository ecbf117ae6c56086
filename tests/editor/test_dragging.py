"""A dragged point follows the hand, and nothing else changes without a word."""

import math

import pytest
from desk import Desk


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def take_another_stance(desk):
    for name, at in desk.session.stance.inputs(desk.draft).items():
        is_angle = desk.draft.drivers[name].rotary
        value = math.degrees(at) + 20 if is_angle else 1.04 * at
        desk.send("pose", driver=name, value=value)
    assert not desk.session.stance.is_sketch


@pytest.mark.parametrize("is_posed", [False, True])
@pytest.mark.parametrize(
    ("name", "points"),
    [
        ("crank-rocker", "ABC"),
        ("jansen", "ADE"),
        ("hart-inversor", "D"),
        ("five-bar-plotter", "AB"),
        ("excavator", "DF"),
    ],
)
def test_a_point_follows_the_hand(name, points, is_posed):
    desk = Desk(name)
    if is_posed:
        take_another_stance(desk)
    for point in points:
        before = desk.draft.keys["points"]
        to = desk.shown[point] + (12 + 9j) * desk.pixel
        desk.move(point, to, passing=True)
        passing = desk.shown
        desk.move(point, to)
        assert desk.shown == pytest.approx(passing, abs=1e-6)
        assert abs(desk.shown[point] - to) < 2 * desk.pixel
        after = desk.draft.keys["points"]
        for other in before.keys() - {point}:
            assert after[other] == before[other] or other in desk.said
        desk.send("undo")


def test_a_point_that_cannot_follow_says_so():
    desk = Desk("quick-return")
    desk.move("T", desk.shown["T"] + 30 * desk.pixel)
    assert "keep T from going there" in desk.said


def test_a_drag_changes_parameters_and_keeps_expressions():
    desk = Desk("horst-link")
    before, to = desk.draft.keys, desk.shown["O"] + 2j
    desk.move("O", to)
    assert "O follows the parameters" in desk.said
    assert desk.draft.keys["points"] == before["points"]
    assert desk.draft.keys["parameters"] != before["parameters"]
    assert abs(desk.shown["O"] - to) < desk.pixel


def test_a_drag_comes_back_from_where_nothing_closes():
    desk = Desk("crank-rocker", drawn=True)
    before, pivot = desk.shown, desk.draft.fixed[1]
    for is_passing in (True, False):
        desk.move(pivot, 9 * before[pivot], passing=is_passing)
        assert not desk.draft.working
        desk.move(pivot, before[pivot], passing=is_passing)
        assert desk.shown == pytest.approx(before)


def test_a_far_pivot_keeps_the_assembly():
    desk = Desk("crank-rocker")

    def side():
        b, c, d = (desk.shown[point] for point in "BCD")
        return ((c - b) / (d - b)).imag > 0

    before, (b, d) = side(), (desk.shown[point] for point in "BD")
    # The old sketch lies nearest to the other assembly, once D is across from B.
    desk.move("D", b - (d - b))
    assert desk.draft.working
    assert side() == before


def test_a_joint_that_is_drawn_in_the_other_assembly_says_so():
    desk = Desk("crank-rocker")
    b, c, d = (desk.shown[point] for point in "BCD")
    mirrored = b + ((c - b) / (d - b)).conjugate() * (d - b)
    desk.move("C", mirrored)
    assert abs(desk.shown["C"] - mirrored) < desk.pixel
    assert "in another way" in desk.said
