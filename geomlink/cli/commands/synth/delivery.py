"""The options that all ``synth`` commands share, and what they do with solutions."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from geomlink.cli.options.common import Json, option, output_option
from geomlink.cli.options.paper import Paper
from geomlink.cli.output.targets import Targets, with_suffix
from geomlink.errors import InputError, note

if TYPE_CHECKING:
    from geomlink.synthesis.solution import Solution, Synthesis

Csv = Annotated[
    Path, Argument(metavar="CSV", help="The targets: a CSV or .xlsx table.")
]
Pivots = Annotated[
    str | None, option("X1,Y1,X2,Y2", "The two fixed pivots, the driver's first.")
]
Files = Annotated[
    list[Path] | None,
    output_option("FILE", "A mechanism file (.toml) or a drawing. Repeatable."),
]
Which = Annotated[int, option("N", "The solution to write.")]


@dataclass(frozen=True)
class Delivery:
    output: Files = None
    solution: Which = 1
    units: Annotated[
        str | None, option("UNIT", "mm, cm, m or in.", default="the file's, or mm")
    ] = None
    as_json: Json = False

    def deliver(
        self,
        targets: Targets,
        paper: Paper,
        search: Callable[[], "Synthesis"],
        *,
        angular: bool = False,
        cognate: int = 0,
        show: Callable[["Synthesis"], None] | None = None,
        table: Callable[["Synthesis"], bytes] | None = None,
    ) -> None:
        """Search, write and print. ``angular`` says that the errors are angles.

        ``show`` prints the solutions in place of the usual table. ``table`` makes
        what is written as CSV.
        """
        from geomlink.cli.commands.synth import solutions
        from geomlink.document.writing import dumps
        from geomlink.drawing.figures.synthesis.draw import draw_synthesis

        # A search may take minutes, so whatever can be refused is refused before it.
        suffixes = ["toml", "csv"] if table else ["toml"]
        paths = targets.expect(self.output, suffixes, drawings=True)
        page = paper.page()
        result = search()
        is_path = result.solutions[0].chamfer is not None
        if is_path and self.solution > len(result.solutions) and not self.as_json:
            # So that a long search is not lost with the refusal.
            solutions.print_list(result, 0, angular=angular)
        chosen = self._to_write(result, cognate)

        files = with_suffix(paths, ".toml")
        tables = with_suffix(paths, ".csv")
        drawings = [path for path in paths if path not in files + tables]
        if table:
            targets.add(tables, lambda _: table(result))
        targets.add(files, lambda _: dumps(chosen.mechanism).encode())
        targets.add_drawing(
            drawings, lambda: draw_synthesis(result, solution=chosen, page=page)
        )
        targets.write()
        if self.as_json:
            solutions.print_as_json(result, angular=angular)
        elif show:
            show(result)
        elif chosen.rating:
            solutions.print_rating(chosen)
        else:
            solutions.print_list(result, self.solution, angular=angular)

    def chosen(self, result: "Synthesis") -> "Solution":
        count = len(result.solutions)
        if not 1 <= self.solution <= count:
            raise InputError(
                f"--solution {self.solution}: there are {count}, counted from 1"
            )
        return result.solutions[self.solution - 1]

    def _to_write(self, result: "Synthesis", cognate: int) -> "Solution":
        """The chosen solution or its cognate, with a note for each of its defects."""
        from geomlink.drawing.figures.synthesis.solution import DEFECTS

        chosen = self.chosen(result)
        name = f"Solution {self.solution}"
        if cognate:
            count = len(chosen.cognates)
            if not 1 <= cognate <= count:
                raise InputError(
                    f"--cognate {cognate}: this solution has {count}, counted from 1"
                )
            chosen = chosen.cognates[cognate - 1]
            name = f"Cognate {cognate}"
        for defect in chosen.defects:
            note(f"{name} has the {defect} defect: {DEFECTS[defect]}.")
        return chosen
