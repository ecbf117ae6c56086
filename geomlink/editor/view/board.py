"""The drawing in one window, with the same symbols and overlays as on paper."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from geomlink.analysis.summary import fixing_pairs
from geomlink.checking.construction import Construction, construct
from geomlink.drawing.figures import construction as constructed
from geomlink.drawing.figures.mechanism import frame_of
from geomlink.drawing.figures.results import cross_results
from geomlink.drawing.items import Item
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.layout.fitting import MARGIN
from geomlink.drawing.layout.frame import Frame
from geomlink.drawing.layout.tracks import labels_near_home
from geomlink.drawing.overlays.catalogue import OVERLAYS
from geomlink.drawing.overlays.overlay import Overlay
from geomlink.drawing.overlays.paths import Path, draw_paths, traced_paths
from geomlink.drawing.subject import Subject
from geomlink.drawing.symbols.linkage import named_linkage, unnamed_linkage
from geomlink.drawing.symbols.marks import draw_marks
from geomlink.drawing.symbols.points import dot
from geomlink.editor.document.draft import Draft
from geomlink.editor.messages import Json, as_pair, for_the_page
from geomlink.editor.view.look import Look
from geomlink.editor.view.pictures import picture_of, scene_of
from geomlink.editor.view.targets import handles_of
from geomlink.editor.view.unfinished import draw_loads, draw_unfinished
from geomlink.errors import GeomlinkError
from geomlink.geometry.tolerance import PATH
from geomlink.model.mechanism import Mechanism

_EMPTY = Frame(-40 - 60j, 160 + 100j)
"""What a window shows of a draft without points."""
_FINEST = 0.1 * PATH
"""In sizes. However far a window zooms in, a path gets no more vertices."""
_HANDLE = 1.9
"""The radius of a driver's handle, in millimetres."""


class Board:
    """It remembers the last drawing at rest, so nothing jumps in those that pass."""

    def __init__(self) -> None:
        self._homes: dict[str, complex] = {}
        """Where each label stood from its point, in a pen's millimetres."""
        self._at_rest: Figure | None = None
        self._paths: tuple[Mechanism | None, float, dict[str, Path]] = None, 0.0, {}
        self._standing: dict[str, tuple[object, Figure]] = {}
        """Each overlay that does not move, with what it was drawn for."""

    def drawn(
        self, draft: Draft, subject: Subject | None, look: Look, *, is_passing: bool
    ) -> Json:
        """A passing drawing keeps its labels' places, which take longest to find."""
        frame = look.frame.padded(-MARGIN * look.mm)
        figure = Figure("", draft.outline.units, frame, pen=look.mm)
        if is_passing and self._at_rest and self._at_rest.mm == figure.mm:
            figure.pivot_bases = dict(self._at_rest.pivot_bases)
            figure.arrow_scales = self._at_rest.arrow_scales
        handles = handles_of(draft, subject, look.mm) if subject else []
        found: Json = {"handles": [handle.as_json() for handle in handles]}
        if subject is None:
            draw_unfinished(figure, draft)
            draw_loads(figure, draft, draft.sketch)
            whole = extent_of_sketch(draft)
        else:
            whole = self._paint(figure, draft, subject, look, found)
        items = list(figure.items)
        # The page draws the handles, but no label may lie under one.
        for handle in handles:
            dot(figure, "dot", handle.at, _HANDLE)
        items += self._labels(figure, is_passing)
        return found | {
            "picture": picture_of(scene_of(figure, items, look.frame)),
            "extent": [as_pair(whole.low), as_pair(whole.high)],
            **_words(figure),
        }

    def _paint(
        self, figure: Figure, draft: Draft, subject: Subject, look: Look, found: Json
    ) -> Frame:
        """The result is what a window should show of it all."""
        mechanism = draft.mechanism or subject.mechanism
        (unnamed_linkage if look.method else named_linkage)(figure, subject)
        if "forces" not in look.show:
            draw_loads(figure, draft, subject.pose)
        is_traced = "paths" in look.show or "tolerance" in look.show
        paths = self._paths_of(mechanism, look.pixel) if is_traced else {}
        draw_paths(figure, paths)
        names = [name for name in look.show if name in OVERLAYS]
        for name in sorted(names, key=lambda name: OVERLAYS[name].last):
            with _noting(figure):
                if OVERLAYS[name].in_motion == "still":
                    self._paint_standing(figure, name, subject, look)
                else:
                    OVERLAYS[name].make(subject).paint(figure)
        # A pole may be anywhere, and would shrink what the hand works on.
        whole = frame_of([subject], paths, [])
        if look.method:
            try:
                made = _construction(subject, look)
            except GeomlinkError as error:
                found["construction"] = {
                    "refusal": for_the_page(error).partition(". Name")[0]
                }
            else:
                found["construction"] = _paint_steps(figure, made, look.step)
                own = constructed.frame_of(made, subject)
                whole = Frame.around([*whole.corners, *own.corners])
        return whole

    def _paths_of(self, mechanism: Mechanism, pixel: float) -> dict[str, Path]:
        """True to a pixel. They are kept while it plays."""
        known, own_pixel, paths = self._paths
        if known is not mechanism or own_pixel != pixel:
            error = max(pixel, _FINEST * mechanism.size)
            paths = traced_paths(mechanism, whole_circuit=False, error=error)
            self._paths = mechanism, pixel, paths
        return paths

    def _paint_standing(
        self, figure: Figure, name: str, subject: Subject, look: Look
    ) -> None:
        """These cover the whole motion and take long, so they are kept as it plays."""
        drawn_for = subject.mechanism, subject.link, look.frame, look.error
        if self._standing.get(name, [None])[0] != drawn_for:
            own = figure.blank(figure.frame)
            _standing(name, subject, look).paint(own)
            self._standing[name] = drawn_for, own
        _, own = self._standing[name]
        figure.items += own.items
        figure.labels += own.labels
        figure.notes += own.notes
        figure.legend |= own.legend

    def _labels(self, figure: Figure, is_passing: bool) -> Sequence[Item]:
        frame, mm = figure.frame, figure.mm
        figure.labels = [each for each in figure.labels if frame.holds(each.anchors[0])]
        if is_passing:
            homes = {text: home * mm for text, home in self._homes.items()}
            return labels_near_home(figure.labels, figure.items, homes, frame, mm)
        placed = figure.placed_labels(inside=True)
        self._at_rest = figure
        self._homes = {
            label.text: (text.at - label.anchors[0]) / mm for label, text, _ in placed
        }
        return [item for each in placed for item in each.items]


