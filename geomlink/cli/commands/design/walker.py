"""``geomlink walker``."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from geomlink.cli.options.common import Json, option, output_option, switch
from geomlink.cli.options.paper import Paper
from geomlink.cli.options.source import Source
from geomlink.cli.output.targets import Targets
from geomlink.cli.output.terminal import print_json, print_rows, say
from geomlink.files.plain import figures

if TYPE_CHECKING:
    from geomlink.model.mechanism import Mechanism
    from geomlink.synthesis.walker.legs import Leg


def command(
    source: Source,
    paper: Paper,
    output: Annotated[
        list[Path] | None,
        output_option("FILE", "A mechanism file (.toml) or a drawing. Repeatable."),
    ] = None,
    legs: Annotated[int, option("N", "How many legs there are in all.")] = 6,
    no_mirror: Annotated[
        bool, switch("--no-mirror", "No pairs: every leg faces the same way.")
    ] = False,
    boxer: Annotated[
        bool, switch("--boxer", "Pairs are opposed, each leg on its own pin.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Put copies of a leg on one crankshaft, in mirrored pairs at even phases."""
    from geomlink.document.writing import dumps
    from geomlink.drawing.figures.mechanism import draw
    from geomlink.synthesis.walker.design import with_legs

    targets = Targets(source.mech, *paper.files)
    files, drawings = targets.expect_or_drawings(output, "toml")
    page = paper.page()
    walker, copies = with_legs(source.load(), legs, mirror=not no_mirror, boxer=boxer)
    targets.add(files, lambda _: dumps(walker).encode())
    targets.add_drawing(drawings, lambda: draw(walker, show=["paths"], page=page))
    targets.write()

    if as_json:
        listed = [_as_json(walker, leg) for leg in copies]
        print_json({"name": walker.name, "units": walker.units, "legs": listed})
        return
    say(f"{walker.name}: {len(walker.links)} links, {len(walker.points)} points.", "")
    heading = ["leg", "side", "its input, °", "on the crank", "traced"]
    print_rows([heading, *(_as_row(walker, leg) for leg in copies)], left=(1, 3, 4))


def _own_input(walker: "Mechanism", leg: "Leg") -> str:
    return f"{figures(_phase(walker, leg))} {'+' if leg.sense > 0 else '-'} input"


def _phase(walker: "Mechanism", leg: "Leg") -> float:
    """The original's input, in degrees, for the leg's pose at the walker's input 0."""
    phase = math.degrees(leg.at - leg.sense * walker.sketch_input)
    return round(phase, 9) % round(math.degrees(leg.pattern.cycle))


def _as_row(walker: "Mechanism", leg: "Leg") -> list[str]:
    own = [name for name in leg.points.values() if name != leg.pattern.axis]
    pins = [name for name in own if name in walker.links[leg.pattern.crank]]
    traced = [name for name in own if name in walker.trace]
    words = leg.side.name.lower(), _own_input(walker, leg)
    return [str(leg.number), *words, ", ".join(pins), ", ".join(traced)]


def _as_json(walker: "Mechanism", leg: "Leg") -> dict[str, object]:
    return {
        "leg": leg.number,
        "side": leg.side.name.lower(),
        "phase": _phase(walker, leg),
        "sense": leg.sense,
        "points": leg.points,
        "links": {link: leg.link(link) for link in leg.pattern.mechanism.links},
    }
