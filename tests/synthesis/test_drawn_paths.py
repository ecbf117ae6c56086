"""Targets of a path synthesis that are drawn in an SVG or a DXF."""

import warnings

import ezdxf
import numpy as np
import pytest

import geomlink
from geomlink.synthesis.path.goal import read_goal

PAGE = 'width="200mm" height="100mm" viewBox="0 0 400 200"'
TRIANGLE = '<polygon points="0,0 80,0 0,60"/>'


@pytest.fixture
def svg(tmp_path):
    def write(body, page=PAGE, head=""):
        path = tmp_path / "wanted.svg"
        spaces = 'xmlns="http://www.w3.org/2000/svg"'
        path.write_text(f"{head}<svg {spaces} {page}>{body}</svg>")
        return path

    return write


def read(path, units=None, closed=True):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        goal = read_goal(path, units, closed=closed, rotary=True, usual_units="mm")
    return goal, " ".join(str(each.message) for each in notes)


def has(goal, *corners):
    return all(abs(goal.points - corner).min() < 1e-9 for corner in corners)


def test_corners_are_kept_and_steps_are_even(svg):
    goal, notes = read(svg(f'<g transform="translate(20 40)">{TRIANGLE}</g>'))
    assert has(goal, 10 - 20j, 50 - 20j, 10 - 50j)
    assert abs(goal.points - np.roll(goal.points, 1)) == pytest.approx(0.6, rel=0.01)
    assert goal.closed
    assert not notes


def test_a_circle_in_other_units(svg):
    goal, _ = read(svg('<circle r="50.8"/>'), "in")
    assert abs(goal.points) == pytest.approx(np.ones(200), abs=1e-6)
    assert goal.units == "in"


def test_pixels_are_taken_as_units(svg):
    goal, notes = read(svg(TRIANGLE, 'width="90px" height="90px"'), "cm")
    assert has(goal, 80, -60j)
    assert "taken as cm" in notes


def test_a_cusp_is_a_corner(svg):
    goal, _ = read(svg('<path d="M0 0C80 60 0 60 80 0Z"/>'))
    assert has(goal, 20 - 22.5j)


@pytest.mark.parametrize(
    "other",
    [
        '<rect width="100%" height="100%" fill="white"/>',
        '<path d="M-9-9h400v200H-9z" fill="none"/><rect width="99" height="99"/>',
        '<g style="display:none"><circle r="5"/></g>',
        '<style>.st0{display:none;}</style><g class="st0"><circle r="5"/></g>',
        '<circle r="5" opacity="0"/>',
        '<clipPath id="a"><circle r="5"/></clipPath><text>Heart</text>',
    ],
)
def test_what_is_not_the_curve_is_left_out(svg, other):
    goal, notes = read(svg(other + TRIANGLE))
    assert goal.points == pytest.approx(read(svg(TRIANGLE))[0].points)
    assert ("background" in notes) == ("fill" in other)


def test_a_rectangle_alone_is_the_curve(svg):
    assert has(read(svg('<rect width="80" height="40"/>'))[0], 0, 40, 40 - 20j, -20j)


def test_closed_follows_the_drawing(svg):
    goal, notes = read(svg('<path d="M0 0H80V60H0V1"/>'))
    assert not goal.closed
    assert goal.points[[0, -1]] == pytest.approx([0, -0.5j])
    assert "0.5 mm apart" in notes
    assert not read(svg(TRIANGLE), closed=False)[0].closed


@pytest.mark.parametrize(("code", "scale"), [(1, 25.4), (0, 1)])
def test_lines_and_an_arc_in_any_order(tmp_path, code, scale):
    document = ezdxf.new(units=code)
    space = document.modelspace()
    space.add_line((-1, 0), (0, -2))
    space.add_arc((0, 0), 1, 0, 180)
    space.add_line((1, 0), (0, -2))
    document.saveas(tmp_path / "cone.dxf")
    goal, notes = read(tmp_path / "cone.dxf")
    assert has(goal, -scale, scale, -2j * scale)
    assert abs(goal.points[goal.points.imag > 0]) == pytest.approx(scale)
    assert goal.closed
    assert ("taken as mm" in notes) == (code == 0)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ('<path d="M0 0H40M0 30H40"/>', "it has 2 curves"),
        ("<text>Heart</text>", "no curve"),
        ('<polyline points="5,5 5,5 5,5"/>', "no curve"),
        ('<path d="M0 0H40', "not a readable SVG"),
        ('<g id="a"><use href="#a"/></g>', "nesting"),
        pytest.param(
            f'<path id="a" d="M{"1 2 " * 3000}"/>' + '<use href="#a"/>' * 3000,
            "uses expanded",
            id="a long path used often",
        ),
    ],
)
def test_what_is_not_one_curve_is_refused(svg, body, message):
    with pytest.raises(geomlink.InputError, match=message):
        read(svg(body))


@pytest.mark.filterwarnings("ignore:.*open path")
def test_an_open_drawing_gives_a_driver_with_stops(svg):
    path = svg('<path d="M0 0Q60 40 120 0"/>')
    best = geomlink.synth_path(str(path), effort=0.04).solutions[0]
    assert best.error < 0.5
    assert best.mechanism.driver.range is not None