def extent_of_sketch(draft: Draft) -> Frame:
    if len(draft.sketch) < 2:
        return _EMPTY
    return Frame.around(list(draft.sketch.values())).padded(0.1 * draft.size)


@contextmanager
def _noting(figure: Figure) -> Iterator[None]:
    """An overlay that cannot be drawn says why, and leaves the others be."""
    try:
        yield
    except GeomlinkError as error:
        figure.note(for_the_page(error))


def _standing(name: str, subject: Subject, look: Look) -> Overlay:
    if name == "tolerance":
        from geomlink.studies.tolerance.band import bands_of

        mechanism = subject.mechanism
        subject = replace(
            subject, bands=bands_of(mechanism, None, errors(mechanism, look), None)
        )
    return OVERLAYS[name].make(subject)


def errors(mechanism: Mechanism, look: Look) -> dict[str, float]:
    """The same one for each length that fixes a moving link."""
    fixed = set(mechanism.links["ground"])
    pairs = [pair for pair in fixing_pairs(mechanism) if not fixed.issuperset(pair)]
    return {"-".join(pair): look.error for pair in pairs}


def _construction(subject: Subject, look: Look) -> Construction:
    link = look.link if look.link in subject.mechanism.links else None
    return construct(look.method, subject.mechanism, at=subject.at, link=link)


def _paint_steps(figure: Figure, construction: Construction, step: int) -> Json:
    count = len(construction.steps)
    last = min(step or count, count)
    draw_marks(
        figure, construction.sheet, skip=construction.mechanism.points, last=last
    )
    draw_paths(figure, constructed.paths_of(construction))
    if last == count:
        cross_results(figure, construction)
    for text in construction.notes:
        figure.note(text)
    return {
        "count": count,
        "steps": _steps_in_words(figure),
        "error": max((each.error for each in construction.results), default=0.0),
    }


def _steps_in_words(figure: Figure) -> list[list[Sequence[str]]]:
    """Each step's caption and then its numbers, as runs on the line and below it."""
    steps: list[list[Sequence[str]]] = []
    for note in figure.notes:
        if note.lead.strip():
            steps.append([])
        if note.lead:
            steps[-1].append(figure.subscripts.runs(note.text) or [note.text])
    return steps


def _words(figure: Figure) -> Json:
    worded: Callable[[str], str] = figure.subscripts.in_unicode
    legend = []
    for name, text in figure.legend:
        pen = figure.style.pens[name]
        colour = pen.colour if pen.width else pen.tint
        legend.append(
            {"colour": colour, "dashed": bool(pen.dash), "text": worded(text)}
        )
    notes = [worded(note.text) for note in figure.notes if not note.lead]
    return {"legend": legend, "notes": list(dict.fromkeys(notes))}
