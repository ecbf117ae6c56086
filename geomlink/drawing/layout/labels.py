"""Placing labels clear of each other and of the joints, across as few lines as can be.

The labels are placed one by one. Each tries a fan of places around its anchors, and
takes the one that costs least. A millimetre of distance from the anchor costs 0.5.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from geomlink.document.layers import ELEMENTS
from geomlink.drawing.items import Item, Line, Pen, Point, Text
from geomlink.drawing.layout.frame import Frame
from geomlink.drawing.layout.lettering import width_as_set
from geomlink.drawing.layout.obstacles import boxes_around, is_solid, obstacle
from geomlink.geometry.vectors import Complexes, Floats, as_xy

# The first direction, up and to the right, is where a reader looks first.
_DIRECTIONS = np.exp(1j * np.radians(45 + 22.5 * np.arange(16)))

# Millimetres on paper, from the anchor to the label's edge.
_GAPS = np.array([1.5, 2.3, 3.4, 5.0, 7.5, 10.5, 14.0, 19.0, 26.0])
_OPTIONAL_GAPS = _GAPS[:2] - 0.7
_LEADER_FROM = 4.5

# Costs.
_FORBIDDEN = 1000.0
_ON_A_LINK = 300.0
_LEADER_THROUGH_LABEL = 20.0
_BESIDE_ANOTHER_POINT = 4.0
_MOST_IF_OPTIONAL = 4.0


@dataclass(frozen=True)
class Role:
    """When something shows in an animation."""

    step: int = 0
    """From this step of a construction on."""
    moves: bool = False
    """It is painted anew at each input."""


@dataclass(frozen=True)
class Label:
    text: str
    anchors: Sequence[complex]
    """The places that it may stand beside, best first."""
    height: float
    pen: Pen | None = None
    """None for the pen of the layer LABELS."""
    optional: bool = False
    """Left out unless there is a clear place right beside an anchor."""
    role: Role = Role()
    runs: tuple[str, ...] = ()
    tag: str = ""
    """As a ``Text`` has them."""

    def written(self, at: complex) -> Text:
        """The label, with the middle of its baseline at a place."""
        return Text(
            at,
            self.text,
            self.height,
            align="centre",
            runs=self.runs,
            layer="LABELS",
            pen=self.pen,
            tag=self.tag,
        )


class PlacedLabel(NamedTuple):
    label: Label
    text: Text
    leader: Line | None

    @property
    def items(self) -> list[Item]:
        return [self.text, self.leader] if self.leader else [self.text]


def place(
    labels: Sequence[Label],
    drawn: Sequence[tuple[Item, Pen]],
    mm: float,
    border: Frame | None = None,
) -> list[PlacedLabel]:
    """Find each label's place among the drawn items, which come with their pens."""
    ink = _Ink(drawn, mm)
    needed = [label for label in labels if not label.optional]
    optional = [label for label in labels if label.optional]
    named_points = np.array([label.anchors[0] for label in needed], complex)
    taken: list[shapely.Geometry] = []
    placed = []
    for label in (*needed, *optional):
        fan = _Fan(label, mm)
        costs = fan.own_costs()
        ink.charge(fan, costs)
        if border:
            inside = shapely.Polygon(as_xy(border.corners)).contains(fan.boxes)
            costs += _FORBIDDEN * ~np.asarray(inside)
        _charge_for_labels(fan, taken, costs)
        if not label.optional:
            costs += fan.confusion(named_points)
        best = int(np.argmin(costs))
        if label.optional and costs[best] > _MOST_IF_OPTIONAL:
            continue
        placed.append(fan.placed(best))
        taken.append(fan.boxes[best])
        if fan.has_leader[best]:
            taken.append(fan.leaders[best])
    return placed


