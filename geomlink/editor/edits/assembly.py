"""Keeping the assembly in a change, though a file takes the one nearest its sketch."""

from geomlink.editor.edits.change import Change
from geomlink.geometry.tolerance import CLOSURE, PATH
from geomlink.kinematics.pose import AssemblyMode
from geomlink.kinematics.search import UnclosedError, in_mode

_OTHER = "With this change, the links go together in another way."


def keep_assembly(change: Change, *, is_drawn: bool = False) -> None:
    """Sketch the old assembly anew, if the changed file would open in another.

    One that the user has drawn stands, and is only pointed out.
    """
    before = change.draft.branch
    draft = change.result = change.finished()
    after = draft.branch
    if not (before and after and after.chain.structure.is_like(before.chain.structure)):
        return
    is_closed_form = after.chain.structure.is_closed_form
    if is_closed_form and after.mode.sides == before.mode.sides:
        return
    roughness = max(abs(at - draft.sketch[name]) for name, at in draft.pose.items())
    # An exact sketch is a drawn one too.
    if is_drawn or roughness <= CLOSURE * draft.size:
        if after.mode.sides != before.mode.sides:
            change.said.append(_OTHER)
        return
    mode = AssemblyMode(after.origin, before.mode.sides, before.mode.tracked)
    try:
        kept = {**draft.pose, **in_mode(after.chain, mode).positions(0)}
    except UnclosedError:
        change.said.append(_OTHER)
        return
    if (
        max(abs(at - draft.pose[name]) for name, at in kept.items())
        <= PATH * draft.size
    ):
        return
    again = Change(draft, change.stance, pixel=draft.size)
    if again.settle(kept):
        again.said = [*change.said, *again.said]
        change.adopt(again)
    else:
        change.said.append(_OTHER)
