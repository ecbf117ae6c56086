"""A figure while it is being drawn: its items, its labels to be placed, its words.

Whatever draws names a pen. The pen's name gives the layer, and the style its look.
"""

import copy
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache

from geomlink.document.layers import LAYERS
from geomlink.drawing.items import Dimension, Item, Pen
from geomlink.drawing.layout import panel
from geomlink.drawing.layout.fitting import MARGIN, Fit, Needs
from geomlink.drawing.layout.frame import Frame
from geomlink.drawing.layout.labels import Label, PlacedLabel, Role, place
from geomlink.drawing.layout.lettering import NO_BREAK, shortened
from geomlink.drawing.layout.paper import Paper, load_paper
from geomlink.drawing.layout.subscripts import Subscripts
from geomlink.drawing.scene.page import Page
from geomlink.drawing.scene.style import LAYER_OF, family_of, load_style
from geomlink.drawing.subject import Pose, Subject
from geomlink.files.plain import figures
from geomlink.model.mechanism import Mechanism
from geomlink.model.symbols import Lettered, letter_of
from geomlink.model.units import METRES

_WIDEST_LABEL = 70.0
"""Millimetres on paper."""


@dataclass(frozen=True)
class Note:
    text: str
    lead: str
    """A step's number, if the note is its caption. A blank, if it goes on from one."""
    role: Role


Painter = Callable[["Figure", Subject], None]


@cache
def _coloured(pen: Pen, colour: str) -> Pen:
    return replace(pen, colour=colour)


