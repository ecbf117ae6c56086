"""Typed values: a coordinate, a length, or any other number of the file."""

import numpy as np

from geomlink.editor.document.keys import at_place, number_or_expression, worded
from geomlink.editor.edits.assembly import keep_assembly
from geomlink.editor.edits.change import Change, dict_at
from geomlink.editor.edits.moving import move_in_sketch
from geomlink.editor.messages import Message, as_pair
from geomlink.errors import InputError
from geomlink.files.plain import figures, printable
from geomlink.geometry.vectors import unit
from geomlink.model.elements import GROUND
from geomlink.model.parameters.formulas import resolved

_WORDS = ("name", "units", "kind")
_NUMBERS = (
    *("distance", "angle", "rpm", "speed", "range", "teeth", "pressure_angle"),
    *("force", "torque", "rate", "free", "damping", "roller", "radius", "gravity"),
)
"""No other key can be set, so the page can never name a file to be read."""

_RELAXATIONS = 200


def coordinate(change: Change, edit: Message) -> None:
    """A number moves the point as a drag does. An expression stands as it is typed."""
    point = change.point(edit.text("point"))
    axis = int(edit.flag("y"))
    typed = number_or_expression(edit.text("value"))
    entry = change.points[point]
    if not isinstance(entry, list):
        raise InputError(f"{point} is placed by its distance and angle")
    if isinstance(typed, str) or any(isinstance(each, str) for each in entry):
        entry[axis] = typed
        keep_assembly(change)
        return
    at = change.at[point]
    if point in change.draft.fixed or not any(point in e for e in change.draft.stated):
        # The other coordinate keeps its digits.
        at = complex(*entry)
    target = complex(at.real, typed) if axis else complex(typed, at.imag)
    move_in_sketch(change, point, target, change.all_digits + 3)


def length(change: Change, edit: Message) -> None:
    """It is stated in ``[lengths]``, and then holds when a pivot is dragged."""
    first, second = (change.point(edit.text(key)) for key in ("from", "to"))
    typed = number_or_expression(edit.text("value"))
    wanted = resolved(typed, f"{first}-{second}", change.draft.outline.parameters)
    if wanted <= 0:
        raise InputError(f"a length must be greater than zero, not {wanted:g}")
    key = change.draft.stated.get(frozenset((first, second)))
    if GROUND in change.links_with(first, second):
        # The ground's points are exact, so the second of them moves.
        way = unit(change.at[second] - change.at[first] or 1 + 0j)
        target = change.at[first] + wanted * way
        move_in_sketch(change, second, target, change.all_digits)
        if key:
            change.keys["lengths"][key], change.result = typed, None
        return
    dict_at(change.keys, "lengths")[key or f"{first}-{second}"] = typed
    keep_assembly(change)
    if not change.draft.mechanism:
        _sketch_the_lengths(change)


def _sketch_the_lengths(change: Change) -> None:
    """No kernel closes an unfinished linkage, so its sketch is pulled to its lengths.

    Each length in turn moves its free ends by equal shares (Gauss–Seidel).
    """
    draft = change.finished()
    at = dict(draft.sketch)
    free = {
        name
        for name, entry in change.points.items()
        if isinstance(entry, list) and str not in map(type, entry)
    }.difference(draft.fixed)
    for _ in range(_RELAXATIONS):
        for ends, key in draft.stated.items():
            first, second = sorted(ends)
            span = at[second] - at[first] or 1 + 0j
            excess = span - draft.outline.lengths[key] * unit(span)
            for end in ends & free:
                at[end] += (excess if end == first else -excess) / len(ends & free)
    for name in free:
        if abs(at[name] - draft.sketch[name]) > 10.0**-change.all_digits:
            change.put_point(name, at[name])
    change.result = None


def mass(change: Change, edit: Message) -> None:
    """A new one is shared evenly among the link's points. Nothing typed removes it."""
    link = change.link(edit.text("link"))
    typed = number_or_expression(edit.text("value"))
    masses = dict_at(change.keys, "masses")
    if typed == "":
        masses.pop(link, None)
    elif link in masses:
        masses[link]["mass"] = typed
    else:
        kilograms = resolved(typed, "the mass", change.draft.outline.parameters)
        places = np.array([change.at[point] for point in change.links[link]])
        # A centre is given from the first point, with x toward the second.
        arms = (places - places[0]) / unit(complex(places[:2][-1] - places[0]) or 1)
        x, y = (round(each, change.all_digits) for each in as_pair(arms.mean()))
        inertia = float(figures(kilograms * float(arms.var()), 6))
        masses[link] = {"mass": typed, "centre": [x, y], "inertia": inertia}
        change.said.append("It is shared evenly among the link's points.")


def value(change: Change, edit: Message) -> None:
    """Any other word or number, by its place in the file."""
    place = edit.place("place")
    *_, key = ("", *(each for each in place if isinstance(each, str)))
    typed: float | str = printable(edit.text("value")).strip()
    if place[:1] == ("parameters",) and len(place) == 2:
        dict_at(change.keys, "parameters")
        typed = number_or_expression(str(typed))
    elif key in _NUMBERS and place[0] != "links":
        typed = number_or_expression(str(typed))
    elif key not in _WORDS:
        raise InputError(f"{worded(place)} cannot be set here")
    if key == "gravity":
        change.keys.setdefault(key, [0, 0])
    table = at_place(change.keys, place[:-1])
    if isinstance(table, list):
        at_place(change.keys, place)
    elif not isinstance(table, dict) or isinstance(place[-1], int):
        raise InputError(f"the file has no {worded(place)}")
    table[place[-1]] = typed
    if typed == "" and isinstance(table, dict):
        del table[place[-1]]
    keep_assembly(change)
