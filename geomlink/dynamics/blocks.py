"""Many small, sparse linear systems of one pattern, solved block by block as the paper solves its subsystems."""

from collections.abc import Collection, Sequence
from graphlib import TopologicalSorter

import numpy as np

from geomlink.geometry.vectors import Value

Row = dict[int, Value]
"""An equation's coefficients, by unknown."""
Block = tuple[list[int], list[int]]
"""Equations, and the unknowns that they settle."""


def blocks_of(pattern: Sequence[Collection[int]]) -> list[Block]:
    """The block triangular form of a square system, in solving order."""
    from scipy.sparse import csgraph, csr_array

    count = len(pattern)
    entries = np.array([(row, column) for row, columns in enumerate(pattern) for column in columns], np.int32).T
    matrix = csr_array((np.ones(entries.shape[1]), (entries[0], entries[1])), shape=(count, count))
    rows = csgraph.maximum_bipartite_matching(matrix, perm_type="row")
    labels = csgraph.connected_components(matrix[rows], connection="strong")[1]
    blocks: dict[int, Block] = {}
    for column, (row, label) in enumerate(zip(rows.tolist(), labels.tolist(), strict=True)):
        blocks.setdefault(label, ([], []))[0].append(row)
        blocks[label][1].append(column)
    needs = {n: {int(labels[c]) for row in own for c in pattern[row]} - {n} for n, (own, _) in blocks.items()}
    return [blocks[label] for label in TopologicalSorter(needs).static_order()]


def dense(rows: Sequence[Row], columns: Sequence[int], count: int) -> Value:
    matrix = np.zeros((count, len(rows), len(columns)))
    for r, row in enumerate(rows):
        for c, column in enumerate(columns):
            matrix[:, r, c] = row.get(column, 0.0)
    return np.nan_to_num(matrix, copy=False)


def solved(rows: list[Row], sides: list[Value], blocks: list[Block], count: int) -> list[Value]:
    known: dict[int, Value] = {}
    for equations, columns in blocks:
        rest = [sides[e] - sum(value * known[c] for c, value in rows[e].items() if c in known) for e in equations]
        if len(columns) == 1:
            known[columns[0]] = rest[0] / rows[equations[0]][columns[0]]
        elif len(columns) == 2:
            a, b, c, d = (rows[e].get(column, 0.0) for e in equations for column in columns)
            inverse = 1 / (a * d - b * c)
            known[columns[0]], known[columns[1]] = (
                (d * rest[0] - b * rest[1]) * inverse,
                (a * rest[1] - c * rest[0]) * inverse,
            )
        else:
            matrix = dense([rows[e] for e in equations], columns, count)
            regular = np.linalg.slogdet(matrix)[0] != 0
            matrix[~regular] = np.eye(len(columns))
            right = np.stack([np.where(regular, each, np.nan) for each in rest], axis=1)
            known |= zip(columns, np.linalg.solve(matrix, right[..., None])[..., 0].T, strict=True)
    return [known[column] for column in range(len(known))]
