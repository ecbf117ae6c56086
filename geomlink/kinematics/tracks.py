"""Which solution each group takes at each input, so that no answer depends on an earlier one."""

from dataclasses import dataclass, field

import numpy as np

from geomlink.geometry.vectors import Floats, Value
from geomlink.kinematics.bridge import Bridge
from geomlink.kinematics.chain import Chain
from geomlink.kinematics.dyads import ClosedForm
from geomlink.kinematics.forms import State
from geomlink.kinematics.newton import NewtonGroup
from geomlink.kinematics.tape import Program


@dataclass(frozen=True)
class End:
    """Where travel stops."""

    at: float
    runaway: bool = False
    """A point goes to infinity here, or the input does."""


@dataclass
class Finding:
    """What following one group from the start showed. The ends are None where it found no limit."""

    track: "SideTrack | TableTrack"
    low: End | None = None
    high: End | None = None
    change_points: list[float] = field(default_factory=list)
    sharp: list[float] = field(default_factory=list)
    """Inputs near which the motion changes faster than an even grid shows."""


@dataclass(frozen=True)
class SideTrack:
    """A dyad keeps its side, except that the smooth motion changes side at each of ``flips``."""

    group: ClosedForm
    side: float
    start: float
    flips: Floats
    period: float | None

    def solve(self, state: State) -> None:
        side: Value = self.side
        if len(self.flips):
            inputs = _reduced(state.inputs, self.start, self.period)
            passed = np.searchsorted(self.flips, inputs) - np.searchsorted(self.flips, self.start)
            side = np.where(passed & 1, -side, side)
        self.group.solve(state, side)


@dataclass(frozen=True)
class TableTrack:
    """A larger group is polished from a table of its coordinates."""

    group: NewtonGroup
    inputs: Floats
    coordinates: Floats
    period: float | None

    def roots(self, state: State) -> tuple[Floats, Value]:
        inputs = _reduced(state.inputs, self.inputs[0], self.period)
        guesses = np.stack([np.interp(inputs, self.inputs, column) for column in self.coordinates.T], axis=1)
        roots, converged = self.group.polish(self.group.givens(state), guesses)
        # Only rounding at a dead centre can send Newton's method away, and the table is exact there.
        astray = (np.abs(roots - guesses) / self.group.reach(guesses)).max(axis=1) > np.where(converged, 0.2, 1e-4)
        roots[astray] = guesses[astray]
        return roots, converged & ~astray

    def solve(self, state: State) -> None:
        self.group.store(state, self.roots(state)[0])


class Runner:
    """Solves the groups that have a track so far."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self.tracks: list[SideTrack | TableTrack] = []
        self.bridges: list[list[Bridge]] = []
        self._programs: dict[tuple[int, float], Program | None] = {}

    def program(self, order: int, rate: float) -> Program | None:
        """None unless the chain has only dyads, and no change point."""
        if (order, rate) not in self._programs:
            sides = [t.side for t in self.tracks if isinstance(t, SideTrack) and not len(t.flips)]
            plain = len(sides) == len(self.tracks) and not any(self.bridges)
            with np.errstate(all="ignore"):
                self._programs[order, rate] = self.chain.recorded(sides, order, rate) if plain else None
        return self._programs[order, rate]

    def fill(self, inputs: Floats, order: int, rate: float, out: Value) -> None:
        """Write the chain's series into the rows of ``out``."""
        if program := self.program(order, rate):
            program.run(inputs, out)
            return
        for row, values in zip(out, self.chain.series(self.run(inputs, order, rate)), strict=True):
            row[...] = values

    def run(self, inputs: Floats, order: int = 0, rate: float = 1.0) -> State:
        state = self.chain.begin(inputs, order, rate)
        for index in range(len(self.tracks)):
            self.advance(state, index, order, rate)
        return state

    def advance(self, state: State, index: int, order: int = 0, rate: float = 1.0) -> None:
        track = self.tracks[index]
        track.solve(state)
        if order:
            track.group.differentiate(state, order)
        for bridge in self.bridges[index]:
            bridge.apply(state, rate)
        self.chain.stages[index + 1].place(state, order)


def _reduced(inputs: Floats, start: float, period: float | None) -> Floats:
    return start + (inputs - start) % period if period else inputs
