"""A mechanism as a kit of flat parts, pins and spacers."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Literal

from geomlink import limits
from geomlink.arguments import checked
from geomlink.errors import InputError, note, without_notes
from geomlink.geometry.tolerance import TOLERANCE
from geomlink.model import values
from geomlink.model.elements import GROUND, Mass
from geomlink.model.mechanism import Mechanism, linkage_of
from geomlink.model.units import METRES
from geomlink.parts.fitting import with_profiles
from geomlink.parts.outlines import Moments
from geomlink.parts.shapes import Shapes, refusal
from geomlink.parts.shaping import cramped_width, shapes_of, slender_width
from geomlink.parts.stacking.clashes import Clash
from geomlink.parts.stacking.stacked import stacked

_THICKNESSES = TOLERANCE, 1 / TOLERANCE
_DENSITIES = 1e-6, 1e6
"""In kg/m³. Both ranges reach far beyond any material, and only keep masses finite."""

Kind = Literal["stub shaft", "frame on both sides", "bent link"]


@dataclass(frozen=True)
class Pin:
    """Its length and spacers are in thicknesses, and None if no stacking works."""

    links: tuple[str, ...]
    """The parts that it passes through."""
    length: int | None
    spacers: int | None
    fixed: tuple[str, ...] = ()
    """The parts of one link that it holds together. It must not turn in them."""


@dataclass(frozen=True)
class Part:
    """One piece to cut. Most links are one part, which has the link's name."""

    link: str
    area: float
    mass: Mass | None
    kind: str
    """``bar``, or the profile that it has, such as ``gear``, ``rack`` or ``cam``."""
    teeth: int
    module: float
    """Both 0 if it has no teeth."""


@dataclass(frozen=True)
class Remedy:
    """A link that had to be built up from several parts, held by these pins."""

    kind: Kind
    link: str
    parts: tuple[str, ...]
    pins: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Kit:
    """What :func:`cut_parts` returns."""

    mechanism: Mechanism
    """With the parts' masses, if a density was given."""
    width: float
    hole: float
    spacer: float
    """The spacers' outer diameter."""
    thickness: float | None
    areas: Mapping[str, float]
    masses: Mapping[str, Mass]
    """Like the areas, of each link with all its parts."""
    parts: Mapping[str, Part]
    levels: Mapping[str, int] | None
    """Of each part and cylinder, from 0 at the back; None if no stacking works."""
    remedies: tuple[Remedy, ...]
    pins: Mapping[str, Pin]
    collisions: tuple[Clash, ...]
    sweeps: tuple[Clash, ...]
    conflict: tuple[Clash, ...]
    """If no stacking works, the sweeps or collisions that rule it out."""
    _shapes: Shapes = field(repr=False)


def shapes_in(kit: Kit) -> Shapes:
    return kit._shapes  # noqa: SLF001


