"""Path synthesis that grows the linkage."""

import math
from concurrent.futures import Executor, Future
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.spatial import KDTree

import geomlink
from geomlink.synthesis.path.goal import Bounds, read_goal
from geomlink.synthesis.path.growing import growth, refining
from geomlink.synthesis.path.growing.finishing import mechanism_of
from geomlink.synthesis.path.growing.penalties import Spans
from geomlink.synthesis.path.growing.seeding import seeds
from geomlink.synthesis.path.growing.target import Target

pytestmark = pytest.mark.filterwarnings("ignore:The fit is poor")

t = np.linspace(0, math.tau, 120, endpoint=False)
HEART = np.column_stack(
    [16 * np.sin(t) ** 3, 13 * np.cos(t) - 5 * np.cos(2 * t) - 2 * np.cos(3 * t)]
)
s = np.linspace(0, 1, 30, endpoint=False)
SEVEN = np.vstack([np.outer(s, [30, 0]), np.add([30, 0], np.outer(s, [-20, -45]))])


class Here(Executor):
    """Runs each task at once, which saves starting a pool."""

    def submit(self, work, *arguments):
        future = Future()
        future.set_result(work(*arguments))
        return future


def grow(points, **options):
    """With little work and ample time, so that no result depends on the machine."""
    usual = {"seconds": 1000, "effort": 0.01, "executor": Here()}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("geomlink.synthesis.path.growing.search.cores", lambda: 0.1)
        return geomlink.synth_path(points, **usual | options)


def evenly(points):
    ways = np.append(0, np.cumsum(np.hypot(*np.diff(points, axis=0).T)))
    even = np.linspace(0, ways[-1], 20_000)
    return np.column_stack([np.interp(even, ways, each) for each in points.T])


def chamfer(mechanism, points, *, closed):
    motion = geomlink.solve(mechanism, geomlink.spread(mechanism, 5000))
    path = evenly(motion.position(mechanism.trace[0]))
    curve = evenly(np.vstack([points, points[:closed]]))
    return KDTree(path).query(curve)[0].mean() + KDTree(curve).query(path)[0].mean()


@pytest.fixture(scope="module")
def hearts():
    return grow(HEART, joints=11, transmission=math.radians(25), ratio=4)


def test_a_larger_linkage_is_never_worse(hearts):
    best, *_, smallest = hearts.solutions
    assert (best.joints, smallest.joints) in [(10, 5), (11, 5)]
    for larger, smaller in pairwise(hearts.solutions):
        assert larger.joints > smaller.joints
        assert larger.error < smaller.error and larger.chamfer <= smaller.chamfer
    assert best.error < smallest.error / 3 and not best.poor


def test_each_is_a_machine_within_the_bounds(hearts):
    for solution in hearts.solutions:
        mechanism = geomlink.loads(geomlink.dumps(solution.mechanism))
        assert len(mechanism.points) == solution.joints and not solution.defects
        motion = geomlink.solve(mechanism, np.linspace(0, math.tau, 3000))
        _, crank, *links = mechanism.links.values()
        for (first, knee, *_), (second, same, *_) in zip(
            links[::2], links[1::2], strict=True
        ):
            assert knee == same
            arms = [
                (motion.position(p) - motion.position(knee)) @ [1, 1j]
                for p in (first, second)
            ]
            assert abs(np.sin(np.angle(arms[0] / arms[1]))).min() >= math.sin(
                math.radians(25)
            )
        pairs = [
            pair for link in mechanism.links.values() for pair in combinations(link, 2)
        ]
        assert max(mechanism.length(*p) for p in pairs) <= 4 * mechanism.length(
            *crank[:2]
        )
        own = chamfer(mechanism, HEART, closed=True)
        assert solution.chamfer == pytest.approx(own, rel=0.02, abs=0.005)


