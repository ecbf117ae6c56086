"""The rigid bodies that Linkage's links, gears and anchors make."""

from collections import defaultdict
from itertools import combinations

from geomlink import limits
from geomlink.errors import InputError
from geomlink.model.elements import GROUND
from geomlink.readers.programs.linkage2.drawing import Drawing


class Bodies:
    """A body has the name of its first link. An actuator is none, unless it must be."""

    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.members = {GROUND: list(drawing.anchors)}
        """Each body's points."""
        self.rods: dict[str, tuple[str, tuple[str, str]]] = {}
        """For each actuator with a barrel: its sliding end, and the line for that."""
        self._merged_into: dict[str, str] = {}
        in_use = {link for pair in drawing.fastened for link in pair}
        in_use |= {gear for ratio in drawing.ratios for gear in ratio.gears}
        in_use.update(drawing.gears)
        for link, points in drawing.links.items():
            # A lone connector has a link to itself, which is no body.
            is_body = len(points) > 1 or link in in_use
            if is_body and link not in drawing.actuators:
                self.members[link] = list(points)
        limits.within(len(self.members) + len(drawing.actuators), limits.LINKS, "links")
        for point, owners in self.owners().items():
            limits.within(len(owners), limits.LINKS_ON_A_PIN, f"links on {point}")

        self._add_barrels(in_use)
        self._merge_pinned_twice()
        self._merge_fastened()
        for anchor in drawing.motors:
            # A motor turns all that is on it as one, but for what is fixed.
            self._merge([body for body in self.holding(anchor) if body != GROUND])
        self._merge_pinned_twice()
        self._merge_jammed_gears()

    def of(self, link: str) -> str:
        """The body that a link is part of."""
        while link in self._merged_into:
            link = self._merged_into[link]
        return link

    def holding(self, *points: str) -> list[str]:
        """The bodies that have all of these, with the ground first."""
        wanted = set(points)
        return [body for body, own in self.members.items() if wanted.issubset(own)]

    def owners(self) -> dict[str, list[str]]:
        owners = defaultdict(list)
        for body, points in self.members.items():
            for point in points:
                owners[point].append(body)
        return owners

    def _merge(self, links: list[str]) -> None:
        bodies = {self.of(link) for link in links}
        # The ground comes first, and a bar gives a better name than its gear.
        drawn = self.drawing.links
        ranked = [body for body in self.members if body in bodies]
        ranked.sort(key=lambda body: body != GROUND and len(drawn[body]) < 2)
        for body in ranked[1:]:
            points = self.members[ranked[0]] + self.members.pop(body)
            self.members[ranked[0]] = list(dict.fromkeys(points))
            self._merged_into[body] = ranked[0]

    def _merge_pinned_twice(self) -> None:
        """Such as a link between two anchors, and then whatever that holds twice."""
        at = self.drawing.points
        while True:
            shared = defaultdict(set)
            for point, owners in self.owners().items():
                for pair in combinations(owners, 2):
                    shared[pair].add(at[point])
            rigid = [pair for pair, places in shared.items() if len(places) > 1]
            if not rigid:
                return
            for pair in rigid:
                self._merge(list(pair))

    def _merge_fastened(self) -> None:
        for link, holder in self.drawing.fastened:
            centre = self.drawing.links[link][0]
            is_afloat = (
                link in self.drawing.gears and centre not in self.members[GROUND]
            )
            if self.of(holder) == GROUND and is_afloat:
                raise InputError(
                    f"{link} is fastened to the ground, but {centre} is no anchor"
                )
            self._merge([link, holder])
        self._merge_pinned_twice()

    def _merge_jammed_gears(self) -> None:
        """A gear that is one body with the carrier keeps its mate from turning."""
        count = 0
        while count != len(self.members):
            count = len(self.members)
            for ratio in self.drawing.ratios:
                centres = {self.drawing.links[gear][0] for gear in ratio.gears}
                wheels = {self.of(gear) for gear in ratio.gears}
                if len(centres) == 2 and wheels & set(self.holding(*centres)):
                    self._merge(list(wheels))

    def _add_barrels(self, in_use: set[str]) -> None:
        """For actuators whose direction matters, or that alone hold a connector."""
        drawing = self.drawing
        slots = {frozenset(slot.ends): slot for slot in drawing.slots}
        held = {*self.owners(), *(slot.pin for slot in drawing.slots)}
        for name in drawing.actuators:
            ends = drawing.links[name]
            # The barrel is at the end that has a motor, or else a gear, or the first.
            hubs = [drawing.links[a][:1] for a, b in drawing.fastened if b == name]
            foot, eye = sorted(
                ends, key=lambda end: (end not in drawing.motors, [end] not in hubs)
            )
            slot = slots.get(frozenset(ends))
            if slot and slot.radius:
                raise InputError(
                    f"the arc of {slot.pin} changes its shape as {name} extends, "
                    "and cannot be carried over"
                )
            turns = name in in_use or foot in drawing.motors
            if turns or slot or not held.issuperset(ends):
                middle = (drawing.points[foot] + drawing.points[eye]) / 2
                mouth = drawing.add_point(f"{name}_mouth", middle)
                self.members[name] = [foot, mouth]
                self.rods[name] = eye, (foot, mouth)
                held.update(ends)
