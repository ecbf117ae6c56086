"""The files of Pyslvs and pylinkage, and how commands come to take such files."""

import json
import math
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest

import geomlink
from geomlink.editor.document.opening import opened

pytestmark = pytest.mark.filterwarnings("ignore::geomlink.GeomlinkWarning")

SAMPLES = Path(__file__).parents[1] / "data" / "programs"
SHAPER = SAMPLES / "shaper.pyslvs"
EXPRESSION = SAMPLES / "shaper-expression.txt"
FOUR_BAR = SAMPLES / "crank-rocker.pyslvs"
SLIDER_CRANK = SAMPLES / "pylinkage-slider-crank.json"
ANGLES = np.linspace(0.1, 6.2, 9)
TURN = np.exp(1j * ANGLES)
CRANK = "J[R, P[0, 0], L[ground, L1]], J[R, P[3, 4], L[L1, L2]]"
ARM = f"M[{CRANK}, J[R, P[9, 4], L[L2]]]"


@pytest.fixture
def load(tmp_path):
    def load(name, data):
        path = tmp_path / name
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        mechanism = geomlink.load(path)
        assert geomlink.loads(geomlink.dumps(mechanism)) == mechanism
        return mechanism

    return load


def project(expression, *inputs):
    return f"input: {json.dumps(inputs)}\nmechanism: {expression}\n"


def path_of(mechanism, point, inputs=ANGLES):
    return geomlink.solve(mechanism, inputs).position(point) @ [1, 1j]


def close(expected):
    return pytest.approx(expected, abs=1e-9)


# Pyslvs


@pytest.mark.parametrize("path", [SHAPER, EXPRESSION])
def test_a_shaper_has_its_closed_form(path):
    lever = 20 * TURN + 60j
    tip = -60j + 110 * lever / abs(lever)
    x = tip.real + np.sqrt(60**2 + 15**2 - (65 - tip.imag) ** 2)
    assert path_of(geomlink.load(path), "P5") == close(x + 30 + 60j)


def test_a_point_of_one_link_is_traced_and_the_units_are_noted():
    with pytest.warns(geomlink.GeomlinkWarning, match="no units") as notes:
        mechanism = geomlink.load(FOUR_BAR)
    assert notes[0].filename == __file__
    assert mechanism.trace == ("P3",)
    assert mechanism.points["P3"] == (30.5, 62.25)


def test_the_first_link_of_a_slider_has_the_slot(load):
    way = math.degrees(math.atan2(-4, 7))
    pin = f"J[RP, A[{way}], P[10, 0], L[L2, ground]], J[R, P[17, -4], L[L2]]"
    mechanism = load("a.pyslvs", project(f"M[{CRANK}, {pin}]", [0, 1]))
    rod = 10 - 5 * TURN
    assert path_of(mechanism, "P3") == close(5 * TURN + 2 * 65**0.5 * rod / abs(rod))


def test_a_prismatic_joint_keeps_each_of_its_links_from_turning(load):
    joints = (
        "J[R, P[0, 0], L[ground, crank]], J[RP, A[90], P[3, 4], L[yoke, crank]],"
        "J[P, A[0], P[9, 0], L[ground, yoke, flag]], J[R, P[9, 2], L[flag]]"
    )
    mechanism = load("a.pyslvs", project(f"M[{joints}]", [0, 1]))
    assert path_of(mechanism, "P3") == close(5 * TURN.real + 6 + 2j)


def test_inputs_are_directions_from_the_x_axis_and_from_their_base(load):
    mechanism = load("a.pyslvs", project(ARM, [0, 1], [2, 1]))
    assert mechanism.links["L2"] == ("P2", "P1")
    assert path_of(mechanism, "P2") == close((9 + 4j) * TURN)


def test_a_slider_is_driven_along_its_slot(load):
    joints = f"M[{CRANK}, J[RP, A[180], P[6, 0], L[ground, L2]]]"
    mechanism = load("a.pyslvs", project(joints, [2, 2]))
    inputs = mechanism.sketch_input + np.array([-2, 3])
    assert path_of(mechanism, "P2", inputs) == close([8, 3])


def test_an_input_may_point_at_a_joint_of_another_link(load):
    text = SHAPER.read_text().replace("- - 0", "- - 1")
    with pytest.warns(geomlink.GeomlinkWarning, match="no link has both P1 and P2"):
        mechanism = load("a.pyslvs", text)
    assert path_of(mechanism, "P3", [1.5]) == close([-60j + 110 * np.exp(1.5j)])


