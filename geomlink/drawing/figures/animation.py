"""A figure in motion: what it paints at one input is painted again at many."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from geomlink.analysis.poles import geometry_of
from geomlink.document.layers import INSETS
from geomlink.drawing.figures.travel import driver_inputs
from geomlink.drawing.items import Item
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.layout.frame import Frame, Wish, bounds
from geomlink.drawing.layout.labels import PlacedLabel, Role
from geomlink.drawing.layout.tracks import labels_in_motion
from geomlink.drawing.scene.scene import Animation, Keyframe, Scene
from geomlink.drawing.subject import Subject
from geomlink.drawing.symbols.linkage import extent_of
from geomlink.files.plain import coordinates, figures
from geomlink.geometry.vectors import Floats

_FEWEST_KEYFRAMES = 24
_KEYFRAMES_A_TURN = 120
_MOST_LAPS = 3
"""A cycle of more turns than this gets no more keyframes."""
_MOST_ITEMS = 16_000
"""In all keyframes together. This keeps a viewer's file to about a megabyte."""

MOST_POINTS_READ = 4

_BORDER = 3.0
"""Millimetres around the frame, which labels may still use."""


@dataclass(frozen=True, kw_only=True)
class Playback:
    """The poses of an animation, and how they follow one another."""

    subjects: Sequence[Subject]
    readings: Sequence[dict[str, str]]
    """For each subject."""
    start: int = 0
    loops: bool = True
    interval: float | None = None
    wishes: Sequence[Wish] = ()
    """For room in the frame."""


Player = Callable[[float], Playback]
"""It is told how many keyframes the file has room for."""


def animation_of(
    figure: Figure, labels: Sequence[PlacedLabel], player: Player | None = None
) -> Animation:
    """Without a ``player``, the drivers lead the motion."""
    # An inset that holds at one input only is left out, and takes no room.
    drawn = [
        (item, role)
        for item, role in _with_roles(figure, labels)
        if not (role.moves and item.layer == INSETS)
    ]
    everything = [item for item, _ in drawn]
    still = [(item, role.step) for item, role in drawn if not role.moves]
    affordable = max(_MOST_ITEMS / (len(drawn) - len(still) + 1), _FEWEST_KEYFRAMES)
    playback = player(affordable) if player else _driven(figure, affordable)
    frame = _frame(figure, everything, playback)

    paintings = [_painted(figure, frame, subject) for subject in playback.subjects]
    written = labels_in_motion(
        [(painted.labels, painted.items) for painted in paintings],
        [item for item, _ in still],
        {label.text: text.at - label.anchors[0] for label, text, _ in labels},
        frame.padded(_BORDER * figure.mm),
        figure.mm,
    )
    legend = list(figure.legend)
    keyframes = []
    for read, painted, own in zip(playback.readings, paintings, written, strict=True):
        keyframes.append(_keyframe(painted, read, own))
        everything += keyframes[-1].items
        explained = {pen for pen, _ in legend}
        legend += [(pen, text) for pen, text in painted.legend if pen not in explained]

    frame = frame.padded(_BORDER * figure.mm)
    scene = Scene(
        title=figure.title,
        units=figure.units,
        millimetres=figure.millimetres,
        items=tuple(item for item, _ in still),
        layers=figure.layers_of(everything),
        low=frame.low,
        high=frame.high,
        pen_unit=figure.mm,
        # A screen has no scale to keep, so the pens get their nominal size.
        scale=1 / (figure.mm * figure.millimetres),
    )
    standing = [note for note in figure.notes if not note.role.moves]
    pens = figure.style.pens
    worded = figure.subscripts.in_unicode
    return Animation(
        still=scene,
        steps=[step for _, step in still],
        captions=captions_of(figure),
        legend=[(pens[pen], worded(_timeless(text))) for pen, text in legend],
        notes=[worded(note.text) for note in standing if not note.lead],
        keyframes=keyframes,
        start=playback.start,
        loops=playback.loops,
        interval=playback.interval,
    )


def _with_roles(
    figure: Figure, labels: Sequence[PlacedLabel]
) -> list[tuple[Item, Role]]:
    drawn = list(zip(figure.items, figure.roles, strict=True))
    for placed in labels:
        drawn += [(item, placed.label.role) for item in placed.items]
    return drawn


def captions_of(figure: Figure) -> list[str]:
    """Each step's caption, followed by its numbers."""
    captions: list[str] = []
    for note in figure.notes:
        if note.lead.strip():
            captions.append(figure.subscripts.in_unicode(note.text))
        elif note.lead:
            captions[-1] += f" {note.text}."
    return captions


def _timeless(entry: str) -> str:
    """A legend's entry without the size that holds at one input only."""
    return entry.partition(", diameter")[0]


