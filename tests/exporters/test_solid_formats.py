"""STEP, 3MF and STL, of solids whose volumes are known in closed form."""

import math
import sys
from dataclasses import replace

import numpy as np
import pytest
from solid_readers import Step, is_valid, open_in_cad, read_3mf, read_stl

import geomlink
from geomlink.drawing.items import Circle, Polyline, Prism, Solid
from geomlink.drawing.plugin import Scene
from geomlink.drawing.scene.exporters import render, solid_formats

PI = math.pi
FACETS = 1e-3
"""A polygon of 128 sides lacks 0.04% of its disc, and a thin ring loses it twice."""


def loop(points, bulges=()):
    return Polyline(np.array(points, complex), closed=True, bulges=bulges)


def bar(a, b, radius):
    side = 1j * radius * (b - a) / abs(b - a)
    return loop([a - side, b - side, b + side, a + side], (0, 1, 0, 1))


def prism(outline, *holes, z):
    return Prism(outline, holes, bottom=z[0], top=z[1])


def star(teeth, centre):
    radii = np.tile([20, 18], teeth)
    return loop(centre + radii * np.exp(1j * PI * np.arange(2 * teeth) / teeth))


WAY = np.exp(0.7j)
BAR = 30 * 10 + 25 * PI
# The link, the spacer and the pin all touch, and so do the two discs.
BODIES = {
    "link": (
        [prism(bar(0, 30, 5), Circle(0j, 2), bar(10, 20, 1), z=(0, 3))],
        3 * (BAR - 4 * PI - (20 + PI)),
    ),
    "spacer": ([prism(Circle(0j, 5), Circle(0j, 2), z=(3, 6))], 3 * 21 * PI),
    "pin": ([prism(Circle(0j, 2), z=(0, 6))], 6 * 4 * PI),
    "left": ([prism(Circle(50 + 0j, 4), z=(0, 3))], 3 * 16 * PI),
    "right": ([prism(Circle(58 + 0j, 4), z=(0, 3))], 3 * 16 * PI),
    "clockwise, with a bite": (
        [prism(loop([20j, 30j, 10 + 30j, 10 + 20j], (0, 1, 0, 0)), z=(-2, 0))],
        2 * (100 - 12.5 * PI),
    ),
    "bent": (
        [
            prism(bar(50j, 50j + 30 * WAY, 5), z=(0, 3)),
            prism(Circle(50j + 30 * WAY, 5), z=(3, 6)),
            prism(bar(50j + 30 * WAY, 50j + 60 * WAY, 5), z=(6, 9)),
        ],
        3 * (2 * BAR + 25 * PI),
    ),
    "under the bend": ([prism(Circle(50j + 60 * WAY, 5), z=(0, 6))], 6 * 25 * PI),
    "gear with a hub": (
        [
            prism(star(24, -40), Circle(-40 + 0j, 2), z=(0, 3)),
            prism(Circle(-40 + 0j, 6), Circle(-40 + 0j, 2), z=(1, 5)),
        ],
        3 * (24 * 20 * 18 * math.sin(PI / 24) - 4 * PI) + 2 * 32 * PI,
    ),
}
SOLIDS = [Solid(name, tuple(prisms)) for name, (prisms, _) in BODIES.items()]
VOLUMES = {name: volume for name, (_, volume) in BODIES.items()}


def scene_of(solids, units="mm", millimetres=1.0):
    return Scene(
        title="Samples",
        units=units,
        millimetres=millimetres,
        items=(),
        layers={},
        low=0j,
        high=1 + 1j,
        pen_unit=1.0,
        scale=1.0,
        solids=tuple(solids),
    )


def test_step_has_valid_named_solids_with_true_cylinders(tmp_path):
    scene_of(SOLIDS).save(tmp_path / "a.step")
    step = Step((tmp_path / "a.step").read_bytes())
    assert step.volumes() == pytest.approx(VOLUMES, rel=1e-9)
    assert [product[1] for product in step.all("PRODUCT")] == ["Samples", *BODIES]
    radii = {round(radius, 9) for *_, radius in step.all("CYLINDRICAL_SURFACE")}
    assert radii == {1, 2, 4, 5, 6}
    parts = open_in_cad(tmp_path / "a.step")
    assert [name for name, shape in parts.items() if is_valid(shape)] == list(BODIES)


def test_3mf_has_named_meshes_just_inside_their_solids():
    meshes = read_3mf(render(scene_of(SOLIDS), "a.3mf"))
    volumes = {name: mesh.volume for name, mesh in meshes.items()}
    assert volumes == pytest.approx(VOLUMES, rel=FACETS)
    assert all(volumes[name] < VOLUMES[name] for name in BODIES)


