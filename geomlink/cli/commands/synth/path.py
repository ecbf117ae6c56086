"""``geomlink synth path``."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from geomlink.cli.commands.synth.delivery import Delivery, Pivots
from geomlink.cli.options.common import option, switch
from geomlink.cli.options.paper import Paper
from geomlink.cli.options.text import numbers, split
from geomlink.cli.output.progress import progress_bar
from geomlink.cli.output.targets import Targets
from geomlink.errors import InputError

if TYPE_CHECKING:
    from geomlink.synthesis.solution import Synthesis

Points = Annotated[
    Path,
    Argument(metavar="CURVE", help="A CSV or .xlsx table, or a curve in SVG or DXF."),
]


def command(
    points: Points,
    delivery: Delivery,
    paper: Paper,
    is_open: Annotated[
        bool, switch("--open", "The points are not meant to close up.")
    ] = False,
    joints: Annotated[
        int | None, option("N", "Grow the linkage too, up to so many points in all.")
    ] = None,
    stackable: Annotated[
        bool, switch("--stackable", "Keep only linkages that parts can stack.")
    ] = False,
    like: Annotated[
        str | None, option("MECH", "Fit this mechanism's structure.")
    ] = None,
    hold: Annotated[
        list[str] | None, option("O,A-B", "With --like: keep these points, lengths.")
    ] = None,
    rocker: Annotated[
        bool, switch("--rocker", "The crank need not turn fully.")
    ] = False,
    transmission: Annotated[
        float | None, option("DEG", "The least transmission angle.", default="20")
    ] = None,
    ratio: Annotated[
        float | None, option("N", "The longest length, in cranks.", default="10")
    ] = None,
    box: Annotated[
        str | None, option("X1,Y1,X2,Y2", "Keep the fixed pivots in this box.")
    ] = None,
    pivots: Pivots = None,
    cognate: Annotated[
        int, option("N", "Write cognate 1 or 2 of the solution.", default=False)
    ] = 0,
    seed: Annotated[int, option("N", "Another seed gives another search.")] = 0,
    effort: Annotated[float, option("N", "Search this many times as long.")] = 1.0,
    seconds: Annotated[
        float | None,
        option("S", "Stop the search after this time.", default="60 with --joints"),
    ] = None,
) -> None:
    """Pass a traced point along a drawn curve, or through x,y or x,y,input."""
    from geomlink.loading import load
    from geomlink.synthesis.path.search import synth_path

    if cognate and joints:
        raise InputError("--cognate: only a four-bar has them, so leave out --joints")
    least_angle = None if transmission is None else math.radians(transmission)

    def search() -> "Synthesis":
        with progress_bar("Searching") as progress:
            return synth_path(
                points,
                closed=not is_open,
                joints=joints,
                stackable=stackable,
                like=load(like) if like else None,
                hold=split(hold),
                full_turn=not rocker,
                transmission=least_angle,
                ratio=ratio,
                box=numbers(box, "--box", 4) if box else None,
                pivots=numbers(pivots, "--pivots", 4) if pivots else None,
                seed=seed,
                effort=effort,
                seconds=seconds,
                progress=progress,
                units=delivery.units,
            )

    targets = Targets(points, like, *paper.files)
    delivery.deliver(targets, paper, search, cognate=cognate)
