"""Following a dyad: its limits and change points are the zeros of its gap.

At a limit the gap turns negative. At a change point it only touches zero.
"""

import numpy as np

from geomlink.geometry.tolerance import CLOSURE, SINGULAR
from geomlink.geometry.vectors import Flags, Floats, ascending, distance_to_segment
from geomlink.kinematics.branch.survey import SAME_PLACE, Survey, repeats
from geomlink.kinematics.branch.tracks import End, Finding, Flips, Track
from geomlink.kinematics.groups.dyads import Dyad, TwoTravels
from geomlink.kinematics.system.state import State
from geomlink.numerics.zoom import minima_between, zero_between

RUNAWAY_MARGIN = CLOSURE
"""How far short of an asymptote the motion is followed."""

_BESIDE = np.array([-1.0, 1.0, -2.0, 2.0])
"""Two probes near a place, and two at twice the distance."""
_LONGEST_STRIDE = 0.05
"""In sizes: how far a dyad's ends may move against each other between two samples."""
_MOST_REFINED = 2000
"""More long strides than this mean that a point is on its way to infinity."""


def follow_dyad(survey: Survey, group: Dyad, side: float, grid: State) -> Finding:
    """``grid`` holds the earlier groups, on the survey's grid."""
    return _Limits(survey, group).follow(side, grid)


