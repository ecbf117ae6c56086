"""Dragging a point: which of the file's numbers must change for it to follow the hand.

A moving point takes the stated lengths that end in it along. A fixed pivot does not,
so the links move to meet it. An expression is never replaced: its parameters change.
"""

import cmath
import math
from typing import Any

import numpy as np

from geomlink.editor.document.draft import Draft
from geomlink.editor.edits.assembly import keep_assembly
from geomlink.editor.edits.change import Change
from geomlink.editor.edits.pursuit import Goal, parameters_for, pursued
from geomlink.editor.messages import Message
from geomlink.errors import InputError, listing
from geomlink.geometry.tolerance import CLOSURE
from geomlink.geometry.vectors import Floats, dot, unit
from geomlink.model.elements import GROUND, Offset
from geomlink.model.mechanism import linkage_of

_LAG = 3
"""The pixels by which a point may stay behind the hand, and not a word be said."""


def move(change: Change, edit: Message) -> None:
    point = change.point(edit.text("point"))
    target = hand = edit.point("to")
    draft = change.draft
    is_posed = draft.working and not change.stance.is_sketch
    if is_posed and point not in draft.fixed:
        target = _in_the_sketch(change, point, target)
    move_in_sketch(change, point, target, change.digits)
    after = change.finished()
    is_guided = any(slider.point == point for slider in draft.outline.sliders)
    if after.working and not (change.said or is_guided):
        shown = change.stance.subject(after).pose if is_posed else after.pose
        if abs(shown[point] - hand) > _LAG * change.pixel:
            change.said.append(f"The other parts keep {point} from going there.")


def move_in_sketch(change: Change, point: str, target: complex, digits: int) -> None:
    draft = change.draft
    target = _on_its_guide(draft, point, target)
    trial = _moved(change.again(), point, target, digits)
    pixel = change.pixel * 10.0 ** (change.digits - digits)
    miss = _miss(trial, point, target)
    if draft.working and not trial.said and miss > max(pixel, CLOSURE * draft.size):
        # A rough neighbour gave a length, or rounding bent a link that is straight.
        exact = change.again()
        exact.settle(draft.pose)
        exact = _moved(exact, point, target, max(digits, change.all_digits))
        if _miss(exact, point, target) < miss / 2:
            trial = exact
    change.adopt(trial)
    is_by_numbers = trial.keys.get("parameters") == draft.keys.get("parameters")
    keep_assembly(change, is_drawn=is_by_numbers and point not in draft.fixed)


def _on_its_guide(draft: Draft, point: str, target: complex) -> complex:
    for slider in draft.outline.sliders:
        if slider.point == point and point not in draft.fixed:
            first, second = (draft.pose[end] for end in slider.along)
            way = unit(second - first or 1 + 0j)
            return first + way * dot(way, target - first)
    return target


def _moved(change: Change, point: str, target: complex, digits: int) -> Change:
    draft = change.draft
    goals: list[Goal] = []

    def put(table: Any, key: str | int, wanted: float, decimals: int = digits) -> None:
        if isinstance(table[key], str):
            goals.append(Goal(table[key], wanted))
        else:
            table[key] = round(wanted, decimals)

    stated = {} if point in draft.fixed else _lengths_at(draft, point)
    for other, key in stated.items():
        put(change.keys["lengths"], key, abs(target - draft.pose[other]))
    entry = change.points[point]
    offset = draft.outline.points[point]
    if isinstance(offset, Offset):
        distance, angle = _polar(draft, offset, target)
        put(entry, "distance", distance)
        if round(angle, 1) or "angle" in entry:
            entry.setdefault("angle", 0)
            put(entry, "angle", angle, change.angle_digits + digits - change.digits)
    else:
        for axis, wanted in enumerate((target.real, target.imag)):
            # Where lengths place the point, its expressions only sketch it.
            if not (stated and isinstance(entry[axis], str)):
                put(entry, axis, wanted)
    if goals:
        _follow_by_parameters(change, point, goals, digits)
    change.result = change.finished()
    return change


def _lengths_at(draft: Draft, point: str) -> dict[str, str]:
    """The key of each stated length, by its other end. Points placed from it follow."""
    found = {}
    for ends, key in draft.stated.items():
        if point in ends:
            (other,) = ends - {point}
            at = draft.outline.points[other]
            if not (isinstance(at, Offset) and point in (at.origin, at.toward)):
                found[other] = key
    return found


def _polar(draft: Draft, offset: Offset, target: complex) -> tuple[float, float]:
    """The distance and the angle in degrees, with the sign and turn that they have."""
    origin = draft.pose[offset.origin]
    sign = math.copysign(1, offset.distance)
    arm = sign * (target - origin) / unit(draft.pose[offset.toward] - origin)
    turn = math.remainder(cmath.phase(arm) - offset.angle, math.tau)
    return sign * abs(arm), math.degrees(offset.angle + turn)


def _follow_by_parameters(
    change: Change, point: str, goals: list[Goal], digits: int
) -> None:
    changed = parameters_for(change.keys.get("parameters", {}), goals, digits)
    if changed:
        change.keys["parameters"] |= changed
        change.said.append(
            f"{point} follows the parameters, so this changes {listing(changed)}."
        )
    else:
        texts = listing((f'"{goal.text}"' for goal in goals), most=2)
        change.said.append(
            f"{point} is held by {texts}. Select it, to replace that by numbers."
        )


def _miss(change: Change, point: str, target: complex) -> float:
    if point in change.draft.fixed:
        return 0.0
    after = change.finished()
    return abs(after.pose[point] - target) if after.working else math.inf


def _in_the_sketch(change: Change, point: str, target: complex) -> complex:
    """Where to sketch a point, so that it lies at the target in the present pose.

    The file keeps its own pose, and so only this point's numbers change.
    """
    draft, stance = change.draft, change.stance
    shown = stance.subject(draft).pose

    def miss(place: Floats) -> Floats:
        trial = change.again()
        try:
            move_in_sketch(trial, point, complex(*place), change.all_digits)
            found = stance.subject(trial.finished()).pose[point] - target
        except InputError:
            return np.full(2, np.nan)
        return np.array([found.real, found.imag])

    # The first guess is exact for a point of one link: it goes back with that link.
    link = next((each for each in draft.links_with(point) if each != GROUND), GROUND)
    first, second = linkage_of(stance.subject(draft).mechanism).axis(link)
    arms = [pose[second] - pose[first] or 1 + 0j for pose in (draft.pose, shown)]
    guess = draft.pose[point] + (target - shown[point]) * unit(arms[0] / arms[1])
    start = np.array([guess.real, guess.imag])
    return complex(*pursued(miss, start, draft.size, enough=10.0**-change.digits))


def make_plain(change: Change, edit: Message) -> None:
    """Numbers for a point's expressions, and for those of its lengths, on request."""
    point = change.point(edit.text("point"))
    draft = change.draft
    entry, at = change.points[point], draft.outline.points[point]
    if isinstance(at, Offset):
        numbers = {"distance": at.distance, "angle": math.degrees(at.angle)}
        for key in entry.keys() & numbers:
            entry[key] = round(numbers[key], change.all_digits)
    else:
        # Not where it shows, since the sketch may give a link's length.
        change.put_point(point, draft.sketch[point])
    if point not in draft.fixed:
        for key in _lengths_at(draft, point).values():
            length = draft.outline.lengths[key]
            change.keys["lengths"][key] = round(length, change.all_digits)
