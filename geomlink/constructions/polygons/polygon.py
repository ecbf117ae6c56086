"""A polygon of velocities, accelerations or jerks, as far as it has been drawn.

Each point has an image, whose place from the polygon's origin is its vector. The work
is done for an input that grows at unit rate, and the stated scales take in the driver's
speed.
"""

import cmath
from collections.abc import Mapping
from functools import partial

from geomlink.constructions.elements.cams import Contacts, cams_of, draw_contacts
from geomlink.constructions.elements.drivers import settings_at
from geomlink.constructions.elements.guides import guides_of
from geomlink.constructions.elements.trains import Angle, angle_of, trains_of
from geomlink.constructions.polygons.orders import ORDERS
from geomlink.constructions.position.pose import pose_of
from geomlink.constructions.problem import Found, Problem
from geomlink.constructions.sheet import (
    NotApplicableError,
    Sheet,
    Spot,
    Straight,
    Working,
    state,
)
from geomlink.constructions.sheet.notation import arrow, free_label, inked
from geomlink.constructions.sheet.working import (
    CHOSEN,
    LENGTH,
    Workings,
    in_degrees,
    indexed,
    span_name,
)
from geomlink.files.plain import figures
from geomlink.geometry.tolerance import LAST_DIGITS
from geomlink.model.elements import GROUND
from geomlink.model.mechanism import linkage_of

DEAD_CENTRE = (
    "the linkage is at a dead centre or a change point, where the polygon's lines do "
    "not cross"
)


