"""A quick sample of the random linkages, and the seeds of cases that are hard to get right."""

import pytest
from random_linkages import trial

HARD = {
    42: "two dead centres close together",
    129: "sketched at a large group's dead centre",
    972: "a sharp turn beside a change point",
    1399: "a gap that closes and opens within a tenth of a degree",
}


@pytest.mark.parametrize("seed", sorted({*range(42), *HARD}))
def test_the_kernel_agrees_with_the_plain_solver(seed):
    _, positions, faults = trial(seed)
    assert positions and not faults, HARD.get(seed)
