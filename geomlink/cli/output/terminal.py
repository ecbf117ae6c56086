"""Standard output: lines, aligned columns and JSON."""

import json
import math
from collections.abc import Collection, Mapping, Sequence

from geomlink.files.plain import figures, printable, without_nan

COLUMN_GAP = "  "

# A point this near the origin has no larger coordinate to judge its rounding by.
_LEAST_SCALE = 1e-3


def say(*lines: str) -> None:
    for line in lines:
        print(printable(line))


def shown_pair(pair: tuple[float, float] | None) -> str:
    """A point. A coordinate that is only rounding beside the other is 0.

    >>> shown_pair((89.5, 1e-14))
    '(89.5, 0)'
    """
    if pair is None:
        return "at infinity"
    x, y = pair
    scale = max(abs(x), abs(y), _LEAST_SCALE)
    return f"({figures(x, 7, scale=scale)}, {figures(y, 7, scale=scale)})"


def shown_error(error: float | None) -> str:
    """A miss or an error, or a dash where there is none."""
    if error is None or not math.isfinite(error):
        return "-"
    return figures(error, 3)


def print_json(value: Mapping[str, object]) -> None:
    print(json.dumps(without_nan(value), allow_nan=False))


def print_rows(rows: Sequence[Sequence[str]], *, left: Collection[int] = (0,)) -> None:
    """Aligned columns. They are numbers, set right, but for those in ``left``."""
    columns = [
        _aligned(cells, left=index in left)
        for index, cells in enumerate(zip(*rows, strict=True))
    ]
    for row in zip(*columns, strict=True):
        print(COLUMN_GAP.join(row).rstrip())


def _aligned(cells: Sequence[str], *, left: bool) -> list[str]:
    # Not len: a Chinese character fills two cells of the terminal, and an accent none.
    from rich.cells import cell_len

    texts = [printable(cell) for cell in cells]
    width = max(map(cell_len, texts))
    padded = []
    for text in texts:
        padding = " " * (width - cell_len(text))
        padded.append(text + padding if left else padding + text)
    return padded