def test_the_list_of_joints_of_early_versions(load):
    text = (
        "input:\n- {base: 0, drive: 1}\nmechanism:\n"
        "- links: !!python/tuple [ground, on]\n  type: 0\n  x: 0.0\n  y: 0.0\n"
        "- links: !!python/tuple [on, rod]\n  type: 0\n  x: 5e0\n  y: 0.0\n"
        "- angle: 0.0\n  links: ground,rod\n  type: 2\n  x: 18.0\n  y: 0.0\n"
    )
    expected = 5 * TURN.real + np.sqrt(13**2 - (5 * TURN.imag) ** 2)
    assert path_of(load("a.pyslvs.yml", text), "P2") == close(expected)
    with pytest.raises(geomlink.InputError, match="cut short"):
        load("a.pyslvs.yml", text[:-2])


def test_comments_last_commas_and_joints_without_links(load):
    text = (
        "#[ M[\nJ[R, P[1, 1], L[L9]] #]\nM[ J[R, P[7, 7], L[]], # unused\n"
        "J[R, P[+.3E1, 4.], L[Ground,]], J[R, P[0, 0], L[ground, Ground]],]\n#[\n"
    )
    with pytest.warns(geomlink.GeomlinkWarning, match="left out: P0"):
        mechanism = load("a.txt", text.encode("utf-16"))
    assert dict(mechanism.links) == {"ground": ("P2",), "Ground_2": ("P2", "P1")}
    assert path_of(mechanism, "P1") == close(5 * TURN)


def test_without_an_input_a_crank_is_preferred_to_a_rocker(load):
    rocker = "J[R, P[20, 0], L[ground, L3]], J[R, P[18, 14], L[L3, L2]]"
    with pytest.warns(geomlink.GeomlinkWarning, match="no input, so L1 drives"):
        assert load("a.txt", f"M[{rocker}, {CRANK}]").driver.link == "L1"


# pylinkage


def joint(name, x, y, **more):
    return {"id": name, "position": [x, y], **more}


def bar(name, *joints, **more):
    return {"id": name, "joints": joints, **more}


def crank(name, motor, tip, speed=0.1, **more):
    keys = {"type": "driver", "motor_joint": motor, "angular_velocity": speed} | more
    return bar(name, tip, motor, **keys)


def saved(joints, links):
    return json.dumps({"joints": joints, "links": links})


def tracker(name, origin, toward, distance, angle=0):
    keys = {"ref_joint1_id": origin, "ref_joint2_id": toward, "type": "tracker"}
    return joint(name, None, None, distance=distance, angle=angle, **keys)


def test_a_slider_crank_with_a_tracker():
    mechanism = geomlink.load(SLIDER_CRANK)
    tip = 20 * TURN
    rod = -np.sqrt(70**2 - (8 - tip.imag) ** 2) + 1j * (8 - tip.imag)
    assert path_of(mechanism, "pen") == close(
        tip + rod * 4 / 7 * np.exp(np.pi / 6 * 1j)
    )
    assert mechanism.trace == ("pen",)
    assert mechanism.driver.rate == close(-math.tau / 100)


def test_a_flat_triangle_of_bars_is_one_link(load):
    joints = [joint("O", 0, 0), joint("A", 1, 0), joint("B", 3, 0)]
    links = [bar("a", "A", "B"), bar("b", "B", "O"), crank("c", "O", "A")]
    with pytest.warns(geomlink.GeomlinkWarning, match="a into c and b into c"):
        mechanism = load("a.json", saved(joints, links))
    assert path_of(mechanism, "B") == close(3 * TURN)


def test_trackers_may_follow_trackers_and_joints_of_two_links(load):
    joints = [tracker("U", "T", "Q", 1, math.pi / 2), tracker("T", "Q", "A", 2)]
    joints += [joint("O", 0, 0), joint("A", 1, 0), joint("Q", 0, -4, type="ground")]
    mechanism = load("a.json", saved(joints, [crank("c", "O", "A")]))
    way = (TURN + 4j) / abs(TURN + 4j)
    assert path_of(mechanism, "U") == close(-4j + (2 - 1j) * way)


def test_the_guide_of_a_converted_dyad_is_a_slider(load):
    joints = [joint("O", 0, 0), joint("G", 9, 0, type="ground")]
    joints += [joint("A", 1, 0), joint("S", 4, 0)]
    links = [crank("c", "O", "A"), bar("r", "A", "S"), bar("S_guide", "O", "G", "S")]
    expected = TURN.real + np.sqrt(9 - TURN.imag**2)
    assert path_of(load("a.json", saved(joints, links)), "S") == close(expected)


def test_an_arc_driver_has_stops_and_rocks_beside_another_driver(load):
    joints = [joint("O", 0, 0), joint("A", 1, 0), joint("B", 0, 2)]
    arc = crank("c", "O", "A", 0.5, type="arc_driver", arc_start=-0.5, arc_end=1)
    assert load("a.json", saved(joints, [arc])).driver.range == close((-0.5, 1))
    both = load("a.json", saved(joints, [arc, crank("d", "O", "B", -math.pi / 3)]))
    times = np.array([1, 2, 4, 5.5])
    angles = np.array([0.5, 1, 0, -0.25])
    assert path_of(both, "A", times) == close(np.exp(1j * angles))
    assert path_of(both, "B", times) == close(2j * np.exp(-1j * times * math.pi / 3))


