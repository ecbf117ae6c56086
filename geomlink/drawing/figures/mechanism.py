"""The drawing of a mechanism, with its ghosts, paths and overlays."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from geomlink import limits
from geomlink.analysis.inputs import reachable
from geomlink.arguments import checked
from geomlink.drawing.figures.compose import compose
from geomlink.drawing.figures.insets import draw_insets, views_of
from geomlink.drawing.figures.travel import describe_drivers
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.layout.frame import SLIGHT, Frame, Wish
from geomlink.drawing.overlays.catalogue import OVERLAYS
from geomlink.drawing.overlays.overlay import Overlay, painter_of
from geomlink.drawing.overlays.paths import Path, draw_paths, traced_paths
from geomlink.drawing.scene.page import Page
from geomlink.drawing.scene.scene import Scene
from geomlink.drawing.subject import Subject
from geomlink.drawing.symbols.linkage import (
    detail_of,
    draw_ghost,
    extent_of,
    named_linkage,
)
from geomlink.errors import InputError, note, unknown
from geomlink.kinematics.branch import branch_of
from geomlink.model import values
from geomlink.model.converting import converted
from geomlink.model.mechanism import Mechanism, linkage_of
from geomlink.model.units import METRES


@checked
def draw(
    mechanism: Mechanism,
    *,
    at: ArrayLike | None = None,
    show: str | Iterable[str] | None = None,
    link: str | None = None,
    circuit: bool = False,
    within: tuple[float, float] | None = None,
    width: float | None = None,
    hole: float | None = None,
    static: bool = False,
    errors: Mapping[str, float] | None = None,
    play: Mapping[str, float] | None = None,
    page: Page | None = None,
) -> Scene:
    """Draw a mechanism at an input, by default the sketch's. Further ones are ghosts.

    ``show`` names what is drawn with it, by default ``paths`` and ``curvature``. The
    poles are those of ``link``, which adds ``inflection`` to the default. With
    ``circuit``, the path of a rocking driver goes on through its dead centres.
    ``within`` cuts paths, loci and animations to the stretch between two inputs.
    ``width`` and ``hole`` size the parts of ``bodies`` and ``envelope``. ``static``
    leaves inertia out of ``forces`` and ``free-bodies``. ``errors`` and ``play``
    add the band of ``tolerance``.
    """
    wanted = _usual(link) if show is None else _named(show)
    if (errors or play) and "tolerance" not in wanted:
        wanted.append("tolerance")
    inputs = reachable(mechanism, mechanism.sketch_input if at is None else at, "`at`")
    limits.within(len(inputs), limits.POSITIONS_DRAWN, "positions to draw")
    link, _ = linkage_of(mechanism).focus(link, None)
    if static and not {"forces", "free-bodies"}.intersection(wanted):
        note("`static` changes only the forces, and none are drawn.")
    if within is not None:
        within = _stretch(mechanism, within, circuit)
    common = Subject(mechanism, 0.0, link, width, hole, static, within)
    if "tolerance" in wanted:
        from geomlink.studies.tolerance.band import bands_of

        common = replace(common, bands=bands_of(mechanism, within, errors, play))
        wanted.append("paths")
    subjects = [replace(common, at=float(each)) for each in inputs]
    if page and page.units:
        subjects = _in_units(subjects, page.units)
    subject, *ghosts = subjects

    if "free-bodies" in wanted:
        # Imported on use, as the overlays are.
        from geomlink.drawing.figures.free_bodies import draw_free_bodies

        if len(wanted) > 1 or ghosts:
            note(
                "The free bodies are a figure of their own, at one input. "
                "The rest was left out."
            )
        return draw_free_bodies(subject, page)

    paths = _paths(subject, circuit) if "paths" in wanted else {}
    names = [name for name in wanted if name in OVERLAYS]
    names.sort(key=lambda name: OVERLAYS[name].last)
    overlays = {name: OVERLAYS[name].make(subject) for name in names}
    frame = frame_of(subjects, paths, overlays.values())
    detail = detail_of(subject.mechanism)
    # What was not asked for by name is not the figure's subject.
    asked = [each for each in overlays.values() if each.subjects and show is not None]
    far = [at for overlay in asked for at in overlay.subjects]
    frame = frame.granting(Wish(at, SLIGHT) for at in far)
    views = views_of(frame, far, [wish for each in asked for wish in each.wishes])
    units = subject.mechanism.units
    figure = Figure(mechanism.name, units, frame, page, detail=detail, insets=views)
    figure.travel = subject.within

    figure.moving(subject, describe_drivers)
    for ghost in ghosts:
        _draw_ghost(figure, ghost)
    figure.moving(subject, named_linkage)
    draw_paths(figure, paths)
    for name, overlay in overlays.items():
        entry = OVERLAYS[name]
        with figure.role(moves=entry.in_motion != "still"):
            overlay.paint(figure)
        if entry.in_motion == "repainted":
            figure.in_motion(subject, painter_of(entry.make))
    with figure.role(moves=True):
        draw_insets(figure, subject, views, partial(_paint_all, asked))
    if show is None and "inflection" not in overlays:
        # It would crowd a print, but a viewer can switch it off.
        figure.in_motion(subject, painter_of(OVERLAYS["inflection"].make))
    return compose(figure)


def _paint_all(overlays: Iterable[Overlay], figure: Figure) -> None:
    for overlay in overlays:
        overlay.paint(figure)


def _usual(link: str | None) -> list[str]:
    return ["paths", "curvature", "inflection"] if link else ["paths", "curvature"]


def _named(show: str | Iterable[str]) -> list[str]:
    typed = show.split(",") if isinstance(show, str) else show
    names = [name.strip().lower() for name in typed if name.strip()]
    known = ["paths", *OVERLAYS, "free-bodies", "none"]
    for name in names:
        if name not in known:
            raise InputError(f"`show`: {unknown('overlay', name, known)}")
    return list(dict.fromkeys(names))


def _in_units(subjects: Sequence[Subject], units: str) -> list[Subject]:
    """Converting the mechanism, and not the drawing, converts the notes too."""
    first = subjects[0]
    factor = METRES[first.mechanism.units] / METRES[units]
    common = replace(
        first,
        mechanism=converted(first.mechanism, units),
        width=first.width and first.width * factor,
        hole=first.hole and first.hole * factor,
    )
    if first.bands:
        bands = {name: band.scaled(factor) for name, band in first.bands.items()}
        common = replace(common, bands=bands)
    input_factor = factor if first.mechanism.driver.between else 1
    if first.within:
        low, high = first.within
        common = replace(common, within=(low * input_factor, high * input_factor))
    return [replace(common, at=each.at * input_factor) for each in subjects]


def _stretch(
    mechanism: Mechanism, within: tuple[float, float], whole_circuit: bool
) -> tuple[float, float]:
    """The two inputs in order, in the turn in which the branch counts them."""
    if whole_circuit:
        raise InputError("give either `circuit` or `within`")
    branch = branch_of(mechanism).whole
    ends = np.array(values.pair(within, "`within`"))
    if np.isnan(branch.admit(ends)).any():
        reachable(mechanism, ends, "`within`")
    low, high = sorted(branch.admit(ends).tolist())
    if branch.period:
        high = min(high, low + branch.period)
    return low, high


def _paths(subject: Subject, whole_circuit: bool) -> dict[str, Path]:
    paths = traced_paths(
        subject.mechanism, whole_circuit=whole_circuit, within=subject.within
    )
    for point, path in paths.items():
        if whole_circuit and not path.closed:
            note(
                f"The path of {point} does not close: the circuit ends, or runs to "
                "infinity."
            )
    return paths


def frame_of(
    subjects: Sequence[Subject], paths: Mapping[str, Path], overlays: Iterable[Overlay]
) -> Frame:
    """The linkage and its paths set the frame. An overlay can only wish for more."""
    poses = [extent_of(each.mechanism, each.pose) for each in subjects]
    curves = [path.vertices for path in paths.values()]
    frame = Frame.around(np.concatenate([*poses, *curves]))
    return frame.granting(wish for overlay in overlays for wish in overlay.wishes)


def _draw_ghost(figure: Figure, ghost: Subject) -> None:
    draw_ghost(figure, ghost.mechanism, ghost.pose)
    traced = ghost.pose[ghost.linkage.traced[0]]
    figure.label(ghost.linkage.said(ghost.at), traced, pen="faint", size="note")
    figure.key("ghost", "other positions")
