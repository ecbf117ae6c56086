"""The figure of a construction, with the kernel's result or a user's drawing on it."""

from collections.abc import Sequence

import numpy as np

from geomlink.analysis.paths import path_of
from geomlink.arguments import checked
from geomlink.checking.construction import Construction, found_of
from geomlink.checking.marking import MarkedPoint, Marking
from geomlink.constructions.sheet import Spot, draft_of
from geomlink.drawing.figures.compose import compose
from geomlink.drawing.figures.insets import draw_insets, views_of
from geomlink.drawing.figures.results import RESULT, cross_results, tabulate_results
from geomlink.drawing.items import Circle
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.layout.fitting import DETAIL, SPAN
from geomlink.drawing.layout.frame import SLIGHT, Frame, Wish
from geomlink.drawing.overlays.paths import Path, draw_paths
from geomlink.drawing.scene.page import Page
from geomlink.drawing.scene.scene import Scene
from geomlink.drawing.subject import Subject
from geomlink.drawing.symbols.arrows import point_out
from geomlink.drawing.symbols.circle_diagram import (
    detail_for,
    draw_circle_diagram,
    tempered,
    with_strip,
)
from geomlink.drawing.symbols.emblems import finest_of
from geomlink.drawing.symbols.linkage import (
    detail_of,
    draw_linkage,
    extent_of,
    unnamed_linkage,
    usual_gap,
)
from geomlink.drawing.symbols.marks import circle_wishes, draw_marks, wishes_of
from geomlink.drawing.symbols.points import cross
from geomlink.errors import InputError, listing
from geomlink.files.plain import figures
from geomlink.geometry.tolerance import PATH


@checked
def draw_construction(
    construction: Construction | Marking,
    *,
    step: int | None = None,
    page: Page | None = None,
) -> Scene:
    """Draw a construction, whole or up to a step; or a marked drawing over it."""
    if isinstance(construction, Marking):
        return _draw_marking(construction, page)
    return compose(figure_up_to(construction, step, page))


def figure_up_to(
    construction: Construction,
    step: int | None,
    page: Page | None,
    room: complex | None = None,
) -> Figure:
    """The figure after a step, with the results if that is the last.

    With ``room`` it is one of a worked solution, as for a `Figure`.
    """
    count = len(construction.steps)
    if step is not None and not 1 <= step <= count:
        raise InputError(f"`step` {step}: this construction has the steps 1 to {count}")
    is_whole = step in (None, count)
    figure = _figure(construction, page, last=step, room=room, crosses=is_whole)
    if is_whole:
        tabulate_results(figure, construction)
    return figure


def _figure(
    construction: Construction,
    page: Page | None,
    *,
    last: int | None = None,
    wishes: Sequence[Wish] = (),
    room: complex | None = None,
    crosses: bool = False,
) -> Figure:
    """The linkage, the steps up to ``last``, and ``crosses`` on the true results."""
    mechanism = construction.mechanism
    subject = Subject.of(mechanism, construction.at)
    frame = frame_of(construction, subject, wishes)
    results = [spot.at for spot in _results_drawn(construction) if not spot.infinite]
    views = views_of(frame, results, wishes_of(construction.sheet))
    diagram = draft_of(construction.sheet).diagram
    figure = Figure(
        construction.title,
        mechanism.units,
        with_strip(frame, diagram) if diagram else frame,
        page,
        detail=_detail(construction, frame),
        room=room,
        insets=views,
    )
    if diagram:
        draw_circle_diagram(figure, diagram, construction.sheet, frame, last)

    def paint(view: Figure) -> None:
        draw_marks(view, construction.sheet, skip=mechanism.points, last=last)
        if crosses:
            with view.role(step=len(construction.steps)):
                cross_results(view, construction)

    name = mechanism.name or "The linkage"
    figure.note(f"{name}, at {subject.linkage.said(subject.at)}.")
    _draw_linkage(figure, construction, subject, last or len(construction.steps))
    draw_paths(figure, paths_of(construction))
    paint(figure)
    draw_insets(figure, subject, views, paint)
    for text in construction.notes:
        figure.note(text)
    if construction.from_kernel:
        figure.note(f"Taken from the kernel: {listing(construction.from_kernel)}.")
    return figure


