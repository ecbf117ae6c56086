"""Printing the solutions of a synthesis. ``angular`` says that errors are angles."""

import math

from geomlink.analysis.summary import lengths_of
from geomlink.cli.output.terminal import print_json, print_rows, shown_error
from geomlink.drawing.figures.synthesis.crane import crane_rows
from geomlink.files.plain import coordinates
from geomlink.model.mechanism import linkage_of
from geomlink.synthesis.solution import Solution, Synthesis

_LAST_HEADINGS = ("transmission", "type", "defects", "fixed pivots")
_ANGLES = ("swing", "pressure_angle", "pressure_angle_at", "blend")
"""The figures of a rating that are angles."""


def print_rating(crane: Solution) -> None:
    print_rows(crane_rows(crane))


def print_list(result: Synthesis, chosen: int, *, angular: bool) -> None:
    """A row for each solution, and for each cognate of the chosen one."""
    unit = "°" if angular else _units(result)
    is_path = result.solutions[0].chamfer is not None
    errors = [f"error, {unit}", "largest", *["chamfer", "joints"] * is_path]
    rows = [["", *errors, *_LAST_HEADINGS]]
    for number, solution in enumerate(result.solutions, 1):
        rows.append([str(number), *_cells(solution, angular)])
        if number == chosen:
            for count, cognate in enumerate(solution.cognates, 1):
                rows.append([f"  --cognate {count}", *_cells(cognate, angular)])
    print_rows(rows, left=(0, *range(len(rows[0]))[-3:]))


def print_as_json(result: Synthesis, *, angular: bool) -> None:
    solutions = [_as_json(solution, angular) for solution in result.solutions]
    report: dict[str, object] = {"units": _units(result)}
    if result.solutions[0].mechanism.followers:
        # There is only one cam, so its figures also stand at the top.
        report |= {"least_base": None, **_rating(result.solutions[0])}
    print_json(report | {"solutions": solutions})


def _rating(solution: Solution) -> dict[str, float]:
    return {
        key: math.degrees(value) if key in _ANGLES else value
        for key, value in solution.rating.items()
    }


def _units(result: Synthesis) -> str:
    return result.solutions[0].mechanism.units


def _errors(solution: Solution, angular: bool) -> tuple[float, float]:
    """The RMS error and the largest, as lengths or in degrees."""
    if angular:
        return math.degrees(solution.error), math.degrees(solution.largest_error)
    return solution.error, solution.largest_error


def _transmission(solution: Solution) -> float | None:
    angle = solution.transmission
    return None if angle is None else math.degrees(angle)


def _cells(solution: Solution, angular: bool) -> list[str]:
    error, largest = _errors(solution, angular)
    angle = _transmission(solution)
    faults = list(solution.defects)
    if solution.poor:
        faults.append("poor fit")
    size = solution.mechanism.size
    pivots = [coordinates(complex(*pivot), size) for pivot in solution.pivots]
    of_a_path = shown_error(solution.chamfer), str(solution.joints)
    return [
        shown_error(error),
        shown_error(largest),
        *(of_a_path if solution.chamfer is not None else ()),
        "-" if angle is None else f"{angle:.1f}°",
        solution.grashof or "-",
        ", ".join(faults).upper() or "none",
        " ".join(pivots),
    ]


def _as_json(solution: Solution, angular: bool) -> dict[str, object]:
    linkage = linkage_of(solution.mechanism)
    error, largest = _errors(solution, angular)
    report: dict[str, object] = {
        "error": error,
        "largest_error": largest,
        "defects": solution.defects,
        "poor": solution.poor,
        "pivots": solution.pivots,
        "grashof": solution.grashof,
        "transmission": _transmission(solution),
        "inputs": linkage.shown(solution.inputs).tolist(),
        "points": {name: (at.real, at.imag) for name, at in linkage.sketch.items()},
        "lengths": lengths_of(solution.mechanism),
        **_rating(solution),
    }
    if solution.chamfer is not None:
        report |= {"chamfer": solution.chamfer, "joints": solution.joints}
    if solution.cognates:
        report["cognates"] = [_as_json(each, angular) for each in solution.cognates]
    return report
