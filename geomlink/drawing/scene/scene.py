"""The scene: a finished drawing, and all that an exporter sees.

Every member here is promised to plug-ins in docs/extending.md.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from geomlink.arguments import checked
from geomlink.drawing.items import Dimension, Item, Pen, Solid
from geomlink.drawing.scene.exporters import render
from geomlink.drawing.scene.page import Page
from geomlink.files.text import PathLike
from geomlink.files.writing import write_files


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A drawing sheet, in millimetres from its lower left corner."""

    name: str
    size: complex
    items: tuple[Item, ...]
    origin: complex
    """Where the scene's ``low`` corner lies on it."""


@dataclass(frozen=True, kw_only=True)
class Keyframe:
    """What moves, at one input."""

    items: Sequence[Item]
    values: Mapping[str, str]
    """Readings in words, by name. Every keyframe has the same names."""
    notes: Sequence[str]


@dataclass(frozen=True, kw_only=True)
class Animation:
    """A drawing in motion, or in the steps of a construction."""

    still: "Scene"
    """What does not move, with the room and the layers for all that does."""
    steps: Sequence[int]
    """For each item of ``still``, the step that draws it: from 1, or 0 for none."""
    captions: Sequence[str]
    """One for each step."""
    legend: Sequence[tuple[Pen, str]]
    notes: Sequence[str]
    keyframes: Sequence[Keyframe]
    """In the order of the motion. Empty where nothing moves."""
    start: int
    """The keyframe that shows the drawn position."""
    loops: bool
    """The last keyframe leads to the first. Otherwise the motion goes to and fro."""
    interval: float | None = None
    """The seconds from one keyframe to the next, if the motion is in real time."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Scene:
    """Items at full size in the mechanism's coordinates, on layers, back to front."""

    title: str
    units: str
    millimetres: float
    """The length of one of ``units``."""
    items: tuple[Item, ...] = field(repr=False)
    layers: Mapping[str, Pen] = field(repr=False)
    low: complex
    high: complex
    """The corners of the drawing."""
    pen_unit: float
    """The length in ``units`` that a pen's 1 stands for."""
    scale: float
    """Printed size over full size."""
    options: Page = field(default_factory=Page)
    layout: Layout | None = field(default=None, repr=False)
    dimensions: tuple[Dimension, ...] = field(default=(), repr=False)
    """What the items on the layer DIMENSIONS stand for."""
    record: str = field(default="", repr=False)
    """The drawn mechanism as text, for a format that can keep it."""
    animation: Callable[[], Animation] | None = field(default=None, repr=False)
    """Computes the drawing in motion, which costs many times the drawing itself."""
    solids: tuple[Solid, ...] = field(default=(), repr=False)
    """The bodies in space that the drawing stands for, at full size in ``units``."""

    def pen(self, item: Item) -> Pen:
        """The item's own pen, or else its layer's."""
        return item.pen or self.layers[item.layer]

    def by_layer(self) -> dict[str, list[Item]]:
        """Each layer's items, back to front."""
        grouped: dict[str, list[Item]] = {layer: [] for layer in self.layers}
        for item in self.items:
            grouped[item.layer].append(item)
        return grouped

    def page(self) -> "Scene":
        """The drawing as printed, with its sheet: in mm from the lower left corner."""
        factor = self.scale * self.millimetres
        bare = Layout(name="", size=(self.high - self.low) * factor, items=(), origin=0)
        layout = self.layout or bare
        shift = layout.origin - self.low * factor
        printed = [item.moved(factor, shift) for item in self.items]
        return Scene(
            title=self.title,
            units="mm",
            millimetres=1.0,
            items=(*printed, *layout.items),
            layers=self.layers,
            low=0j,
            high=layout.size,
            pen_unit=self.pen_unit * factor,
            scale=1.0,
            options=self.options,
        )

    @checked
    def save(self, *paths: PathLike) -> None:
        """Write the drawing to each path, in the format that its suffix names."""
        write_files({path: render(self, path) for path in paths})

    def _repr_svg_(self) -> str:
        return render(self, "scene.svg").decode()
