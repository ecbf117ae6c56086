"""Levelling a crane's path: the least band that holds the tip's height, by sequential quadratic programming.

A design is a row of: the lengths of boom, backstay, rear arm A-B and fore arm A-W; the jib's bend; the distance and
direction of the backstay's foot from the boom's; the boom's angle at both ends of the travel; the band's middle and
half its width. The boom's foot is the origin.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from geomlink.geometry.vectors import Floats, Value, cross, unit
from geomlink.synthesis.crane_rating import tip
from geomlink.synthesis.descent import distinct, slopes
from geomlink.synthesis.fourbar import apex
from geomlink.synthesis.solution import Solution

Points = dict[str, Value]
_STATIONS = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2
_MARGIN = 1e-7
"""Keeps rounding from putting a result just outside a bound."""


@dataclass(frozen=True)
class Brief:
    """What a builder asks for. Lengths are shares of the greatest outreach."""

    near: float
    height: float
    transmission: float
    boom: float
    foot: float
    rear_arm: float


@dataclass(frozen=True)
class Attempt:
    points: Points
    error: float
    feasible: bool
    binding: list[str]
    start: Sequence[float]
    """The three angles of the construction that it began with."""


def by_euler_savary(pwa: Value, wpa: Value, wpb: Value) -> Points:
    """The constructed crane for a diameter of 1, by formula."""
    points: Points = {"W": -1j + 0 * pwa}
    for name, angle in (("A", wpa), ("B", wpb)):
        ray, distance = -1j * np.exp(1j * angle), np.sin(pwa) / np.sin(pwa + angle)
        points[name] = ray * distance
        points[f"{name}0"] = ray * distance * np.cos(angle) / (np.cos(angle) - distance)
    return points


def _row(points: Points, ends: Sequence[Value], height: Value) -> Floats:
    a0, b0, a, b, w = (points[name] for name in ("A0", "B0", "A", "B", "W"))
    sizes = [
        abs(a - a0),
        abs(b - b0),
        abs(b - a),
        abs(w - a),
        np.angle((w - a) / (a - b)),
        abs(b0 - a0),
        np.angle(b0 - a0),
    ]
    return np.stack(np.broadcast_arrays(*sizes, *ends, height, 0.01), axis=-1)


def _posed(rows: Floats, side: float, stations: Value = _STATIONS) -> Points:
    boom, stay, rear, fore, bend, frame, lean, first, last = np.moveaxis(rows[..., :9, None], -2, 0)
    a, b0 = boom * np.exp(1j * (first + (last - first) * stations)), frame * np.exp(1j * lean)
    b = apex(a, rear, b0, stay, side, floor=1e-12)
    return {"A0": 0 * a, "B0": b0 + 0 * a, "A": a, "B": b, "W": a + fore * np.exp(1j * bend) * unit(a - b)}


def _conditions(rows: Floats, side: float, xs: Sequence[float], transmission: float) -> Value:
    """Two values that must be zero, and then those that must not be negative; the transmission's come last."""
    pose = _posed(rows, side)
    path, band = pose["W"], rows[..., 10:]
    rise = path.imag - rows[..., 9:10]
    cosine = (rows[..., 1:2] ** 2 + rows[..., 2:3] ** 2 - abs(pose["A"] - pose["B0"]) ** 2) / (
        2 * rows[..., 1:2] * rows[..., 2:3]
    )
    onward = np.diff(path.real[..., ::4]) / (xs[1] - xs[0]) / np.diff(_STATIONS[::4]) - 0.1
    return np.concatenate(
        [path.real[..., [0, -1]] - xs, band - rise, band + rise, onward, math.cos(transmission) - 1e-4 - abs(cosine)],
        axis=-1,
    )


def _levelled(start: Floats, bounds: Floats, conditions: Callable[[Floats], Floats]) -> Floats:
    from scipy.optimize import minimize

    goal = np.eye(len(start))[-1]
    constraints: Value = [
        {
            "type": kind,
            "fun": lambda x, part=part: conditions(x)[part],
            "jac": lambda x, part=part: slopes(conditions, x)[1][part],
        }
        for kind, part in (("eq", slice(2)), ("ineq", slice(2, None)))
    ]
    with np.errstate(all="ignore"):
        found = minimize(
            lambda x: x[-1],
            np.clip(start, *bounds.T),
            jac=lambda _: goal,
            method="SLSQP",
            bounds=bounds.tolist(),
            constraints=constraints,
            options={"maxiter": 150, "ftol": 1e-10},
        )
    return np.asarray(np.clip(found.x, *bounds.T))