class _Fan:
    """The places that one label tries: each anchor, at each gap, in each direction."""

    def __init__(self, label: Label, mm: float) -> None:
        self.label = label
        self.mm = mm
        gaps = _OPTIONAL_GAPS if label.optional else _GAPS
        ranks = np.arange(len(label.anchors))
        grids = np.meshgrid(ranks, gaps, _DIRECTIONS, indexing="ij")
        self.rank, self.gap, self.direction = (grid.ravel() for grid in grids)
        self.anchor = np.array(label.anchors, complex)[self.rank]
        self.has_leader = self.gap > _LEADER_FROM

        # The box touches `near` with a corner, or with the middle of a side.
        self.near = self.anchor + self.gap * mm * self.direction
        width = width_as_set(label.text, label.runs, label.height)
        half_width = width / 2 + 0.3 * mm
        half_height = 0.7 * label.height + 0.05 * mm
        across = half_width * np.clip(2 * self.direction.real, -1, 1)
        up = half_height * np.clip(2 * self.direction.imag, -1, 1)
        self.middle = self.near + across + 1j * up
        self.boxes = boxes_around(self.middle, complex(half_width, half_height))

        # A leader starts clear of the anchor's own pin.
        start = self.anchor + np.minimum(self.gap, 1.6) * mm * 0.9 * self.direction
        ends = np.stack([start, self.near], axis=1)
        self.leaders = np.asarray(shapely.linestrings(as_xy(ends)))

    def own_costs(self) -> Floats:
        """What each place would cost on blank paper."""
        turned = abs(self.direction - _DIRECTIONS[0])
        distance = 0.5 * self.gap + 1.5 * self.has_leader
        return np.asarray(distance + 0.1 * self.rank + 0.15 * turned)

    def confusion(self, named_points: Complexes) -> Floats:
        """Nearer to another named point, a label would be taken for that one's."""
        apart = abs(named_points - self.anchor[0])
        rivals = named_points[(apart > 0.3 * self.mm) & (apart < 12 * self.mm)]
        to_rival = abs(self.near[:, None] - rivals).min(axis=1, initial=np.inf)
        confused = ~self.has_leader & (to_rival < self.gap * self.mm)
        return np.asarray(_BESIDE_ANOTHER_POINT * confused)

    def placed(self, index: int) -> PlacedLabel:
        label = self.label
        text = label.written(complex(self.middle[index]) - 0.4j * label.height)
        if not self.has_leader[index]:
            return PlacedLabel(label, text, None)
        start = complex(self.anchor[index] + 1.3 * self.mm * self.direction[index])
        leader = Line(start, complex(self.near[index]), layer="LABELS", pen=label.pen)
        return PlacedLabel(label, text, leader)


class _Ink:
    """The drawn items, each with the cost of writing over it."""

    def __init__(self, drawn: Sequence[tuple[Item, Pen]], mm: float) -> None:
        inked = [(item, pen) for item, pen in drawn if not isinstance(item, Point)]
        self.tree = shapely.STRtree([_ink_of(item, pen, mm) for item, pen in inked])
        self.costs = np.array([_cost_of(item, pen, mm) for item, pen in inked])

    def charge(self, fan: _Fan, costs: Floats) -> None:
        places, items = self.tree.query(fan.boxes, predicate="intersects")
        np.add.at(costs, places, self.costs[items])
        # A leader across a line does far less harm than letters on it.
        places, items = self.tree.query(fan.leaders, predicate="intersects")
        crossing = np.minimum(0.1 * self.costs[items], 3)
        np.add.at(costs, places, fan.has_leader[places] * crossing)


def _is_link(item: Item) -> bool:
    return item.layer.startswith("LINK-") or item.layer in ELEMENTS


def _ink_of(item: Item, pen: Pen, mm: float) -> shapely.Geometry:
    """A link's line is bold enough for its width to count."""
    shape = obstacle(item, mm)
    if not _is_link(item):
        return shape
    return shapely.buffer(shape, pen.width * mm / 2, quad_segs=2)


def _cost_of(item: Item, pen: Pen, mm: float) -> float:
    """A bolder line hides more of a letter, and mere shading hides nothing."""
    if is_solid(item, mm):
        return _FORBIDDEN
    if _is_link(item):
        return _ON_A_LINK
    return 3 + 14 * pen.width if pen.width else 0.0


def _charge_for_labels(fan: _Fan, taken: list[shapely.Geometry], costs: Floats) -> None:
    if not taken:
        return
    tree = shapely.STRtree(taken)
    places, _ = tree.query(fan.boxes, predicate="intersects")
    np.add.at(costs, places, _FORBIDDEN)
    places, _ = tree.query(fan.leaders, predicate="intersects")
    np.add.at(costs, places, _LEADER_THROUGH_LABEL)