class Figure:
    def __init__(
        self,
        title: str,
        units: str,
        frame: Frame,
        page: Page | None = None,
        *,
        with_panel: bool = True,
        detail: float = math.inf,
        room: complex | None = None,
        insets: Sequence[Frame] = (),
        pen: float | None = None,
    ) -> None:
        """``detail`` is the usual distance between neighbouring joints.

        ``room`` is the width and height in millimetres that it has among text.
        ``insets`` are the views to leave room for. On a screen, the zoom gives ``pen``:
        a pen's millimetre, in ``units``.
        """
        self.title = title
        self.units = units
        self.millimetres = 1000 * METRES[units]
        """The length of one of ``units``."""
        self.page = page or Page()
        self.with_panel = with_panel
        self.style = load_style(self.page.style)
        self.paper: Paper | None = None
        size = frame.size * self.millimetres
        inset = insets[0].size if insets else 0j
        needs = Needs(size, detail * self.millimetres, inset, self.page.scale)
        if pen:
            fit = Fit(1 / (pen * self.millimetres), pen * self.millimetres)
        else:
            fit = self._fit(needs, room)
        self.scale = fit.scale
        """Printed size over full size."""
        self.mm = fit.pen / self.millimetres
        """A pen's millimetre, as a length in ``units``."""
        self.strip = fit.strip
        """The room for insets, in a pen's millimetres."""
        self.is_inset = False
        self.frame = frame.padded(MARGIN * self.mm)
        self.drawn_linkage: tuple[Mechanism, Pose] | None = None
        self.subscripts = Subscripts()

        # An animation calls the painters again, with the subject at other inputs.
        self.subject: Subject | None = None
        self.painters: list[Painter] = []
        self.travel: tuple[float, float] | None = None
        """The inputs that it moves between, if not over the whole branch."""
        # Chosen at the drawn input and kept at the others, or they would jump.
        self.arrow_scales: dict[str, float] = {}
        """For each quantity, how much of it a unit of an arrow's length stands for."""
        self.pivot_bases: dict[complex, complex] = {}
        """For each fixed pivot, the direction in which its base lies."""
        self.clear()

    def _fit(self, needs: Needs, room: complex | None) -> Fit:
        if room:
            return needs.among_text(room)
        if self.page.sheet is None:
            return needs.on_free_paper()
        self.paper = load_paper(self.page.sheet)
        return needs.on_sheet(self.paper, with_panel=self.with_panel)

    def clear(self) -> None:
        """Forget what was drawn and said."""
        self.items: list[Item] = []
        self.roles: list[Role] = []
        """One for each item."""
        self.labels: list[Label] = []
        self.notes: list[Note] = []
        self.legend: dict[tuple[str, str], panel.Sample] = {}
        """By pen and text."""
        self.tables: list[panel.Block] = []
        self.dimensions: list[Dimension] = []
        self._role = Role()
        self._done: set[str] = set()

    def blank(self, frame: Frame) -> "Figure":
        """An empty figure with the same pens, scale and kept choices."""
        other = copy.copy(self)
        other.frame = frame
        other.clear()
        return other

    def first_time(self, what: str) -> bool:
        """True once for each thing that several overlays would draw."""
        fresh = what not in self._done
        self._done.add(what)
        return fresh

    @contextmanager
    def role(self, *, step: int = 0, moves: bool = False) -> Iterator[None]:
        """Say when an animation shows what is drawn inside the block."""
        outer = self._role
        self._role = Role(step, moves)
        try:
            yield
        finally:
            self._role = outer

    def moving(self, subject: Subject, paint: Painter) -> None:
        """Paint something now, and again at each input of an animation."""
        self.in_motion(subject, paint)
        with self.role(moves=True):
            paint(self, subject)

    def in_motion(self, subject: Subject, paint: Painter) -> None:
        """Paint something at each input of an animation, but not now."""
        self.subject = subject
        self.painters.append(paint)

    def add(self, pen: str, *items: Item, layer: str | None = None) -> None:
        """Draw items, on the pen's own layer unless another is named."""
        layer = layer or LAYER_OF[pen]
        own = self._unless_the_layers(self.style.pens[pen], layer)
        for item in items:
            # `replace` would take as long as all the rest of drawing an item.
            placed = object.__new__(type(item))
            vars(placed).update(vars(item), layer=layer, pen=own)
            self.items.append(placed)
            self.roles.append(self._role)

    def put(self, item: Item, pen: Pen, layer: str, *, step: int) -> None:
        """Take over an item of another figure, with its pen and its step."""
        own = self._unless_the_layers(pen, layer)
        self.items.append(replace(item, layer=layer, pen=own))
        self.roles.append(replace(self._role, step=step))

    def _unless_the_layers(self, pen: Pen, layer: str) -> Pen | None:
        """An item without a pen follows its layer, when that is restyled in CAD."""
        return None if pen == self.style.layer_pen(layer) else pen

    def label(
        self,
        text: str,
        *anchors: complex,
        pen: str = "label",
        size: str = "label",
        optional: bool = False,
    ) -> None:
        """Ask for a label beside one of the anchors, in the colour of a pen."""
        height = self.style.text[size] * self.mm
        # A letter that stands for a name keeps that name, for a reader of the file.
        tag = str(text) if isinstance(text, Lettered) else ""
        text = shortened(letter_of(text), height, _WIDEST_LABEL * self.mm)
        for word in text.split():
            self.subscripts.add(word)
        ink = _coloured(self.style.pens["label"], self.style.pens[pen].colour)
        own = self._unless_the_layers(ink, "LABELS")
        runs = self.subscripts.runs(text)
        label = Label(text, anchors, height, own, optional, self._role, runs, tag)
        self.labels.append(label)

    def note(self, text: str, *, lead: str = "") -> None:
        """Add a paragraph to the panel."""
        self.notes.append(Note(text, lead, self._role))

    def key(self, pen: str, text: str, sample: panel.Sample = "line") -> None:
        """Say in the legend what a pen stands for. Saying it twice does no harm."""
        self.legend[pen, text] = sample

    def table(self, rows: Sequence[Sequence[str]]) -> None:
        """Add a table to the panel. Its first row is the heading."""
        self.tables += panel.table(self.style, rows)

    def length(self, value: float, digits: int = 5) -> str:
        """A length in words."""
        return f"{figures(value, digits)}{NO_BREAK}{self.units}"

    def placed_labels(self, *, inside: bool = False) -> list[PlacedLabel]:
        """Paper grows to hold a label, so only an inset or a screen keeps it inside."""
        layer_pen = self.style.layer_pen
        drawn = [(item, item.pen or layer_pen(item.layer)) for item in self.items]
        return place(
            self.labels, drawn, self.mm, self.frame if inside or self.is_inset else None
        )

    def layers_of(self, items: Iterable[Item]) -> dict[str, Pen]:
        """The layers that the items lie on, back to front, with their pens."""
        order = list(LAYERS)
        used = list(dict.fromkeys(item.layer for item in items))
        used.sort(key=lambda layer: order.index(family_of(layer)))
        return {layer: self.style.layer_pen(layer) for layer in used}
