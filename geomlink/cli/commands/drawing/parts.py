"""``geomlink parts``."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

from typer import Option

from geomlink.cli.options.common import Hole, Json, Outputs, Width, option
from geomlink.cli.options.inputs import input_range
from geomlink.cli.options.paper import Paper
from geomlink.cli.options.source import Source
from geomlink.cli.options.text import numbers
from geomlink.cli.output.targets import Targets, with_suffix
from geomlink.cli.output.terminal import print_json, print_rows, say
from geomlink.errors import InputError, NoSolutionError, listing, note
from geomlink.files.plain import figures

if TYPE_CHECKING:
    from geomlink.model.linkage import Linkage
    from geomlink.parts.kit import Kit
    from geomlink.parts.stacking.clashes import Clash

_MOST_CLASHES = 40
_REMEDIES = {
    "stub shaft": "is built up on stub shafts",
    "frame on both sides": "is a frame on both sides",
    "bent link": "is a bent link",
}


def command(
    source: Source,
    paper: Paper,
    output: Outputs = None,
    width: Width = None,
    hole: Hole = None,
    kerf: Annotated[float, option("LENGTH", "The width of the cut.")] = 0.0,
    stock: Annotated[
        str | None, option("600x400", "Lay the parts out on stock of this size.")
    ] = None,
    thickness: Annotated[
        float | None, option("LENGTH", "The thickness of the stock.")
    ] = None,
    density: Annotated[
        float | None, option("KG/M3", "With --thickness: find the masses.")
    ] = None,
    within: Annotated[
        str | None,
        Option(
            "--range", metavar="FROM:TO", help="Serve these inputs, not the file's."
        ),
    ] = None,
    backlash: Annotated[
        float, option("LENGTH", "The play of each mesh of teeth.")
    ] = 0.0,
    clearance: Annotated[
        float, option("LENGTH", "Widen each hole and slot by this.")
    ] = 0.0,
    no_arcs: Annotated[
        bool, Option("--no-arcs", help="Cut along straight lines only.")
    ] = False,
    flat: Annotated[
        bool, Option("--flat", help="Lay the solids out to be printed.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Outlines to cut, their stacking, and a parts list. -o also takes .csv (the list),
    .toml (with masses), and with --thickness .step, .3mf and .stl (solids).
    """
    from geomlink.document.writing import dumps
    from geomlink.drawing.figures.parts import draw_parts
    from geomlink.drawing.scene.exporters import solid_formats
    from geomlink.model.mechanism import linkage_of
    from geomlink.parts.kit import cut_parts

    targets = Targets(source.mech, *paper.files)
    paths = targets.expect(output, ["csv", "toml", *solid_formats()], drawings=True)
    lists = with_suffix(paths, ".csv")
    files = with_suffix(paths, ".toml")
    drawings = [path for path in paths if path not in lists + files]
    solids = [path for path in paths if path.suffix.lower()[1:] in solid_formats()]
    if thickness is None and (solids or flat):
        asked = solids[0] if solids else "--flat"
        raise InputError(f"{asked}: solids need the parts' thickness; give --thickness")
    if files and density is None:
        raise InputError(
            f"{files[0]}: a mechanism file is written with the parts' masses; "
            "give --thickness and --density"
        )
    page = paper.page()
    size = _stock_size(stock) if stock else None

    mechanism = source.load()
    kit = cut_parts(
        mechanism,
        width=width,
        hole=hole,
        thickness=thickness,
        density=density,
        within=None if within is None else input_range(within, mechanism),
        backlash=backlash,
    )
    # Drawn even for no file, since that tells whether the parts fit the stock.
    scene = draw_parts(
        kit,
        kerf=kerf,
        stock=size,
        page=page,
        clearance=clearance,
        arcs=not no_arcs,
        flat=flat,
    )
    if solids and not scene.solids:
        unwritten = listing(map(str, solids))
        note(f"Without a stacking, {unwritten} can be written only with `flat`.")
        drawings = [path for path in drawings if path not in solids]
    targets.add_drawing(drawings, lambda: scene)
    targets.add(files, lambda _: dumps(kit.mechanism).encode())
    targets.add(lists, lambda _: _as_csv(kit))
    targets.write()

    linkage = linkage_of(kit.mechanism)
    if as_json:
        print_json(_as_json(linkage, kit))
    else:
        _print(kit)
    if kit.levels is None:
        raise NoSolutionError(_no_stacking(linkage, kit, whole=within is None))


def _stock_size(text: str) -> tuple[float, float]:
    plain = text.lower().replace("×", "x")
    width, height = numbers(plain, "--stock", 2, "x")
    return width, height


