"""A kit's solids, as other programs read them from the files."""

import json
import math
import re
import subprocess
import sys
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from geomlink_exporters.meshes import meshes_of
from manifold3d import Manifold, Mesh
from solid_readers import Step, is_valid, open_in_cad, read_3mf, read_stl
from trimesh import Trimesh

import geomlink
from geomlink.drawing.figures.solids import with_solids
from geomlink.editor.view.exports import exported
from geomlink.parts.solids import solids_of

pytestmark = pytest.mark.filterwarnings("ignore::geomlink.GeomlinkWarning")

BARS = "parts crank-rocker --width 14 --hole 5 --thickness 3"
LENGTHS = {"ground": 96, "crank": 59, "coupler": 67, "rocker": 89}


def overlaps(meshes):
    """The pairs of bodies with any volume in common."""
    bodies = {
        name: Manifold(Mesh(np.float32(mesh.vertices), np.uint32(mesh.faces)))
        for name, mesh in meshes.items()
    }
    assert not any(body.is_empty() for body in bodies.values())
    pairs = combinations(bodies, 2)
    return [(a, b) for a, b in pairs if (bodies[a] ^ bodies[b]).volume() > 0]


def meshes_at(kit, scene, at):
    posed = with_solids(scene, solids_of(kit, at=at), kit.mechanism.units)
    meshes = meshes_of(posed)
    return {m.name: Trimesh(m.vertices, m.triangles, process=False) for m in meshes}


@pytest.mark.parametrize("clearance", [0, 0.4])
def test_bars_pins_and_spacers_have_their_volumes_in_each_format(run, clearance):
    files = "-o a.step -o a.3mf -o a.stl"
    listed = run(f"{BARS} --clearance {clearance} {files} --json").json
    bore = math.pi * (5 + clearance) ** 2 / 4
    expected = {}
    for link, length in LENGTHS.items():
        expected[link] = 3 * (14 * length + math.pi * 7**2 - 2 * bore)
    for pin in listed["pins"]:
        expected[f"pin {pin['name']}"] = 3 * pin["length"] * math.pi * 2.5**2
        for number in range(1, pin["spacers"] + 1):
            ring = math.pi * listed["spacer"] ** 2 / 4 - bore
            expected[f"spacer {pin['name']} {number}"] = 3 * ring
    assert any(name.startswith("spacer") for name in expected)

    exact = Step(Path("a.step").read_bytes()).volumes()
    assert exact == pytest.approx(expected, rel=1e-9)
    meshes = read_3mf(Path("a.3mf").read_bytes())
    volumes = {name: mesh.volume for name, mesh in meshes.items()}
    assert volumes == pytest.approx(exact, rel=2e-3)
    welded = sorted(body.volume for body in read_stl(Path("a.stl").read_bytes()))
    assert welded == pytest.approx(sorted(exact.values()), rel=2e-3)


def test_the_pins_stand_at_the_sketched_joints(run):
    run(f"{BARS} -o a.3mf")
    meshes = read_3mf(Path("a.3mf").read_bytes())
    # C is 67 from B and 89 from D, which are 37 apart on the x axis.
    along = (67**2 - 89**2 + 37**2) / (2 * 37)
    points = {"A": (0, 0), "B": (59, 0), "D": (96, 0)}
    points["C"] = 59 + along, math.sqrt(67**2 - along**2)
    for joint in points:
        centre = meshes[f"pin {joint}"].center_mass
        assert centre[:2] == pytest.approx(points[joint], abs=1e-3)


@pytest.mark.parametrize("name", ["jansen", "whitworth", "cardan-gears"])
def test_no_two_solids_meet_over_the_motion(name):
    kit = geomlink.cut_parts(geomlink.load(name), thickness=3)
    scene = geomlink.draw_parts(kit)
    for at in np.radians(np.arange(7, 360, 60)):
        assert overlaps(meshes_at(kit, scene, at)) == []


def test_a_wrong_stacking_would_be_found():
    kit = geomlink.cut_parts(geomlink.load("crank-rocker"), thickness=3)
    wrong = replace(kit, levels={**kit.levels, "crank": kit.levels["ground"]})
    assert ("ground", "crank") in overlaps(
        meshes_at(wrong, geomlink.draw_parts(kit), 0)
    )


@pytest.mark.parametrize("name", ["slider-crank", "eccentric-cam"])
def test_flat_solids_are_valid_and_lie_apart_on_the_bed(run, name):
    run(f"parts {name} --thickness 3 --flat -o a.3mf -o a.step")
    meshes = read_3mf(Path("a.3mf").read_bytes())
    assert {mesh.bounds[0, 2] for mesh in meshes.values()} == {0}
    assert overlaps(meshes) == []
    parts = open_in_cad("a.step")
    assert [name for name, shape in parts.items() if is_valid(shape)] == list(meshes)


def test_a_drawing_in_other_units_leaves_the_solids_at_true_size(run):
    run(f"{BARS} -o mm.stl")
    run(f"{BARS} --to-units in -o in.stl")
    mm, inch = (read_stl(Path(name).read_bytes()) for name in ("mm.stl", "in.stl"))
    assert [b.volume for b in inch] == pytest.approx([b.volume for b in mm], rel=1e-5)


def test_opencascade_does_not_spoil_the_json(tmp_path):
    command = [sys.executable, "-m", "geomlink", *f"{BARS} -o a.stp --json".split()]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert json.loads(done.stdout)["thickness"] == 3


def test_solids_need_a_thickness_and_nothing_is_written_without(run):
    assert "--thickness" in run("parts hoeken -o a.dxf -o a.stl", code=2).err
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize("what", ["assembly", "print"])
def test_the_editor_says_how_thick_it_made_the_parts(what):
    mechanism = geomlink.load("crank-rocker")
    subject = SimpleNamespace(mechanism=mechanism)
    with pytest.warns(geomlink.GeomlinkWarning, match="mm thick") as notes:
        meshes = read_3mf(exported(what, "3mf", subject, None))
    said = float(re.search(r"([\d.]+) mm thick", str(notes[-1].message))[1])
    assert meshes["crank"].extents[2] == pytest.approx(said, rel=1e-3)
    assert (meshes["crank"].bounds[0, 2] == 0) == (what == "print")
