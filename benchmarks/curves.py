"""Curves to grow linkages for: each is its points, and whether it is closed."""

import numpy as np


def stroke(corners, *, closed: bool, count: int = 200):
    """Points at even steps along straight lines, with an RMS radius of 1."""
    line = np.append(corners, corners[:1] if closed else []).astype(complex)
    ways = np.append(0, np.cumsum(abs(np.diff(line))))
    points = np.interp(np.linspace(0, ways[-1], count, endpoint=not closed), ways, line)
    return (points - points.mean()) / points.std(), closed


def arc(centre, radius, start, end):
    return centre + radius * np.exp(1j * np.radians(np.linspace(start, end, 90)))


t = np.linspace(0, 2 * np.pi, 720, endpoint=False)
s = np.linspace(0, 1, 720)
HEART = 16 * np.sin(t) ** 3 + 1j * (
    13 * np.cos(t) - 5 * np.cos(2 * t) - 2 * np.cos(3 * t) - np.cos(4 * t)
)
CURVES = {
    "heart": stroke(HEART, closed=True),
    "square": stroke([0, 1, 1 + 1j, 1j], closed=True),
    "star": stroke(np.tile([1j, 0.5j], 5) * 1j ** (np.arange(10) * 0.4), closed=True),
    "gait": stroke(np.cos(t) + 0.45j * np.maximum(np.sin(t), 0) ** 2, closed=True),
    "eight": stroke(0.55 * np.sin(2 * t) + 1j * np.sin(t), closed=True),
    "two": stroke([*arc(1j, 1, 160, -40), -1 - 1.6j, 1.1 - 1.6j], closed=False),
    "three": stroke([*arc(1j, 1, 150, -90), *arc(-1.1j, 1.1, 90, -150)], closed=False),
    "four": stroke([0.7, 0.7 + 1.5j, 0.45j, 1 + 0.45j], closed=False),
    # Its middle tooth is drawn out and back.
    "comb": stroke([1 + 2j, 2j, 1j, 0.8 + 1j, 1j, 0, 1], closed=False),
    "signature": stroke(4 * s + (1 - 0.5 * s) * np.exp(-17j * s - 1j), closed=False),
}