@checked
def cut_parts(
    mechanism: Mechanism,
    *,
    width: float | None = None,
    hole: float | None = None,
    thickness: float | None = None,
    density: float | None = None,
    within: tuple[float, float] | None = None,
    backlash: float = 0.0,
) -> Kit:
    """The links and the frame as flat parts.

    Lengths are in the mechanism's units, and ``density`` is in kg/m³. The slots and
    the stacking serve the inputs ``within`` these two, or else the working range:
    between the driver's stops, or through the drivers' moves. ``backlash`` is the play
    of each mesh of teeth, along its pitch circle.

    >>> from geomlink import load
    >>> cut_parts(load("crank-rocker"), width=14, hole=5).levels["ground"]
    0
    """
    if backlash and not (mechanism.gears or mechanism.rolls):
        note("`backlash` changes nothing, since there are no gears or racks.")
    limits.within(len(mechanism.links), limits.PARTS, "parts")
    per_area = _mass_per_area(mechanism.units, thickness, density)

    def shaped(width: float | None) -> Shapes:
        bars = shapes_of(mechanism, width, hole, within, may_split=True)
        return with_profiles(
            bars, backlash=backlash, within=within, is_hole_free=hole is None
        )

    shapes = shaped(width)
    if len(mechanism.drivers) > 1:
        _note_moves(shapes)
    # The usual width suits the whole size. It is too much for many small links, and
    # for joints that lie close together.
    widths = [slender_width(shapes), cramped_width(shapes)]
    may_narrow = [
        width is hole is None and 1.5 * each < shapes.width for each in widths
    ]
    stack = stacked(shapes, remedy=not may_narrow[0])
    for narrower in compress(widths, may_narrow):
        if not stack.levels and narrower < stack.shapes.width:
            with without_notes():
                stack = stacked(shaped(narrower))
    shapes = stack.shapes
    # One cause is enough for each link.
    causes = {gap.link: gap for gap in reversed(shapes.crossings)}
    for gap in causes.values():
        error = refusal(gap, is_whole_motion=within is None)
        if not stack.levels:
            raise error
        note(f"{error}.")

    parts = {}
    moments = dict.fromkeys(mechanism.links, Moments())
    for name, shape in shapes.parts.items():
        own = shapes.moments(name)
        mass = _mass(own, per_area) if per_area else None
        parts[name] = Part(
            shape.link, float(own.area), mass, shape.kind, shape.teeth, shape.module
        )
        moments[shape.link] += own

    masses = {}
    if per_area is not None:
        masses = {link: _mass(each, per_area) for link, each in moments.items()}
        moving = {link: mass for link, mass in masses.items() if link != GROUND}
        mechanism = replace(mechanism, masses=moving)

    return Kit(
        mechanism=mechanism,
        width=shapes.width,
        hole=shapes.hole,
        spacer=shapes.spacer,
        thickness=thickness,
        areas={link: float(each.area) for link, each in moments.items()},
        masses=masses,
        parts=parts,
        levels=stack.levels,
        remedies=_remedies(shapes, stack.levels or {}),
        pins=_pins(shapes, stack.levels),
        collisions=stack.clashes.collisions,
        sweeps=stack.clashes.sweeps,
        conflict=stack.conflict,
        _shapes=shapes,
    )


def _note_moves(shapes: Shapes) -> None:
    said = linkage_of(shapes.mechanism).said
    note(
        "The slots and the stacking serve the drivers' motion from "
        f"{said(shapes.travel.low)} to {said(shapes.travel.high)}. In other poses "
        "within their ranges, parts may collide."
    )


def _mass_per_area(
    units: str, thickness: float | None, density: float | None
) -> float | None:
    if thickness is not None:
        values.bounded(thickness, "`thickness`", *_THICKNESSES)
    if density is None:
        return None
    if thickness is None:
        raise InputError("`density` needs `thickness`")
    density = values.bounded(density, "`density`", *_DENSITIES)
    return density * thickness * METRES[units] ** 3


def _mass(moments: Moments, per_area: float) -> Mass:
    area = float(moments.area)
    centre = complex(moments.first) / area
    # The parallel axis theorem, from the link's first point to its centre.
    polar = float(moments.polar) - area * abs(centre) ** 2
    return Mass(
        per_area * area, centre=(centre.real, centre.imag), inertia=per_area * polar
    )


def _pins(shapes: Shapes, levels: Mapping[str, int] | None) -> dict[str, Pin]:
    pins = {}
    for pin, bodies in shapes.pins.items():
        length = spacers = None
        if levels:
            own = {levels[body] for body in bodies}
            length = max(own) - min(own) + 1
            spacers = length - len(own)
        fixed = [
            name
            for name, shape in shapes.parts.items()
            if pin in shape.holes
            and shape.link == shapes.fixed.get(pin)
            and shape.kind != "roller"
        ]
        pins[pin] = Pin(tuple(bodies), length, spacers, tuple(fixed))
    return pins


def _remedies(shapes: Shapes, levels: Mapping[str, int]) -> tuple[Remedy, ...]:
    remedies = []
    for link, parts in shapes.built_up.items():
        pins = [
            pin
            for pin, on in shapes.pins.items()
            if shapes.fixed.get(pin) == link and len({*on} & {*parts}) > 1
        ]
        back, *_, front = sorted(levels[part] for part in parts)
        others = [level for name, level in levels.items() if name not in parts]
        kind: Kind = "bent link"
        if link == GROUND and any(back < level < front for level in others):
            kind = "frame on both sides"
        elif all(pin.rstrip("′") in shapes.mechanism.points for pin in pins):
            kind = "stub shaft"
        remedies.append(Remedy(kind, link, parts, tuple(pins)))
    return tuple(remedies)
