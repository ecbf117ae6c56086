"""Limits on the size of what geomlink accepts, each far above real use."""

from geomlink.errors import InputError

TEXT_BYTES = 4_000_000
UNPACKED_BYTES = 50_000_000
DXF_BYTES = 50_000_000
MESSAGE_BYTES = 4_000_000
DXF_ENTITIES = 200_000
TABLE_ROWS = 5_000
NESTING = 32
EXPRESSION = 2_000
OPERATIONS = 300
MEASURE_DEPTH = 100
PARAMETERS = 2_000
MOVES = 1_000
GEAR_RATIO = 10_000
CURVE_POINTS = 20_000
LINKS = 500
LINKS_ON_A_PIN = 64
PARTS = 100
SKETCH_ENDS = 5_000
POINTS = 2_000
COORDINATE = 1e12
ORDER = 30
GRID = 2_000_000
STEPS = 200_000
TABLE_CELLS = 20_000_000
DESIGNS = 250_000
DESIGN_CELLS = 2_000_000
SAMPLES = 10_000_000
VARIED = 40
POSITIONS_DRAWN = 100
SOLVED_VALUES = 400_000_000


def within(count: float, limit: float, what: str) -> None:
    if count > limit:
        raise InputError(f"{what}: {count:,.0f} is over the limit of {limit:,.0f}")
