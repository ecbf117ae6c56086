"""Outlines, holes and masses, read back from the DXF."""

import math
from dataclasses import dataclass
from itertools import combinations

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf.path import make_path
from zoo import EVERY, build, named, transformed

import geomlink


@dataclass
class Part:
    shape: shapely.Polygon
    vertices: int
    holes: list
    slots: list
    joints: dict


def polygon(entity):
    vertices = make_path(entity).flattening(1e-4, 16)
    return shapely.Polygon([(at.x, at.y) for at in vertices])


def point(vector):
    return shapely.Point(vector.x, vector.y)


def parts_in(path):
    """Each part, by the name on it."""
    space = ezdxf.readfile(path).modelspace()
    kinds = {entity.dxftype() for entity in space.query('*[layer=="CUT"]')}
    assert kinds <= {"LWPOLYLINE", "CIRCLE"}
    shapes = {ring: polygon(ring) for ring in space.query('LWPOLYLINE[layer=="CUT"]')}
    assert all(ring.closed and shape.is_valid for ring, shape in shapes.items())
    circles = space.query("CIRCLE")
    parts = {}
    texts = space.query('TEXT[layer=="LABELS"]')
    for ring, shape in shapes.items():
        if any(other.contains_properly(shape) for other in shapes.values()):
            continue
        labels = [(text.dxf.text, point(text.dxf.align_point)) for text in texts]
        (name, _), *joints = (each for each in labels if shape.contains(each[1]))
        holes = [hole for hole in circles if shape.contains(point(hole.dxf.center))]
        slots = [other for other in shapes.values() if shape.contains_properly(other)]
        parts[name] = Part(shape, len(ring), holes, slots, dict(joints))
    return parts


@pytest.mark.parametrize("name", [name for name in EVERY if name != "slotted-deck"])
def test_holes_are_exact_and_parts_lie_apart(name, tmp_path):
    mechanism = named(name)
    kit = geomlink.cut_parts(mechanism, thickness=1, density=1000)
    geomlink.draw_parts(kit).save(tmp_path / "a.dxf")
    parts = parts_in(tmp_path / "a.dxf")
    assert set(parts) == set(kit.parts) >= set(mechanism.links)
    for a, b in combinations(parts.values(), 2):
        assert not a.shape.intersects(b.shape)

    guides = {kit.parts[name].link for name, part in parts.items() if part.slots}
    assert guides == {slider.on for slider in mechanism.sliders}
    for name, part in parts.items():
        centres = [hole.dxf.center for hole in part.holes]
        apart = np.array([a.distance(b) for a, b in combinations(centres, 2)])
        own = {pin for pin in kit.pins if name in kit.pins[pin].links}
        pins = [pin for pin in mechanism.links[kit.parts[name].link] if pin in own]
        assert set(pins) <= set(part.joints)
        for ends in combinations(pins, 2):
            assert abs(apart - mechanism.length(*ends)).min() < 1e-9
        assert part.vertices <= 16
        cut = sum(slot.area for slot in part.slots)
        cut += len(part.holes) * math.pi * kit.hole**2 / 4
        assert part.shape.area - cut == pytest.approx(kit.parts[name].area, rel=1e-3)


@pytest.mark.parametrize("seed", range(10))
def test_outlines_close_exactly(seed):
    mechanism = transformed(geomlink.load("crane"), np.exp(1j * seed), seed)
    scene = geomlink.draw_parts(geomlink.cut_parts(mechanism, width=6, hole=2))
    outlines = [item.outline() for item in scene.items if item.layer == "CUT"]
    assert outlines
    for points in outlines:
        assert points[0] == points[-1]
        assert shapely.Polygon(np.c_[points.real, points.imag]).is_valid


def test_a_slot_through_a_hole_that_has_no_pin_is_refused():
    points = {"O": 0, "G": 200, "A": 30j, "B": 40, "T": 50}
    links = {"ground": "OGT", "crank": "OA", "rod": "AB"}
    engine = build(points, links, sliders=[("B", "ground", "OG", None)], trace=["T"])
    with pytest.raises(geomlink.NoSolutionError, match="the hole T and the slot of B"):
        geomlink.cut_parts(engine)


def test_a_slot_covers_only_the_stroke_in_the_range(run):
    points = {"O": 0, "G": 200, "A": 30j, "B": 40}
    links = {"ground": "OG", "crank": "OA", "rod": "AB"}
    engine = build(points, links, sliders=[("B", "ground", "OG", None)])
    geomlink.save(engine, "m.toml")
    # B is at 80 with the crank at 0°, inside the range, and at 40 with it at 90°.
    run("parts m.toml --width 10 --hole 4 --range=-30:90 -o a.dxf")
    (slot,) = parts_in("a.dxf")["ground"].slots
    play, hole = 0.5, 4
    assert np.ptp(slot.bounds[::2]) == pytest.approx(40 + 2 * play + hole, abs=1e-3)


