"""What a file's mechanism layer holds, by name and in the units that Linkage shows."""

from dataclasses import dataclass, field
from string import ascii_uppercase
from xml.etree.ElementTree import Element

from geomlink import limits
from geomlink.errors import InputError, listing
from geomlink.model.elements import GROUND
from geomlink.readers.programs.common import Names
from geomlink.readers.programs.linkage2.markup import children, flag, number, reference

_PER_INCH = 96
_MECHANISM_LAYER = 16
_USUAL_CPM = 15


@dataclass(frozen=True)
class Drive:
    """A motor's or an actuator's motion, in degrees or in lengths."""

    rate: float
    """Per second. Positive turns anticlockwise, or extends."""
    stroke: float | None
    """How far it goes before it turns back, if it does."""
    offset: float
    """How far into its cycle the drawn pose is."""
    is_manual: bool


@dataclass(frozen=True)
class Slot:
    pin: str
    ends: tuple[str, str]
    radius: float
    """0 if straight; positive if the centre is on the left of first → second."""


@dataclass(frozen=True)
class Ratio:
    gears: tuple[str, str]
    sizes: tuple[float, float]
    is_chain: bool


@dataclass
class Drawing:
    units: str
    names: Names = field(default_factory=lambda: Names([GROUND]))
    points: dict[str, complex] = field(default_factory=dict)
    anchors: list[str] = field(default_factory=list)
    traced: list[str] = field(default_factory=list)
    slots: list[Slot] = field(default_factory=list)
    motors: dict[str, Drive] = field(default_factory=dict)
    """By their anchors."""
    links: dict[str, list[str]] = field(default_factory=dict)
    """With the gears, whose first point is their centre, and the actuators."""
    gears: list[str] = field(default_factory=list)
    actuators: dict[str, Drive] = field(default_factory=dict)
    fastened: list[tuple[str, str]] = field(default_factory=list)
    """A link or a gear, and the link that it is one body with."""
    ratios: list[Ratio] = field(default_factory=list)

    @property
    def scale(self) -> float:
        """The length of the file's 1."""
        return (1 if self.units == "in" else 25.4) / _PER_INCH

    def add_point(self, wanted: str, at: complex) -> str:
        name = self.names.new(wanted, "P")
        # First, since the last point is the one that is traced by default.
        others = dict(self.points)
        self.points.clear()
        self.points |= {name: at} | others
        return name


def drawing_in(root: Element, remarks: list[str]) -> Drawing:
    shown = [each.get("units", "").lower() for each in root.findall("program")]
    drawing = Drawing("in" if "inches" in shown else "mm")
    _Reader(root, drawing, remarks).read()
    return drawing


def _is_mechanism(element: Element) -> bool:
    layer = int(number(element, "layer"))
    return not layer or bool(layer & _MECHANISM_LAYER)


def _letters(index: int) -> str:
    """A to Z, and then AA."""
    more, last = divmod(index, len(ascii_uppercase))
    return (_letters(more - 1) if more > 0 else "") + ascii_uppercase[last]


def _id(element: Element) -> int:
    return int(number(element, "id"))


