"""The branch after a change of lengths, where it is still one plain turn.

Tracing takes many times as long as solving. But if every group stays well clear of its
dead centres on an even grid, there is no limit or change point for it to find.
"""

import math
from dataclasses import replace

import numpy as np

from geomlink.geometry.tolerance import SINGULAR
from geomlink.geometry.vectors import Floats
from geomlink.kinematics.branch.branch import Branch
from geomlink.kinematics.branch.tracks import End, Solver, Table, Track
from geomlink.kinematics.chain import Chain
from geomlink.kinematics.groups.group import ClosedForm
from geomlink.kinematics.groups.iterated import IteratedGroup
from geomlink.kinematics.pose import AssemblyMode, carried, nearest_other_root
from geomlink.kinematics.recording import clearance_program
from geomlink.kinematics.system.state import State
from geomlink.numerics.lockstep import CLEAR, dip_margins
from geomlink.numerics.newton import largest
from geomlink.numerics.rotor import rotor

_STEPS = 96
_TURN: Floats = np.arange(-1.0, _STEPS + 1) * (math.tau / _STEPS)
"""From the sketch, with a neighbour for the first step and for the last."""
TURN_ARRAYS = [rotor(_TURN)]
"""What a program of plain dyads runs on, for the turn."""

_CORRECTOR_ROUNDS = 8
_LEAP = 0.04
"""In sizes. A sketch that leaves its branch by more at once may be of another."""


@np.errstate(all="ignore")
def warm_started(base: Branch, chain: Chain) -> Branch | None:
    """None if only a full tracing can tell."""
    if not base.is_plain_turn:
        return None
    if not chain.structure.is_closed_form:
        # After a small change, the old roots are good enough as guesses.
        return _corrected(base, chain, None) or _carried_over(base, chain)
    if not _dyads_stay_clear(chain, base.mode):
        return None
    return _same_turn(base, Solver(chain, base.solver.tracks), base.mode)


@np.errstate(all="ignore")
def resketched_start(base: Branch, chain: Chain) -> Branch | None:
    """The same after a small change of the sketch, if the branch still passes by it."""
    if not base.is_plain_turn or chain.structure is not base.chain.structure:
        return None
    if chain.structure.is_closed_form:
        branch = warm_started(base, chain)
    else:
        branch = _corrected(base, chain, None)
    if branch is None or not _roughness(branch) < _roughness(base) + _LEAP:
        return None
    return branch


def _roughness(branch: Branch) -> float:
    linkage = branch.chain.linkage
    misses = [abs(at - linkage.sketch[name]) for name, at in branch.at_sketch.items()]
    return max(misses) / linkage.size


def _same_turn(base: Branch, solver: Solver, mode: AssemblyMode) -> Branch:
    origin = solver.chain.linkage.sketch_input
    if origin == base.origin:
        ends = base.low, base.high
        return Branch(solver, mode, origin, math.tau, ends, (), base.grid)
    # The driver was sketched anew, and the turn counts from there.
    ends = End(origin), End(origin + math.tau)
    grid = base.grid + (origin - base.origin)
    return Branch(solver, replace(mode, at=origin), origin, math.tau, ends, (), grid)


def _dyads_stay_clear(chain: Chain, mode: AssemblyMode) -> bool:
    if not mode.sides:
        return True
    program = clearance_program(chain.structure, mode.sides)
    clearances = np.empty((len(mode.sides), len(_TURN)))
    try:
        program.bind(chain.dimensions.vector)(TURN_ARRAYS, clearances)
    except ZeroDivisionError:
        # Two joints of a link now coincide.
        return False
    return _is_clear(clearances)


def _is_clear(clearances: Floats) -> bool:
    margins = dip_margins(clearances)
    # This finds a NaN first, as ``min`` does, in a third of the time.
    return bool(margins.item(margins.argmin()) > CLEAR)


def _carried_over(base: Branch, chain: Chain) -> Branch | None:
    at = [np.array([base.mode.at])]
    (tracked,) = carried(base.mode, base.chain, chain.linkage.changes, at)
    return _corrected(base, chain, tracked)


def _corrected(base: Branch, chain: Chain, tracked: Floats | None) -> Branch | None:
    """Each larger group's table, corrected from the old one at all inputs together.

    ``tracked`` has the new roots at the sketch, if those are known.
    """
    structure = chain.structure
    sides = base.mode.sides
    state = chain.begin(chain.linkage.sketch_input + _TURN)
    tracks = list(base.solver.tracks)
    for index, group in enumerate(structure.groups):
        if isinstance(group, ClosedForm):
            clearances = group.solve(state, sides[index], clamp=False)
        else:
            old = tracks[index].table
            assert old and isinstance(group, IteratedGroup)
            known = None if tracked is None else tracked[structure.tracked[index]]
            guesses = old.at(base.origin + _TURN)
            roots, clearances = _roots(group, state, guesses, known)
            group.store(state, roots)
            table = Table(state.inputs[1:], roots[1:], group.angular, math.tau)
            tracks[index] = Track(table=table)
        if not _is_clear(clearances + np.zeros(len(_TURN))):
            return None
        structure.stages[index + 1].place(state)
    starts = [track.table.coordinates[0] for track in tracks if track.table]
    mode = AssemblyMode(base.mode.at, sides, np.concatenate(starts))
    return _same_turn(base, Solver(chain, tracks), mode)


def _roots(
    group: IteratedGroup, state: State, guesses: Floats, at_sketch: Floats | None
) -> tuple[Floats, Floats]:
    """The roots and their clearances, which are NaN unless this is surely the mode."""
    if at_sketch is not None:
        guesses = guesses + (at_sketch - guesses[1])
    givens = group.givens(state)
    roots, converged = group.roots(givens, guesses, _CORRECTOR_ROUNDS)
    clearances = group.clearance(givens, roots)
    room = nearest_other_root(clearances)
    moves = largest(roots - guesses)
    # The roots are one motion if each lies where its neighbours put it.
    is_smooth = largest(np.diff(roots, 2, axis=0)) < room[1:-1]
    is_same = (moves < room).all() if at_sketch is None else moves[1] < SINGULAR
    is_sure = converged.all() and is_smooth.all() and is_same
    return roots, clearances * (np.sign(clearances[1]) if is_sure else np.nan)