class Polygon:
    """The velocity polygon or, given one ``below``, that of the next order.

    It begins with the image of the ground; `completed` draws the rest. ``scale`` is
    the length on the sheet of a unit vector.
    """

    def __init__(
        self,
        sheet: Sheet,
        problem: Problem,
        spots: Mapping[str, Spot],
        origin: complex,
        scale: float,
        below: "Polygon | None" = None,
    ) -> None:
        mechanism = problem.mechanism
        self.sheet = sheet
        self.problem = problem
        self.mechanism = mechanism
        self.linkage = linkage_of(mechanism)
        self.guides = guides_of(self.linkage)
        self.trains = trains_of(self.linkage)
        self.settings = settings_at(self.linkage, problem.at)
        self.cams = cams_of(self.linkage)
        self.links = self.cams.links
        self.owners = self.cams.owners
        self.sliders = self.guides.straight + [
            each.slider for each in self.cams.profiles
        ]
        self.contacts: Contacts = (
            below.contacts
            if below
            else draw_contacts(sheet, mechanism, pose_of(problem), spots)
        )
        self.spots: Mapping[str, Spot] = {**spots, **self.contacts.spots}
        self.scale = scale
        self.lower: tuple[Polygon, ...] = (*below.lower, below) if below else ()
        """The polygons of lower order, from the velocities up."""
        self.assur_points: dict[tuple[str, ...], Spot] = (
            below.assur_points if below else {}
        )
        self.order = ORDERS[len(self.lower)]
        self.unit = f"{LENGTH}/{self.order.per}"
        # A driver at rest has no scale, so its polygon is drawn for unit speed.
        self.factor = (mechanism.driver.rate or 1.0) ** self.order.number / scale
        self.origin = self._begin(origin)
        self.images = dict.fromkeys(self.links[GROUND], self.origin)
        self.open_links = dict(self.links)
        """Those that may still lack an image or their spin."""
        self._spins: dict[str, complex] = {}
        self.set_spin(GROUND, 0j)
        self.rates = {
            angle_of(each.driver): each.rates[self.order.number - 1]
            for each in self.settings
            if each.driver.rotary
        }
        """Those of the angles that the others of a gear train follow from."""

    def vector(self, name: str) -> complex:
        return (self.images[name].at - self.origin.at) / self.scale

    def relative(self, start: str, end: str) -> complex:
        return self.vector(end) - self.vector(start)

    def arm(self, start: str, end: str) -> complex:
        return self.spots[end].at - self.spots[start].at

    def spin(self, link: str) -> complex | None:
        """The relative vector of two points of a link, over the line between them.

        It is iω, −ω² + iα or −3ωα + i(α̇ − ω³); and None until the polygon shows it.
        """
        return self._spins.get(self.guides.family[link])

    def set_spin(self, link: str, spin: complex) -> None:
        self._spins[self.guides.family[link]] = spin

    def rate_of(self, angle: Angle) -> float | None:
        """An angle's derivative of this order, if the drivers and gears decide it."""
        ratios = self.trains.ratios(angle, tuple(self.rates))
        if ratios is None:
            return None
        return sum(ratio * self.rates[known] for known, ratio in ratios.items())

    def is_steady(self, link: str) -> bool:
        """Whether it turns with the one driver, at that one's steady speed."""
        driver = self.mechanism.driver
        if not driver.link or driver.on:
            return False
        return self.guides.family[driver.link] == self.guides.family[link]

    def imaged(self, link: str) -> list[str]:
        return [name for name in self.links[link] if name in self.images]

    def missing(self) -> list[str]:
        """The points that have no image yet."""
        return [name for name in self.owners if name not in self.images]

    def results(self) -> list[Found]:
        quantity = self.order.quantity
        factor = self.factor if self.mechanism.driver.rate else 0.0
        origin = self.origin.at
        return [
            Found(f"{quantity} of {name}", image, quantity, (name,), origin, factor)
            for name, image in self.images.items()
            if image.operation != "given" and name in self.mechanism.points
        ]

    def label(self, name: str) -> str:
        """Claim the label of a point's image."""
        return free_label(self.sheet, name.lower() + self.order.primes)

    def along(self, first: str, second: str) -> Straight:
        """The line through two points of the linkage, for its direction."""
        return inked(self.sheet.line(self.spots[first], self.spots[second]), "hidden")

    def laid(
        self,
        start: Spot,
        vector: complex,
        label: str = "",
        *,
        worked: Workings | None = None,
    ) -> Spot:
        """A computed part, laid off with rule and protractor.

        The last of the ``worked`` numbers is its size.
        """
        length = abs(vector) * self.scale
        if abs(length) <= LAST_DIGITS * self.sheet.size and not label:
            return start
        ray = inked(self.sheet.lay_angle(start, cmath.phase(vector)), "component")
        end = self.sheet.lay_length(start, ray, length, label=label)
        state(self.sheet, partial(self._laid_off, start, end, worked), mark=end)
        state(self.sheet, partial(_direction, vector * self.scale), mark=ray)
        return end

    def scale_working(self) -> Working:
        """What a unit of length in the polygon stands for."""
        symbol = indexed("k", self.order.quantity[0])
        unit = f"{self.unit} per {LENGTH}"
        return Working(symbol, abs(self.factor), unit, source=CHOSEN)

    def _laid_off(
        self, start: Spot, end: Spot, worked: Workings | None
    ) -> list[Working]:
        symbol = span_name(start.label, end.label) if end.label else "length"
        length = 0.0 if self.sheet.same(start, end) else abs(end.at - start.at)
        if worked is None:
            return [Working(symbol, length)]
        *earlier, size = worked()
        if size.unit == LENGTH:
            return [*earlier, size]
        if not end.label:
            symbol = "l" + size.symbol[1:]
        terms = (size, self.scale_working())
        return [*earlier, size, Working(symbol, length, formula="{} / {}", terms=terms)]

    def image_at(self, first: Straight, second: Straight, label: str) -> Spot:
        image = self.sheet.meet(first, second, label=label)
        # Close to a dead centre, an acceleration is off any sheet.
        if image.infinite:
            raise NotApplicableError(DEAD_CENTRE)
        return image

    def add(self, name: str, image: Spot) -> None:
        self.images[name] = image
        arrow(self.sheet, self.origin, image, self.order.quantity)

    def _begin(self, origin: complex) -> Spot:
        units = self.mechanism.units
        label = self.label("O")
        worth = f"{figures(abs(self.factor))} {units}/{self.order.per}"
        self.sheet.step(
            f"Start the {self.order.quantity} polygon at {label}, the image of the "
            f"ground, with 1 {units} for {worth}.",
            numbers=[self.scale_working()],
        )
        return self.sheet.given(label, origin)


def _direction(vector: complex) -> list[Working]:
    return [in_degrees("direction", cmath.phase(vector), source="from +x")]