class _Reader:
    def __init__(self, root: Element, drawing: Drawing, remarks: list[str]) -> None:
        self.root = root
        self.drawing = drawing
        self.remarks = remarks
        # Only the root's own children: <selected> has connectors too, with junk ids.
        self.connectors = root.findall("connector")
        self.links = [each for each in root if each.tag in ("Link", "element")]
        self.name_of: dict[Element, str] = {}
        """Those of the mechanism layer."""
        # Ids may repeat, and a reference then means the first.
        self.connector_at = {_id(each): each for each in reversed(self.connectors)}
        self.link_at = {_id(each): each for each in reversed(self.links)}

    def read(self) -> None:
        connectors = list(filter(_is_mechanism, self.connectors))
        links = list(filter(_is_mechanism, self.links))
        limits.within(len(connectors), limits.POINTS, "connectors")
        # Each lone connector has a link to itself.
        limits.within(len(links), limits.LINKS + limits.POINTS, "links")
        self._name(connectors, links)
        self._remark_on_drawing()
        for connector in connectors:
            self._add_connector(connector)
        for link in links:
            self._add_link(link)
        for link in links:
            self._fasten_link(link)
        for connector in connectors:
            holder = self._link(reference(connector, "fasten", "fastenlink"))
            if holder:
                self._fasten_point(self.name_of[connector], holder)
        ratios = self.root.findall("ratios/ratio")
        limits.within(len(ratios), limits.LINKS, "ratios")
        for ratio in ratios:
            self._add_ratio(ratio)

    def _name(self, connectors: list[Element], links: list[Element]) -> None:
        shown = {each: _letters(_id(each)) for each in connectors}
        for link in links:
            kinds = [kind for kind in ("actuator", "gear") if flag(link, kind)]
            # Not "gear": that and a number names the columns of a pair of gears.
            kind = (kinds or ["link"])[0].replace("gear", "wheel")
            shown[link] = f"{kind}{abs(_id(link) + 1)}"
        # A name that was typed has the first claim.
        for each in sorted(shown, key=lambda each: not each.get("name", "").strip()):
            typed = each.get("name", "")
            self.name_of[each] = self.drawing.names.new(typed, shown[each])

    def _remark_on_drawing(self) -> None:
        drawn = [each for each in self.connectors if each not in self.name_of]
        if drawn:
            traced = sum(flag(each, "draw") for each in drawn)
            self.remarks.append(
                f"the drawing layer is left out, with {len(drawn)} of the connectors"
                + (f", {traced} of them traced." if traced else ".")
            )

    def _point(self, index: int | None) -> str | None:
        found = None if index is None else self.connector_at.get(index)
        return None if found is None else self.name_of.get(found)

    def _link(self, index: int | None) -> str | None:
        found = None if index is None else self.link_at.get(index)
        return None if found is None else self.name_of.get(found)

    def _points(self, owner: Element, tag: str) -> list[str]:
        """The connectors that an element lists."""
        listed = {index: self._point(index) for index in children(owner, tag)}
        missing = [index for index, name in listed.items() if name is None]
        if missing:
            raise InputError(
                f"{self.name_of[owner]} needs the connector with id "
                f"{listing(missing)}, which is not on the mechanism layer"
            )
        return [name for name in listed.values() if name]

    def _add_connector(self, element: Element) -> None:
        drawing = self.drawing
        name = self.name_of[element]
        at = complex(number(element, "x"), number(element, "y"))
        drawing.points[name] = at * drawing.scale
        if flag(element, "anchor"):
            drawing.anchors.append(name)
        if flag(element, "draw"):
            drawing.traced.append(name)
        if flag(element, "slider"):
            ends = self._points(element, "slidelimit")
            if len(ends) != 2:
                raise InputError(f"the slider {name} needs two limits, not {len(ends)}")
            radius = number(element, "slideradius") * drawing.scale
            drawing.slots.append(Slot(name, (ends[0], ends[1]), radius))
        if flag(element, "input"):
            if not flag(element, "anchor"):
                raise InputError(f"the input {name} is not an anchor")
            limit = number(element, "limitangle")
            drawing.motors[name] = Drive(
                # Linkage counts clockwise, and 1 rpm is 6° a second.
                rate=-6 * number(element, "rpm"),
                stroke=limit if limit > 0 else None,
                offset=number(element, "startoffset"),
                is_manual=flag(element, "alwaysmanual"),
            )

    def _add_link(self, element: Element) -> None:
        drawing = self.drawing
        name = self.name_of[element]
        points = drawing.links[name] = self._points(element, "connector")
        if not points:
            raise InputError(f"{name} has no connectors")
        if flag(element, "gear"):
            drawing.gears.append(name)
        # To Linkage, an actuator with more or fewer ends is a plain link.
        if flag(element, "actuator") and len(points) == 2:
            length = abs(drawing.points[points[1]] - drawing.points[points[0]])
            throw = abs(number(element, "throw", length / drawing.scale / 2))
            stroke = throw * drawing.scale
            drawing.actuators[name] = Drive(
                rate=stroke * number(element, "cpm", _USUAL_CPM) / 30,
                stroke=stroke or None,
                offset=number(element, "startoffset") * drawing.scale,
                is_manual=flag(element, "alwaysmanual"),
            )

    def _fasten_link(self, element: Element) -> None:
        drawing = self.drawing
        name = self.name_of[element]
        holder = self._link(reference(element, "fastenlink"))
        point = self._point(reference(element, "fastenconnector"))
        if holder:
            drawing.fastened.append((name, holder))
        if point in drawing.anchors and name in drawing.gears:
            drawing.fastened.append((name, GROUND))
        elif point:
            self.remarks.append(
                f"{name} is not held by its fastening to {point}: that fixes only a "
                "gear to an anchor."
            )
        for point in map(self._point, children(element, "fastenconnector")):
            if point:
                self._fasten_point(point, name)

    def _fasten_point(self, point: str, link: str) -> None:
        if point in self.drawing.links[link]:
            return
        if link in self.drawing.actuators:
            raise InputError(
                f"{point} is fastened to {link}, and may go with either of its ends; "
                "unfasten it, or put it on the drawing layer"
            )
        self.drawing.links[link].append(point)

    def _add_ratio(self, element: Element) -> None:
        ids = children(element, "link")
        gears = [name for name in map(self._link, ids) if name]
        if len(gears) != 2 or not set(gears) <= set(self.drawing.gears):
            self.remarks.append(
                f"a ratio is left out: its ids, {listing(ids)}, are not two gears."
            )
            return
        sizes = [number(each, "size") for each in element.findall("link")]
        if min(sizes) <= 0:
            raise InputError(f"the ratio of {listing(gears)} needs two sizes above 0")
        is_chain = element.get("type") != "gears"
        ratio = Ratio((gears[0], gears[1]), (sizes[0], sizes[1]), is_chain)
        self.drawing.ratios.append(ratio)
