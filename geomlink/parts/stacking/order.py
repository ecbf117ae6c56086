"""An order of the bodies, from back to front, with none in the way of a pin.

The bodies are laid down one by one. A pin is *open* while some of its bodies are down
and others are not, and a body may go next if it sweeps no open pin. What can follow
depends only on which bodies are down, so a depth-first search that remembers its dead
ends visits each such set once. Sets of pins and of bodies are the bits of an integer.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_

_MOST_STEPS = 5_000
_FEW_STEPS = 300
"""Of one search. Unlike a limit on time, it gives one answer everywhere."""


@dataclass(frozen=True, eq=False)
class Layer:
    """A body, or several that must share a level."""

    names: tuple[str, ...]
    pins: int
    sweeps: int


def bits(mask: int) -> Iterator[int]:
    """The numbers in a set."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def union(masks: Iterable[int]) -> int:
    return reduce(or_, masks, 0)


def is_deadlocked(waiting: Sequence[Layer], begun: int) -> bool:
    """Whether some layers wait in a ring, each for a begun pin of the next to end."""
    while waiting:
        held = begun & union(layer.pins for layer in waiting)
        blocked = [layer for layer in waiting if layer.sweeps & held]
        if len(blocked) == len(waiting):
            return True
        waiting = blocked
    return False


def order_of(layers: Sequence[Layer], *, quick: bool = False) -> list[Layer] | None:
    """None if there is none, or none is found in good time."""
    dead: set[int] = set()
    most = _FEW_STEPS if quick else _MOST_STEPS

    def after(left: int, begun: int) -> list[Layer] | None:
        if not left:
            return []
        if left in dead or len(dead) > most:
            return None
        dead.add(left)
        waiting = [layers[index] for index in bits(left)]
        if is_deadlocked(waiting, begun):
            return None
        for index in _next(layers, left, begun):
            rest = after(left ^ 1 << index, begun | layers[index].pins)
            if rest is not None:
                return [layers[index], *rest]
        return None

    return after((1 << len(layers)) - 1, 0)


def _next(layers: Sequence[Layer], left: int, begun: int) -> list[int]:
    """The layers worth trying next, first those that go on with work begun."""
    waiting = {index: layers[index] for index in bits(left)}
    needed = shared = 0
    for layer in waiting.values():
        shared |= needed & layer.pins
        needed |= layer.pins
    free = [i for i, layer in waiting.items() if not layer.sweeps & begun & needed]
    swept = union(layer.sweeps for layer in waiting.values())
    risky = swept & shared & ~begun
    for index in free:
        # One that opens no pin in another's way can do no harm.
        if not layers[index].pins & risky:
            return [index]

    def openings(index: int) -> tuple[bool, int]:
        pins = layers[index].pins
        is_fresh = not pins & begun & swept
        return is_fresh, (pins & risky).bit_count() - (pins & begun).bit_count()

    return sorted(free, key=openings)


def knot_in(layers: Sequence[Layer]) -> list[Layer]:
    """Of layers that have no order, some that have none, and of which none is spare.

    A knot is soon proved among a few, and very slowly among dozens. So layers are
    added until there is one, and then dropped again where they can be.
    """
    kept: list[Layer] = []
    rest = list(layers)
    while rest and order_of(kept, quick=True) is not None:
        pins = union(layer.pins for layer in kept)
        nearest = max(rest, key=lambda layer: (layer.pins & pins).bit_count())
        rest.remove(nearest)
        kept.append(nearest)
    for layer in kept[-2::-1]:
        fewer = [other for other in kept if other is not layer]
        if order_of(fewer, quick=True) is None:
            kept = fewer
    return kept
