"""A linkage as far as it is drawn: well formed, but perhaps no mechanism yet."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import MISSING, dataclass, fields
from functools import cached_property

from geomlink.document.reading import CurveReader, arguments_in
from geomlink.errors import GeomlinkWarning, InputError
from geomlink.files.toml import Keys
from geomlink.geometry.vectors import diameter
from geomlink.kinematics.branch import Branch, branch_of
from geomlink.kinematics.branch.choice import branch_after
from geomlink.model import validation
from geomlink.model.contacts import Curve, Follower, Gears, Roll
from geomlink.model.elements import DRIVER, GROUND, TIME, Driver, Load, Slider, Spring
from geomlink.model.mechanism import Mechanism
from geomlink.model.shapes.sketch import Points, sketch_of

_EMPTY_SIZE = 100.0


@dataclass(frozen=True)
class Outline:
    """The fields that a `Mechanism` has too, checked one by one."""

    name: str
    units: str
    parameters: Mapping[str, float]
    points: Points
    links: Mapping[str, Sequence[str]]
    lengths: Mapping[str, float]
    trace: Sequence[str]
    sliders: Sequence[Slider]
    gears: Sequence[Gears]
    rolls: Sequence[Roll]
    curves: Mapping[str, Curve]
    followers: Sequence[Follower]
    springs: Sequence[Spring]
    loads: Sequence[Load]
    driver: Driver
    drivers: Mapping[str, Driver]


class Draft:
    """It never changes. Making one of keys that are not well formed is an error."""

    def __init__(
        self, keys: Keys, read_curve: CurveReader, *, near: "Draft | None" = None
    ) -> None:
        """``near`` is a draft that differs little, whose motion is a good guess."""
        self.keys = keys
        self.read_curve = read_curve
        self.mechanism: Mechanism | None = None
        """None while it lacks a part. It may still be unable to move."""
        self.refusal = ""
        """Why it does not move, once ``branch`` has been asked for."""
        self._guess = near.branch if near else None
        with collected_notes() as self.notes:
            given = arguments_in({"points": {}, "links": {}} | keys, read_curve)
            try:
                self.mechanism = Mechanism(**given)
                checked = vars(self.mechanism)
            except InputError as error:
                self.refusal = str(error)
                checked = validation.checked_unfinished(**_DEFAULTS | given)
        self.outline = Outline(**{f.name: checked[f.name] for f in fields(Outline)})
        self.sketch = sketch_of(self.outline.points)
        self.stated = {frozenset(self._ends(key)): key for key in self.outline.lengths}
        """The key in ``[lengths]`` of each pair of points that has one."""

    def _ends(self, key: str) -> tuple[str, str]:
        return validation.length_ends(key, self.sketch, self.outline.links)

    def changed(self, keys: Keys, *, near: "Draft | None" = None) -> "Draft":
        return Draft(keys, self.read_curve, near=near)

    @cached_property
    def branch(self) -> Branch | None:
        guess, self._guess = self._guess, None
        mechanism = self.mechanism
        if mechanism is None:
            return None
        try:
            with collected_notes() as notes:
                branch = (
                    branch_after(guess, mechanism) if guess else branch_of(mechanism)
                )
        except InputError as error:
            self.refusal = str(error)
            return None
        self.notes += notes
        return branch

    @property
    def working(self) -> Mechanism | None:
        """The mechanism, if it moves."""
        return self.mechanism if self.branch else None

    @property
    def pose(self) -> Mapping[str, complex]:
        """Where the points are at the sketch's input, with the stated lengths met."""
        return self.branch.whole.at_sketch if self.branch else self.sketch

    @cached_property
    def size(self) -> float:
        return (diameter(self.sketch.values()) if self.sketch else 0) or _EMPTY_SIZE

    @property
    def drivers(self) -> Mapping[str, Driver]:
        one = self.outline.driver
        return self.outline.drivers if one == TIME else {DRIVER: one}

    @property
    def fixed(self) -> Sequence[str]:
        return self.outline.links[GROUND]

    @property
    def moving_links(self) -> list[str]:
        return [link for link in self.outline.links if link != GROUND]

    def links_with(self, *points: str) -> list[str]:
        links = self.outline.links
        return [link for link in links if all(each in links[link] for each in points)]


_DEFAULTS: Keys = {
    each.name: each.default if each.default_factory is MISSING else {}
    for each in fields(Mechanism)
}


@contextmanager
def collected_notes() -> Iterator[list[str]]:
    """The notes that are given inside the block, once it has ended."""
    notes: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", GeomlinkWarning)
        try:
            yield notes
        finally:
            ours = [each for each in caught if each.category is GeomlinkWarning]
            notes += dict.fromkeys(str(each.message) for each in ours)
