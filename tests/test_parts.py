"""Parts, read back from the DXF."""

import math
from itertools import combinations

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf.path import make_path
from zoo import EVERY, build, four_bar, named, transformed

import geomlink


def polygon(entity):
    return shapely.Polygon([(at.x, at.y) for at in make_path(entity).flattening(1e-4, 16)])


def parts_in(path):
    """Each part's outline, holes and slots, by the name on it."""
    space = ezdxf.readfile(path).modelspace()
    assert {entity.dxftype() for entity in space.query('*[layer=="CUT"]')} <= {"LWPOLYLINE", "CIRCLE"}
    rings, parts = [(polygon(ring), ring) for ring in space.query('LWPOLYLINE[layer=="CUT"]')], {}
    assert all(ring.closed and shape.is_valid for shape, ring in rings)
    for text in space.query('TEXT[layer=="LABELS"]'):
        ((shape, ring),) = (pair for pair in rings if pair[0].contains(shapely.Point(*text.dxf.align_point.vec2)))
        holes = [hole for hole in space.query("CIRCLE") if shape.contains(shapely.Point(*hole.dxf.center.vec2))]
        parts[text.dxf.text] = shape, ring, holes, [other for other, _ in rings if shape.contains_properly(other)]
    return parts


@pytest.mark.parametrize("name", [name for name in EVERY if name != "scissor-lift"])
def test_holes_are_exact_and_parts_lie_apart(name, tmp_path):
    mechanism = named(name)
    kit = geomlink.cut_parts(mechanism, thickness=1, density=1000)
    geomlink.draw_parts(kit).save(tmp_path / "a.dxf")
    parts = parts_in(tmp_path / "a.dxf")
    assert set(parts) == set(mechanism.links)
    assert not any(a[0].intersects(b[0]) for a, b in combinations(parts.values(), 2))
    for link, (shape, ring, holes, slots) in parts.items():
        apart = np.array([a.dxf.center.distance(b.dxf.center) for a, b in combinations(holes, 2)])
        for ends in combinations([point for point in mechanism.links[link] if point in kit.pins], 2):
            assert abs(apart - mechanism.length(*ends)).min() < 1e-9
        assert len(ring) <= 16 and bool(slots) == any(slider.on == link for slider in mechanism.sliders)
        cut = sum(slot.area for slot in slots) + len(holes) * math.pi * kit.hole**2 / 4
        assert shape.area - cut == pytest.approx(kit.areas[link], rel=1e-3)


@pytest.mark.parametrize("seed", range(10))
def test_outlines_close_exactly(seed):
    mechanism = transformed(geomlink.load("crane"), np.exp(1j * seed), seed)
    for item in geomlink.draw_parts(geomlink.cut_parts(mechanism, width=6, hole=2)).items:
        if item.layer == "CUT":
            points = item.outline()
            assert points[0] == points[-1] and shapely.Polygon(np.c_[points.real, points.imag]).is_valid


def test_a_slot_through_a_hole_is_refused():
    with pytest.raises(geomlink.NoSolutionError, match="the hole C and the slot of B"):
        geomlink.cut_parts(named("scissor-lift"))


def test_the_kerf_grows_outlines_and_shrinks_holes(run):
    run("parts slider-crank --width 14 --hole 5 -o a.dxf")
    run("parts slider-crank --width 14 --hole 5 --kerf 0.4 -o b.dxf")
    before, after = parts_in("a.dxf"), parts_in("b.dxf")
    assert np.ptp(after["crank"][0].bounds[1::2]) == pytest.approx(14.4)
    assert {hole.dxf.radius for part in after.values() for hole in part[2]} == {2.3}
    assert after["ground"][3][0].area < before["ground"][3][0].area