def test_the_inputs_meet_the_points_in_order_within_a_turn(hearts):
    best = hearts.solutions[0]
    steps = np.diff(best.inputs) * np.sign(best.mechanism.driver.rate)
    assert steps.min() >= 0 and steps.sum() <= math.tau
    met = geomlink.solve(best.mechanism, best.inputs).position("P")
    assert np.hypot(*(met - HEART).T).max() < 2 * best.largest_error


def test_the_sizes_are_drawn_side_by_side(hearts, tmp_path):
    scene = geomlink.draw_synthesis(hearts)
    words = [getattr(item, "text", "") for item in scene.items]
    for solution in hearts.solutions:
        assert any(word.startswith(f"{solution.joints} joints: ") for word in words)
    assert "Error against size, mm" in words
    # The small views are no part of the linkage.
    scene.save(tmp_path / "a.dxf")
    assert (
        geomlink.load(tmp_path / "a.dxf").links == hearts.solutions[0].mechanism.links
    )


def test_an_open_curve_gets_its_range_and_pivots_keep_to_their_box():
    found = grow(SEVEN, joints=8, closed=False, box=[[-30, -70], [60, -20]])
    for solution in found.solutions:
        mechanism = geomlink.loads(geomlink.dumps(solution.mechanism))
        assert mechanism.driver.range
        own = chamfer(mechanism, SEVEN, closed=False)
        assert solution.chamfer == pytest.approx(own, rel=0.02, abs=0.005)
        assert all(-30 <= x <= 60 and -70 <= y <= -20 for x, y in solution.pivots)
    assert found.solutions[0].chamfer < 1


def test_a_seed_gives_its_own_result_again():
    first, again, other = (grow(HEART, joints=5, seed=seed) for seed in (1, 1, 2))
    assert first.solutions[0].mechanism == again.solutions[0].mechanism
    assert first.solutions[0].mechanism != other.solutions[0].mechanism


def test_ctrl_c_keeps_the_sizes_so_far():
    shares = []

    def progress(share):
        shares.append(share)
        if len(shares) == 2:
            raise KeyboardInterrupt

    with pytest.warns(geomlink.GeomlinkWarning, match="interrupted"):
        found = grow(HEART, joints=20, progress=progress)
    assert found.solutions[0].joints <= 7 and 0 < shares[0] < shares[1] < 1


def test_without_time_it_still_gives_its_best():
    with pytest.warns(geomlink.GeomlinkWarning, match="ran out"):
        (only,) = grow(HEART, joints=20, seconds=0).solutions
    assert only.joints == 5 and only.poor


def test_stackable_linkages_can_be_stacked():
    for solution in grow(HEART, joints=7, stackable=True).solutions:
        assert geomlink.cut_parts(solution.mechanism).levels


@pytest.mark.parametrize(
    "points",
    [[[0, 0], [10, 0], [4, 7]], HEART.repeat(3, axis=0), [[0, 0], [5, 0], [9, 0]]],
    ids=["three points", "repeated points", "in line"],
)
def test_odd_curves_get_a_result(points):
    (best,) = grow(points, joints=5).solutions
    assert best.error < 0.15 * np.ptp(points)


def test_two_strokes_are_joined_with_a_note():
    strokes = np.vstack([SEVEN[:30], SEVEN[:30] + np.array([0, 30])])
    with pytest.warns(geomlink.GeomlinkWarning, match="draws one stroke"):
        grow(strokes, joints=5, closed=False)


@pytest.mark.parametrize(
    ("points", "options", "cause"),
    [
        (HEART, {"joints": 4}, "expected 5 to 40"),
        (HEART, {"joints": 9, "pivots": [[0, 0], [1, 0]]}, "does not go with"),
        ([[0, 0], [1, 1], [0, 0]], {"joints": 9}, "too few points"),
        ([[0, 0, 0], [1, 1, 1], [2, 0, 2]], {"joints": 9}, "not its timing"),
    ],
)
def test_refusals_name_their_cause(points, options, cause):
    with pytest.raises(geomlink.InputError, match=cause):
        grow(points, **options)


def test_a_box_out_of_reach_is_named():
    with pytest.raises(geomlink.NoSolutionError, match=r"binds: the box"):
        grow(HEART, joints=5, box=[[1e5, 1e5], [1e5 + 1, 1e5 + 1]])


