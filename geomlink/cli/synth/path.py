import math
from typing import TYPE_CHECKING, Annotated

from typer import Option

from geomlink.cli.options import Paper, numbers, split
from geomlink.cli.output import Targets
from geomlink.cli.synth.delivery import Csv, Delivery, Pivots

if TYPE_CHECKING:
    from geomlink.synthesis.solution import Synthesis


def command(
    table: Csv,
    delivery: Delivery,
    paper: Paper,
    is_open: Annotated[bool, Option("--open", help="The points are not meant to close up.")] = False,
    like: Annotated[str | None, Option(metavar="MECH", help="Fit this mechanism's structure.")] = None,
    hold: Annotated[list[str] | None, Option(metavar="O,A-B", help="With --like: keep these points, lengths.")] = None,
    rocker: Annotated[bool, Option("--rocker", help="The crank need not turn fully.")] = False,
    transmission: Annotated[
        float | None, Option(metavar="DEG", help="The least transmission angle.", show_default="20")
    ] = None,
    ratio: Annotated[
        float | None, Option(metavar="N", help="The longest length, in cranks.", show_default="10")
    ] = None,
    box: Annotated[str | None, Option(metavar="X1,Y1,X2,Y2", help="Keep the fixed pivots in this box.")] = None,
    pivots: Pivots = None,
    cognate: Annotated[int, Option(metavar="N", help="Write cognate 1 or 2 of the solution.", show_default=False)] = 0,
    seed: Annotated[int, Option(metavar="N", help="Another seed gives another search.")] = 0,
    effort: Annotated[float, Option(metavar="N", help="Search this many times as long.")] = 1.0,
    seconds: Annotated[float | None, Option(metavar="S", help="Stop the search after this time.")] = None,
) -> None:
    """Pass a traced point through points: the columns x,y or x,y,input."""
    from rich.console import Console
    from rich.progress import Progress

    from geomlink.loading import load
    from geomlink.synthesis.path.search import synth_path

    def search() -> "Synthesis":
        console = Console(stderr=True)
        with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task("Searching", total=1)
            return synth_path(
                table,
                closed=not is_open,
                like=load(like) if like else None,
                hold=split(hold),
                full_turn=not rocker,
                transmission=None if transmission is None else math.radians(transmission),
                ratio=ratio,
                box=numbers(box, "--box", 4) if box else None,
                pivots=numbers(pivots, "--pivots", 4) if pivots else None,
                seed=seed,
                effort=effort,
                seconds=seconds,
                progress=lambda share: bar.update(task, completed=share),
                units=delivery.units,
            )

    delivery.deliver(Targets(table, like, *paper.files), paper, search, cognate=cognate)
