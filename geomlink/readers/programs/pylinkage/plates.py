"""Bars that make one rigid body.

pylinkage writes a plate as a triangle of bars. A flat triangle is singular, so it
cannot be left for the kernel to solve.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from geomlink import limits


def join_plates(
    links: dict[str, list[str]], points: Mapping[str, complex]
) -> dict[str, str]:
    """Joins each into the first of its links. Gives the links that went, and where.

    >>> links = {"a": ["A", "B"], "b": ["B", "C"], "c": ["C", "A"], "d": ["C", "D"]}
    >>> join_plates(links, {"A": 0, "B": 1, "C": 2, "D": 1j}), links
    ({'b': 'a', 'c': 'a'}, {'a': ['A', 'B', 'C'], 'd': ['C', 'D']})
    """
    gone: dict[str, str] = {}
    while rigid := _rigid_set(links, points):
        kept, *others = (link for link in links if link in rigid)
        for link in others:
            links[kept] = list(dict.fromkeys(links[kept] + links.pop(link)))
            gone[link] = kept
        gone = {old: kept if new in others else new for old, new in gone.items()}
    return gone


def _rigid_set(
    links: Mapping[str, Sequence[str]], points: Mapping[str, complex]
) -> set[str]:
    """Two links that are pinned at two places, or three that are pinned in a ring."""
    holders = defaultdict(list)
    for link, members in links.items():
        for point in members:
            holders[point].append(link)
    pins: dict[str, dict[str, complex]] = defaultdict(dict)
    for point, held in holders.items():
        limits.within(len(held), limits.LINKS_ON_A_PIN, f"the links at {point}")
        at = points[point]
        for first in held:
            for second in held:
                if first != second and pins[first].setdefault(second, at) != at:
                    return {first, second}
    for first, near in pins.items():
        for second, at in near.items():
            for third, there in pins[second].items():
                if third in near and len({at, there, near[third]}) == 3:
                    return {first, second, third}
    return set()
