"""A branch: every pose that the driver reaches from the sketch, up to dead centres."""

import math
from functools import cached_property

import numpy as np

from geomlink.geometry.tolerance import CLOSURE, TOLERANCE
from geomlink.geometry.vectors import NOWHERE, Array, Complexes, Floats
from geomlink.kinematics.branch.tracks import End, Solver, Track
from geomlink.kinematics.pose import AssemblyMode
from geomlink.kinematics.recording import series_program
from geomlink.numerics import BLOCK
from geomlink.numerics.program import Run

AT_LIMIT = 0.1 * CLOSURE
"""Within this of a limit, in radians or sizes, a position may be known only as one."""

_FARTHEST_DRAWN = 4
"""In sizes: how far from its sketch a point that runs to infinity is shown."""


class Branch:
    def __init__(
        self,
        solver: Solver,
        mode: AssemblyMode,
        origin: float,
        period: float | None,
        ends: tuple[End, End],
        change_points: tuple[float, ...],
        grid: Floats,
    ) -> None:
        self.solver = solver
        self.chain = solver.chain
        self.mode = mode
        """At a regular pose: the sketched one, or else one just beside it."""
        self.origin = origin
        """The sketch's input."""
        self.period = period
        """After how much input the motion repeats. None if it has limits."""
        self.low, self.high = ends
        self.change_points = change_points
        self.grid = grid
        """Inputs that resolve every sharp feature of the motion."""
        self._programs: dict[tuple[int, float], Run | None] = {}

    @property
    def whole(self) -> "Branch":
        """All that the driver can reach, whatever its stops."""
        return self

    @property
    def points(self) -> tuple[str, ...]:
        """The moving points, in the order in which :meth:`solve` gives them."""
        return self.chain.structure.points

    @property
    def rotary(self) -> bool:
        return self.chain.linkage.driver.rotary

    @property
    def redundancy(self) -> int:
        """How many constraints repeat what the others already enforce."""
        return self.chain.structure.redundancy

    def reaches(self, at: float, slack: float = TOLERANCE) -> bool:
        margin = slack * self.chain.linkage.input_scale
        return bool(self.period) or self.low.at - margin <= at <= self.high.at + margin

    def admit(self, inputs: Floats) -> Floats:
        """The inputs within the limits, by whole turns where that helps; else NaN."""
        if self.period:
            return inputs
        margin = TOLERANCE * self.chain.linkage.input_scale
        low = min(self.low.at, self.origin) - margin
        high = max(self.high.at, self.origin) + margin
        timetable = self.chain.linkage.timetable
        if timetable and timetable.holds and self.high.is_open:
            # After the last move, nothing stirs.
            return np.where(inputs >= low, np.maximum(inputs, 0.0), np.nan)
        # Where gears count the turns, a whole turn more is another pose.
        has_one_turn = self.chain.structure.is_plain or high - low <= math.tau
        if self.rotary and has_one_turn:
            turns_up = np.ceil(np.maximum(low - inputs, 0) / math.tau)
            turns_down = np.ceil(np.maximum(inputs - high, 0) / math.tau)
            inputs = inputs + math.tau * (turns_up - turns_down)
        within = (inputs >= low) & (inputs <= high)
        return np.where(within, np.clip(inputs, self.low.at, self.high.at), np.nan)

    def solve(self, inputs: Floats, order: int = 0, rate: float = 1.0) -> Complexes:
        """The series of the moving points, shaped (points, order + 1, inputs)."""
        shape = len(self.points), order + 1, len(inputs)
        return self.rows(inputs, order, rate).reshape(shape)

    def rows(self, inputs: Floats, order: int, rate: float) -> Complexes:
        """The same, with each point's derivatives one after the other."""
        count = len(inputs)
        points = len(self.chain.structure.points)
        rows = np.empty((points * (order + 1), count), complex)
        program = self._program(order, rate)
        # A program that turns fully meets no singular position, and needs no care.
        if program and self.period and count <= BLOCK:
            program(self.chain.arrays(inputs, order), rows)
            return rows
        series = rows.reshape(points, order + 1, count)
        with np.errstate(all="ignore"):
            for first in range(0, count, BLOCK):
                part = slice(first, first + BLOCK)
                block = self.admit(inputs[part])
                if program:
                    program(self.chain.arrays(block, order), rows[:, part])
                else:
                    state = self.solver.state(block, order, rate)
                    for row, values in enumerate(self.chain.structure.series(state)):
                        rows[row, part] = values
                if not self.period:
                    self._mend_ends(block, series[:, :, part])
        return rows

    def _program(self, order: int, rate: float) -> Run | None:
        """None unless the chain is all closed forms, and has no change point."""
        key = order, rate
        if key not in self._programs:
            self._programs[key] = None
            structure = self.chain.structure
            if structure.is_recordable and all(map(Track.is_plain, self.solver.tracks)):
                steady = None if self.chain.linkage.timetable else rate
                clamp = not self.period
                program = series_program(
                    structure, self.mode.sides, order, steady, clamp
                )
                self._programs[key] = program.bind(self.chain.dimensions.vector)
        return self._programs[key]

    def positions(self, at: float) -> dict[str, complex]:
        moving = self.solve(np.array([at]))[:, 0, 0].tolist()
        return self.chain.linkage.fixed | dict(zip(self.points, moving, strict=True))

    @cached_property
    def at_sketch(self) -> dict[str, complex]:
        """The positions at the sketch's input."""
        return self.positions(self.origin)

    def _mend_ends(self, inputs: Floats, series: Complexes) -> None:
        """At a limit no rate is finite, and a position may be 0/0."""
        is_beyond = np.isnan(inputs)
        if is_beyond.any():
            series[:, :, is_beyond] = NOWHERE
        for side, end in enumerate((self.low, self.high)):
            if not end.is_dead:
                continue
            distances = np.abs(inputs - end.at) / self.chain.linkage.input_scale
            near = distances < AT_LIMIT
            if not near.any():
                continue
            series[:, 1:, distances < 0.1 * TOLERANCE] = NOWHERE
            fit, doubt = self._fits_at_ends[side]
            limiting = np.polyval(fit[::-1, :, None], np.sqrt(distances[near]))
            found = series[:, 0, near]
            is_sound = np.abs(found - limiting).max(axis=0) <= doubt
            series[:, 0, near] = np.where(is_sound | np.isnan(doubt), found, limiting)

    @cached_property
    def _fits_at_ends(self) -> list[tuple[Array, float]]:
        """The points near each limit as polynomials in √distance, and their error.

        They pass through six poses that are still sound, and stand in where the
        formulas give 0/0, as when a rhombus folds flat.
        """
        linkage = self.chain.linkage
        travel = (self.high.at - self.low.at) / linkage.input_scale
        roots = min(1e-3, 0.01 * math.sqrt(travel)) * np.arange(1.0, 7.0)
        powers = np.vander(roots, increasing=True)
        fits = []
        for end, inward in ((self.low, 1), (self.high, -1)):
            state = self.solver.state(end.at + inward * roots**2 * linkage.input_scale)
            points = np.array(self.chain.structure.series(state)).T
            fit = np.linalg.solve(powers, points)
            rough = np.linalg.solve(powers[:-1, :-1], points[:-1])
            error = float(np.abs(fit[0] - rough[0]).max())
            fits.append((fit, 10 * error + CLOSURE * linkage.size))
        return fits

    @cached_property
    def span(self) -> tuple[float, float]:
        """The travel, cut short where a point is on its way to infinity."""
        below = self.grid[self.grid <= self.origin][::-1]
        above = self.grid[self.grid >= self.origin]
        return self._drawn_end(self.low, below), self._drawn_end(self.high, above)

    def _drawn_end(self, end: End, outward: Floats) -> float:
        if not end.runaway:
            return end.at
        linkage = self.chain.linkage
        sketch = np.array([linkage.sketch[name] for name in self.points])
        strayed = np.abs(self.solve(outward)[:, 0] - sketch[:, None]).max(axis=0)
        is_far = strayed > _FARTHEST_DRAWN * linkage.size
        return (
            float(outward[max(int(np.argmax(is_far)), 1)]) if is_far.any() else end.at
        )

    def spread(self, steps: int) -> Floats:
        """Even inputs over one period, or from limit to limit."""
        return np.linspace(*self.span, steps, endpoint=not self.period)

    @cached_property
    def samples(self) -> Floats:
        """The grid over the span, with both of its ends."""
        low, high = self.span
        inner = self.grid[(self.grid > low) & (self.grid < high)]
        return np.concatenate([[low], inner, [high]])

    @cached_property
    def is_plain_turn(self) -> bool:
        """One turn, with no change point and nothing that only exact lengths keep."""
        structure = self.chain.structure
        is_special = self.change_points or self.redundancy or not structure.is_plain
        is_regular = self.rotary and self.mode.at == self.origin
        return self.period == math.tau and is_regular and not is_special
