"""The scene: a finished drawing, and all that an exporter sees."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from geomlink.drawing.items import Item, Pen
from geomlink.files.text import PathLike


@dataclass(frozen=True, kw_only=True, eq=False)
class Scene:
    """Items at full size in the mechanism's own coordinates, on layers from back to front."""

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

    def pen(self, item: Item) -> Pen:
        return item.pen or self.layers[item.layer]

    def by_layer(self) -> dict[str, list[Item]]:
        grouped: dict[str, list[Item]] = {layer: [] for layer in self.layers}
        for item in self.items:
            grouped[item.layer].append(item)
        return grouped

    def page(self) -> "Scene":
        """The drawing as printed: in millimetres on paper, from its lower left corner."""
        factor = self.scale * self.millimetres
        items = tuple(item.moved(factor, -self.low * factor) for item in self.items)
        size, pen_unit = (self.high - self.low) * factor, self.pen_unit * factor
        return replace(self, units="mm", millimetres=1.0, items=items, low=0j, high=size, pen_unit=pen_unit, scale=1.0)

    def save(self, *paths: PathLike) -> None:
        """Write the drawing to each path, in the format that its suffix names."""
        from geomlink.drawing.export import save

        save(self, paths)

    def _repr_svg_(self) -> str:
        from geomlink.drawing.export import render

        return render(self, "scene.svg").decode()