def _no_stacking(linkage: "Linkage", kit: "Kit", *, whole: bool) -> str:
    causes = []
    for clash in kit.conflict:
        at = linkage.said(clash.input)
        if clash in kit.sweeps:
            causes.append(f"{clash.link} sweeps through the pin {clash.other} at {at}")
        else:
            pair = f"{clash.link} and {clash.other}"
            causes.append(f"{pair} must share a level, but collide at {at}")
    if not whole:
        return f"no stacking works in this range: {listing(causes)}"
    if linkage.driver.range or linkage.timetable:
        over = (
            "through the drivers' motion" if linkage.timetable else "between the stops"
        )
        return f"no stacking works {over}: {listing(causes)}"
    return (
        f"no stacking works through the whole motion: {listing(causes)}. "
        "If it makes only a part of that motion, give --range"
    )


def _as_rows(kit: "Kit") -> list[list[str]]:
    """The parts list, from the lowest level up, then the pins and the remedies."""
    from geomlink.parts.kit import shapes_in

    levels = kit.levels or {}

    def stacked(links: Iterable[str]) -> list[str]:
        return sorted(links, key=lambda link: levels.get(link, 0))

    unit = kit.mechanism.units if kit.thickness else "thicknesses"
    length_heading = f"length, {unit}"
    rows = [["item", "name", "level", "mass, kg", "through", length_heading, "spacers"]]
    bought = shapes_in(kit).bought
    for name in stacked({**kit.parts, **levels}):
        part = kit.parts.get(name)
        item = "part" if part else bought[name].kind
        mass = figures(part.mass.mass, 4) if part and part.mass else ""
        rows.append([item, name, str(levels.get(name, "")), mass, "", "", ""])
    for name, pin in kit.pins.items():
        sizes = ["", ""]
        if pin.length is not None:
            sizes = [figures(pin.length * (kit.thickness or 1)), str(pin.spacers)]
        rows.append(["pin", name, "", "", ", ".join(stacked(pin.links)), *sizes])
    for name, pin in kit.pins.items():
        if pin.fixed:
            rows.append(["fixed", name, "", "", ", ".join(stacked(pin.fixed)), "", ""])
    for remedy in kit.remedies:
        rows.append([remedy.kind, remedy.link, "", "", ", ".join(remedy.parts), "", ""])
    return rows


def _as_csv(kit: "Kit") -> bytes:
    from geomlink.analysis.tables.table import csv_bytes

    return csv_bytes(_as_rows(kit))


def _print(kit: "Kit") -> None:
    def said(size: float) -> str:
        return f"{figures(size)} {kit.mechanism.units}"

    say(
        f"Parts {said(kit.width)} wide; pins {said(kit.hole)} across; "
        f"spacers {said(kit.spacer)} across and one thickness long."
    )
    say("")
    print_rows(_as_rows(kit), left=(0, 1, 4))
    say("")
    for remedy in kit.remedies:
        say(
            f"The pins allow no stacking of whole links, so {remedy.link} "
            f"{_REMEDIES[remedy.kind]}: {listing(remedy.parts)}, held together by "
            f"{listing(remedy.pins)}."
        )
    if fixed := [name for name, pin in kit.pins.items() if pin.fixed]:
        pins = listing(fixed, most=len(fixed))
        say(f"Glue, press or key {pins} into the parts that are listed as fixed.")
    for name, part in kit.parts.items():
        if part.teeth:
            say(f"{name} has {part.teeth} teeth of module {said(part.module)}.")
    say(f"In one plane these collide: {_pairs(kit.collisions, 'with')}.")
    say(f"These sweep a pin: {_pairs(kit.sweeps, 'through')}.")


def _pairs(clashes: "Iterable[Clash]", word: str) -> str:
    pairs = [f"{clash.link} {word} {clash.other}" for clash in clashes]
    return listing(pairs, most=_MOST_CLASHES) or "none"


def _as_json(linkage: "Linkage", kit: "Kit") -> dict[str, object]:
    def shown(clashes: "Iterable[Clash]") -> list[dict[str, object]]:
        return [
            {**asdict(clash), "input": linkage.shown(clash.input)} for clash in clashes
        ]

    levels = kit.levels or {}
    parts = []
    for name, part in kit.parts.items():
        row = {"name": name, "level": levels.get(name), **asdict(part)}
        mass = row.pop("mass")
        parts.append(row | (mass or {}))
    return {
        "units": kit.mechanism.units,
        "width": kit.width,
        "hole": kit.hole,
        "spacer": kit.spacer,
        "thickness": kit.thickness,
        "levels": max(levels.values()) + 1 if levels else None,
        "parts": parts,
        "pins": [{"name": name, **asdict(pin)} for name, pin in kit.pins.items()],
        "remedies": [asdict(remedy) for remedy in kit.remedies],
        "collisions": shown(kit.collisions),
        "sweeps": shown(kit.sweeps),
        "conflict": shown(kit.conflict),
    }