def frame_of(
    construction: Construction, subject: Subject, wishes: Sequence[Wish] = ()
) -> Frame:
    """The same at every step, so that the figures of the steps can be compared."""
    sheet = construction.sheet
    found = [found_of(result) for result in construction.results]
    places = extent_of(subject.mechanism, subject.pose)
    # A polygon of vectors stands apart from the linkage, and must show whole.
    if any(each.origin for each in found):
        places += [spot.at for ends in draft_of(sheet).arrows for spot in ends]
    places += [at for emblem in draft_of(sheet).emblems for at in emblem.places]
    for path in paths_of(construction).values():
        places += path.vertices.tolist()
    own = wishes_of(sheet, _results_drawn(construction))
    if diagram := draft_of(sheet).diagram:
        own = tempered(own, diagram)
    frame = Frame.around(places).granting([*own, *wishes])
    nearly = [spot.at for spot in _results_drawn(construction) if not spot.infinite]
    circles = [wish.points for wish in circle_wishes(sheet)]
    return frame.granting(Wish(points, SLIGHT) for points in (*nearly, *circles))


def _results_drawn(construction: Construction) -> list[Spot]:
    """Not those that were found on a sheet put aside."""
    spots = [found_of(result).spot for result in construction.results]
    return [spot for spot in spots if spot in construction.sheet.marks]


def _detail(construction: Construction, frame: Frame) -> float:
    """How far a named point usually is from the next."""
    marks = construction.sheet.marks
    named = [mark for mark in marks if isinstance(mark, Spot) and mark.label]
    places = [spot.at for spot in named if not spot.infinite and frame.holds(spot.at)]
    # Points that coincide but for rounding are no further apart at a larger size.
    grain = PATH * frame.extent
    places = (np.round(np.array(places) / grain) * grain).tolist()
    # These have no pins, and need less room than joints. Nor may the captions shrink
    # too far beside the figure.
    own = max(1.3 * usual_gap([places]), DETAIL * frame.extent / (1.7 * SPAN))
    finest = finest_of(draft_of(construction.sheet).emblems, frame.extent)
    if diagram := draft_of(construction.sheet).diagram:
        finest = min(finest, detail_for(frame, diagram))
    return min(own, finest, 1.3 * detail_of(construction.mechanism))


def paths_of(construction: Construction) -> dict[str, Path]:
    mechanism = construction.mechanism
    return {
        point: Path(*path_of(mechanism, point, whole_circuit=True))
        for point in draft_of(construction.sheet).traced
    }


def _draw_linkage(
    figure: Figure, construction: Construction, subject: Subject, last: int
) -> None:
    """Where the linkage itself is constructed, it shows as its points are found."""
    points = subject.mechanism.points
    later = {mark.label for step in construction.steps[last:] for mark in step.marks}
    missing = later.intersection(points)
    met = {mark.label for mark in construction.sheet.marks if mark.operation == "meet"}
    if missing:
        mechanism, pose = subject.mechanism, subject.pose
        draw_linkage(figure, mechanism, pose, link_names=False, without=missing)
    elif met.intersection(points):
        with figure.role(step=last):
            unnamed_linkage(figure, subject)
    else:
        figure.moving(subject, unnamed_linkage)


def _draw_marking(marking: Marking, page: Page | None) -> Scene:
    places = [xy for each in marking.results for xy in (each.drawn, each.numeric)]
    wishes = [Wish(complex(*xy), 3.0) for xy in places if xy]
    figure = _figure(marking.construction, page, wishes=wishes)
    rows = [["Point", f"error, {figure.units}", ""]]
    for point in marking.results:
        _draw_marked_point(figure, point)
        error = "none exists" if point.error is None else figures(point.error, 3)
        rows.append([point.name, error, "ok" if point.passed else "wrong"])
    if marking.first_wrong:
        step = marking.first_wrong_step
        where = f", in step {step}" if step else ""
        figure.note(f"The first wrong point is {marking.first_wrong}{where}.")
    figure.key("result", "the true point", "cross")
    figure.key("right", f"drawn within {figure.length(marking.tolerance, 3)}", "ring")
    figure.key("wrong", "drawn further off", "ring")
    figure.table(rows)
    return compose(figure)


def _draw_marked_point(figure: Figure, point: MarkedPoint) -> None:
    frame = figure.frame
    drawn = complex(*point.drawn)
    pen = "right" if point.passed else "wrong"
    name = f"{point.name} as drawn"
    if point.numeric:
        true = complex(*point.numeric)
        if frame.holds(true):
            cross(figure, "result", true, size=RESULT)
            figure.add(pen, *frame.segment(true, drawn))
    if not frame.holds(drawn):
        point_out(figure, pen, frame.centre, drawn - frame.centre, f"to {name}")
        return
    figure.add(pen, Circle(drawn, 1.9 * figure.mm))
    if not point.passed:
        figure.label(name, drawn, pen=pen, size="note")
