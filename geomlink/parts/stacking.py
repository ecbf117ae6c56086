"""The order of stacking with the fewest levels, as an integer programme."""

from collections.abc import Mapping, Sequence

import numpy as np

from geomlink.errors import NoSolutionError, note
from geomlink.geometry.vectors import Value
from geomlink.model.elements import GROUND
from geomlink.parts.clashes import Clash

_NODES = 20_000


def stacked(
    bodies: Sequence[str],
    pins: Mapping[str, Sequence[str]],
    collisions: Sequence[Clash],
    sweeps: Sequence[Clash],
    *,
    best: bool = True,
) -> dict[str, int] | None:
    """Each body's level, or None. Among the lowest stacks, the frame is at the back and the pins are short.

    Bodies that collide lie on different levels. One that sweeps through a pin lies above all that is on the pin, or
    below it all. Each such choice is a binary variable.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import dok_array

    count, place = len(bodies), {body: n for n, body in enumerate(bodies)}
    choices = [*((c.link, [c.other]) for c in collisions), *((c.link, pins[c.other]) for c in sweeps)]
    top, tops, first = count, count + 1, count + 1 + len(pins)
    rows: list[tuple[dict[int, float], float]] = [({top: 1, n: -1}, 0) for n in range(count)]
    for n, members in enumerate(pins.values()):
        rows += [({tops + n: 1, place[a]: -1, place[b]: 1}, 0) for a in members for b in members if a != b]
    for n, (body, others) in enumerate(choices, first):
        for other in others:
            rows.append(({place[body]: 1, place[other]: -1, n: count}, 1))
            rows.append(({place[body]: -1, place[other]: 1, n: -count}, 1 - count))
    matrix: Value = dok_array((len(rows), first + len(choices)))
    for r, (entries, _) in enumerate(rows):
        for c, value in entries.items():
            matrix[r, c] = value
    costs = np.zeros(matrix.shape[1])
    weight = count * len(pins) + 1
    costs[tops:first], costs[place[GROUND]], costs[top] = 1, weight, weight * count
    solver: Value = milp
    result = solver(
        costs * best,
        constraints=LinearConstraint(matrix.tocsr(), [low for _, low in rows], np.inf),
        integrality=np.ones(len(costs)),
        bounds=Bounds(0, np.where(np.arange(len(costs)) < first, count - 1, 1)),
        options={"node_limit": _NODES, "mip_rel_gap": 0},
    )
    if result.x is None:
        if result.status != 2:
            raise NoSolutionError("the parts are too many to find their order of stacking")
        return None
    if result.status:
        note("The stacking works, but the parts are too many to prove that it has the fewest levels.")
    return {body: round(result.x[n]) for body, n in place.items()}


def conflict(
    bodies: Sequence[str], pins: Mapping[str, Sequence[str]], collisions: Sequence[Clash], sweeps: Sequence[Clash]
) -> list[Clash]:
    """Sweeps that together allow no stacking, and of which none is spare."""
    kept = list(sweeps)
    for sweep in sweeps:
        fewer = [other for other in kept if other is not sweep]
        kept = fewer if stacked(bodies, pins, collisions, fewer, best=False) is None else kept
    return kept
