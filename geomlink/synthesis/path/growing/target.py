"""The goal as a growing search sees it: a curve of unit size, at any resolution."""

import math

import numpy as np

from geomlink.errors import note
from geomlink.files.plain import coordinates, figures
from geomlink.geometry.tolerance import TOLERANCE
from geomlink.geometry.vectors import Complexes
from geomlink.numerics.thinning import evenly
from geomlink.synthesis.path.goal import Bounds, Goal
from geomlink.synthesis.path.growing.matching import Curve, ways_along
from geomlink.synthesis.path.growing.penalties import LONGEST, Limits, into

_CORNER = math.radians(25)
_OF_THE_POINTS = 0.85
"""Where the points are few, their share of the weight. The chords have the rest."""
_LEAP = 6
"""A gap so many times the usual one is between two strokes."""
_LEAST_TRANSMISSION = math.radians(2)
"""Even with no bound, a dyad must keep clear of its dead centre."""
_BOX_MARGIN = 0.01


class Target:
    """Its unit is the curve's RMS radius, and its origin the curve's centre."""

    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        line = np.append(goal.points, goal.points[:1] if goal.closed else [])
        _, ways = ways_along(line)
        is_new = np.append(True, abs(np.diff(line)) > TOLERANCE * goal.size)
        line, self._ways = line[is_new], ways[is_new]
        even = np.interp(np.linspace(0, 1, 500), self._ways, line)
        self.centre, self.radius = complex(even.mean()), float(even.std())
        self._line = self.scaled(line)

    def scaled(self, points: Complexes) -> Complexes:
        return (points - self.centre) / self.radius

    def unscaled(self, points: Complexes) -> Complexes:
        return points * self.radius + self.centre

    def curve(self, count: int) -> Curve:
        """With so many vertices."""
        ways = np.linspace(0, 1, count)
        chords = np.diff(self._line)
        turns = abs(np.angle(chords[1:] / chords[:-1]))
        # The nearest vertex moves onto each corner, and the sharpest corner is last.
        for corner in np.argsort(turns)[np.sort(turns) > _CORNER] + 1:
            nearest = round(self._ways[corner] * (count - 1))
            if 0 < nearest < count - 1:
                ways[nearest] = self._ways[corner]
        vertices = np.interp(ways, self._ways, self._line)
        length = float(abs(chords).sum())
        weights = np.full(count, 1 / count)
        given = len(self._line) - self.goal.closed
        if 2 * given > count:
            return Curve(vertices, vertices, ways, weights, length, self.goal.closed)
        # Few points are each meant to be met, more than the lines that join them are.
        some = evenly(count, count - given)
        own = np.full(given, _OF_THE_POINTS / given)
        return Curve(
            vertices,
            np.append(self._line[:given], vertices[some]),
            np.append(self._ways[:given], ways[some]),
            np.append(own, np.full(len(some), (1 - _OF_THE_POINTS) / len(some))),
            length,
            self.goal.closed,
        )

    def limits(self, bounds: Bounds, turns_fully: bool, margin: float) -> Limits:
        """A penalty lets a bound be passed a little, so these are a ``margin`` in."""
        box = None
        if bounds.box:
            low, high = self.scaled(np.array(bounds.box)).tolist()
            inward = min(_BOX_MARGIN, (high - low).real / 4, (high - low).imag / 4)
            box = low + inward * (1 + 1j), high - inward * (1 + 1j)
        angle = max(bounds.transmission or 0, _LEAST_TRANSMISSION) + margin
        ratio = (bounds.ratio or math.inf) * (1 - margin)
        return Limits(angle, ratio, box, turns_fully or self.goal.closed)

    def is_far_from(self, box: tuple[complex, complex] | None) -> bool:
        """Whether the longest link would not reach the curve from anywhere in it."""
        if box is None:
            return False
        nearest = into(box, np.array([self.centre]))
        return bool(abs(self.scaled(nearest))[0] > LONGEST)

    def note_leaps(self) -> None:
        """A table cannot tell that the pen was lifted, and a linkage cannot lift it."""
        gaps = abs(np.diff(self._line))
        widest = int(gaps.argmax())
        others = np.delete(gaps, widest)
        if len(gaps) < 20 or gaps[widest] < _LEAP * np.percentile(others, 90):
            return
        ends = self.unscaled(self._line[widest : widest + 2]).tolist()
        first, second = (coordinates(end, self.goal.size) for end in ends)
        across = f"{figures(gaps[widest] * self.radius, 3)} {self.goal.units}"
        said = f"The curve leaps {across} from {first} to {second}."
        if self.goal.closed and widest == len(gaps) - 1:
            note(f"{said} That closes it by a straight line, unless `closed=False`.")
        else:
            note(f"{said} A linkage draws one stroke, so a straight line joins them.")
