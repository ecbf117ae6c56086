"""Timing for a noisy machine: the rivals take turns, and the median ratio counts."""

import statistics
import time
from collections.abc import Callable
from typing import NamedTuple

Work = Callable[[], object]


class Ratio(NamedTuple):
    times: float
    first: float
    second: float
    """The median seconds of each side."""


def seconds(work: Work, at_least: float = 0.03) -> float:
    calls = 0
    start = time.perf_counter()
    while not calls or time.perf_counter() - start < at_least:
        work()
        calls += 1
    return (time.perf_counter() - start) / calls


def ratio(first: Work, second: Work, rounds: int = 9, at_least: float = 0.03) -> Ratio:
    """How many times as long the first takes as the second. Both are warmed."""
    first()
    second()
    pairs = [
        (seconds(first, at_least), seconds(second, at_least)) for _ in range(rounds)
    ]
    return Ratio(
        statistics.median(a / b for a, b in pairs),
        statistics.median(a for a, _ in pairs),
        statistics.median(b for _, b in pairs),
    )


def report(name: str, result: Ratio) -> None:
    sides = f"{result.first * 1e3:.4g} ms / {result.second * 1e3:.4g} ms"
    print(f"{name:<66} {result.times:7.2f}x  ({sides})", flush=True)
