"""Scenes as the text of SVG elements."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from geomlink.drawing.items import Item
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.layout.frame import Frame
from geomlink.drawing.scene.markup import Markup
from geomlink.drawing.scene.scene import Scene
from geomlink.editor.messages import Json

_DIGITS = 2


def picture_of(scene: Scene) -> Json:
    """Its markup counts in millimetres from the ``corner``, each of which is ``mm``."""
    markup = Markup(scene, _DIGITS)
    root = Element("g", dict(markup.STYLE))
    for layer, items in scene.by_layer().items():
        group = SubElement(root, "g", markup.layer(layer) | {"data-layer": layer})
        group.extend(each for each in map(markup.element, items) if each is not None)
    mm = 1 / (scene.scale * scene.millimetres)
    size = (scene.high - scene.low) / mm
    return {
        "markup": tostring(root, "unicode"),
        "corner": [scene.low.real, scene.high.imag],
        "mm": mm,
        "size": [size.real, size.imag],
    }


def scene_of(figure: Figure, items: Sequence[Item], frame: Frame) -> Scene:
    """The items alone, without a panel of notes."""
    return Scene(
        title=figure.title,
        units=figure.units,
        millimetres=figure.millimetres,
        items=tuple(items),
        layers=figure.layers_of(items),
        low=frame.low,
        high=frame.high,
        pen_unit=figure.mm,
        scale=1 / (figure.mm * figure.millimetres),
    )
