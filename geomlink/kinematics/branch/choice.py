"""Which branch a mechanism is on.

A file's own lengths take the assembly nearest to its sketch. A change of lengths or
parameters keeps the assembly mode of the unchanged file, as if its links were
stretched.
"""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from geomlink.errors import InputError
from geomlink.geometry.tolerance import CLOSURE
from geomlink.geometry.vectors import Floats
from geomlink.kinematics.branch.branch import Branch
from geomlink.kinematics.branch.nearest import NUDGES, branch_nearest
from geomlink.kinematics.branch.refusals import locked, unclosed
from geomlink.kinematics.branch.stops import within_stops
from geomlink.kinematics.branch.tracing import trace
from geomlink.kinematics.branch.warm_start import resketched_start, warm_started
from geomlink.kinematics.chain import Chain, chain_of
from geomlink.kinematics.pose import AssemblyMode, carried, corrected, redrawn
from geomlink.kinematics.search import UnclosedError, in_mode, nearest
from geomlink.kinematics.system import joints
from geomlink.model.linkage import Linkage
from geomlink.model.mechanism import Mechanism, linkage_of

_EARLIER: dict[Linkage, Branch] = {}
"""Guesses, while a branch is sought. As arguments they would spoil the cache."""


class LostAssemblyError(InputError):
    """The links can be joined with their new lengths, but not in the sketched mode."""


def branch_of(mechanism: Mechanism) -> Branch:
    """The mechanism's branch within its stops, which is worked out once."""
    return within_stops(branch_for(linkage_of(mechanism)))


@lru_cache(maxsize=64)
def branch_for(linkage: Linkage) -> Branch:
    """The whole branch."""
    if linkage.unchanged:
        base = unchanged_branch(linkage.unchanged)
        return _with_other_lengths(base, linkage) if base else _as_sketched(linkage)
    base = unchanged_branch(linkage.origin.linkage) if linkage.origin else None
    return _with_other_parameters(base, linkage) if base else _as_sketched(linkage)


def branch_after(earlier: Branch, mechanism: Mechanism) -> Branch:
    """:func:`branch_of`, sooner if the mechanism is nearly that of another branch."""
    linkage = linkage_of(mechanism)
    _EARLIER[linkage] = earlier.whole
    try:
        return branch_of(mechanism)
    finally:
        del _EARLIER[linkage]


def _as_sketched(linkage: Linkage) -> Branch:
    chain = chain_of(linkage)
    earlier = _EARLIER.get(linkage)
    warm = resketched_start(earlier, chain) if earlier else None
    return warm or branch_nearest(chain, linkage.sketch_input, linkage.sketch)


def _with_other_lengths(base: Branch, linkage: Linkage) -> Branch:
    if joints.depend_on_lengths(linkage):
        own_joints = joints.joints_of(linkage)
        if own_joints != base.chain.structure.joints:
            # The groups are others now, so only the pose can be kept.
            chain = chain_of(linkage, own_joints)
            return branch_nearest(chain, base.origin, base.positions(base.origin))
    chain = base.chain.changed(linkage)

    def carry(at: float) -> Floats:
        goals = [series[0] for series in chain.driver_inputs(np.array([at]))]
        tracked = carried(base.mode, base.chain, linkage.changes, goals)
        if linkage.holes and tracked.size:
            # That root has the pins where they were. Play moves it only a little.
            state = chain.begin(np.array([at]))
            with np.errstate(all="ignore"):
                tracked, _ = corrected(chain, state, base.mode.sides, tracked)
        return np.asarray(tracked[0])

    return warm_started(base, chain) or _in_same_mode(base, chain, carry)


def _with_other_parameters(base: Branch, linkage: Linkage) -> Branch:
    chain = chain_of(linkage)
    if not chain.structure.is_like(base.chain.structure):
        return _as_sketched(linkage)
    return _in_same_mode(base, chain, partial(redrawn, base.mode, chain))


def unchanged_branch(linkage: Linkage) -> Branch | None:
    """None if it has none to keep: a change of lengths may be what mends it."""
    try:
        return branch_for(linkage)
    except InputError:
        return None


def _in_same_mode(
    base: Branch, chain: Chain, carry: Callable[[float], Floats]
) -> Branch:
    """``carry`` gives the mode's tracked coordinates in the new chain, at an input."""
    origin = chain.linkage.sketch_input
    # A singular sketch has its mode from a pose beside it, so that side comes first.
    aside = base.mode.at - base.origin
    side = np.sign(aside) or 1.0
    offsets = [sign * nudge for nudge in NUDGES for sign in (side, -side)]
    beside = [origin + offset * chain.linkage.input_scale for offset in offsets]
    failure = None
    for at in [origin + aside, *beside]:
        try:
            mode = AssemblyMode(at, base.mode.sides, carry(at))
            if in_mode(chain, mode).regular[0]:
                branch = trace(chain, mode, origin)
                if branch.reaches(origin, slack=CLOSURE):
                    return branch
        except UnclosedError as error:
            failure = failure or error
            # Only a loop that all but closes at the sketch can pass through it.
            if at == origin and not error.miss < CLOSURE * chain.linkage.size:
                break
    raise _lost(chain, failure)


def _lost(chain: Chain, failure: UnclosedError | None) -> InputError:
    linkage = chain.linkage
    origin = linkage.sketch_input
    try:
        others = nearest(chain, origin, linkage.sketch)
    except UnclosedError as error:
        is_vague = failure is None or np.isnan(failure.miss)
        return unclosed(chain, origin, error if is_vague else failure or error)
    if not others.regular.any():
        return locked(chain, linkage.moving_links)
    failure = failure or UnclosedError(linkage.moving_links, np.nan)
    more = (
        ". That is in the sketched assembly, which a change of lengths keeps; "
        "`assemblies` gives the others"
    )
    return LostAssemblyError(str(unclosed(chain, origin, failure, more)))