def test_the_kerf_grows_outlines_and_shrinks_holes(run):
    run("parts slider-crank --width 14 --hole 5 -o a.dxf")
    run("parts slider-crank --width 14 --hole 5 --kerf 0.4 -o b.dxf")
    before, after = parts_in("a.dxf"), parts_in("b.dxf")
    assert np.ptp(after["crank"].shape.bounds[1::2]) == pytest.approx(14.4)
    assert {hole.dxf.radius for part in after.values() for hole in part.holes} == {2.3}
    assert after["ground"].slots[0].area < before["ground"].slots[0].area


def test_each_hole_has_its_own_joints_name(run):
    run("parts jansen -o a.dxf")
    hip = parts_in("a.dxf")["hip"]
    centres = [point(hole.dxf.center) for hole in hip.holes]
    named = {joint: min(centres, key=at.distance) for joint, at in hip.joints.items()}
    assert len(named) == 3
    for a, b in combinations(named, 2):
        length = geomlink.load("jansen").length(a, b)
        assert named[a].distance(named[b]) == pytest.approx(length)


def test_clearance_widens_holes_and_slots(run):
    run("parts slider-crank --width 14 --hole 5 --clearance 0.4 -o a.dxf")
    parts = parts_in("a.dxf")
    assert np.ptp(parts["crank"].shape.bounds[1::2]) == pytest.approx(14)
    assert {hole.dxf.radius for part in parts.values() for hole in part.holes} == {2.7}
    slot = parts["ground"].slots[0]
    assert slot.exterior.distance(slot.centroid) == pytest.approx(2.7)
    assert "--clearance" in run("parts slider-crank --hole 5 --clearance 9", code=2).err


def test_without_arcs_every_cut_is_a_closed_polygon(run):
    run("parts rack-wiper -o a.dxf")
    run("parts rack-wiper --no-arcs -o b.dxf")
    exact, plain = (
        ezdxf.readfile(file).modelspace().query('*[layer=="CUT"]')
        for file in ("a.dxf", "b.dxf")
    )
    for arcs, lines in zip(exact, plain, strict=True):
        assert lines.dxftype() == "LWPOLYLINE" and lines.closed and not lines.has_arc
        assert polygon(lines).area == pytest.approx(polygon(arcs).area, rel=1e-3)


def test_parts_fit_the_stock(run):
    assert "2 pieces" in run("parts jansen --stock 100x75 -o a.dxf").err
    space = ezdxf.readfile("a.dxf").modelspace()
    boards = [polygon(each) for each in space.query('*[layer=="SHEET"]')]
    for part in parts_in("a.dxf").values():
        assert any(board.contains(part.shape) for board in boards)
    message = run("parts jansen --stock 40x30 -o b.dxf", code=1).err
    assert "--stock" in message and "does not fit" in message


def test_the_mass_of_a_bar(run):
    run("parts hoeken --width 14 --hole 5 --thickness 3 --density 2700 -o m.toml")
    found = geomlink.load("m.toml").masses["rocker"]
    length, r, h = 115.2, 7, 2.5
    area = 2 * r * length + math.pi * (r**2 - 2 * h**2)
    rectangle = 2 * r * length * (length**2 + 4 * r**2) / 12
    ends = math.pi * r**2 * (r**2 / 2 + length**2 / 4) + 4 * r**3 * length / 3
    holes = math.pi * h**2 * (h**2 + length**2 / 2)
    per_area = 3 * 2700e-9
    assert found.mass == pytest.approx(area * per_area, rel=1e-12, abs=0)
    polar = rectangle + ends - holes
    assert found.inertia == pytest.approx(polar * per_area, rel=1e-12, abs=0)
    assert found.centre == pytest.approx((length / 2, 0))
    assert run("forces m.toml --json").json["summary"]["rms_effort"] > 0


def test_the_mass_of_a_plate():
    points = {"O": 0, "A": 60, "B": 20 + 50j}
    plate = build(points, {"ground": "O", "crank": "OAB"}, trace=["A"])
    kit = geomlink.cut_parts(plate, width=12, hole=4, thickness=1, density=1e6)
    shape = shapely.Polygon([(0, 0), (60, 0), (20, 50)]).buffer(6, 512)
    shape -= shapely.MultiPoint([(0, 0), (60, 0)]).buffer(2, 512)
    found = kit.masses["crank"]
    assert 1000 * found.mass == pytest.approx(shape.area, rel=1e-6)
    assert found.centre == pytest.approx(shape.centroid.coords[0], rel=1e-6)


def test_the_envelope_of_a_crank_is_a_disc():
    crank = build({"O": 0, "A": 60}, {"ground": "O", "crank": "OA"}, trace=["A"])
    scene = geomlink.draw(crank, show="bodies,envelope", width=10)
    items = [item for item in scene.items if item.layer == "ENVELOPE"]
    (edge,) = (item for item in items if not item.filled)
    assert abs(edge.points) == pytest.approx(65, abs=0.01)
