"""What ``sweep`` and ``optimize`` both take."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from geomlink.cli.options.common import Json, option, switch
from geomlink.cli.options.inputs import input_range
from geomlink.cli.options.measures import Measures, measured
from geomlink.cli.options.source import Source
from geomlink.cli.options.text import assigned_texts, expressions
from geomlink.cli.output.tables import Report
from geomlink.cli.output.targets import Targets
from geomlink.errors import listing, note

if TYPE_CHECKING:
    from geomlink.model.mechanism import Mechanism

_RANGE = "Measure between these inputs, which every design must reach."
_Y = "Plot these columns or expressions for each design."


@dataclass(frozen=True)
class Study:
    measure: Measures = None
    within: Annotated[str | None, Option("--range", metavar="FROM:TO", help=_RANGE)] = (
        None
    )
    static: Annotated[bool, switch("--static", "Leave inertia out of forces.")] = False
    plot: Annotated[
        list[Path] | None, option("FILE", "Plot the result: PNG, PDF or SVG.")
    ] = None
    x: Annotated[str | None, option("COLUMN", "Plot against this.")] = None
    y: Annotated[list[str] | None, option("COLUMN,...", _Y)] = None
    as_json: Json = False

    @property
    def curves(self) -> list[str]:
        return expressions(self.y)

    def load(self, source: Source, targets: Targets) -> "Mechanism":
        """Check the files, and load."""
        Report(plot=self.plot, x=self.x, y=self.y).expect(targets)
        mechanism = source.load()
        if mechanism.parameters and (source.assembly or source.driver):
            _say_if_redrawn(
                replace(source, assembly=None, driver=None).load(), mechanism
            )
        return measured(mechanism, self.measure)

    def inputs(self, mechanism: "Mechanism") -> tuple[float, float] | None:
        return input_range(self.within, mechanism) if self.within else None


def _say_if_redrawn(before: "Mechanism", after: "Mechanism") -> None:
    from geomlink.model.parameters.formulas import text_of

    def following(mechanism: "Mechanism") -> list[str]:
        pairs = {n: at for n, at in mechanism.points.items() if isinstance(at, tuple)}
        return [name for name, at in pairs.items() if any(map(text_of, at))]

    if lost := [name for name in following(before) if name not in following(after)]:
        note(
            f"The sketch is redrawn, so no parameter moves {listing(lost, 'or')} in it."
        )


def varied(given: list[str], example: str) -> dict[str, list[str]]:
    """Each name of --vary, with what stands between the colons after it."""
    texts = assigned_texts(given, "--vary", f"a name and its values, as in {example}")
    return {name: text.split(":") for name, text in texts.items()}
