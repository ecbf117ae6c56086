"""The drawing of a mechanism."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike

from geomlink.drawing import force_figures, motion_overlays, pole_overlays
from geomlink.drawing.figure import Figure, Overlay
from geomlink.drawing.frame import Frame
from geomlink.drawing.items import Polyline
from geomlink.drawing.linkage import draw_ghost, draw_linkage, extent_of
from geomlink.drawing.page import Page
from geomlink.drawing.scene import Scene
from geomlink.drawing.subject import Subject
from geomlink.errors import InputError, listing, note, unknown
from geomlink.files import limits
from geomlink.kinematics.inputs import reachable
from geomlink.kinematics.sampling import path_of
from geomlink.model.mechanism import Mechanism

OVERLAYS: dict[str, Callable[[Subject], Overlay]] = {
    "curvature": motion_overlays.osculating_circles,
    "evolute": motion_overlays.evolutes,
    "velocities": motion_overlays.velocities,
    "accelerations": motion_overlays.accelerations,
    "forces": force_figures.force_arrows,
    "poles": pole_overlays.poles,
    "centrodes": pole_overlays.centrodes,
    "inflection": pole_overlays.inflection,
    "regions": pole_overlays.regions,
    "stationary": pole_overlays.stationary,
}


def draw(
    mechanism: Mechanism,
    *,
    at: ArrayLike | None = None,
    show: str | Iterable[str] | None = None,
    link: str | None = None,
    circuit: bool = False,
    page: Page | None = None,
) -> Scene:
    """Draw a mechanism at an input (by default the sketch's). Further inputs are drawn as ghosts.

    ``show`` names what is drawn with it, by default ``paths`` and ``curvature``. The poles are those of ``link``,
    which adds ``inflection`` to the default. With ``circuit``,
    the path of a rocking driver goes on through its dead centres.
    """
    wanted = _wanted(("paths", "curvature", *["inflection"] * bool(link)) if show is None else show)
    inputs = reachable(mechanism, mechanism.sketch_input if at is None else at)
    limits.within(len(inputs), limits.POSITIONS_DRAWN, "positions to draw")
    subject, *ghosts = (Subject(mechanism, float(value), mechanism._focus(link, None)[0]) for value in inputs)
    if "free-bodies" in wanted:
        if len(wanted) > 1 or ghosts:
            note("The free bodies are a figure of their own, at one input. The rest was left out.")
        return force_figures.free_bodies(subject, page).scene()
    paths = {p: path_of(mechanism, p, whole_circuit=circuit) for p in mechanism._traced if "paths" in wanted}
    overlays = [OVERLAYS[name](subject) for name in wanted if name in OVERLAYS]

    core = [extent_of(mechanism, each.pose) for each in (subject, *ghosts)]
    frame = Frame.around(np.concatenate([*core, *(vertices for vertices, _ in paths.values())]))
    figure = Figure(mechanism.name, mechanism.units, frame.granting(w for o in overlays for w in o.wishes), page)
    figure.note(f"Driver: {mechanism._driver_name} at {mechanism._said(subject.at)}. {_travel(subject)}")
    for ghost in ghosts:
        draw_ghost(figure, mechanism, ghost.pose)
        figure.label(mechanism._said(ghost.at), ghost.pose[mechanism._traced[0]], pen="faint", size="note")
        figure.key("ghost", "other positions")
    draw_linkage(figure, mechanism, subject.pose)
    for point, (vertices, closed) in paths.items():
        if len(vertices) > 1:
            figure.add("path", Polyline(vertices, closed=closed))
        if circuit and not closed:
            note(f"The path of {point} does not close: the circuit ends, or runs to infinity.")
    if paths:
        figure.key("path", f"path of {listing(paths)}")
    for overlay in overlays:
        overlay.paint(figure)
    return figure.scene()


def _travel(subject: Subject) -> str:
    circuit, said = subject.circuit, subject.mechanism._said
    if circuit.period:
        return "It turns fully."
    words = f"It travels from {said(circuit.span[0])} to {said(circuit.span[1])}"
    return words + (" as drawn, and further toward infinity." if circuit.low.runaway or circuit.high.runaway else ".")


def _wanted(show: str | Iterable[str]) -> list[str]:
    names = [name.strip().lower() for name in (show.split(",") if isinstance(show, str) else show) if name.strip()]
    known = ["paths", *OVERLAYS, "free-bodies", "none"]
    for name in names:
        if name not in known:
            raise InputError(f"--show: {unknown('overlay', name, known)}")
    return list(dict.fromkeys(names))
