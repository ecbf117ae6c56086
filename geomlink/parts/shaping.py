"""The shape of each link as a flat part."""

import cmath
import math
from itertools import combinations

from geomlink.analysis.travel import stroke_of
from geomlink.errors import InputError
from geomlink.files.plain import figures, round_up
from geomlink.geometry.tolerance import PATH
from geomlink.geometry.vectors import unit
from geomlink.kinematics.motion import coefficients_of, solve
from geomlink.model import values
from geomlink.model.elements import CYLINDER, DRIVER, GROUND, Slider
from geomlink.model.mechanism import Mechanism, linkage_of
from geomlink.parts.outlines import Slot
from geomlink.parts.shapes import (
    Bought,
    Gap,
    Shape,
    Shapes,
    distance_to_slot,
    frames_of,
    free_name,
    refusal,
)
from geomlink.parts.travel import travel_of

_STOCK_SIZES = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)

_PLAY = 0.05
"""How far a slot runs past the stroke at each end, in widths."""

_LEAST_HOLE = PATH
"""In sizes. A smaller hole would be lost in the error of a drawn outline."""

_LEAST_GAP = 10 * _LEAST_HOLE
"""In sizes. Cuts whose middles are closer leave no room for any useful hole."""


def shapes_of(
    mechanism: Mechanism,
    width: float | None,
    hole: float | None,
    within: tuple[float, float] | None = None,
    *,
    may_split: bool = False,
) -> Shapes:
    """The parts for a range of inputs, by default the working range.

    The width defaults to a round figure near 1/16 of the size, and the holes to about
    a third of that if there is room. With ``may_split``, a slot may run into another
    pin's cut, and that is left for the stacking to remedy.
    """
    size = mechanism.size
    if hole is not None:
        values.bounded(hole, "`hole`", _LEAST_HOLE * size, size)
    if width is None:
        width = 3 * hole if hole else round_up(size / 16, _STOCK_SIZES)
    values.bounded(width, "`width`", 2 * _LEAST_HOLE * size, 3 * size)
    if hole is not None and hole >= width:
        raise InputError(f"`hole` {hole:g}: it must be less than the width, {width:g}")

    travel = travel_of(mechanism, within)
    plan = _Plan(mechanism, width)
    for slider in mechanism.sliders:
        plan.add_slot(slider, stroke_of(mechanism, slider, travel.samples))

    gaps = [gap for shape in plan.shapes.values() for gap in shape.gaps()]
    crossings = tuple(gap for gap in gaps if gap.distance < _LEAST_GAP * size)
    for crossing in sorted(crossings):
        if not (may_split and crossing.pins):
            raise refusal(crossing, is_whole_motion=within is None)
    gap, cuts, link, _ = min({*gaps} - {*crossings}, default=Gap(math.inf, "", ""))
    hole = hole or hole_for(width, gap)
    if hole >= gap:
        raise InputError(
            f"`hole` {hole:g}: in {link}, {cuts} would run into each other; "
            f"they are {figures(gap, 4)} apart"
        )
    spacer = min(1.5 * hole, width, gap)
    bought = {
        name: Bought("cylinder", ends, width / 2)
        for name, ends in _cylinders_of(mechanism).items()
    }
    return Shapes(
        mechanism, travel, width, hole, spacer, plan.shapes, bought, crossings
    )


def slender_width(shapes: Shapes) -> float:
    """A round width that suits the longest moving link, however large the whole is."""
    bars = [each.centres for each in shapes.parts.values() if each.link != GROUND]
    spans = [abs(a - b) for bar in bars for a, b in combinations(bar, 2)]
    return round_up(max(spans, default=0) / 10 or shapes.width, _STOCK_SIZES)


def cramped_width(shapes: Shapes) -> float:
    """A round width that leaves room between the nearest two joints of any part."""
    bars = [each.centres for each in shapes.parts.values()]
    spans = [abs(a - b) for bar in bars for a, b in combinations(bar, 2)]
    least = max(min(spans, default=math.inf) / 2, shapes.width / 5)
    return round_up(min(least, shapes.width), _STOCK_SIZES)


