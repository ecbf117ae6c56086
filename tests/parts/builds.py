"""Mechanisms that are hard to stack."""

import numpy as np
from zoo import build

import geomlink


def walker(legs):
    """Jansen legs at even phases on one crank. Every second one is mirrored."""
    leg = geomlink.load("jansen")
    axle, _ = leg.links["crank"]
    start = geomlink.solve(leg, 0.0)
    centre = complex(*start.position(axle))
    points = {}
    links = {"ground": [], "crank": []}
    for number in range(legs):
        side = number % 2
        phase = 2 * np.pi * number / legs
        pose = geomlink.solve(leg, np.pi - phase if side else phase)
        names = {point: f"{point}{number}" for point in leg.points}
        names |= {point: f"{point}{side}" for point in leg.links["ground"]}
        names[axle] = axle
        for point, name in names.items():
            at = complex(*pose.position(point)) - centre
            points[name] = -at.conjugate() if side else at
        for link, members in leg.links.items():
            own = links.setdefault(link if link in links else f"{link}{number}", [])
            own += [names[point] for point in members if names[point] not in own]
    return build(points, links)


def dyad_chain(seed, dyads):
    """A crank, and dyads that each hang on the last one and on the frame."""
    rng = np.random.default_rng(seed)
    points = {"O": 0, "P0": 10j}
    links = {"ground": ["O"], "crank": ["O", "P0"]}
    for n in range(1, dyads + 1):
        way = np.exp(1j * rng.uniform(-np.pi, np.pi))
        joint = points[f"P{n - 1}"] + rng.uniform(50, 80) * way
        pivot = joint + rng.uniform(50, 80) * way * rng.choice([1j, -1j])
        points |= {f"J{n}": joint, f"G{n}": pivot}
        points[f"P{n}"] = pivot + (joint - pivot) * np.exp(1j * rng.uniform(0.5, 5.5))
        links["ground"].append(f"G{n}")
        links[f"rod{n}"] = [f"P{n - 1}", f"J{n}"]
        links[f"lever{n}"] = [f"G{n}", f"J{n}", f"P{n}"]
    return build(points, links)
