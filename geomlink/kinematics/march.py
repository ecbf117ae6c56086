"""Following a larger group by continuation.

No step may do more than halve the Jacobian's volume, so the march creeps up to a singular position
and never steps over one unseen. There it tells a change point, where the volume falls in proportion
to the distance, from a limit, where it falls as the square root.
"""

from dataclasses import dataclass, replace

import numpy as np

from geomlink.geometry.tolerance import SINGULAR
from geomlink.geometry.vectors import Floats, wrap
from geomlink.kinematics.newton import NewtonGroup
from geomlink.kinematics.tracks import End, Finding, Runner, TableTrack

MOST_TURNS = 64
_LONGEST_STEP = 0.06
_FARTHEST_SLIDE = 1e5
_NEAR_SINGULAR = 5 * SINGULAR


@dataclass(frozen=True)
class _Node:
    at: float
    coordinates: Floats
    weakest: float
    """The Jacobian's least singular value."""
    volume: float
    """The product of them all."""


def march(
    runner: Runner, group: NewtonGroup, root: Floats, start: float, period: float | None, low: float, high: float
) -> Finding:
    """Follow the root from ``start``, between ``low`` and ``high`` unless the earlier groups repeat."""
    forward, backward = _Marcher(runner, group, root, start), _Marcher(runner, group, root, start)
    own_period = None
    if period:
        for laps in range(1, MOST_TURNS + 1):
            forward.go(start + laps * period)
            apart = forward.nodes[-1].coordinates - root
            if forward.end or np.abs(np.where(group.angular, wrap(apart), apart)).max() < SINGULAR:
                own_period = None if forward.end else laps * period
                break
        low = start - MOST_TURNS * period
    else:
        forward.go(high)
    if own_period is None:
        backward.go(low)
    nodes = [*backward.nodes[:0:-1], *forward.nodes]
    inputs = np.array([node.at for node in nodes])
    track = TableTrack(group, inputs, np.array([node.coordinates for node in nodes]), own_period)
    weakest = np.array([node.weakest for node in nodes])
    dips = (weakest[1:-1] < np.minimum(np.minimum(weakest[:-2], weakest[2:]), 0.01)).nonzero()[0] + 1
    changes = sorted(backward.change_points + forward.change_points)
    return Finding(_densified(runner, track, changes), backward.end, forward.end, changes, inputs[dips].tolist())


def _densified(runner: Runner, track: TableTrack, change_points: list[float]) -> TableTrack:
    """A finer table, from which Newton's method needs only two rounds."""
    if len(track.inputs) < 2:
        return track
    between = np.interp(np.arange(1, 8 * len(track.inputs) - 8) / 8, np.arange(len(track.inputs)), track.inputs)
    for centre in change_points:
        after = np.searchsorted(track.inputs, centre)
        between = between[(between < track.inputs[after - 1]) | (between > track.inputs[after])]
    roots, converged = track.roots(runner.run(between))
    inputs, first = np.unique(np.concatenate([track.inputs, between[converged]]), return_index=True)
    return replace(track, inputs=inputs, coordinates=np.vstack([track.coordinates, roots[converged]])[first])


class _Marcher:
    def __init__(self, runner: Runner, group: NewtonGroup, root: Floats, start: float) -> None:
        self.runner, self.group = runner, group
        self.scale = group.graph.input_scale
        values = group.singular_values(group.givens(runner.run(np.array([start]))), root[None])[0]
        self.nodes = [_Node(start, root, float(values[-1]), float(values.prod()))]
        self.change_points: list[float] = []
        self.end: End | None = None
        self.step = 1e-2 * min(1.0, float(values[-1]) ** 2) * self.scale

    def go(self, goal: float) -> None:
        direction = np.sign(goal - self.nodes[-1].at)
        while direction * (goal - self.nodes[-1].at) > 0:
            last = self.nodes[-1]
            at = goal if self.step >= abs(goal - last.at) else last.at + direction * self.step
            node = self._correct(at, self._predict(at))
            if node is None or not 0.4 < node.volume / last.volume < 4:
                self.step = abs(at - last.at) / 3
                if self.step < 1e-14 * max(self.scale, abs(at)):
                    self.end = End(last.at)
                    return
                continue
            self.nodes.append(node)
            if np.abs(node.coordinates[~self.group.angular]).max(initial=0) > _FARTHEST_SLIDE:
                self.end = End(at, runaway=True)
                return
            self._choose_step()
            if node.weakest < _NEAR_SINGULAR <= last.weakest:
                self._hop(goal)
            if self.nodes[-1].weakest < 1e-3 * _NEAR_SINGULAR:
                far = np.abs(node.coordinates[~self.group.angular]).max(initial=0) > 100
                self.end = End(at, runaway=bool(far))
                return

    def _choose_step(self) -> None:
        before, last = self.nodes[-2:]
        taken = abs(last.at - before.at)
        extent = self.scale if self.group.graph.mechanism.driver.rotary else max(self.scale, abs(last.at))
        self.step = min(2 * max(taken, self.step), _LONGEST_STEP * extent)
        if last.volume < before.volume:
            self.step = min(self.step, 0.3 * taken * last.volume / (before.volume - last.volume))

    def _predict(self, at: float) -> Floats:
        """Extrapolate through the last three nodes."""
        recent = self.nodes[-3:]
        guess = np.zeros_like(recent[0].coordinates)
        for node in recent:
            weight = 1.0
            for other in recent:
                weight *= 1.0 if other is node else (at - other.at) / (node.at - other.at)
            guess += weight * node.coordinates
        return guess

    def _correct(self, at: float, guess: Floats, allowance: float | None = None) -> _Node | None:
        group, last = self.group, self.nodes[-1]
        givens = group.givens(self.runner.run(np.array([at])))
        roots, converged = group.polish(givens, guess[None], rounds=6)
        reach = group.reach(guess)
        if not converged[0] or np.abs((roots[0] - last.coordinates) / reach).max() > 0.15:
            return None
        # Another root can be about as near as the least singular value.
        if np.abs((roots[0] - guess) / reach).max() > (allowance or min(0.1 * last.weakest, 0.01)):
            return None
        values = group.singular_values(givens, roots)[0]
        return _Node(at, roots[0], float(values[-1]), float(values.prod()))

    def _hop(self, goal: float) -> None:
        """If this is a change point, go on from the mirror image of a node that was still well clear of it."""
        before, last = self.nodes[-2:]
        index = len(self.nodes) - 2
        while index and self.nodes[index].weakest < 30 * _NEAR_SINGULAR:
            if self.nodes[index - 1].weakest < self.nodes[index].weakest:
                break
            index -= 1
        clear = self.nodes[index]
        slope = (last.volume - clear.volume) / (last.at - clear.at)
        if not 0 < (last.volume - before.volume) / (last.at - before.at) / slope < 2:
            return
        centre = last.at - last.volume / slope
        at = 2 * centre - clear.at
        if (goal - at) * (at - last.at) < 0:
            at = goal
        guess = last.coordinates + (last.coordinates - clear.coordinates) * (at - last.at) / (last.at - clear.at)
        node = self._correct(at, guess, allowance=0.3 * clear.weakest)
        if node is not None and (at - centre) * (at - last.at) > 0:
            self.nodes[index + 1 :] = [node]
            self.change_points.append(centre)
            self.step = abs(at - centre)