def _driven(figure: Figure, affordable: float) -> Playback:
    own = figure.subject
    if own is None:
        return Playback(subjects=[], readings=[], loops=False)
    subjects, start = _subjects(figure, own, affordable)
    return Playback(
        subjects=subjects,
        readings=[readings_of(subject) for subject in subjects],
        start=start,
        # Time does not run backward, so a timetable starts again.
        loops=bool(_is_cycle(figure, own) or own.linkage.timetable),
        wishes=_inflection_circle(subjects[start]),
    )


def _is_cycle(figure: Figure, subject: Subject) -> bool:
    return bool(subject.branch.period and not figure.travel)


def _subjects(
    figure: Figure, own: Subject, affordable: float
) -> tuple[list[Subject], int]:
    """In the order in which the driver meets them, and which is the figure's own."""
    branch = own.branch
    low, high = sorted(figure.travel or branch.span)
    laps = min(_turns(own, low, high), _MOST_LAPS)
    count = int(min(affordable, _KEYFRAMES_A_TURN * laps))
    if _is_cycle(figure, own):
        cycle = math.copysign(branch.period or 0, own.mechanism.driver.rate)
        inputs = own.at + cycle * np.arange(count) / count
        return [replace(own, at=float(at)) for at in inputs], 0
    shares = np.linspace(0, 1, count)
    if not (own.linkage.timetable or (branch.low.reason and branch.high.reason)):
        # Near a dead centre the links move as the root of the input. Cosine spacing
        # takes short steps there, so that they move evenly.
        shares = (1 - np.cos(np.pi * shares)) / 2
    inputs = low + (high - low) * shares
    drawn = branch.admit(np.array(own.at))
    start = int(np.argmin(abs(inputs - drawn)))
    inputs[start] = drawn
    return [replace(own, at=float(at)) for at in inputs], start


def _turns(subject: Subject, low: float, high: float) -> int:
    """How many the fastest crank makes, where gears or time let it make several."""
    timetable = subject.linkage.timetable
    if timetable:
        cycles = [each.cycle for each in timetable.schedules.values() if each.cycle]
        return max(1, round((high - low) / min(cycles, default=math.inf)))
    if subject.branch.rotary and not subject.branch.chain.structure.is_plain:
        return max(1, round((high - low) / math.tau))
    return 1


def _inflection_circle(subject: Subject) -> list[Wish]:
    if subject.poles.kind != "general":
        return []
    geometry = geometry_of(subject.poles)
    around = 0.5 + 0.75 * np.array([1, 1j, -1, -1j])
    return [Wish(geometry.pole + geometry.diameter * around, 1.5)]


def _frame(figure: Figure, items: Sequence[Item], playback: Playback) -> Frame:
    """Room for the drawing, for every pose, and for what the playback wishes."""
    subjects = playback.subjects
    places = [at for each in subjects for at in extent_of(each.mechanism, each.pose)]
    swept = Frame.around(places or figure.frame.centre).padded(9 * figure.mm)
    frame = Frame.around([*bounds(items).corners, *swept.corners])
    return frame.granting(playback.wishes) if playback.wishes else frame


def _painted(figure: Figure, frame: Frame, subject: Subject) -> Figure:
    painted = figure.blank(frame)
    for paint in figure.painters:
        paint(painted, subject)
    return painted


def _keyframe(
    painted: Figure, readings: dict[str, str], labels: Sequence[Item]
) -> Keyframe:
    items = [*painted.items, *labels]
    worded = painted.subscripts.in_unicode
    notes = [worded(note.text) for note in painted.notes]
    values = {worded(name): value for name, value in readings.items()}
    return Keyframe(items=items, values=values, notes=notes)


def readings_of(subject: Subject) -> dict[str, str]:
    linkage, motion = subject.linkage, subject.motion
    units = subject.mechanism.units
    size = subject.mechanism.size

    def magnitude(vector: Floats, per: str) -> str:
        value = math.hypot(*vector)
        if not math.isfinite(value):
            return "none at a limit"
        return f"{figures(value, 4, scale=size)} {units}/{per}"

    readings = {"Time" if linkage.timetable else "Input": subject.said}
    readings |= {f"Driver {name}": at for name, at in driver_inputs(subject).items()}
    moving = [point for point in linkage.traced if point not in linkage.fixed]
    for point in moving[:MOST_POINTS_READ]:
        velocity = motion.velocity(point)
        acceleration = motion.acceleration(point)
        readings[point] = f"{coordinates(subject.pose[point], size)} {units}"
        readings[f"Speed of {point}"] = magnitude(velocity, "s")
        readings[f"Acceleration of {point}"] = magnitude(acceleration, "s²")
    return readings
