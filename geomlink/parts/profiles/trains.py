"""Which toothed wheels there are, their counts of teeth, and their phases.

A train is a set of wheels that mesh with each other, and so have one module.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from geomlink.errors import InputError, NoSolutionError, listing, note
from geomlink.files.plain import figures
from geomlink.geometry.tolerance import STRAIGHT, TOLERANCE
from geomlink.model.contacts import USUAL_PRESSURE_ANGLE, Gears, pitch_radii
from geomlink.parts.profiles.involute import fewest_without_undercut
from geomlink.parts.profiles.placing import Placing

FEWEST_TEETH = 8
MOST_TEETH = 1000
_USUAL_TEETH = 18
_RING_SURPLUS = 10
"""A ring with fewer teeth than this beyond its gear's needs shorter ones."""
_PRESSURE_ANGLES = (10, 35)
_ROUGH_PHASE = 0.02
"""In pitches: the misfit that a sketch's rounded coordinates may cause."""


@dataclass(eq=False)
class Wheel:
    link: str
    centre: str
    radius: float
    is_ring: bool
    pressure_angle: float
    stated: int | None
    """The file's count of teeth, if it gives more than a ratio."""


@dataclass(frozen=True)
class Mesh:
    """A ring is always the second."""

    name: str
    first: Wheel
    second: Wheel
    ratio: float
    """The second's teeth over the first's."""
    line: complex
    """From the second's centre to the first's, as sketched."""


@dataclass(eq=False)
class Train:
    wheels: list[Wheel]
    meshes: list[Mesh] = field(default_factory=list)

    def walk(self) -> Iterator[tuple[Mesh, Wheel]]:
        """From the first wheel, each other one with the mesh that leads to it."""
        reached = self.wheels[:1]
        for wheel in reached:
            for mesh in self.meshes:
                ends = mesh.first, mesh.second
                if wheel in ends and (other := ends[wheel is ends[0]]) not in reached:
                    reached.append(other)
                    yield mesh, other

    @property
    def name(self) -> str:
        return listing(dict.fromkeys(wheel.link for wheel in self.wheels))


class Trains:
    """Meshes share a wheel where they ask for the same one on the same link."""

    def __init__(self, placing: Placing) -> None:
        self._placing = placing
        self.all: list[Train] = []

    def add_gears(self, name: str, gears: Gears) -> None:
        low, high = _PRESSURE_ANGLES
        degrees = math.degrees(gears.pressure_angle)
        if not low - TOLERANCE <= degrees <= high + TOLERANCE:
            raise InputError(
                f"{name}: teeth can be cut with a pressure angle from {low}° to "
                f"{high}°, not {degrees:g}°"
            )
        centres = [self._placing.at(centre) for centre in gears.centres]
        radii = pitch_radii(gears, abs(centres[1] - centres[0]))
        are_counts = all(
            abs(count - round(count)) < TOLERANCE
            and FEWEST_TEETH <= round(count) <= MOST_TEETH
            for count in gears.teeth
        )
        small, large = sorted((0, 1), key=radii.__getitem__)
        first, second = (
            self._shared(
                Wheel(
                    gears.links[n],
                    gears.centres[n],
                    radii[n],
                    gears.kind == "internal" and n == large,
                    gears.pressure_angle,
                    round(gears.teeth[n]) if are_counts else None,
                )
            )
            for n in (small, large)
        )
        train, other = self._train(first), self._train(second)
        if other is not train:
            self.all.remove(other)
            train.wheels += other.wheels
            train.meshes += other.meshes
            links = list(self._placing.linkage.links)
            train.wheels.sort(key=lambda wheel: links.index(wheel.link))
        ratio = gears.teeth[large] / gears.teeth[small]
        line = centres[small] - centres[large]
        train.meshes.append(Mesh(name, first, second, ratio, line))

    def add_pinion(self, link: str, centre: str, radius: float) -> Wheel:
        """After all gears, since a rack takes the teeth of any that fits it."""
        new = Wheel(link, centre, radius, False, USUAL_PRESSURE_ANGLE, None)
        return next(self._alike(new), None) or self._shared(new)

    def _alike(self, new: Wheel) -> Iterator[Wheel]:
        for train in self.all:
            for old in train.wheels:
                is_there = (old.link, old.centre) == (new.link, new.centre)
                fits = math.isclose(old.radius, new.radius, rel_tol=STRAIGHT)
                if is_there and fits and old.is_ring == new.is_ring:
                    yield old

    def _shared(self, new: Wheel) -> Wheel:
        for old in self._alike(new):
            counts = {old.stated, new.stated} - {None}
            if len(counts) < 2 and old.pressure_angle == new.pressure_angle:
                old.stated = old.stated or new.stated
                return old
        self.all.append(Train([new]))
        return new

    def _train(self, wheel: Wheel) -> Train:
        return next(train for train in self.all if wheel in train.wheels)


