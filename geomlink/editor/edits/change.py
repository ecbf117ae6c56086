"""One change while it is being made: a copy of the keys, and what to say of it."""

import cmath
import math
from collections.abc import Container, Iterable, Mapping
from itertools import chain, count

from geomlink.editor.document.draft import Draft
from geomlink.editor.document.keys import copied
from geomlink.editor.messages import Message
from geomlink.editor.stance import Stance
from geomlink.errors import InputError, listing, unknown
from geomlink.files.toml import Keys
from geomlink.geometry.tolerance import CLOSURE
from geomlink.model.elements import GROUND

JOINTS = "ABCDEFGHKLMN"
PIVOTS = "OQRSTV"
TRACERS = "PXYZ"
"""The letters that new points take, as a textbook would give them."""

VISIBLY_ROUGH = 0.005
"""In sizes. Such a sketch would jump into view when the linkage stops moving."""

_FIGURES = 10
"""Of the size, in a number that is worked out. A sketch may give a link's length."""


class Change:
    def __init__(
        self, draft: Draft, stance: Stance, *, pixel: float, near: Draft | None = None
    ) -> None:
        """``pixel`` is a length on the screen, and ``near`` the drag's last result."""
        self.draft = draft
        self.stance = stance
        self.near = near
        self.pixel = pixel
        self.digits = -math.floor(math.log10(pixel))
        """The decimals that a hand can mean."""
        self.all_digits = _FIGURES - math.ceil(math.log10(draft.size))
        self.angle_digits = self.digits + math.ceil(math.log10(draft.size / 60))
        """Of degrees: as fine as a length is, at the linkage's size."""
        self.keys: Keys = copied(draft.keys)
        self.said: list[str] = []
        self.at = dict(draft.pose)
        """Where each point shows at the sketch's input, the new ones too."""
        self.result: Draft | None = None
        """The draft of the keys, if an edit has made it already."""

    def finished(self) -> Draft:
        return self.result or self.draft.changed(self.keys, near=self.near)

    def again(self) -> "Change":
        """The same beginning, for another try."""
        return Change(self.draft, self.stance, pixel=self.pixel, near=self.near)

    def adopt(self, other: "Change") -> None:
        self.keys, self.said, self.result = other.keys, other.said, other.result

    # Names

    @property
    def points(self) -> Keys:
        return dict_at(self.keys, "points")

    @property
    def links(self) -> Keys:
        return dict_at(self.keys, "links")

    def point(self, name: str) -> str:
        if name not in self.points:
            raise InputError(unknown("point", name, self.points))
        return name

    def link(self, name: str) -> str:
        if name not in self.links:
            raise InputError(unknown("link", name, self.links))
        return name

    def links_with(self, *points: str) -> list[str]:
        links = self.links.items()
        return [link for link, members in links if set(points) <= set(members)]

    # New parts

    def new_point(self, at: complex, letters: str = JOINTS, link: str = "") -> str:
        numbered = (f"{letters[0]}{number}" for number in count(1))
        name = unused(chain(letters, numbered), self.at)
        self.at[name] = at
        self.put_point(name, at)
        if link:
            self.add_to(link, name)
        return name

    def put_point(self, name: str, at: complex) -> None:
        self.points[name] = [
            round(each, self.all_digits) for each in (at.real, at.imag)
        ]

    def new_link(self, stem: str, members: Iterable[str]) -> str:
        name = unused((f"{stem}{number}" for number in count(1)), self.links)
        self.links[name] = list(members)
        return name

    def add_to(self, link: str, point: str) -> None:
        if link == GROUND and GROUND not in self.links:
            self.keys["links"] = {GROUND: []} | self.links
        if point not in self.links[link]:
            self.links[link].append(point)

    def append(self, key: str, element: Keys) -> None:
        self.keys.setdefault(key, []).append(element)

    def spot(self, given: Message, letters: str = JOINTS, *, empty: str = "") -> str:
        """The point that was clicked, or else a new one: in the link that was, if any.

        Where nothing was, it goes into the link ``empty``.
        """
        if "point" in given:
            return self.point(given.text("point"))
        link = self.link(given.text("link")) if "link" in given else empty
        letters = PIVOTS if link == GROUND else letters
        point = self.new_point(given.point("at"), letters, link)
        if link in self.draft.moving_links:
            self._keep_in_place(point, self.links[link][:-1])
        return point

    def _keep_in_place(self, point: str, members: list[str]) -> None:
        """A link has its shape from the sketch, but was clicked on where it shows."""
        sketch = self.at | self.draft.sketch
        roughness = max(abs(sketch[each] - self.at[each]) for each in members)
        if roughness < self.pixel / 10 or self.settle(self.draft.pose):
            return
        if len(members) > 1:
            origin, toward = (self.at[each] for each in members[:2])
            turn = cmath.phase((self.at[point] - origin) / (toward - origin or 1))
            self.points[point] = {
                "from": members[0],
                "toward": members[1],
                "distance": round(abs(self.at[point] - origin), self.digits),
                "angle": round(math.degrees(turn), self.angle_digits),
            }

    # A rough sketch

    def settle(self, pose: Mapping[str, complex], rough: float = CLOSURE) -> bool:
        """Sketch the points where they are in a pose, if any is ``rough`` sizes away.

        This keeps every length. It is False where expressions or a cam forbid it.
        """
        draft = self.draft
        entries = {name: self.points.get(name) for name in draft.sketch}
        placed = {n: at for n, at in entries.items() if isinstance(at, list)}
        misses = {n: abs(pose[n] - draft.sketch[n]) / draft.size for n in placed}
        if max(misses.values(), default=0) <= rough:
            return True
        moved = [name for name in placed if misses[name] > CLOSURE]
        if any(isinstance(each, str) for name in moved for each in placed[name]):
            return False
        # A cam's curve is given in the sketch's coordinates, and would stay behind.
        cams = [curve.link for curve in draft.outline.curves.values()]
        if any(name in self.links[cam] for name in moved for cam in cams):
            return False
        for name in moved:
            self.put_point(name, pose[name])
        said = f"The sketch now has {listing(moved)} where the links put them."
        if said not in self.said:
            self.said.append(said)
        return True


def dict_at(keys: Keys, key: str) -> Keys:
    table: Keys = keys.setdefault(key, {})
    return table


def unused(names: Iterable[str], taken: Container[str]) -> str:
    return next(name for name in names if name not in taken)
