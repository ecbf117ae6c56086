"""The sliders of the input and of each driver, in the units that a file has."""

import math

from geomlink.drawing.subject import Subject
from geomlink.editor.document.draft import Draft
from geomlink.editor.messages import Json
from geomlink.editor.stance import Stance, travel_of
from geomlink.model.parameters.formulas import DEGREE

_SECONDS = 5.0
"""For one turn or one stroke. A machine's own speed is seldom one to watch."""


def transport_of(draft: Draft, stance: Stance, subject: Subject) -> Json:
    own = Stance(stance.shift).subject(draft) if stance.by_driver else subject
    linkage, branch = own.linkage, own.branch
    low, high, at = *branch.span, own.at
    if branch.period:
        low, high, at = 0.0, branch.period, at % branch.period
    pace = (math.tau if branch.period else high - low) / _SECONDS
    if linkage.timetable:
        # Real time, unless that is a blur or a standstill.
        pace = min(max(1.0, (high - low) / (12 * _SECONDS)), (high - low) / 2)
    return {
        "name": "Time" if linkage.timetable else linkage.driver_name,
        "unit": linkage.input_unit,
        "value": linkage.shown(at),
        "low": linkage.shown(low),
        "high": linkage.shown(high),
        "pace": linkage.shown(math.copysign(pace, linkage.driver.rate)),
        "loops": bool(branch.period or linkage.timetable),
        "isSketch": stance.is_sketch,
        "drivers": _drivers(draft, stance, own) if linkage.timetable else [],
    }


def _drivers(draft: Draft, stance: Stance, subject: Subject) -> list[Json]:
    linkage = subject.linkage
    found: list[Json] = []
    for name, at in stance.inputs(draft).items():
        driver = linkage.drivers[name]
        low, high = travel_of(driver, linkage.starts[name])
        unit = DEGREE if driver.rotary else 1.0
        numbers = {"value": at / unit, "low": low / unit, "high": high / unit}
        word = "°" if driver.rotary else linkage.units
        found.append({"name": name, "unit": word, **numbers})
    return found