def _violation(values: Floats) -> Value:
    return np.nan_to_num(np.maximum(abs(values[..., :2]).max(axis=-1), -values[..., 2:].min(axis=-1)), nan=np.inf)


def _in_the_middle(row: Floats, side: float, xs: Sequence[float]) -> Points:
    stations = np.linspace(0, 1, 2001)
    shares = (_posed(row, side, stations)["W"].real - xs[0]) / (xs[1] - xs[0])
    return {name: at[0] for name, at in _posed(row, side, np.interp([0.5], shares, stations)).items()}


def refined(solution: Solution, share: float) -> list[Points]:
    """The crane levelled over the same travel, with the boom's foot in place and the jib straight; none if that fails."""
    crane = solution.mechanism
    sketch, size, ends = crane._sketch, crane.size, solution.inputs[[0, -1]]
    points = {name: (at - sketch["A0"]) / size for name, at in sketch.items()}
    side = np.sign(cross(points["B0"] - points["A"], points["B"] - points["A"]))
    xs = ((tip(crane, ends) - sketch["A0"]).real / size).tolist()
    start = _row(points, ends.tolist(), points["W"].imag)
    room = np.array([*(share - _MARGIN) * start[:4], 0, (share - _MARGIN) * start[5], 0.5, 1, 1, 0.2, 1])
    bounds = np.column_stack([start - room, start + room])

    def conditions(rows: Floats) -> Value:
        return _conditions(rows, side, xs, min(0.8 * (solution.transmission or 0), math.radians(25)))

    row = _levelled(start, bounds, conditions)
    if _violation(conditions(row)) > 1e-6:
        return []
    return [{name: sketch["A0"] + size * at for name, at in _in_the_middle(row, side, xs).items()}]


def designed(brief: Brief) -> list[Attempt]:
    """Attempts from the constructed cranes that come nearest to the brief, best first. The tip is toward +x."""
    xs, reach = (brief.near, 1.0), 2 * math.hypot(1, brief.height)
    bounds = np.array(
        [
            (0.01, brief.boom - _MARGIN),
            (0.01, reach),
            (brief.rear_arm + _MARGIN, max(0.6, 2 * brief.rear_arm)),
            (0.05, reach),
            (-1, 1),
            (0.01, brief.foot - _MARGIN),
            (np.pi / 2 + 0.01, np.pi - 0.01),
            (-2, 2.5),
            (-2, 2.5),
            (brief.height,) * 2,
            (0, reach),
        ]
    )

    def conditions(rows: Floats) -> Value:
        return _conditions(rows, -1.0, xs, brief.transmission)

    rng = np.random.default_rng(0)
    pwa, wpa, wpb = rng.dirichlet((2, 2, 1, 1.5), 3000).T[:3] * (np.pi / 2)
    angles = np.column_stack([pwa, wpa, wpa + wpb])
    with np.errstate(all="ignore"):
        points = by_euler_savary(*angles.T)
        scale = (brief.near + 1) / 2 / (points["A0"] - points["W"]).real
        points = {name: -((at - points["A0"]) * scale).conjugate() for name, at in points.items()}
        # The tip moves at the pole's distance times the jib's rate, which gives the boom's swing to first order.
        rate = scale * abs(points["A"]) / abs(points["A"] - points["W"] - 1j * scale)
        swing = np.minimum((1 - brief.near) / 2 / rate, 0.6)
        rows = _row(points, [np.angle(points["A"]) + swing, np.angle(points["A"]) - swing], brief.height)
        inside = np.clip(rows, *bounds.T)
        misfit = np.nan_to_num(abs(rows - inside).sum(axis=1) + _violation(conditions(inside)), nan=np.inf)
    order = np.argsort(misfit)
    attempts = []
    for index in order[distinct(angles[order], 0.08, 6)]:
        row = _levelled(rows[index], bounds, conditions)
        values, at_bound = conditions(row), abs(row[:, None] - bounds) < 1e-5
        binding = {
            "the transmission angle (--transmission)": values[-len(_STATIONS) :].min() < 1e-5,
            "the boom's length (--boom)": at_bound[0, 1],
            "the jib's rear arm (--rear-arm)": at_bound[2, 0],
            "the backstay's foot (--backstay-foot)": at_bound[5, 1],
            "the backstay's foot lying behind and above the boom's": at_bound[6].any(),
        }
        names = [name for name, binds in binding.items() if binds]
        attempts.append(
            Attempt(_in_the_middle(row, -1.0, xs), 2 * row[-1], _violation(values) < 1e-6, names, angles[index])
        )
    return sorted(attempts, key=lambda attempt: (not attempt.feasible, attempt.error))
