"""SVG at its printed size, with one Inkscape layer for each layer; or in motion."""

from collections.abc import Sequence

from svgwrite import Drawing
from svgwrite.base import BaseElement

from geomlink.drawing.plugin import Scene

from .canvas import SCREEN_DIGITS, Canvas, animation_of

_SECONDS = 4
"""For one cycle of the motion."""
_KEYFRAMES = 120
"""More than these are of several turns, which take longer."""


def export(scene: Scene) -> bytes:
    svg = _animated(scene) if scene.options.animate else Canvas(scene).document()
    return f'<?xml version="1.0" encoding="utf-8"?>\n{svg.tostring()}\n'.encode()


def _animated(scene: Scene) -> Drawing:
    """Each keyframe is a group that shows for its share of the time.

    A reader that does not know SMIL shows the drawn position.
    """
    animation = animation_of(scene, "An animated SVG")
    canvas = Canvas(animation.still, SCREEN_DIGITS)
    svg = canvas.document()
    count = len(animation.keyframes)
    # Every other keyframe is smooth enough, at half the size. The drawn one is kept.
    chosen = list(range(animation.start % 2, count, 2))
    seconds = _SECONDS * max(1, count / _KEYFRAMES)
    if animation.interval:
        chosen, seconds = list(range(count)), count * animation.interval
    order = chosen if animation.loops else chosen + chosen[-2:0:-1]
    for index in chosen:
        keyframe = svg.add(svg.g(display=_display(index == animation.start)))
        keyframe.add(_switch(svg, [each == index for each in order], seconds))
        items = animation.keyframes[index].items
        for layer in animation.still.layers:
            if elements := canvas.elements_on(layer, items):
                canvas.fill(keyframe.add(canvas.group(layer)), elements)
    return svg


def _switch(svg: Drawing, shown: Sequence[bool], seconds: float) -> BaseElement:
    """Shows or hides its parent in each of a cycle's equal slots of time."""
    slots = range(len(shown))
    changes = [slot for slot in slots if slot == 0 or shown[slot] or shown[slot - 1]]
    return svg.animate(
        "display",
        [_display(shown[slot]) for slot in changes],
        dur=f"{round(seconds, 4):g}s",
        keyTimes=";".join(f"{slot / len(shown):.4f}" for slot in changes),
        calcMode="discrete",
        repeatCount="indefinite",
    )


def _display(shown: bool) -> str:
    return "inline" if shown else "none"
