"""Drawings, read back by other programs."""

import io
import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pyogrio.raw
import pytest
import resvg_py
import shapely
from PIL import Image
from zoo import EVERY, assert_legible, named

import geomlink
from geomlink.drawing.items import Polyline

ALL = "paths,curvature,evolute,velocities,accelerations,poles,centrodes,inflection,regions,stationary"


@pytest.mark.parametrize("name", EVERY)
def test_every_mechanism_is_drawn_soundly(name, tmp_path):
    mechanism = named(name)
    scene = geomlink.draw(mechanism, show=ALL)
    scene.save(tmp_path / "a.dxf", tmp_path / "a.svg")
    assert_legible(scene)

    document = ezdxf.readfile(tmp_path / "a.dxf")
    auditor = document.audit()
    assert not auditor.errors and not auditor.fixes
    assert document.header["$INSUNITS"] == {"in": 1, "mm": 4, "cm": 5, "m": 6}[mechanism.units]
    assert document.header["$EXTMIN"][:2] == (scene.low.real, scene.low.imag)

    meta, _, shapes, fields = pyogrio.raw.read(tmp_path / "a.dxf")
    layers, shapes = fields[list(meta["fields"]).index("Layer")], shapely.from_wkb(shapes)
    paths = [item.outline() for item in scene.items if isinstance(item, Polyline) and item.layer == "PATHS"]
    for drawn, read in zip(paths, shapes[layers == "PATHS"], strict=True):
        np.testing.assert_allclose(shapely.get_coordinates(read), np.c_[drawn.real, drawn.imag], atol=1e-9)
    motion = geomlink.solve(mechanism, mechanism.sketch_input)
    for link, members in mechanism.links.items():
        for point in members[:2] if link != "ground" else ():
            assert (
                shapely.distance(shapes[layers == f"LINK-{link}"], shapely.Point(motion.position(point))).min() < 1e-9
            )

    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    size = [float(root.get(side).removesuffix("mm")) for side in ("width", "height")]
    assert [float(n) for n in root.get("viewBox").split()[2:]] == size
    picture = Image.open(
        io.BytesIO(bytes(resvg_py.svg_to_bytes(svg_path=str(tmp_path / "a.svg"), dpi=50.8, background="#fff")))
    )
    assert picture.size == pytest.approx([2 * side for side in size], abs=1)
    assert np.asarray(picture.convert("L")).min() < 128


def test_the_crane_says_that_its_centre_is_at_infinity_and_elsewhere_marks_it(run):
    run("draw crane -o a.dxf")
    space = ezdxf.readfile("a.dxf").modelspace()
    assert any("infinity" in text.dxf.text for text in space.query("TEXT"))
    assert not space.query("POINT")
    run("draw crane --at 135 -o b.dxf")
    (row,) = run("curvature crane --at 135 --json").json["rows"]
    (centre,) = ezdxf.readfile("b.dxf").modelspace().query('POINT[layer=="CURVATURE"]')
    assert tuple(centre.dxf.location.vec2) == pytest.approx((row["W.cx"], row["W.cy"]))


def test_an_evolute_has_no_false_line():
    mechanism = geomlink.load("hoeken")
    scene = geomlink.draw(mechanism, show="evolute")
    centres = geomlink.curvature(geomlink.solve(mechanism, np.linspace(0, 2 * np.pi, 400_000)), "P").centre
    tree = shapely.STRtree(shapely.points(centres[np.hypot(*centres.T) < 1e3]))
    pieces = [item.points for item in scene.items if item.layer == "CURVATURE"]
    middles = np.concatenate([(points[1:] + points[:-1]) / 2 for points in pieces])
    assert len(pieces) > 1
    assert tree.query_nearest(shapely.points(middles.real, middles.imag), return_distance=True)[1].max() < 0.5


def test_the_same_input_gives_the_same_bytes(tmp_path):
    suffixes = geomlink.formats()
    for seed in "12":
        outputs = [f"-o{seed}.{suffix}" for suffix in suffixes]
        command = [sys.executable, "-m", "geomlink", "draw", "slider-crank", "--at=10,90", *outputs]
        subprocess.run(command, cwd=tmp_path, check=True, env={**os.environ, "PYTHONHASHSEED": seed})
    for suffix in suffixes:
        assert (tmp_path / f"1.{suffix}").read_bytes() == (tmp_path / f"2.{suffix}").read_bytes(), suffix


def test_the_manuals_plug_in_installs_and_works(tmp_path):
    page = (Path(__file__).parent.parent / "docs" / "extending.md").read_text()
    (tmp_path / "plugin").mkdir()
    for name, text in re.findall(r"```\w+\n# (geomlink_hpgl.py|pyproject.toml)\n(.*?)```", page, re.DOTALL):
        (tmp_path / "plugin" / name).write_text(text)
    install = ["pip", "install", "--no-index", "--no-deps", "--no-build-isolation", "--target", "site", "./plugin"]
    subprocess.run([sys.executable, "-m", *install], cwd=tmp_path, check=True, capture_output=True)
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    subprocess.run(
        [sys.executable, "-m", "geomlink", "draw", "crane", "-o", "a.hpgl"], cwd=tmp_path, check=True, env=environment
    )
    assert re.fullmatch(r"IN;SP1;\n(PU\d+,\d+;PD[\d,]+;\n){20,}PU;SP0;\n", (tmp_path / "a.hpgl").read_text())


def test_tables_are_saved_and_plotted(run):
    run("analyze crane --steps 9 -o a.csv --plot a.png")
    table = np.genfromtxt("a.csv", delimiter=",", names=True, deletechars="")
    assert table["input"][[0, -1]] == pytest.approx([103.95368139, 151.68725807])
    assert np.isnan(table["W.vx"]).tolist() == [True, *[False] * 7, True]
    assert Image.open("a.png").width > 1000
    assert "straight" in run("curvature crane --at 120").out