@pytest.mark.parametrize("shift", [0j, 300 - 200j])
def test_stl_keeps_touching_bodies_apart_and_watertight(shift):
    data = render(scene_of(solid.moved(1, shift) for solid in SOLIDS), "a.stl")
    bodies = read_stl(data)
    assert all(body.is_volume for body in bodies)
    volumes = sorted(body.volume for body in bodies)
    assert volumes == pytest.approx(sorted(VOLUMES.values()), rel=2 * FACETS)
    corners = np.concatenate([body.vertices for body in bodies]).astype(np.float32)
    assert len(np.unique(corners, axis=0)) == len(corners)

    facets = np.frombuffer(data, [("rows", "<f4", (4, 3)), ("", "<u2")], offset=84)
    normal, a, b, c = facets["rows"].astype(float).transpose(1, 0, 2)
    areas = np.cross(b - a, c - a)
    assert normal == pytest.approx(areas / np.linalg.norm(areas, axis=1)[:, None])


@pytest.mark.parametrize(("units", "size"), [("cm", 10), ("m", 1000), ("in", 25.4)])
def test_every_unit_comes_out_at_true_size(units, size):
    scene = scene_of(SOLIDS[:1], units, size)
    volume = VOLUMES["link"] * size**3
    step = Step(render(scene, "a.stp"))
    assert step.length_units() == {(".MILLI.", ".METRE.")}
    assert step.volumes()["link"] == pytest.approx(volume, rel=1e-9)
    meshes = *read_stl(render(scene, "a.stl")), read_3mf(render(scene, "a.3mf"))["link"]
    assert [mesh.volume for mesh in meshes] == pytest.approx([volume] * 2, rel=FACETS)


def test_any_name_comes_back(tmp_path):
    names = ["pin N′", 'it\'s <a> "b" & c', "歯車 " * 30 + "1", "x" * 200, r"a\b"]
    solids = [replace(s, name=name) for s, name in zip(SOLIDS, names, strict=False)]
    scene_of(solids).save(tmp_path / "a.step", tmp_path / "a.3mf")
    assert (tmp_path / "a.step").read_bytes().isascii()
    assert list(open_in_cad(tmp_path / "a.step")) == names
    assert list(read_3mf((tmp_path / "a.3mf").read_bytes())) == names


@pytest.mark.parametrize("suffix", ["step", "3mf", "stl"])
def test_the_same_scene_gives_the_same_bytes_in_silence(suffix, capfd):
    first, second = (render(scene_of(SOLIDS), f"a.{suffix}") for _ in range(2))
    assert first == second
    assert capfd.readouterr() == ("", "")


def test_prisms_that_meet_within_rounding_are_one_body():
    steps = prism(Circle(0j, 2), z=(0, 0.3)), prism(Circle(0j, 1), z=(0.1 + 0.2, 1))
    scene = scene_of([Solid("stud", steps)])
    volume = PI * (4 * 0.3 + 0.7)
    (body,) = read_stl(render(scene, "a.stl"))
    assert body.volume == pytest.approx(volume, rel=FACETS)
    assert Step(render(scene, "a.step")).volumes() == pytest.approx({"stud": volume})


def test_a_large_circle_keeps_within_a_hundredth_of_a_millimetre():
    wheel = Solid("wheel", (prism(Circle(0j, 400), z=(0, 3)),))
    (body,) = read_stl(render(scene_of([wheel]), "a.stl"))
    walls = abs(body.face_normals[:, 2]) < 0.5
    distances = np.sum(body.face_normals * body.triangles[:, 0], axis=1)[walls]
    assert 400 - 0.011 < distances.min() <= distances.max() < 400


def test_a_sheet_too_thin_for_single_precision_is_refused():
    foil = Solid("foil", (prism(Circle(0j, 1000), z=(0, 1e-4)),))
    with pytest.raises(geomlink.InputError, match="foil is too thin"):
        render(scene_of([foil]), "a.stl")


def test_without_opencascade_the_message_gives_the_command(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "OCP", None)
    with pytest.raises(geomlink.InputError, match=r'pip install "\.\[solids\]"'):
        scene_of(SOLIDS[:1]).save(tmp_path / "a.stl", tmp_path / "a.step")
    assert list(tmp_path.iterdir()) == []


def test_a_flat_drawing_says_where_solids_come_from(run):
    assert solid_formats() == ["3mf", "step", "stl", "stp"]
    assert not set(solid_formats()) & set(geomlink.formats())
    with pytest.raises(geomlink.InputError, match="kit that has a thickness"):
        scene_of([]).save("a.stl")
    refusal = run("draw crane -o a.STEP", code=2)
    assert "`geomlink parts` with a thickness" in refusal.err
