"""The search of `order`, where some links may be built up from several plates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from geomlink.model.elements import GROUND
from geomlink.parts.shapes import Shape
from geomlink.parts.stacking.order import Layer, bits, is_deadlocked, union
from geomlink.parts.stacking.splitting import Splitting, Tie

_OWN_PIN, _FRAME_POSTS, _LINK_POST = 2, 3, 4
"""What each kind of tie costs: the order in which a builder would turn to them."""

_FEW_GROUPS = 4
"""Up to so many holes and slots, every way to share them among plates is tried."""


@dataclass(frozen=True)
class Step:
    """A layer is laid down: whole, or the plate with some of its pins."""

    layer: Layer
    pins: int
    behind: Tie | None = None
    ahead: Tie | None = None
    cost: int = 0

    @property
    def ties(self) -> tuple[Tie, ...]:
        return tuple(tie for tie in (self.behind, self.ahead) if tie)

    @property
    def held(self) -> int:
        return self.pins | union(tie.pin for tie in self.ties)


class _Rest(NamedTuple):
    """What is yet to be laid of a layer."""

    number: int
    pins: int
    tie: Tie | None


class _State(NamedTuple):
    rests: tuple[_Rest, ...]
    begun: int
    keys: frozenset[tuple[int, str]]
    """Pins that are fixed in a link. To fix one in another too would lock the joint."""


class Building:
    def __init__(self, splitting: Splitting, layers: Sequence[Layer]) -> None:
        self.splitting = splitting
        self.layers = layers
        self.work = 0
        """How many steps all searches have weighed."""
        self._known: dict[object, tuple[int, int]] = {}
        self._own = union(splitting.bit.values())

    def plate(self, step: Step) -> Shape:
        return self.splitting.plate(step.layer.names[0], step.pins, step.ties)

    def search(
        self, split: frozenset[Layer], *, posts: bool, budget: int, effort: int
    ) -> list[Step] | None:
        """Steps that cost no more than the budget, and split only these layers."""
        dead: dict[object, int] = {}
        limit = self.work + effort

        def after(state: _State, budget: int) -> list[Step] | None:
            if not state.rests:
                return []
            key = state.rests, state.keys
            if dead.get(key, -1) >= budget or self.work > limit:
                return None
            dead[key] = budget
            waiting = [self.layers[rest.number] for rest in state.rests]
            whole = [layer for layer in waiting if layer not in split]
            if is_deadlocked(whole, state.begun):
                return None
            for rest, step in self._steps(state, split, posts, budget):
                later = after(self._taken(state, rest, step), budget - step.cost)
                if later is not None:
                    return [step, *later]
            return None

        rests = tuple(_Rest(i, layer.pins, None) for i, layer in enumerate(self.layers))
        fixed = self.splitting.shapes.fixed
        keys = frozenset((self.splitting.bit[pin], fixed[pin]) for pin in fixed)
        return after(_State(rests, 0, keys), budget)

    def _taken(self, state: _State, rest: _Rest, step: Step) -> _State:
        rests = [other for other in state.rests if other is not rest]
        keys = state.keys
        if step.ahead:
            rests.append(_Rest(rest.number, rest.pins & ~step.pins, step.ahead))
            keys |= {(step.ahead.pin, self._link(step.layer))}
        needed = union(map(_needs, rests))
        keys = frozenset(key for key in keys if key[0] & needed)
        return _State(tuple(sorted(rests)), state.begun | step.held, keys)

    def _link(self, layer: Layer) -> str:
        return self.splitting.shapes.parts[layer.names[0]].link

    def _steps(
        self, state: _State, split: frozenset[Layer], posts: bool, budget: int
    ) -> Iterator[tuple[_Rest, Step]]:
        """What may be laid next: first whatever needs no new tie."""
        needed = shared = swept = 0
        for rest in state.rests:
            shared |= needed & _needs(rest)
            needed |= _needs(rest)
            layer = self.layers[rest.number]
            swept |= layer.sweeps | (layer.pins if layer in split else 0)
        opened = state.begun & needed
        risky = swept & shared & ~state.begun

        def openings(option: tuple[_Rest, Step]) -> tuple[int, int, int]:
            """How many pins it leaves open in others' way; then, how little it does."""
            rest, step = option
            later = (
                shared | needed & ~_needs(rest) | (step.ahead.pin if step.ahead else 0)
            )
            count = ((state.begun | step.held) & later & swept).bit_count()
            return step.cost, count, -step.pins.bit_count()

        last = [
            (rest, Step(self.layers[rest.number], rest.pins, rest.tie))
            for rest in state.rests
        ]
        last = [option for option in last if self._is_clear(option[1], opened)]
        for rest, step in last:
            if not step.pins & risky:
                yield rest, step
                return
        last.sort(key=openings)
        # Work that is begun and in the way goes before any fresh start.
        urgent = opened & swept
        yield from (option for option in last if option[1].held & urgent)

        partial = [
            (rest, step)
            for rest in state.rests
            if self.layers[rest.number] in split
            for step in self._plates(state, rest, posts)
            if step.cost <= budget
        ]
        partial.sort(key=openings)
        others = [option for option in partial if option[1].held & urgent]
        others += [option for option in last + partial if not option[1].held & urgent]
        yield from (option for option in others if self._is_clear(option[1], opened))

    def _plates(self, state: _State, rest: _Rest, posts: bool) -> Iterator[Step]:
        """Each plate that leaves some pins to a later one, with each tie to that."""
        layer = self.layers[rest.number]
        part = layer.names[0]
        link = self._link(layer)
        bit = self.splitting.bit
        holes = union(
            bit.get(pin, 0) for pin in self.splitting.shapes.parts[part].holes
        )
        holes &= ~union(pin for pin, owner in state.keys if owner != link)
        groups = [group for group in self.splitting.groups(part) if group & rest.pins]
        for pins in _shares(groups, state.begun) - {0, rest.pins}:
            own = holes & (pins | (rest.tie.pin if rest.tie else 0))
            for number in bits(own):
                yield Step(layer, pins, rest.tie, Tie(1 << number), _OWN_PIN)
            if posts:
                cost = _FRAME_POSTS if link == GROUND else _LINK_POST
                for tie in self.splitting.posts(part):
                    if tie is rest.tie or self._is_apart(tie, rest.tie, state.begun):
                        yield Step(layer, pins, rest.tie, tie, cost)

    def _is_apart(self, tie: Tie, behind: Tie | None, begun: int) -> bool:
        """Whether posts are yet unused, and leave room for those of the tie behind."""
        others = behind.posts if behind else ()
        gaps = [abs(post - other) for post in tie.posts for other in others]
        width = self.splitting.shapes.width
        return not tie.pin & begun and all(gap >= width for gap in gaps)

    def _is_clear(self, step: Step, opened: int) -> bool:
        """Whether it sweeps no open pin. A pin is measured when it first matters."""
        self.work += 1
        if self.splitting.is_crossed(step.layer.names[0], step.held):
            return False
        opened &= ~step.held
        key = step.layer, step.pins, step.ties
        start = (0, 0) if step.ties else (self._own, step.layer.sweeps)
        measured, swept = self._known.get(key, start)
        new = opened & ~measured
        if new and not swept & opened:
            if step.ties:
                swept |= self.splitting.swept(self.plate(step), new)
            else:
                names = step.layer.names
                swept |= union(self.splitting.swept_by(name, new) for name in names)
            self._known[key] = measured | new, swept
        return not swept & opened


def _needs(rest: _Rest) -> int:
    return rest.pins | (rest.tie.pin if rest.tie else 0)


def _shares(groups: list[int], begun: int) -> set[int]:
    """Sets of pins that one plate might take."""
    if len(groups) <= _FEW_GROUPS:
        sizes = range(1, len(groups))
        return {union(some) for size in sizes for some in combinations(groups, size)}
    everything = union(groups)
    waiting = union(group for group in groups if group & begun)
    shares = {waiting}
    for group in groups:
        shares |= {group, waiting | group, everything & ~group}
    return shares
