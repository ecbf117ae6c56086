"""Finding the least change of some numbers that makes a point follow the hand."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from geomlink.errors import InputError
from geomlink.files.toml import Keys
from geomlink.geometry.tolerance import CLOSURE, PATH
from geomlink.geometry.vectors import Floats
from geomlink.model.parameters.expressions import names_in, parse
from geomlink.model.parameters.formulas import resolved, resolved_parameters

_ROUNDS = 5
_SHARES = (1.0, 0.5, 0.2)
"""Of a step, tried in turn."""


class Goal(NamedTuple):
    """An expression, and the value that it should take."""

    text: str
    wanted: float


def pursued(
    miss: Callable[[Floats], Floats], start: Floats, scale: float, *, enough: float
) -> Floats:
    """Gauss–Newton with the shortest step, since there may be numbers to spare.

    Each try costs a mechanism, so it ends as soon as the eye could not tell. A miss
    that is NaN is never taken.
    """
    best, left = start, miss(start)
    nudges = PATH * scale * np.eye(len(start))
    for _ in range(_ROUNDS):
        if not np.linalg.norm(left) > enough:
            break
        slopes = np.array([miss(best + each) - left for each in nudges]).T
        slopes = np.nan_to_num(slopes) / (PATH * scale)
        step, *_ = np.linalg.lstsq(slopes, -left, rcond=1e3 * CLOSURE)
        for share in _SHARES:
            found = miss(best + share * step)
            if np.linalg.norm(found) < np.linalg.norm(left) - enough / 2:
                best, left = best + share * step, found
                break
        else:
            break
    return best


def parameters_for(given: Keys, goals: Sequence[Goal], digits: int) -> dict[str, float]:
    """New values of those parameters that bring expressions nearest to their goals."""
    names = _nearest_numbers(given, (goal.text for goal in goals))
    if not names:
        return {}

    def miss(numbers: Floats) -> Floats:
        try:
            tried = given | dict(zip(names, numbers.tolist(), strict=True))
            known = resolved_parameters(tried)
            return np.array([resolved(text, "", known) - to for text, to in goals])
        except InputError:
            return np.full(len(goals), np.nan)

    start = np.array([given[name] for name in names], float)
    scale = float(np.abs(start).max()) or 1.0
    found = pursued(miss, start, scale, enough=0.1 * 10.0**-digits)
    # A parameter may be a ratio or an angle, so it keeps four figures at the least.
    tidy = [round(each, max(digits, _decimals(each))) for each in found.tolist()]
    changes = zip(names, tidy, abs(found - start), strict=True)
    return {name: new for name, new, by in changes if by > CLOSURE * scale}


def _decimals(number: float) -> int:
    return 3 - int(np.floor(np.log10(abs(number) or 1.0)))


def _nearest_numbers(given: Keys, texts: Iterable[str]) -> list[str]:
    """The plain parameters that expressions name, or else those behind the ones named.

    One further back would move other points too.
    """
    named = list(dict.fromkeys(n for text in texts for n in names_in(parse(text))))
    plain = [name for name in named if not isinstance(given[name], str)]
    if plain or not named:
        return plain
    return _nearest_numbers(given, (given[name] for name in named))
