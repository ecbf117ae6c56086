"""Short sequences of the sheet's operations that several methods use."""

from geomlink.constructions.marks import Round, Spot, Straight
from geomlink.constructions.sheet import Sheet


def quarter_turn(sheet: Sheet, point: Spot, about: Spot, ray: Straight, label: str, *, sense: int = -1) -> Spot:
    """Turn a point of the ray a quarter about another: clockwise, or anticlockwise for sense 1."""
    side = sense if sheet._ahead(ray, about, point) >= 0 else -sense
    return sheet.carry_length((about, point), about, sheet.perpendicular(ray, about), label=label, side=side)


def foot(sheet: Sheet, line: Straight, point: Spot, label: str = "") -> Spot:
    return sheet.meet(line, sheet.perpendicular(line, point), label=label)


def on_diameter(sheet: Sheet, first: Spot, second: Spot, pen: str = "construction") -> Round:
    middle = sheet.meet(sheet.line(first, second), sheet._inked(sheet.bisector(first, second), "hidden"))
    return sheet._inked(sheet.circle(sheet._inked(middle, "hidden"), through=first), pen)


def far_end(sheet: Sheet, line: Straight, label: str = "") -> Spot:
    return sheet._spot(label, f"the point at infinity of {line.caption}", (line,), "meet", line.direction, True)
