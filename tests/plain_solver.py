"""A slow, plain solver that shares no code with the kernel.

The unknowns are the coordinates of all points, and the input. Every constraint is a quadratic form in them. The curve
that they leave is followed by arc length, in steps that are short beside the distance to any other branch.
"""

from dataclasses import dataclass

import numpy as np

FAR = 6


@dataclass
class Branch:
    inputs: np.ndarray
    points: np.ndarray
    rates: np.ndarray
    regular: np.ndarray
    limit: np.ndarray | None
    """The unknowns at the dead centre that ended it."""


class Plain:
    def __init__(self, mechanism, stride):
        """No step is longer than ``stride`` times the distance to another branch."""
        self.stride, self.names = stride, list(mechanism.points)
        sketch = {name: complex(*at) for name, at in mechanism.points.items()}
        self.size = max(abs(a - b) for a in sketch.values() for b in sketch.values())
        self.moving = [name for name in self.names if name not in mechanism.links["ground"]]
        count = 2 * len(self.moving) + 2
        # A vector is a row of complex weights on (x1, y1, x2, y2, …, input, 1).
        basis = np.eye(count)
        one, at = basis[-1], {name: z / self.size for name, z in sketch.items()}
        place = {name: z * one for name, z in at.items()}
        place |= {name: basis[2 * n] + 1j * basis[2 * n + 1] for n, name in enumerate(self.moving)}
        self.places, forms = np.array([place[name] for name in self.names]), []

        def product(a, b, c, d, turn=1):
            first, second = (place[b] - place[a]) * turn, place[d] - place[c]
            return np.outer(first.conjugate(), second) / abs(at[b] - at[a])

        def both_parts(row):
            forms.extend([np.outer(row.real, one), np.outer(row.imag, one)])

        for link, (a, *others) in mechanism.links.items():
            if link != "ground" and others:
                b = others[0]
                if link != mechanism.driver.link:
                    forms.append((product(a, b, a, b).real - abs(at[b] - at[a]) * np.outer(one, one)) / 2)
                for c in others[1:]:
                    both_parts(place[c] - place[a] - (at[c] - at[a]) / (at[b] - at[a]) * (place[b] - place[a]))
        for slider in mechanism.sliders:
            a, b = slider.along
            forms.append(product(a, b, a, slider.point).imag)
            if slider.link and len(own := mechanism.links[slider.link]) > 1:
                twist = (at[own[1]] - at[own[0]]) / (at[b] - at[a])
                forms.append(product(a, b, *own[:2], twist / abs(twist)).imag)
        a, b = mechanism.driver.between or mechanism.links[mechanism.driver.link][:2]
        self.rotary, self.arm = mechanism.driver.between is None, abs(at[b] - at[a])
        if self.rotary:
            both_parts(place[b] - place[a])
        else:
            forms.append((product(a, b, a, b).real - np.outer(basis[-2], basis[-2]) / self.arm) / 2)
        self.forms = np.array([form + form.T for form in forms])
        start = np.angle(at[b] - at[a]) % (2 * np.pi) if self.rotary else self.arm
        self.start = np.array([*(v for name in self.moving for v in (at[name].real, at[name].imag)), start, 1])
        self.scale = 1 if self.rotary else self.size

    def equations(self, y):
        slopes = self.forms @ y
        values = slopes @ y / 2
        if self.rotary:
            c, s = self.arm * np.cos(y[-2]), self.arm * np.sin(y[-2])
            values[-2:] -= c, s
            slopes[-2:, -2] += s, -c
        return values, slopes[:, :-1]

    def tangent(self, y, before):
        _, values, rows = np.linalg.svd(self.equations(y)[1])
        return rows[-1] * (1 if rows[-1] @ before >= 0 else -1), values[-1]

    def step(self, y, way, length):
        y = y + np.append(way * length, 0)
        for _ in range(8):
            values, slopes = self.equations(y)
            change = np.linalg.solve(np.vstack([slopes, way]), np.append(values, 0))
            y[:-1] -= change
            if abs(change).max() < 1e-9:
                return y
        return None

    def within(self, y, turns):
        apart = abs(y - self.start)
        return apart[:-2].max() < FAR and apart[-2] < 2 * np.pi * turns and (self.rotary or y[-2] > 0.01)

    def follow(self, sense, turns=1.05):
        """From the sketch, with the input rising or falling. At a dead centre, ``sense`` picks one of the two ways."""
        y = self.start
        way, clearance = self.tangent(y, np.eye(len(y) - 1)[-1])
        way, nodes, limit, length, heading = sense * way, [], None, 0.01, 0
        while not nodes or self.within(y, turns):
            # The product is about the least singular value at a fixed input. Rounding grows as its inverse square.
            nodes.append((y, way, clearance > 1e-4 and clearance * abs(way[-1]) > 1e-5))
            heading = heading or np.sign(way[-1]) * (abs(way[-1]) > 1e-6)
            length = min(1.6 * length, 0.3, self.stride * clearance)
            # Two branches that come this near cross, and the smooth motion goes straight over.
            crossing = clearance < 2e-6
            length = 2e-3 if crossing else length
            for _ in range(40):
                ahead = self.step(y, way, length)
                onward, room = (way, 0) if ahead is None else self.tangent(ahead, way)
                if ahead is not None and onward @ way > 0.99 and (crossing or room > 0.3 * clearance):
                    break
                length /= 2
            if ahead is None or len(nodes) > 20_000:
                break
            if onward[-1] * heading < 0:
                limit = self.fold(y, way, length, heading)
                break
            y, way, clearance = ahead, onward, room
        ys, ways, regular = map(np.array, zip(*nodes, strict=True))
        rates = ways @ self.places[:, :-1].T / np.where(regular, ways[:, -1], 1)[:, None] * self.size / self.scale
        return Branch(ys[:, -2] * self.scale, ys @ self.places.T * self.size, rates, regular, limit)

    def fold(self, y, way, length, heading):
        low, high = 0, length
        for _ in range(30):
            middle = self.step(y, way, (low + high) / 2)
            if self.tangent(middle, way)[0][-1] * heading > 0:
                low = (low + high) / 2
            else:
                high = (low + high) / 2
        return middle
