"""Files for the browser to download. The editor itself writes none of them."""

from dataclasses import replace

from geomlink.analysis.inputs import spread
from geomlink.analysis.tables.table import as_csv
from geomlink.checking.construction import construct
from geomlink.drawing.figures.construction import draw_construction
from geomlink.drawing.figures.mechanism import draw
from geomlink.drawing.figures.parts import draw_parts
from geomlink.drawing.scene.exporters import formats, render, solid_formats
from geomlink.drawing.scene.page import Page
from geomlink.drawing.scene.scene import Scene
from geomlink.drawing.subject import Subject
from geomlink.dynamics.results.table import forces_table
from geomlink.editor.messages import Json
from geomlink.editor.view.board import errors
from geomlink.editor.view.look import Look
from geomlink.errors import InputError, NoSolutionError, note, unknown
from geomlink.files.plain import figures
from geomlink.model.mechanism import Mechanism
from geomlink.parts.kit import cut_parts
from geomlink.studies.tables import motion_table

_ROWS = 360
_TITLES = {
    "drawing": "Drawing",
    "animation": "Animation",
    "parts": "Parts",
    "assembly": "Parts, assembled",
    "print": "Parts, to print",
    "motion": "Table of motion",
    "forces": "Table of forces",
    "mechanism": "Mechanism file",
}


def _suffixes() -> dict[str, list[str]]:
    drawn = formats()
    solid = [suffix for suffix in solid_formats() if suffix != "stp"]  # that is STEP
    return {
        "drawing": drawn,
        "animation": ["svg"],
        "parts": [suffix for suffix in drawn if suffix != "html"],
        "assembly": solid,
        "print": solid,
        "motion": ["csv"],
        "forces": ["csv"],
        "mechanism": ["toml"],
    }


def choices() -> list[Json]:
    return [
        {"what": what, "title": _TITLES[what], "suffixes": suffixes}
        for what, suffixes in _suffixes().items()
    ]


def exported(what: str, suffix: str, subject: Subject, look: Look) -> bytes:
    """A drawing shows what the window does, set out for paper."""
    known = _suffixes().get(what, [])
    if suffix not in known:
        raise InputError(unknown("format", suffix, known))
    mechanism = subject.mechanism
    if suffix == "csv":
        table = motion_table if what == "motion" else forces_table
        return as_csv(table(mechanism, spread(mechanism, _ROWS)))
    if what == "parts":
        scene = draw_parts(cut_parts(mechanism))
    elif what in ("assembly", "print"):
        scene = _solids(mechanism, flat=what == "print")
    else:
        scene = _drawing(subject, look, Page(animate=what == "animation"))
    return render(scene, f"{what}.{suffix}")


def _solids(mechanism: Mechanism, *, flat: bool) -> Scene:
    """As thick as the pins, which suit the mechanism whatever its size."""
    kit = cut_parts(mechanism)
    if kit.levels is None and not flat:
        raise NoSolutionError("no stacking works; `geomlink parts` tells why")
    note(
        f"The parts are {figures(kit.hole)} {mechanism.units} thick, and the pins fit "
        "without play. `geomlink parts` takes another thickness, and a clearance."
    )
    return draw_parts(replace(kit, thickness=kit.hole), flat=flat)


def _drawing(subject: Subject, look: Look, page: Page) -> Scene:
    mechanism = subject.mechanism
    link = look.link if look.link in mechanism.links else None
    if look.method and not page.animate:
        made = construct(look.method, mechanism, at=subject.at, link=link)
        step = min(look.step, len(made.steps)) or None
        return draw_construction(made, step=step, page=page)
    show = ["free-bodies"] if "free-bodies" in look.show else look.show or ["none"]
    own = errors(mechanism, look) if "tolerance" in show else None
    return draw(mechanism, at=subject.at, show=show, link=link, errors=own, page=page)
