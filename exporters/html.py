"""A viewer in one file. It shows what Python computed, and computes nothing itself."""

import html
import json
import re
from collections.abc import Iterable, Sequence
from importlib import resources
from xml.etree.ElementTree import tostring

from geomlink.drawing.items import Item, Pen
from geomlink.drawing.plugin import (
    Animation,
    Handout,
    Keyframe,
    Scene,
    printable,
    stage_script,
)

from .canvas import SCREEN_DIGITS, Canvas, animation_of
from .handout import as_html


def export(scene: Scene) -> bytes:
    animation = animation_of(scene, "HTML")
    canvas = Canvas(animation.still, SCREEN_DIGITS)
    # The layers start empty, and the script fills them.
    for number, layer in enumerate(animation.still.layers):
        canvas.add_layer(layer, number)
    fields = {
        "title": html.escape(printable(scene.title) or "Linkage"),
        "picture": canvas.svg.tostring(),
        "data": _embedded(_data(animation, canvas)),
        "script": _script(),
    }
    # In one pass, so that a name which looks like a field is left alone.
    template = _resource("viewer.html")
    page = re.sub("@(title|picture|data|script)@", lambda key: fields[key[1]], template)
    return page.encode()


def export_handout(handout: Handout) -> str:
    return as_html(handout)


def _resource(name: str) -> str:
    return (resources.files(__package__) / name).read_text(encoding="utf-8")


def _script() -> str:
    """The two modules as one, since a file that stands alone can import nothing."""
    own = re.sub("(?m)^import .*$", "", _resource("viewer.js"))
    return stage_script() + own


def _embedded(data: object) -> str:
    """JSON that cannot end its script element, nor open a comment in it."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return text.replace("</", "<\\/").replace("<!", "\\u003c!")


class _Pool:
    """Each text is stored once, however many keyframes have it, and named by number."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.numbers: dict[str, int] = {}

    def add(self, text: str) -> int:
        return self.numbers.setdefault(text, len(self.numbers))

    def add_items(self, items: Sequence[Item]) -> list[int]:
        """The items' markup, layer by layer."""
        numbers = []
        for layer in self.canvas.scene.layers:
            elements = self.canvas.elements_on(layer, items)
            texts = [tostring(each, "unicode") for each in elements]
            numbers.append(self.add("".join(texts)))
        return numbers


def _data(animation: Animation, canvas: Canvas) -> dict[str, object]:
    """All that viewer.js reads."""
    pool = _Pool(canvas)
    by_step: list[list[Item]] = [[] for _ in range(len(animation.captions) + 1)]
    for item, step in zip(animation.still.items, animation.steps, strict=True):
        by_step[step].append(item)
    still = [pool.add_items(items) for items in by_step]
    keyframes = [_keyframe(keyframe, pool) for keyframe in animation.keyframes]
    names = animation.keyframes[0].values if animation.keyframes else ()
    return {
        "layers": _texts(animation.still.layers),
        "still": still,
        "keyframes": keyframes,
        "names": _texts(names),
        "start": animation.start,
        "loops": animation.loops,
        "interval": animation.interval,
        "captions": _texts(animation.captions),
        "notes": _texts(animation.notes),
        "legend": [_legend_entry(pen, text) for pen, text in animation.legend],
        "pool": list(pool.numbers),
    }


def _keyframe(keyframe: Keyframe, pool: _Pool) -> tuple[object, ...]:
    layers = pool.add_items(keyframe.items)
    notes = [pool.add(text) for text in _texts(keyframe.notes)]
    return layers, _texts(keyframe.values.values()), notes


def _legend_entry(pen: Pen, text: str) -> tuple[str, bool, str]:
    colour = pen.colour if pen.width else pen.tint
    return colour, bool(pen.dash), printable(text)


def _texts(texts: Iterable[str]) -> list[str]:
    return [printable(text) for text in texts]
