"""Labels in motion: clear of each other and of the joints, and seldom changing sides.

In each frame a label may take one of a fan of places around its point. Its track is
the cheapest way through the frames, found by dynamic programming (Viterbi's
algorithm): a place costs by what it covers, and a move by its length. The labels choose
in turn, and each keeps off those before it.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from geomlink.drawing.items import Circle, Item, Line, Polyline, Text
from geomlink.drawing.layout.frame import Frame
from geomlink.drawing.layout.labels import Label, PlacedLabel
from geomlink.drawing.layout.lettering import text_box
from geomlink.drawing.layout.obstacles import is_solid
from geomlink.drawing.scene.style import family_of
from geomlink.geometry.vectors import Complexes, Flags, Floats, Indices

# Millimetres on paper.
_GAPS = np.array([1.9, 3.6, 6.5, 10.0, 15.0])
_LEADER_FROM = 4.5
_PIN = 1.3
_CLEARANCE = 0.15

_DIRECTIONS = np.exp(1j * np.radians(45 + 22.5 * np.arange(16)))
_GAP = np.repeat(_GAPS, len(_DIRECTIONS))
_DIRECTION = np.tile(_DIRECTIONS, len(_GAPS))

# Costs in each frame.
_FORBIDDEN = 10_000.0
_OUT_OF_VIEW = 100.0
_ON_A_SYMBOL = 8.0
_ON_A_LINE = 4.0
_PER_MM_OF_GAP = 0.5
_PER_MM_FROM_HOME = 0.05
# And for each move.
_PER_MM_MOVED = 3.0
_PER_JUMP = 0.3
"""Times the square of its length, so that a label goes round its point by degrees."""

_BOLD_LAYERS = ("LINK", "VELOCITIES", "ACCELERATIONS", "FORCES")

Box = tuple[complex, complex]
"""Its middle, and half its width and height."""


def labels_in_motion(
    frames: Sequence[tuple[Sequence[Label], Sequence[Item]]],
    still: Sequence[Item],
    homes: Mapping[str, complex],
    view: Frame,
    mm: float,
) -> list[list[Item]]:
    """For each frame's labels and items, the labels as they are written.

    ``homes`` has, by its text, where a label stands from its point in the drawing. An
    optional label without one is left out.
    """
    tracks: dict[tuple[str, int], dict[int, Label]] = defaultdict(dict)
    for number, (labels, _) in enumerate(frames):
        seen: Counter[str] = Counter()
        for label in labels:
            if label.text in homes or not label.optional:
                tracks[label.text, seen[label.text]][number] = label
                seen[label.text] += 1
    stage = _Stage(frames, still, view, mm)
    for track in sorted(tracks.values(), key=lambda each: _first(each).optional):
        stage.add(track, homes.get(_first(track).text))
    return stage.written


def labels_near_home(
    labels: Sequence[Label],
    items: Sequence[Item],
    homes: Mapping[str, complex],
    view: Frame,
    mm: float,
) -> list[Item]:
    """The same for a single frame, in which most labels can simply stay at home."""
    stage = _Stage([(labels, items)], [], view, mm)
    wanted = [each for each in labels if each.text in homes or not each.optional]
    for label in stage.keep_at_home(wanted, homes):
        if not label.optional:
            stage.add({0: label}, homes.get(label.text))
    return stage.written[0]


def _first(track: Mapping[int, Label]) -> Label:
    return next(iter(track.values()))


class _Stage:
    """What labels keep clear of. Each array has a row for each frame."""

    def __init__(
        self,
        frames: Sequence[tuple[Sequence[Label], Sequence[Item]]],
        still: Sequence[Item],
        view: Frame,
        mm: float,
    ) -> None:
        self.view = view
        self.mm = mm
        self.written: list[list[Item]] = [[] for _ in frames]
        fixed = self._texts_and_pins(still)
        self.taken = [fixed + self._texts_and_pins(items) for _, items in frames]
        self.symbols = _padded([self._symbols(items) for _, items in frames])
        self.lines = _padded([_bold_lines(items) for _, items in frames])

    def add(self, track: Mapping[int, Label], home: complex | None) -> None:
        """``track`` has the label in each frame that shows it."""
        label = _first(track)
        numbers = list(track)
        centre, half = _box_of(label.written(0j))
        half += _CLEARANCE * self.mm * (1 + 1j)
        # As in a drawing, the box touches its place with a corner or a side's middle.
        near = _GAP * self.mm * _DIRECTION
        across = half.real * np.clip(2 * _DIRECTION.real, -1, 1)
        up = half.imag * np.clip(2 * _DIRECTION.imag, -1, 1)
        offsets = near + across + 1j * up
        anchors = np.array([each.anchors[0] for each in track.values()])
        middles = anchors[:, None] + offsets

        costs = self._costs(numbers, middles, half) + _PER_MM_OF_GAP * _GAP
        usual = offsets[0] if home is None else home + centre
        from_home = abs(offsets - usual) / self.mm
        costs += _PER_MM_FROM_HOME * from_home
        # It starts and ends near home, so that a cycle closes without a jump.
        if len(self.written) > 1:
            costs[[0, -1]] += _moving_costs(from_home)

        for row, place in enumerate(_cheapest(costs, offsets / self.mm)):
            if label.optional and costs[row, place] >= _FORBIDDEN:
                continue
            number = numbers[row]
            middle = complex(middles[row, place])
            self.taken[number].append((middle, half))
            self.written[number] += self._items(track[number], middle - centre, place)

    def keep_at_home(
        self, labels: Sequence[Label], homes: Mapping[str, complex]
    ) -> list[Label]:
        """Write those that are clear at home in the first frame. Return the rest."""
        if not labels:
            return []
        places = [each.anchors[0] + homes.get(each.text, np.nan) for each in labels]
        texts = list(map(Label.written, labels, places))
        boxes = np.array([_box_of(text) for text in texts])
        middles, halves = boxes[:, :1], boxes[:, 1:]
        others = np.concatenate([_padded(self.taken)[0], self.symbols[0], boxes])
        is_hit = _meet(middles - others[:, 0], halves, others[:, 1])
        # Of two labels that meet, the earlier stays.
        is_hit[:, -len(boxes) :] &= np.tri(len(boxes), k=-1, dtype=bool)
        lines = self.lines[0]
        is_crossed = _meet(middles - lines[:, 0], halves, lines[:, 1], lines=True)
        # A home further off had a leader, which only a new search draws.
        reach = abs(middles - np.array([[each.anchors[0]] for each in labels]))
        is_near = (reach - abs(halves))[:, 0] < _LEADER_FROM * self.mm
        is_near |= np.array([each.optional for each in labels])
        stays = is_near & ~is_hit.any(axis=1) & ~is_crossed.any(axis=1)
        for index in np.flatnonzero(stays):
            self.taken[0].append(tuple(boxes[index]))
            self.written[0].append(texts[index])
        return [labels[index] for index in np.flatnonzero(~stays).tolist()]

    def _items(self, label: Label, at: complex, place: int) -> list[Item]:
        leader = None
        if _GAP[place] > _LEADER_FROM:
            way = complex(_DIRECTION[place]) * self.mm
            ends = (label.anchors[0] + reach * way for reach in (_PIN, _GAP[place]))
            leader = Line(*ends, layer="LABELS", pen=label.pen)
        return PlacedLabel(label, label.written(at), leader).items

    def _costs(self, numbers: list[int], middles: Complexes, half: complex) -> Floats:
        taken = _padded([self.taken[number] for number in numbers])
        costs = _FORBIDDEN * _overlap(middles, half, taken)
        costs += _ON_A_SYMBOL * _overlap(middles, half, self.symbols[numbers])
        costs += _ON_A_LINE * _overlap(middles, half, self.lines[numbers], lines=True)
        astray = middles - self.view.centre
        room = self.view.size / 2 - half
        is_out = (abs(astray.real) > room.real) | (abs(astray.imag) > room.imag)
        return np.asarray(costs + _OUT_OF_VIEW * is_out)

    def _texts_and_pins(self, items: Sequence[Item]) -> list[Box]:
        boxes = []
        for item in items:
            if isinstance(item, Text):
                boxes.append(_box_of(item))
            elif isinstance(item, Circle) and is_solid(item, self.mm):
                boxes.append((item.centre, item.radius * (1 + 1j)))
        return boxes

    def _symbols(self, items: Sequence[Item]) -> list[Box]:
        return [
            _box_around(item.points)
            for item in items
            if isinstance(item, Polyline) and is_solid(item, self.mm)
        ]


def _box_of(text: Text) -> Box:
    return _box_around(text_box(text))


def _box_around(points: Complexes) -> Box:
    corners = points.tolist()
    xs = [corner.real for corner in corners]
    ys = [corner.imag for corner in corners]
    low = complex(min(xs), min(ys))
    high = complex(max(xs), max(ys))
    return (low + high) / 2, (high - low) / 2


def _bold_lines(items: Sequence[Item]) -> list[Box]:
    """Each as its middle, and the vector from there to an end."""
    ends = []
    for item in items:
        if family_of(item.layer) not in _BOLD_LAYERS:
            continue
        if isinstance(item, Line):
            ends.append((item.start, item.end))
        elif isinstance(item, Polyline) and family_of(item.layer) == "LINK":
            ends += [(start, end) for start, end, _ in item.segments()]
    return [((start + end) / 2, (end - start) / 2) for start, end in ends]


def _padded(rows: Sequence[Sequence[Box]]) -> Complexes:
    """The rows are filled up with NaN, which overlaps nothing."""
    array = np.full((len(rows), max(map(len, rows), default=0), 2), np.nan, complex)
    for number, row in enumerate(rows):
        if row:
            array[number, : len(row)] = row
    return array


def _overlap(
    middles: Complexes, half: complex, others: Complexes, *, lines: bool = False
) -> Flags:
    """For each frame and place, whether a box there meets any of the boxes or lines."""
    meets = np.zeros(middles.shape, bool)
    centres, halves = others[..., 0], others[..., 1]
    # Most are far from every place, and are passed over.
    reach = abs(middles[0] - middles[0, 0]).max() + abs(half)
    rows, columns = np.nonzero(abs(centres - middles[:, :1]) < reach + abs(halves))
    apart = middles[rows] - centres[rows, columns, None]
    hits = _meet(apart, half, halves[rows, columns, None], lines=lines)
    pairs, places = np.nonzero(hits)
    meets[rows[pairs], places] = True
    return meets


def _meet(
    apart: Complexes,
    half: complex | Complexes,
    extent: Complexes,
    *,
    lines: bool = False,
) -> Flags:
    """Whether a box meets another box, or a line, whose middle is so far ``apart``.

    By the separating axis theorem they meet unless they are apart along x, along y
    or, for a line, across it.
    """
    hits: Flags = abs(apart.real) < half.real + abs(extent.real)
    hits &= abs(apart.imag) < half.imag + abs(extent.imag)
    if lines:
        width = half.real * abs(extent.imag) + half.imag * abs(extent.real)
        hits &= abs((apart * extent.conj()).imag) < width
    return hits


def _moving_costs(distances: Floats) -> Floats:
    return np.asarray(_PER_MM_MOVED * distances + _PER_JUMP * distances**2)


def _cheapest(costs: Floats, offsets: Complexes) -> list[int]:
    """The place in each frame, for the least cost of all places and moves."""
    if len(costs) == 1:
        return [int(costs.argmin())]
    moves = _moving_costs(np.abs(offsets[:, None] - offsets))
    places = np.arange(len(moves))
    totals = costs[0]
    sources: list[Indices] = []
    for own in costs[1:]:
        ways = moves + totals
        sources.append(ways.argmin(axis=1))
        totals = own + ways[places, sources[-1]]
    track = [int(totals.argmin())]
    for source in reversed(sources):
        track.append(int(source[track[-1]]))
    return track[::-1]
