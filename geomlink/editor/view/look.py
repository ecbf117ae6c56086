"""What one window wants to see."""

from dataclasses import dataclass

from geomlink.drawing.layout.frame import Frame
from geomlink.editor.messages import Message, Place
from geomlink.errors import InputError
from geomlink.model import values

_PIXELS = 4.2
"""In a pen's millimetre. Labels are then as large as the page's own text."""
_WIDEST = 20_000
"""Pixels."""


@dataclass(frozen=True)
class Look:
    frame: Frame
    pixel: float
    """Its length in the mechanism's units."""
    show: tuple[str, ...] = ()
    link: str = ""
    """Whose poles are drawn, if not the usual one's."""
    error: float = 0.0
    """Of every length, for the band of tolerance."""
    method: str = ""
    step: int = 0
    """The construction, and the last step to draw. 0 stands for all."""
    across: str = ""
    plotted: tuple[str, ...] = ()
    selected: Place = ()

    @property
    def mm(self) -> float:
        return _PIXELS * self.pixel


def look_in(message: Message) -> Look:
    frame = Frame(message.point("low"), message.point("high"))
    pixel = values.bounded(message.number("pixel"), "pixel", 1e-12, 1e12)
    sides = frame.size.real, frame.size.imag
    if min(sides) <= 0 or max(sides) > _WIDEST * pixel:
        raise InputError(f"a window is from 1 to {_WIDEST:,} pixels across")
    return Look(
        frame,
        pixel,
        show=tuple(message.texts("show")),
        link=message.text("link"),
        error=message.number("error") if "error" in message else 0.0,
        method=message.text("method"),
        step=max(int(message.number("step")), 0) if "step" in message else 0,
        across=message.text("across"),
        plotted=tuple(message.texts("plotted")[:6]),
        selected=message.place("selected"),
    )
