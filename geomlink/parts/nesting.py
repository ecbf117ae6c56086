"""Laying the parts out on shelves, without overlap."""

import math

import numpy as np

from geomlink.errors import NoSolutionError
from geomlink.files.plain import figures
from geomlink.geometry.vectors import Value, unit
from geomlink.parts.shaping import Shapes

Place = tuple[complex, complex]
"""A part's point z lies at shift + turn · z."""


def nested(shapes: Shapes, kerf: float, stock: complex | None) -> tuple[dict[str, Place], list[complex]]:
    """Each part's shift and turn, and the corner of each piece of stock that is used."""
    gap, radius = 0.25 * shapes.width + kerf, (shapes.width + kerf) / 2
    room = stock - 2 * gap * (1 + 1j) if stock else complex(math.inf, math.inf)
    turned = {link: _turned(shapes, link, radius, room) for link in shapes.links}
    area = sum((size.real + gap) * (size.imag + gap) for _, _, size in turned.values())
    width = room.real if stock else max(math.sqrt(1.8 * area), *(size.real for _, _, size in turned.values()))
    shelves: list[list[Value]] = []
    used: list[float] = []
    places = {}
    for link, (turn, low, size) in sorted(turned.items(), key=lambda item: (-item[1][2].imag, -item[1][2].real)):
        shelf = next((shelf for shelf in shelves if shelf[1].real + size.real <= width), None)
        if shelf is None:
            sheet = next((n for n, height in enumerate(used) if height + size.imag <= room.imag), len(used))
            used += [0.0] * (sheet == len(used))
            shelves.append(shelf := [sheet, 1j * used[sheet]])
            used[sheet] += size.imag + gap
        corner = shelf[0] * 1.1 * (stock or 0).real + gap * (1 + 1j) + shelf[1]
        places[link], shelf[1] = (corner - low, turn), shelf[1] + size.real + gap
    return {link: places[link] for link in shapes.links}, [1.1 * n * stock.real + 0j for n in range(len(used)) if stock]


def _turned(shapes: Shapes, link: str, radius: float, room: complex) -> tuple[complex, complex, complex]:
    """The turn that makes a part lowest within the room, and then its lower left corner and its size."""
    centres = np.array(shapes.links[link].centres)
    sides = (centres[:, None] - centres).ravel()
    flat = 1 / unit(sides[abs(sides) > 1e-9 * radius])
    turns = np.concatenate([[1], flat[flat.real >= 0], 1j * flat, np.exp(1j * np.radians(np.arange(1, 180)))])
    places = turns[:, None] * centres
    lows = places.real.min(axis=1) + 1j * places.imag.min(axis=1) - radius * (1 + 1j)
    sizes = np.ptp(places.real, axis=1) + 1j * np.ptp(places.imag, axis=1) + 2 * radius * (1 + 1j)
    heights = np.where((sizes.real <= room.real) & (sizes.imag <= room.imag), np.round(sizes.imag / radius, 6), np.inf)
    if not np.isfinite(heights.min()):
        least = sizes[np.argmin(sizes.imag)]
        raise NoSolutionError(
            f"--stock: {link} measures {figures(least.real, 4)} by {figures(least.imag, 4)} "
            f"{shapes.mechanism.units}, and does not fit with a margin"
        )
    best = int(np.argmin(heights))
    return complex(turns[best]), complex(lows[best]), complex(sizes[best])