def test_the_command_reports_joints_and_chamfer(run):
    np.savetxt("heart.csv", HEART, delimiter=",")
    found = run("synth path heart.csv --joints 7 --seconds 4 -o a.toml --json").json
    best = found["solutions"][0]
    assert best["joints"] == len(geomlink.load("a.toml").points)
    assert best["chamfer"] == pytest.approx(
        chamfer(geomlink.load("a.toml"), HEART, closed=True), rel=0.02
    )


def test_a_four_bar_that_passes_the_points_but_wanders_has_a_large_chamfer():
    arc = HEART[10:50:8]
    best = geomlink.synth_path(arc, effort=0.05, executor=Here()).solutions[0]
    assert best.chamfer == pytest.approx(
        chamfer(best.mechanism, arc, closed=True), rel=0.02
    )
    assert best.chamfer > 10 * best.error


def test_a_curve_that_no_four_bar_comes_near_still_gets_its_best():
    ladder = evenly(np.array([[0, 0], [0, 2], [0, 1], [1.3, 1], [1.3, 2], [1.3, 0]]))
    found = geomlink.synth_path(
        ladder[::200], closed=False, effort=0.1, executor=Here()
    )
    best = found.solutions[0]
    assert best.poor and best.grashof and best.transmission >= math.radians(20)


# The search's own arithmetic, against the kernel and against differences.


@pytest.fixture(scope="module")
def family():
    """A problem whose bounds bind, a parent, and all its kinds of children."""
    goal = read_goal(SEVEN, None, closed=False, rotary=True, usual_units="mm")
    target, rng = Target(goal), np.random.default_rng(0)
    limits = target.limits(Bounds(0.2, 10, None), True, 0)
    problem = refining.Problem(target.curve(49), limits, 49, precision=float)
    parent = refining.refined(problem, seeds(problem, 3, 9, 20, rng), 5).best(1)
    children = [growth.hung(problem, parent, 30, rng, own=own) for own in (False, True)]
    return target, problem, parent, [growth.splits(parent), *children]


def test_children_have_more_joints_and_the_same_path(family):
    _, problem, parent, children = family
    for more, batch in enumerate(children, 1):
        assert len(batch) and set(batch.joints) == {parent.joints[0] + more}
        assert (
            abs(problem.motion(batch).path - problem.motion(parent).path).max() < 1e-9
        )


def test_the_kernel_moves_a_chain_as_the_search_does(family):
    target, problem, _, children = family
    for batch in children:
        chain = refining.refined(problem, batch, 8).best(1)
        (angles,) = problem.angles(chain)
        mechanism = mechanism_of(chain, angles[0], target)
        path = geomlink.solve(mechanism, angles).position("P") @ [1, 1j]
        assert abs(path - target.unscaled(problem.motion(chain).path[0])).max() < 1e-7


def test_the_backward_pass_agrees_with_differences(family):
    _, problem, _, children = family
    chains = refining.refined(problem, children[2], 5).best(10)
    tight = replace(problem.limits, transmission=1.0, ratio=1.5, box=(-1 - 1j, 1 + 1j))
    problem = replace(problem, limits=replace(tight, turns_fully=False))
    nudge = 1e-7 * np.random.default_rng(1).normal(size=chains.free.shape) * chains.free
    before, here, after = (
        refining.linearised(problem, each, Spans(chains), np.ones(len(chains)))
        for each in (chains.stepped(-nudge / 2), chains, chains.stepped(nudge / 2))
    )
    moved = (after.motion.path - before.motion.path) * np.sign(here.match.pulls).conj()
    of_bounds = (after.residuals - before.residuals)[:, 49:]
    changes = np.hstack([moved.real * np.sqrt(here.match.weights), of_bounds])
    assert np.count_nonzero(of_bounds) > 100
    assert np.einsum("cru,cu->cr", here.slopes, nudge) == pytest.approx(
        changes, abs=1e-10
    )
