"""Whether a kit can be built, judged from its solids alone."""

from itertools import combinations

import numpy as np
import shapely

import geomlink
from geomlink.drawing.items import Polyline
from geomlink.parts.solids import solids_of


def region(prism):
    outer, *holes = (
        Polyline(loop.points, closed=True, bulges=loop.bulges).outline()
        for loop in (prism.outline, *prism.holes)
    )
    xy = [np.c_[loop.real, loop.imag] for loop in (outer, *holes)]
    return shapely.Polygon(xy[0], xy[1:])


def motions(mechanism, inputs):
    """For each link, the shifts and turns that take it from its sketched pose."""
    start = geomlink.solve(mechanism, mechanism.sketch_input, order=0)
    motion = geomlink.solve(mechanism, inputs, order=0)
    found = {"ground": (np.zeros(len(inputs)), np.ones(len(inputs)))}
    for link, (first, *_) in mechanism.links.items():
        if link != "ground":
            turn = np.exp(1j * (motion.angle(link) - start.angle(link)))
            path = motion.position(first) @ [1, 1j]
            found[link] = path - turn * complex(*start.position(first)), turn
    return found


def moved(shape, shift, turn):
    corners = shapely.get_coordinates(shape) @ [1, 1j]
    places = (shift[:, None] + turn[:, None] * corners).ravel()
    copies = np.full(len(shift), shape)
    return shapely.set_coordinates(copies, np.c_[places.real, places.imag])


def assert_true(kit, steps=101):
    """Nothing meets anything in its level, and each link's parts are held together."""
    prisms = {name: slab for name, (slab,) in solids_of(kit).items()}
    shapes = {name: region(prism) for name, prism in prisms.items()}
    assert all(shape.is_valid for shape in shapes.values())
    links = {name: part.link for name, part in kit.parts.items()}
    for name, pin in kit.pins.items():
        shank = prisms[f"pin {name}"]
        centre = shapes[f"pin {name}"].centroid
        parts = [part for part in pin.links if part in kit.parts]
        for part in parts:
            assert shank.bottom <= prisms[part].bottom < prisms[part].top <= shank.top
            assert shapely.Polygon(shapes[part].exterior).contains(centre), (name, part)
        carrier = next(part for part in parts if has_hole(prisms[part], centre))
        for solid in prisms:
            if solid == f"pin {name}" or solid.rpartition(" ")[0] == f"spacer {name}":
                links[solid] = links[carrier]
    assert_held_together(kit)

    by_link = motions(kit.mechanism, geomlink.spread(kit.mechanism, steps))
    # Shrunk by a hair, since a pin fills its hole and teeth touch.
    hair = 0.004 * kit.hole
    poses = {
        name: moved(shape.buffer(-2 * hair).simplify(hair), *by_link[links[name]])
        for name, shape in shapes.items()
    }
    for a, b in combinations(prisms, 2):
        shared = min(prisms[a].top, prisms[b].top) - max(
            prisms[a].bottom, prisms[b].bottom
        )
        if shared > 1e-9 * kit.thickness:
            assert not shapely.intersects(poses[a], poses[b]).any(), (a, b)


def has_hole(prism, centre):
    at = complex(centre.x, centre.y)
    circles = [hole.points for hole in prism.holes if hole.bulges == (1, 1)]
    return any(abs((a + b) / 2 - at) < 1e-3 * abs(b - a) for a, b in circles)


def assert_held_together(kit):
    for link in kit.mechanism.links:
        held = {link}
        for _ in kit.parts:
            for pin in kit.pins.values():
                if held.intersection(pin.fixed):
                    held.update(pin.fixed)
        own = {name for name, part in kit.parts.items() if part.link == link}
        assert held == {name for name in own if kit.parts[name].kind != "roller"}
