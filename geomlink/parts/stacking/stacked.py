"""From the shapes of whole links to parts on their levels."""

from dataclasses import dataclass, replace

from geomlink.parts.shapes import Shapes
from geomlink.parts.stacking.clashes import Clash, Clashes
from geomlink.parts.stacking.levels import Levels, Stack
from geomlink.parts.stacking.order import Layer, order_of, union
from geomlink.parts.stacking.remedies import Order, remedied


@dataclass(frozen=True)
class Stacked:
    shapes: Shapes
    """With the links built up that had to be."""
    clashes: Clashes
    levels: Levels | None
    conflict: tuple[Clash, ...] = ()


def stacked(shapes: Shapes, *, remedy: bool = True) -> Stacked:
    """Without ``remedy``, links stay whole, and a knot of pins is not sought."""
    clashes = Clashes(shapes)
    if crowded := _crowded(shapes, clashes):
        return Stacked(shapes, clashes, None, crowded)
    groups = list(dict.fromkeys(map(shapes.group_of, shapes.bodies)))
    stack = Stack(groups, shapes.pins, clashes.sweeps)
    crossings = shapes.crossings + clashes.jams
    if not crossings and (order := order_of(stack.layers)):
        return Stacked(shapes, clashes, stack.levels(order, clashes.collisions))
    if not remedy:
        return Stacked(shapes, clashes, None)
    shapes = replace(shapes, crossings=crossings)
    found = remedied(shapes, stack.layers)
    built = _checked(*found) if found else None
    if built:
        return built
    return Stacked(shapes, clashes, None, () if crossings else tuple(stack.conflict()))


def _crowded(shapes: Shapes, clashes: Clashes) -> tuple[Clash, ...]:
    """The collisions of parts that must share a level."""
    return tuple(c for c in clashes.collisions if c.other in shapes.group_of(c.link))


def _checked(shapes: Shapes, groups: Order) -> Stacked | None:
    """The plates were chosen by a quick measure. Here they are measured as all are."""
    clashes = Clashes(shapes)
    stack = Stack(groups, shapes.pins, clashes.sweeps)
    order = stack.layers if _works(stack.layers) else order_of(stack.layers)
    if order is None:
        return None
    return Stacked(shapes, clashes, stack.levels(order, clashes.collisions))


def _works(order: list[Layer]) -> bool:
    for index, layer in enumerate(order):
        behind = union(other.pins for other in order[: index + 1])
        ahead = union(other.pins for other in order[index:])
        if layer.sweeps & behind & ahead:
            return False
    return True
