"""All that a window shows of a draft at one moment."""

from dataclasses import replace

from geomlink.drawing.figures.animation import readings_of
from geomlink.drawing.subject import Subject
from geomlink.editor.document.diagnosis import Diagnosis, diagnosis_of
from geomlink.editor.document.draft import Draft
from geomlink.editor.messages import Json, for_the_page
from geomlink.editor.stance import Stance
from geomlink.editor.view import forms, targets
from geomlink.editor.view.board import Board
from geomlink.editor.view.look import Look
from geomlink.editor.view.pictures import picture_of
from geomlink.editor.view.plot import plotter_of
from geomlink.editor.view.transport import transport_of
from geomlink.errors import GeomlinkError


def frame_of(
    draft: Draft, stance: Stance, look: Look, board: Board, *, is_passing: bool
) -> Json:
    """A passing one leaves out the lists that a drag or a move cannot change."""
    subject = stance.subject(draft) if draft.working else None
    if subject and look.link in subject.linkage.moving_links:
        subject = replace(subject, link=look.link)
    pose = subject.pose if subject else draft.sketch
    diagnosis = Diagnosis("") if subject else diagnosis_of(draft)
    frame = board.drawn(draft, subject, look, is_passing=is_passing) | {
        "units": draft.outline.units,
        "points": targets.points_of(draft, pose),
        "parts": targets.parts_of(draft, pose, diagnosis.marks, look.mm),
        "lack": diagnosis.text,
        "cranks": diagnosis.cranks,
        "form": forms.form_of(draft, look.selected),
        "remarks": draft.notes,
    }
    if not is_passing:
        frame["contents"] = forms.contents_of(draft)
    if subject:
        frame |= _in_motion(draft, stance, subject, look, is_passing)
    return frame


def _in_motion(
    draft: Draft, stance: Stance, subject: Subject, look: Look, is_passing: bool
) -> Json:
    found: Json = {
        "transport": transport_of(draft, stance, subject),
        "readings": list(readings_of(subject).items()),
        "poleLink": subject.link,
    }
    if look.plotted:
        plotter = plotter_of(draft.mechanism or subject.mechanism)
        across, names = look.across or "input", list(filter(None, look.plotted))
        found["plot"] = plotter.plot(across, names)
        # Drivers that have left their timetable are at no time of it.
        if not stance.by_driver:
            found["now"] = plotter.values_at(subject.at, [across, *names])
        if not is_passing:
            found |= {"columns": plotter.choices(), "usual": plotter.usual()}
    if "free-bodies" in look.show:
        found["freeBodies"] = _free_bodies(subject)
    return found


def _free_bodies(subject: Subject) -> Json:
    """They are a figure of their own, so they stand beside the drawing."""
    from geomlink.drawing.figures.free_bodies import draw_free_bodies

    try:
        return picture_of(draw_free_bodies(subject, None, with_panel=False))
    except GeomlinkError as error:
        return {"refusal": for_the_page(error)}