class _Limits:
    def __init__(self, survey: Survey, group: Dyad) -> None:
        self.survey = survey
        self.group = group
        self.size = survey.solver.chain.linkage.size
        self.tolerance = survey.solver.chain.dimensions.tolerance

    def gaps(self, inputs: Floats) -> Floats:
        return self.group.gap(self.survey.solver.state(inputs)) + np.zeros(inputs.shape)

    def follow(self, side: float, grid: State) -> Finding:
        start = self.survey.start
        inputs, gaps, sharp = self._sampled(self._resolved(grid))
        back = np.flatnonzero(inputs <= start)[::-1]
        forth = np.flatnonzero(inputs >= start)
        low, touches_back = self._outward(inputs[back], gaps[back])
        high, touches_forth = self._outward(inputs[forth], gaps[forth])

        period = None if low or high else self.survey.period
        touches = [*reversed(touches_back), *touches_forth]
        if period:
            touches = [at for at in touches_forth if at < start + period]
        survey = self.survey
        ends = [] if period else [low or survey.low, high or survey.high]
        flips = [at for at in touches if self._changes_side(at, ends)]
        if period and len(flips) % 2:
            # It comes back on its other side, and needs a second lap.
            flips += [at + period for at in flips]
            touches += [at + period for at in touches]
            period *= 2
        track = Track(side, Flips(np.array(flips), start, period) if flips else None)
        return Finding(track, period, low, high, touches, sharp)

    def _resolved(self, grid: State) -> State:
        """Finer where the dyad's ends rush past each other, and could hide a limit."""
        for _ in range(4):
            spans = self.group.known.at(grid)
            is_fast = np.abs(np.diff(spans)) > _LONGEST_STRIDE * self.size
            if is_fast.any():
                # No dyad reaches further than this, so no limit lies further out.
                nearest = distance_to_segment(0j, spans[:-1], spans[1:])
                is_fast &= nearest < 3 * self.size
            coarse = np.flatnonzero(is_fast)
            if not 0 < coarse.size < _MOST_REFINED:
                break
            more = np.linspace(grid.inputs[coarse], grid.inputs[coarse + 1], 13)[1:-1]
            grid = self.survey.solver.state(ascending(np.append(grid.inputs, more)))
        return grid

    def _sampled(self, grid: State) -> tuple[Floats, Floats, list[float]]:
        """The gaps on the grid, and at the bottom of each dip that might reach zero.

        Also the dips that are too sharp for the grid.
        """
        gaps = self.group.gap(grid) + np.zeros(grid.inputs.shape)
        inputs = grid.inputs[np.isfinite(gaps)]
        gaps = gaps[np.isfinite(gaps)]
        before = np.flatnonzero(self._dips(inputs, gaps))
        if not before.size:
            return inputs, gaps, []
        bottoms, depths = minima_between(self.gaps, inputs[before], inputs[before + 2])
        bottoms += self._vertex_offsets(bottoms, depths)
        rims = np.maximum(gaps[before], gaps[before + 2])
        sharp = bottoms[(depths > self.tolerance) & (rims > 1.1 * depths)]
        inputs = np.concatenate([inputs, bottoms])
        order = np.argsort(inputs, kind="stable")
        return inputs[order], np.concatenate([gaps, depths])[order], sharp.tolist()

    def _vertex_offsets(self, bottoms: Floats, depths: Floats) -> Floats:
        """From each smooth touch to the vertex of a parabola through it.

        Sampling finds such a place only to the root of the rounding. A later group
        whose gap has a corner there would miss zero by as much, and search again.
        """
        step = SINGULAR * self.survey.scale
        beside = self.gaps(np.concatenate([bottoms - step, bottoms + step]))
        before, after = beside.reshape(2, -1) - depths
        offsets = 0.5 * step * (before - after) / (before + after)
        is_smooth_touch = np.abs(depths) + before + after < 100 * self.tolerance
        is_near = np.abs(offsets) < SAME_PLACE * self.survey.scale
        return np.where(is_smooth_touch & is_near, offsets, 0.0)

    def _dips(self, inputs: Floats, gaps: Floats) -> Flags:
        """Which inner samples are minima that need a closer look."""
        steps = np.diff(inputs)
        rises = np.diff(gaps)
        inner = gaps[1:-1]
        is_dip = (rises[:-1] <= 0) & (rises[1:] > 0) & (inner > -self.tolerance)
        slopes = np.abs(rises) / steps
        steepest = np.maximum(slopes[:-1], slopes[1:])
        is_dip &= inner < 2 * steepest * np.maximum(steps[:-1], steps[1:])
        if not is_dip.any():
            return is_dip
        # Rounding makes countless dips where the gap lies flat on zero.
        is_dip &= np.maximum(gaps[:-2], gaps[2:]) > 2 * self.tolerance
        # A touch at an earlier group's change point is found already.
        known = repeats(self.survey.change_points, inputs[0], inputs[-1])
        is_found = np.isin(inputs, known) & (np.abs(gaps) <= self.tolerance)
        return np.asarray(is_dip & ~(is_found[:-2] | is_found[1:-1] | is_found[2:]))

    def _outward(self, inputs: Floats, gaps: Floats) -> tuple[End | None, list[float]]:
        """Going out from the start: the limit, and the change points before it."""
        end = None
        beyond = np.flatnonzero(gaps < -self.tolerance)
        if beyond.size:
            last = np.flatnonzero(gaps[: beyond[0]] > 0)[-1]
            ends = float(inputs[last]), float(inputs[beyond[0]])
            end = End(zero_between(self.gaps, *ends))
            inputs = inputs[: last + 1]
            gaps = gaps[: last + 1]
        touches = self._touches(inputs, gaps)
        for count, touch in enumerate(touches):
            if self._runs_away(touch):
                short = np.sign(touch - self.survey.start) * self.survey.scale
                return End(touch - RUNAWAY_MARGIN * short, True), touches[:count]
        return end, touches

    def _touches(self, inputs: Floats, gaps: Floats) -> list[float]:
        # Two thresholds, so that rounding about one cannot split a touch in two.
        clear = np.flatnonzero(gaps > 2 * self.tolerance)
        touches = []
        for run in np.flatnonzero(np.diff(clear) > 1):
            low = slice(clear[run] + 1, clear[run + 1])
            if gaps[low].min() <= self.tolerance:
                lowest = inputs[low][np.argmin(gaps[low])]
                touches.append(float(self._preferred(inputs[low], lowest)))
        return touches

    def _preferred(self, flat: Floats, lowest: float) -> float:
        """Where a gap that is zero at all these inputs touches: at a known place."""
        slack = CLOSURE * self.survey.scale
        known = repeats(
            self.survey.change_points, flat.min() - slack, flat.max() + slack
        )
        return float(known[np.argmin(np.abs(known - lowest))]) if known.size else lowest

    def _beside(self, touch: float, offset: float) -> State:
        state = self.survey.probe(touch + offset * self.survey.scale * _BESIDE)
        self.group.solve(state, 1.0)
        return state

    def _runs_away(self, touch: float) -> bool:
        """Guides that turn parallel meet at infinity, unless they also coincide."""
        if not isinstance(self.group, TwoTravels):
            return False
        state = self._beside(touch, RUNAWAY_MARGIN)
        travels = np.abs(state.factors[self.group.unknowns[0]][0])
        return bool(travels[:2].sum() > 1.5 * travels[2:].sum() + self.size)

    def _changes_side(self, touch: float, ends: list[End]) -> bool:
        """On the smooth motion, the Jacobian changes sign at a zero of odd order."""
        if len(self.group.sides) == 1:
            return False
        room = min((abs(end.at - touch) for end in ends), default=np.inf)
        # As near as the gap stands well above the rounding, and short of the limits.
        for offset in (1e-4, 1e-3, 1e-2, 5e-2):
            state = self._beside(touch, min(offset, 0.25 * room / self.survey.scale))
            if self.group.gap(state).min() > 30 * self.tolerance:
                break
        first, second = self.group.columns(state)
        determinants = np.abs((np.conjugate(first) * second).imag)
        # Twice as far away, a zero of order n gives 2ⁿ times as much.
        order = np.log2(determinants[2:].sum() / determinants[:2].sum())
        return bool(np.rint(order) % 2 == 1)