def test_parts_fit_the_stock(run):
    assert "2 pieces" in run("parts jansen --stock 100x75 -o a.dxf").err
    boards = [polygon(each) for each in ezdxf.readfile("a.dxf").modelspace().query('*[layer=="SHEET"]')]
    assert all(any(board.contains(part[0]) for board in boards) for part in parts_in("a.dxf").values())
    assert "does not fit" in run("parts jansen --stock 40x30 -o b.dxf", code=1).err


def test_the_mass_of_a_bar(run):
    run("parts hoeken --width 14 --hole 5 --thickness 3 --density 2700 -o m.toml -o list.csv")
    found, length, r, h = geomlink.load("m.toml").masses["rocker"], 115.2, 7, 2.5
    area = 2 * r * length + math.pi * (r**2 - 2 * h**2)
    polar = 2 * r * length * (length**2 + 4 * r**2) / 12 - math.pi * h**2 * (h**2 + length**2 / 2)
    polar += math.pi * r**2 * (r**2 / 2 + length**2 / 4) + 4 * r**3 * length / 3
    assert (found.mass, found.inertia) == pytest.approx((area * 3 * 2700e-9, polar * 3 * 2700e-9), rel=1e-12)
    assert found.centre == pytest.approx((length / 2, 0))
    assert run("forces m.toml --json").json["summary"]["rms_effort"] > 0


def test_the_mass_of_a_plate():
    plate = build({"O": 0, "A": 60, "B": 20 + 50j}, {"ground": "O", "crank": "OAB"}, trace=["A"])
    found = geomlink.cut_parts(plate, width=12, hole=4, thickness=1, density=1e6).masses["crank"]
    shape = shapely.Polygon([(0, 0), (60, 0), (20, 50)]).buffer(6, 512)
    shape -= shapely.MultiPoint([(0, 0), (60, 0)]).buffer(2, 512)
    assert (1000 * found.mass, *found.centre) == pytest.approx((shape.area, *shape.centroid.coords[0]), rel=1e-6)


@pytest.mark.parametrize("name", ["hoeken", "jansen", "drag-link", "klann", "slider-crank", "watt-2"])
def test_the_stacking_has_no_clash(name):
    mechanism = geomlink.load(name)
    kit = geomlink.cut_parts(mechanism)
    motion, levels = geomlink.solve(mechanism, geomlink.spread(mechanism, 997)), kit.levels
    pinned = {link: [p for p in members if p in kit.pins] for link, members in mechanism.links.items()}
    hulls = {
        link: shapely.convex_hull(shapely.multipoints(np.stack([motion.position(p) for p in points], axis=1)))
        for link, points in pinned.items()
    }
    for a, b in combinations(hulls, 2):
        assert levels[a] != levels[b] or shapely.distance(hulls[a], hulls[b]).min() >= kit.width
    for point, pin in kit.pins.items():
        low, *_, high = sorted(levels[link] for link in pin.links)
        assert pin.length == high - low + 1 == pin.spacers + len(pin.links)
        for link in (link for link in hulls if low <= levels[link] <= high and link not in pin.links):
            if point in mechanism.points:
                assert shapely.distance(hulls[link], shapely.points(motion.position(point))).min() > kit.width / 2


def test_a_crank_rocker_takes_three_levels():
    assert max(geomlink.cut_parts(four_bar(30, 80, 70, 90)).levels.values()) == 2


def test_what_cannot_be_stacked_is_named(run):
    geomlink.save(four_bar(60, 70, 65, 55), "m.toml")
    message = run("parts m.toml --width 20 -o a.dxf", code=1).err
    assert "no stacking works" in message and "sweeps through the pin" in message and "°" in message


def test_the_envelope_of_a_crank_is_a_disc():
    crank = build({"O": 0, "A": 60}, {"ground": "O", "crank": "OA"}, trace=["A"])
    scene = geomlink.draw(crank, show="bodies,envelope", width=10)
    (edge,) = (item for item in scene.items if item.layer == "ENVELOPE" and not item.filled)
    assert abs(edge.points) == pytest.approx(65, abs=0.01)
