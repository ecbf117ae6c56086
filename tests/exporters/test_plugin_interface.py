"""The manual promises a stranger's exporter all that the bundled ones use."""

import ast
import dataclasses
import os
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import ezdxf
import pytest

import geomlink
from geomlink.drawing import plugin
from geomlink.drawing.items import Circle, Dimension, Line, Pen, Prism, Solid

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
BUNDLED = sorted((ROOT / "exporters").rglob("*.py"))


def quoted(text):
    """The names that stand in backticks."""
    return set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", text))))


PROMISED = {
    module: quoted(names)
    for module, names in re.findall(r"^\| `(geomlink[\w.]*)` \|(.*)", MANUAL, re.M)
}


def trespasses(source):
    """What a source imports from geomlink or reads of others, beyond the promise."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import(names=names):
                yield from (n.name for n in names if n.name.startswith("geomlink"))
            case ast.ImportFrom(module=str(module)) if module.startswith("geomlink"):
                for name in {n.name for n in node.names} - PROMISED.get(module, set()):
                    yield f"{module}.{name}"
            case ast.Attribute(attr=name) if name.startswith("_"):
                if ast.unparse(node.value) != "self" and not name.endswith("__"):
                    yield name


@pytest.mark.parametrize("path", BUNDLED, ids=lambda path: path.name)
def test_a_bundled_exporter_uses_only_what_is_promised(path):
    assert list(trespasses(path.read_text(encoding="utf-8"))) == []


@pytest.mark.parametrize(
    "source",
    [
        "import geomlink.model",
        "from geomlink.errors import note",
        "from geomlink.drawing.items import np",
        "scene._record",
    ],
)
def test_a_trespass_would_be_found(source):
    assert list(trespasses(source))


def test_the_manual_names_what_the_modules_offer():
    assert set(PROMISED) == {"geomlink.drawing.items", "geomlink.drawing.plugin"}
    assert set(plugin.__all__) <= PROMISED["geomlink.drawing.plugin"]
    for module, names in PROMISED.items():
        assert names - set(dir(import_module(module))) <= {"text"}


@pytest.mark.parametrize(
    "kind",
    [
        plugin.Scene,
        plugin.Layout,
        plugin.Animation,
        plugin.Keyframe,
        Dimension,
        Solid,
        Prism,
        plugin.Handout,
        plugin.Section,
    ],
)
def test_the_manual_names_every_member(kind):
    members = {field.name for field in dataclasses.fields(kind)}
    members |= {name for name in vars(kind) if not name.startswith("_")}
    assert members - quoted(MANUAL) == set()


def test_the_manuals_plug_in_installs_and_works(tmp_path):
    folder = tmp_path / "plugin"
    folder.mkdir()
    listing = r"```\w+\n# (geomlink_hpgl.py|pyproject.toml)\n(.*?)```"
    for name, text in re.findall(listing, MANUAL, re.DOTALL):
        (folder / name).write_text(text)

    def python(words, **options):
        command = [sys.executable, "-m", *words.split()]
        subprocess.run(command, cwd=tmp_path, check=True, **options)

    offline = "--no-index --no-deps --no-build-isolation"
    python(f"pip install {offline} --target site ./plugin")
    paths = [str(tmp_path / "site"), *sys.path]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}
    python("geomlink draw crane -o a.hpgl", env=environment)
    plot = (tmp_path / "a.hpgl").read_text()
    assert re.fullmatch(r"IN;SP1;\n(PU\d+,\d+;PD[\d,]+;\n){20,}PU;SP0;\n", plot)


def test_a_scene_made_by_hand_is_written_but_cannot_move(tmp_path):
    scene = plugin.Scene(
        title="Washer",
        units="mm",
        millimetres=1.0,
        items=(Circle(20 + 20j, 15, layer="CUT"), Line(0j, 40 + 0j, layer="CUT")),
        layers={"CUT": Pen()},
        low=0j,
        high=40 + 40j,
        pen_unit=1.0,
        scale=1.0,
    )
    scene.save(*(tmp_path / f"a.{suffix}" for suffix in ("dxf", "svg", "pdf", "png")))
    (circle,) = ezdxf.readfile(tmp_path / "a.dxf").modelspace().query("CIRCLE")
    assert circle.dxf.radius == 15
    with pytest.raises(geomlink.InputError, match="a drawing that geomlink composed"):
        scene.save(tmp_path / "a.html")


def test_the_record_lies_in_a_dxf_where_the_manual_says(tmp_path):
    scene = geomlink.draw(geomlink.load("hoeken"), show="none")
    long = dataclasses.replace(scene, record=scene.record + " " * 7000)
    long.save(tmp_path / "a.dxf")
    layers = ezdxf.readfile(tmp_path / "a.dxf").layers
    digits = ""
    for name in ("0", "GEOMLINK_1"):
        digits += "".join(tag.value for tag in layers.get(name).get_xdata("GEOMLINK"))
    assert bytes.fromhex(digits).decode() == long.record
    assert geomlink.load(tmp_path / "a.dxf") == geomlink.load("hoeken")


def test_a_broken_plug_in_is_named_and_takes_nothing_over(tmp_path, monkeypatch):
    package = tmp_path / "broken-1.0.dist-info"
    package.mkdir()
    (package / "METADATA").write_text("Name: broken\nVersion: 1.0\n")
    entries = "[geomlink.exporters]\nplt = builtins:id\nsvg = builtins:id\n"
    (package / "entry_points.txt").write_text(entries)
    monkeypatch.syspath_prepend(tmp_path)

    scene = geomlink.draw(geomlink.load("hoeken"), show="none")
    with pytest.raises(geomlink.InputError, match=r"builtins:id\) failed.*not bytes"):
        scene.save(tmp_path / "a.svg", tmp_path / "a.plt")
    assert not (tmp_path / "a.svg").exists()
    scene.save(tmp_path / "a.svg")
    assert (tmp_path / "a.svg").read_text().startswith("<?xml")


def test_a_plug_in_for_solids_is_no_format_for_drawings(tmp_path, monkeypatch):
    package = tmp_path / "names-1.0.dist-info"
    package.mkdir()
    (package / "METADATA").write_text("Name: names\nVersion: 1.0\n")
    entries = "[geomlink.solid_exporters]\nbom = bill:export\nsvg = bill:export\n"
    (package / "entry_points.txt").write_text(entries)
    (tmp_path / "bill.py").write_text("def export(scene): return scene.solids[0].name")
    monkeypatch.syspath_prepend(tmp_path)

    flat = geomlink.draw(geomlink.load("hoeken"), show="none")
    pin = Solid("pin", (Prism(Circle(0j, 1), bottom=0, top=5),))
    scene = dataclasses.replace(flat, solids=(pin,))
    scene.save(tmp_path / "a.bom", tmp_path / "a.svg")
    assert (tmp_path / "a.bom").read_text() == "pin"
    assert (tmp_path / "a.svg").read_text().startswith("<?xml")
    assert "bom" not in geomlink.formats()
