"""A kit as bodies in space: stacked in its pose, or laid out to be printed.

Level n reaches from z = n to n + 1 thicknesses. This layer may not import the drawing,
so ``drawing.figures.solids.with_solids`` puts the bodies into a scene.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from geomlink.errors import InputError, NoSolutionError
from geomlink.parts.kit import Kit, shapes_in
from geomlink.parts.nesting import Place, nested
from geomlink.parts.outlines import Outline, disc
from geomlink.parts.shapes import frames_of


@dataclass(frozen=True, eq=False)
class Slab:
    """A flat shape, raised from z = ``bottom`` to ``top``."""

    outline: Outline
    holes: tuple[Outline, ...]
    bottom: float
    top: float


Bodies = dict[str, tuple[Slab, ...]]
"""By name. Each is the union of its slabs."""


def solids_of(
    kit: Kit, *, flat: bool = False, clearance: float = 0.0, at: float | None = None
) -> Bodies:
    """The parts, pins and spacers, at the input ``at`` or else as sketched.

    ``clearance`` adds to the diameter of each hole and bore, and the width of each
    slot. With ``flat``, all lie side by side on z = 0. Cylinders and belts are
    bought, and are left out.
    """
    if kit.thickness is None:
        raise InputError("solids need `thickness`")
    shapes_in(kit).check_clearance(clearance)
    builder = _Builder(kit, kit.thickness, clearance)
    if flat:
        return builder.laid_out()
    if kit.levels is None:
        raise NoSolutionError("no stacking works, so the solids can only be `flat`")
    return builder.stacked(kit.levels, kit.mechanism.sketch_input if at is None else at)


@dataclass(frozen=True)
class _Builder:
    kit: Kit
    thickness: float
    clearance: float

    def stacked(self, levels: Mapping[str, int], at: float) -> Bodies:
        shapes = shapes_in(self.kit)
        frames = frames_of(self.kit.mechanism, at)
        bodies: Bodies = {}
        centres = {}
        for part, shape in shapes.parts.items():
            origin, axis = frames[shape.link]
            place = complex(origin), complex(axis)
            _add(bodies, part, self._part(part, place, levels[part]))
            for pin, hole in shape.holes.items():
                centres[pin] = complex(origin + axis * hole)
        for joint, name, slab in self._hardware(levels):
            _add(bodies, name, _moved(slab, (centres[joint], 1)))
        return bodies

    def laid_out(self) -> Bodies:
        """The parts as they are nested to be cut; the rest stands in rows below."""
        places, _ = nested(shapes_in(self.kit), 0.0, None)
        bodies: Bodies = {}
        for part, place in places.items():
            _add(bodies, part, self._part(part, place, 0))
        if self.kit.levels is None:
            return bodies

        pitch = 2 * self.kit.spacer
        outlines = [slab.outline for slabs in bodies.values() for slab in slabs]
        right = max(outline.points.real.max() for outline in outlines)
        columns = math.ceil(right / pitch)
        for index, (_, name, slab) in enumerate(self._hardware(self.kit.levels)):
            row, column = divmod(index, columns)
            centre = pitch * complex(column + 0.5, -row - 0.5)
            upright = replace(slab, bottom=0.0, top=slab.top - slab.bottom)
            _add(bodies, name, _moved(upright, (centre, 1)))
        return bodies

    def _part(self, part: str, place: Place, level: int) -> Slab:
        shapes = shapes_in(self.kit)
        holes = [self._bore(at) for at in shapes.parts[part].holes.values()]
        cuts = *shapes.slots(part, clearance=self.clearance), *holes
        return _moved(self._slab(shapes.outline(part), cuts, level, level), place)

    def _hardware(self, levels: Mapping[str, int]) -> Iterator[tuple[str, str, Slab]]:
        """Each pin and spacer about the origin, with its joint and its own name."""
        shank = disc(0j, self.kit.hole / 2)
        ring = disc(0j, self.kit.spacer / 2)
        for joint, pin in self.kit.pins.items():
            taken = [levels[link] for link in pin.links]
            back, front = min(taken), max(taken)
            yield joint, f"pin {joint}", self._slab(shank, (), back, front)
            empty = [level for level in range(back, front) if level not in taken]
            for number, level in enumerate(empty, start=1):
                spacer = self._slab(ring, (self._bore(0j),), level, level)
                yield joint, f"spacer {joint} {number}", spacer

    def _bore(self, centre: complex) -> Outline:
        return disc(centre, (self.kit.hole + self.clearance) / 2)

    def _slab(
        self, outline: Outline, holes: tuple[Outline, ...], back: int, front: int
    ) -> Slab:
        return Slab(outline, holes, back * self.thickness, (front + 1) * self.thickness)


def _add(bodies: Bodies, name: str, *slabs: Slab) -> None:
    """A link may itself be called "pin A"."""
    while name in bodies:
        name += "′"
    bodies[name] = slabs


def _moved(slab: Slab, place: Place) -> Slab:
    shift, turn = place
    outline, *holes = (
        replace(loop, points=shift + turn * loop.points)
        for loop in (slab.outline, *slab.holes)
    )
    return replace(slab, outline=outline, holes=tuple(holes))
