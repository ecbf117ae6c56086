"""What the figures of most syntheses share: the linkage, its paths and its verdict."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.layout.frame import Frame, Wish
from geomlink.drawing.overlays.curvature import osculating_circles
from geomlink.drawing.overlays.inflection import inflection
from geomlink.drawing.overlays.overlay import painter_of
from geomlink.drawing.overlays.paths import draw_paths, traced_paths
from geomlink.drawing.scene.page import Page
from geomlink.drawing.subject import Pose, Subject
from geomlink.drawing.symbols.linkage import (
    detail_of,
    draw_ghost,
    extent_of,
    unnamed_linkage,
)
from geomlink.kinematics.branch import branch_of
from geomlink.numerics.thinning import evenly
from geomlink.synthesis.solution import Solution

DEFECTS = {
    "circuit": "a position lies on another circuit, and is reached only by taking the "
    "linkage apart",
    "branch": "the driver locks in a dead centre before it has met every position",
    "order": "the positions come in the wrong order",
}

_MOST_POSITIONS = 7


def solution_figure(
    solution: Solution,
    page: Page | None,
    *,
    with_ghosts: bool = True,
    with_paths: bool = True,
    with_circles: bool = True,
    targets: ArrayLike = (),
    wishes: Sequence[Wish] = (),
    detail: float = math.inf,
) -> Figure:
    """The linkage in its first position, in a frame that holds the ``targets`` too."""
    mechanism = solution.mechanism
    subject = Subject.of(mechanism, mechanism.sketch_input)
    ghosts = _later_poses(solution) if with_ghosts else []
    # With a branch defect, some of the positions lie beyond a dead centre.
    beyond = "branch" in solution.defects
    paths = traced_paths(mechanism, whole_circuit=beyond) if with_paths else {}

    poses = [extent_of(mechanism, pose) for pose in (subject.pose, *ghosts)]
    curves = [path.vertices for path in paths.values()]
    frame = Frame.around(np.concatenate([*poses, *curves, targets])).granting(wishes)
    figure = Figure(
        mechanism.name,
        mechanism.units,
        frame,
        page,
        detail=min(detail, detail_of(mechanism)),
    )

    figure.note(_verdict(solution))
    for defect in solution.defects:
        figure.note(f"{defect.upper()} DEFECT: {DEFECTS[defect]}.")
    for pose in ghosts:
        draw_ghost(figure, mechanism, pose)
        figure.key("ghost", "the linkage at the later inputs")
    figure.moving(subject, unnamed_linkage)
    if with_circles:
        figure.in_motion(subject, painter_of(osculating_circles))
        figure.in_motion(subject, painter_of(inflection))
    draw_paths(figure, paths)
    return figure


def _later_poses(solution: Solution) -> list[Pose]:
    """Some of the positions after the first, where the driver reaches them."""
    branch = branch_of(solution.mechanism)
    inputs = solution.inputs[evenly(len(solution.inputs), _MOST_POSITIONS)[1:]]
    reached = inputs[np.isfinite(branch.admit(inputs))]
    return [branch.positions(at) for at in reached]


def _verdict(solution: Solution) -> str:
    facts = []
    if solution.grashof:
        facts.append(f"A {solution.grashof} four-bar.")
    if solution.transmission is not None:
        degrees = math.degrees(solution.transmission)
        facts.append(f"The worst transmission angle is {degrees:.1f}°.")
    facts.append("" if solution.defects else "It has no defect.")
    return " ".join(facts)
