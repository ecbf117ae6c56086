"""The least that a builder must do, where the pins allow whole links no order.

Of each knot of links that have no order, one at least must be built up from several
plates. So sets of links are tried that undo every knot, the smallest sets first.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from heapq import heappop, heappush

from geomlink.parts.shapes import Shape, Shapes, free_name
from geomlink.parts.stacking.building import Building, Step
from geomlink.parts.stacking.order import Layer, bits, knot_in, order_of
from geomlink.parts.stacking.splitting import Splitting

_EFFORT = 6_000
_MOST_WORK = 150_000
_LESS_WORK = 30_000
"""Steps weighed, in one search, in all, and to better a remedy. Unlike limits on time,
they give one answer everywhere.
"""

_MOST_SETS = 5_000
_ANY_COST = 1_000

Order = list[tuple[str, ...]]


def remedied(shapes: Shapes, layers: Sequence[Layer]) -> tuple[Shapes, Order] | None:
    """The parts with some links built up, and their order; None if none is found."""
    if any(pin not in shapes.pins for gap in shapes.crossings for pin in gap.pins):
        return None
    building = Building(Splitting(shapes), layers)
    steps = _cheapest(building)
    return _built(building, steps) if steps else None


def _cheapest(building: Building) -> list[Step] | None:
    best = None
    budget = _ANY_COST
    size = len(building.layers)
    effort = max(_EFFORT, 20 * size**2)
    # Cuts that cross are more often a wrong range than a case for a long search.
    most = _LESS_WORK if building.splitting.shapes.crossings else _MOST_WORK
    for split in _sets_to_split(building):
        if len(split) > size or building.work > most:
            break
        for posts in (False, True):
            while steps := building.search(
                split, posts=posts, budget=budget, effort=effort
            ):
                best, size = steps, len(split)
                most = min(most, building.work + _LESS_WORK)
                budget = sum(step.cost for step in steps) - 1
    return best


def _sets_to_split(building: Building) -> Iterator[frozenset[Layer]]:
    """Sets without which the other layers have an order."""
    layers = building.layers
    able = [layer for layer in layers if _can_be_split(building.splitting, layer)]
    knots: list[list[Layer]] = []
    crossed = {gap.link for gap in building.splitting.shapes.crossings}
    first = frozenset(layer for layer in layers if crossed.intersection(layer.names))
    queue = [(len(first), 0, first)] if first.issubset(able) else []
    seen = {first}
    for _ in range(_MOST_SETS):
        if not queue or building.work > _MOST_WORK:
            return
        *_, split = heappop(queue)
        knot = next((knot for knot in knots if split.isdisjoint(knot)), None)
        if knot is None:
            whole = [layer for layer in layers if layer not in split]
            building.work += len(whole) ** 2
            if order_of(whole, quick=True) is None:
                building.work += 5 * len(whole) ** 2
                knot = knot_in(whole)
                knots.append(knot)
            else:
                yield split
        for layer in knot or able:
            more = split | {layer}
            if layer in able and more not in seen:
                seen.add(more)
                heappush(queue, (len(more), len(seen), more))


def _can_be_split(splitting: Splitting, layer: Layer) -> bool:
    name, *others = layer.names
    if others or name not in splitting.shapes.parts:
        return False
    return not splitting.shapes.parts[name].edge and len(splitting.groups(name)) > 1


def _built(building: Building, steps: list[Step]) -> tuple[Shapes, Order]:
    shapes = building.splitting.shapes
    plates: dict[str, dict[str, Shape]] = {}
    fixed = dict(shapes.fixed)
    taken = {*shapes.bodies, *shapes.pins, *shapes.mechanism.points}
    posts: dict[tuple[str, complex], str] = {}
    order: Order = []
    for step in steps:
        if not step.ties:
            order.append(step.layer.names)
            continue
        part = step.layer.names[0]
        plate = building.plate(step)
        holes = dict(plate.holes)
        for tie in step.ties:
            for at in tie.posts:
                count = sum(pin not in shapes.mechanism.points for pin in fixed)
                name = free_name(f"post {count + 1}", taken)
                name = posts.setdefault((part, at), name)
                holes[name] = at
                fixed[name] = plate.link
            if not tie.posts:
                fixed[building.splitting.names[next(bits(tie.pin))]] = plate.link
        own = plates.setdefault(part, {})
        name = free_name(f"{part} {len(own) + 1}", taken) if own else part
        taken.add(name)
        own[name] = replace(plate, holes=holes)
        order.append((name,))

    parts: dict[str, Shape] = {}
    for part, whole in shapes.parts.items():
        parts |= plates.get(part, {part: whole})
    built_up = {shapes.parts[part].link: tuple(own) for part, own in plates.items()}
    return replace(shapes, parts=parts, fixed=fixed, built_up=built_up), order
