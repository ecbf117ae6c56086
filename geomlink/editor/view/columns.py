"""The columns that a plot can show, in groups and in words."""

from collections import defaultdict

from geomlink.analysis.measures.names import Columns
from geomlink.editor.messages import Json
from geomlink.errors import without_notes
from geomlink.model.mechanism import Mechanism, linkage_of

_WORDS = {
    "effort": "driving torque or force",
    "f": "force",
    "fx": "force",
    "fy": "force",
    "normal": "force on the guide",
    "v": "speed",
    "angle": "angle",
    "omega": "angular velocity",
    "alpha": "angular acceleration",
    "k1": "velocity ratio",
    "slip": "travel on its guide",
}
"""By the end of a name, where a column's own quantity does not say it."""


def column_groups(mechanism: Mechanism, columns: Columns) -> list[Json]:
    """The most used come first. A fixed point's never change, and are left out."""
    linkage = linkage_of(mechanism)
    with without_notes():
        columns.find("effort")
    groups: dict[str, list[list[str]]] = defaultdict(list)
    groups["Measures"] = [[name, name] for name in mechanism.measures]
    names = [
        name for name in columns.own if name.rpartition(".")[0] not in linkage.fixed
    ]
    # Motion stands before curvature, and the whole machine before its parts.
    names.sort(
        key=lambda name: columns.own[name].order > 1 and not columns.own[name].by_time
    )
    supplied = [name for name in columns.supplied if name not in columns.own]
    for name in sorted([*names, *supplied], key=lambda name: _rank(name, mechanism)):
        words = _WORDS.get(name.rpartition(".")[2], "")
        if name in columns.own:
            words = words or columns.own[name].quantity
        groups[_group(name, mechanism)].append(
            [name, f"{name}: {words}" if words else name]
        )
    return [{"title": title, "options": each} for title, each in groups.items() if each]


def _rank(name: str, mechanism: Mechanism) -> int:
    stem, _, end = name.rpartition(".")
    if not stem or end in ("input", "effort"):
        return 0
    if stem in linkage_of(mechanism).traced:
        return 1
    return 2 if stem in mechanism.points else 3 if stem in mechanism.links else 4


def _group(name: str, mechanism: Mechanism) -> str:
    stem, _, _ = name.rpartition(".")
    if _rank(name, mechanism) == 0:
        return "Drive"
    if stem in mechanism.points or stem in mechanism.links:
        return f"{'Point' if stem in mechanism.points else 'Link'} {stem}"
    return f"Joint {stem.partition('@')[0]}" if "@" in stem else stem