# Refusals

BOMB = "a0: &a0 [x, x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12)
)
REFUSED = [
    ("a.pyslvs", pickle.dumps({"mechanism": ARM}), "a pickle, which is never opened"),
    ("a.pyslvs", "a: !!python/object/apply:os.getcwd []", "tag .* is refused"),
    ("a.pyslvs", BOMB, "aliases expanded: .* over the limit"),
    ("a.pyslvs", "a: &a [*a]", "alias 'a' has no value"),
    ("a.pyslvs", "[" * 100_000, "nesting"),
    ("a.pyslvs", b" " * 4_000_001, "over the limit of 4 MB"),
    ("a.pyslvs", project(ARM, [0, 7]), "there is no joint 7"),
    ("a.pyslvs", project(ARM, [1, 1]), "P1, which is no slider"),
    ("a.pyslvs", project(ARM, [0, 1]), "mobility is 2, not 1"),
    ("a.pyslvs", project(ARM, [0, 1], [1, 0]), "has an input already"),
    ("a.txt", ARM, "names no input.* of L1 or L2"),
    ("a.txt", ARM[:-9], "cut short, at or after joint 2"),
    ("a.txt", ARM.replace("3, 4", "3, x"), "joint 1: expected one like"),
    ("a.txt", ARM.replace("3, 4", "3, 1e999"), "joint 1: infinity"),
    ("a.txt", ARM + ARM, "is followed by"),
    ("a.txt", "M[\n" + "#[\n" * 100_000, "cut short"),
    ("a.json", '{"a":' * 100_000, "nesting"),
    ("a.json", '{"nodes": [], "edges": []}', "mechanism_to_json"),
    ("a.json", saved([joint("O", 0, 0, type="Static")], []), "mechanism_to_json"),
    ("a.json", saved([joint("O", None, None)], []), "'O' has no position"),
    ("a.json", saved([joint("O", 0, 0)] * 2, []), "'O' is given twice"),
    ("a.json", saved([joint("O", 0, 0)], [bar("a", "O", "Z")]), "unknown joint 'Z'"),
    ("a.json", saved([tracker("T", "T", "T", 1)], []), "follow each other"),
]


@pytest.mark.parametrize(("name", "data", "cause"), REFUSED, ids=range(len(REFUSED)))
def test_refusals_name_the_file_and_the_cause(load, name, data, cause):
    with pytest.raises(geomlink.InputError, match=f"{name}: .*{cause}"):
        load(name, data)


@pytest.mark.parametrize("path", [SHAPER, EXPRESSION, FOUR_BAR, SLIDER_CRANK])
def test_no_truncated_file_gives_another_mechanism(load, path):
    # What follows the mechanism in a project does not affect it.
    data = path.read_bytes().partition(b"\npyslvs_ver")[0].rstrip()
    for end in range(len(data) - 1, 0, -7):
        with pytest.raises(geomlink.InputError):
            load(path.name, data[:end])


# The commands


@pytest.mark.parametrize("name", ["a.txt", "a.json"])
def test_a_mechanism_file_still_loads_under_those_suffixes(load, name):
    hoeken = geomlink.load("hoeken")
    assert load(name, "# M[ {\n" + geomlink.dumps(hoeken)) == hoeken


def test_import_takes_units_and_drivers(run):
    Path("arm.txt").write_text(ARM)
    run("import arm.txt --driver L1,L2 --units in -o a.toml")
    mechanism = geomlink.load("a.toml")
    assert (mechanism.units, list(mechanism.drivers)) == ("in", ["L1", "L2"])
    assert mechanism.length("P0", "P1") == 5
    assert "--snap is for a DXF" in run("import arm.txt --snap 1", code=2).err
    assert "unknown link" in run("import arm.txt --driver L7", code=2).err
    Path("arm.txt").write_text(f"Arm: {ARM}")
    assert "begins with M[" in run("import arm.txt", code=2).err


def test_other_commands_take_them_too(run):
    result = run("info", EXPRESSION, "--driver", "lever", "--units", "cm")
    assert "lever, sketched at 90°" in result.out
    assert not result.err
    assert "rod, sketched" in run("info", SLIDER_CRANK, "--driver", "rod").out


@pytest.mark.parametrize("path", [EXPRESSION, FOUR_BAR, SLIDER_CRANK])
def test_a_change_is_saved_as_a_new_mechanism_file(path, tmp_path):
    copy = shutil.copy(path, tmp_path)
    mechanism = geomlink.load(copy)
    geomlink.save_edited(mechanism, tmp_path / "a.toml")
    assert geomlink.load(tmp_path / "a.toml") == mechanism
    assert opened(copy).path == Path(copy).with_suffix(".toml")