def hole_for(width: float, gap: float) -> float:
    """A round figure that suits the width, and the least gap between two cuts."""
    return round_up(min(0.3 * width, 0.45 * gap), _STOCK_SIZES)


class _Plan:
    """Where the holes and slots go, as measured on the sketched pose."""

    def __init__(self, mechanism: Mechanism, width: float) -> None:
        self.width = width
        self.points = mechanism.points
        self.pose = coefficients_of(solve(mechanism, mechanism.sketch_input, order=0))
        self.frames = frames_of(mechanism, mechanism.sketch_input)
        self.pins = _pins_of(mechanism)

        # A point that only gives a guide its direction needs no material.
        guiding = {point for slider in mechanism.sliders for point in slider.along}
        self.shapes = {link: Shape(link) for link in mechanism.links}
        for link, members in mechanism.links.items():
            for point in members:
                if point in self.pins:
                    self.shapes[link].holes[point] = self._local(link, point)
                elif point not in guiding:
                    self.shapes[link].corners.append(self._local(link, point))

    def _local(self, link: str, point: str) -> complex:
        origin, axis = self.frames[link]
        return complex((self.pose.point(point) - origin) / axis)

    def add_slot(self, slider: Slider, stroke: tuple[float, float]) -> None:
        guide = self.shapes[slider.on]
        start, end = (self._local(slider.on, point) for point in slider.along)
        along = unit(end - start)
        play = _PLAY * self.width
        slot = start + along * (stroke[0] - play), start + along * (stroke[1] + play)
        riders = [slider.point]
        if slider.link:
            block = self.shapes[slider.link]
            second, slot = self._add_second_pin(slider.point, block, guide, slot, along)
            riders.append(second)
        name = free_name(slider.point, guide.slots)
        guide.slots[name] = slot
        guide.riders[name] = riders

    def _add_second_pin(
        self, pin: str, block: Shape, guide: Shape, slot: Slot, along: complex
    ) -> tuple[str, Slot]:
        """A block keeps its angle by a second pin in the slot, which grows for it."""
        step = along * self.width
        guide_axis = self.frames[guide.link][1]
        block_axis = self.frames[block.link][1]
        shift = step * cmath.rect(1, cmath.phase(complex(guide_axis / block_axis)))
        ahead = (slot[0], slot[1] + step), block.holes[pin] + shift
        behind = (slot[0] - step, slot[1]), block.holes[pin] - shift

        def room(option: tuple[Slot, complex]) -> float:
            longer, at = option
            gaps = [distance_to_slot(hole, longer) for hole in guide.holes.values()]
            gaps += [abs(at - hole) for hole in block.holes.values()]
            gaps += [distance_to_slot(at, other) for other in block.slots.values()]
            return min(gaps)

        longer, at = max(ahead, behind, key=room)
        name = free_name(pin, {*self.pins, *self.points})
        block.holes[name] = at
        self.pins.add(name)
        return name, longer


def _cylinders_of(mechanism: Mechanism) -> dict[str, tuple[str, str]]:
    """The two ends of each, under a name that a link of the same name leaves free."""
    return {
        CYLINDER if name == DRIVER else f"{CYLINDER} {name}": driver.between
        for name, driver in linkage_of(mechanism).drivers.items()
        if driver.between
    }


def _pins_of(mechanism: Mechanism) -> set[str]:
    """The points that get a hole."""
    needed = {slider.point for slider in mechanism.sliders}
    needed.update(each.centre for each in mechanism.rolls)
    needed.update(each.point for each in mechanism.followers if each.point)
    needed.update(*_cylinders_of(mechanism).values(), mechanism.trace)
    return {
        point
        for point, links in linkage_of(mechanism).owners.items()
        if len(links) > 1 or point in needed
    }