@dataclass(frozen=True)
class Toothing:
    """A train's teeth, for some counts."""

    counts: dict[Wheel, int]
    module: float
    phases: dict[Wheel, float]
    """The direction of a tooth, or of a ring's gap, in the sketched pose."""
    misfits: dict[str, float]
    """By how much of a pitch each mesh is out of phase. Only a loop can be."""

    @property
    def assembles(self) -> bool:
        return max(self.misfits.values(), default=0) <= _ROUGH_PHASE

    def least_backlash(self, mesh: Mesh) -> float:
        """What takes up the rounding of the sketch, in a train of several meshes."""
        first, second = self.counts[mesh.first], self.counts[mesh.second]
        teeth = second - first if mesh.second.is_ring else second + first
        off = abs(abs(mesh.line) - self.module * teeth / 2)
        turned = self.misfits[mesh.name] * math.pi * self.module
        return 2 * (off * math.tan(mesh.first.pressure_angle) + turned)


def toothing_of(train: Train) -> Toothing | None:
    """With the file's counts, or the fewest that serve. None if no whole ones do."""
    least = _least_counts(train)
    if not least:
        return None
    multiples = _multiples(train, least)
    tried = (
        _phased(train, {wheel: n * count for wheel, count in least.items()})
        for n in multiples
    )
    first = next(tried, None)
    if not first:
        return None
    found = first if first.assembles else next((t for t in tried if t.assembles), None)
    if not found:
        name = max(first.misfits, key=first.misfits.__getitem__)
        raise NoSolutionError(
            f"the gears of {train.name} cannot be assembled with "
            f"{listing(first.counts.values())} teeth: when the others mesh, {name} is "
            f"{first.misfits[name]:.2f} of a pitch out. Move a centre, or change the "
            "counts"
        )
    if any(wheel.stated != count for wheel, count in found.counts.items()):
        counts = listing(f"{n} on {wheel.link}" for wheel, n in found.counts.items())
        why = "keep the ratio" if train.meshes else "suit the rack"
        note(
            f"Teeth were chosen to {why}: {counts} (module {figures(found.module, 4)})."
        )
    return found


def _least_counts(train: Train) -> dict[Wheel, int] | None:
    """The smallest whole numbers in the train's ratios."""
    shares = {train.wheels[0]: Fraction(1)}
    for mesh, wheel in train.walk():
        ratio = Fraction(mesh.ratio).limit_denominator(MOST_TEETH)
        if wheel is mesh.second:
            shares[wheel] = shares[mesh.first] * ratio
        else:
            shares[wheel] = shares[mesh.second] / ratio
    for mesh in train.meshes:
        ratio = shares[mesh.second] / shares[mesh.first]
        if not math.isclose(ratio, mesh.ratio, rel_tol=TOLERANCE):
            return None
    common = math.lcm(*(share.denominator for share in shares.values()))
    return {wheel: int(share * common) for wheel, share in shares.items()}


def _multiples(train: Train, least: dict[Wheel, int]) -> list[int]:
    """Those of the least counts that may serve, the best first."""
    fewest = min(least.values())
    possible = range(-(-FEWEST_TEETH // fewest), MOST_TEETH // max(least.values()) + 1)
    stated = {wheel.stated / n for wheel, n in least.items() if wheel.stated}
    if len(stated) == 1 and (kept := [n for n in possible if n in stated]):
        return kept
    angle = train.wheels[0].pressure_angle
    wanted = max(fewest_without_undercut(angle), _USUAL_TEETH) / fewest
    for mesh in train.meshes:
        if mesh.second.is_ring:
            surplus = least[mesh.second] - least[mesh.first]
            wanted = max(wanted, _RING_SURPLUS / surplus)
    return sorted(possible, key=lambda n: (n < wanted, abs(n - wanted)))


def _phased(train: Train, counts: dict[Wheel, int]) -> Toothing:
    def lag(mesh: Mesh, phases: dict[Wheel, float]) -> float:
        """In pitches. It is whole if a tooth and a gap pass the pitch point as one."""
        first, second = mesh.first, mesh.second
        way = cmath.phase(mesh.line)
        passed = counts[second] * (way - phases[second]) / math.tau
        if second.is_ring:
            return counts[first] * (way - phases[first]) / math.tau - passed
        back = way + math.pi
        return counts[first] * (back - phases[first]) / math.tau + passed - 0.5

    phases = dict.fromkeys(train.wheels, 0.0)
    for mesh, wheel in train.walk():
        sign = -1 if wheel.is_ring else 1
        phases[wheel] = sign * math.tau * lag(mesh, phases) / counts[wheel]
    misfits = {m.name: abs(math.remainder(lag(m, phases), 1)) for m in train.meshes}
    first = train.wheels[0]
    return Toothing(counts, 2 * first.radius / counts[first], phases, misfits)
