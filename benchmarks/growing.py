"""``synth path --joints`` on whole curves, each as a new process with its own minute.

    python benchmarks/growing.py                      # the curves of curves.py
    python benchmarks/growing.py heart B.csv --seconds 20

A table of x,y counts as closed if its ends are about as near as its other points. The
chamfer distance is measured here again, from the saved file, in the curve's RMS radii.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from curves import CURVES
from scipy.spatial import KDTree

import geomlink

MCGARVA = Path(__file__).resolve().parents[1] / "tests/data/targets/mcgarva.csv"
LINK = {"B": 0.0234, "O": 0.0049, "S": 0.0226, "Z": 0.0425}
"""The stored results of LInK (Nobari et al.) for four letters of its alphabet."""
DENSE = 20_000


def evenly(points, closed: bool):
    line = np.append(points, points[:1] if closed else [])
    ways = np.append(0, np.cumsum(abs(np.diff(line))))
    even = np.interp(np.linspace(0, ways[-1], DENSE), ways, line)
    return np.column_stack([even.real, even.imag])


def chamfer(mechanism: geomlink.Mechanism, points, closed: bool) -> float:
    motion = geomlink.solve(mechanism, geomlink.spread(mechanism, DENSE))
    path = evenly(motion.position("P") @ [1, 1j], closed)
    curve = evenly(points, closed)
    return KDTree(path).query(curve)[0].mean() + KDTree(curve).query(path)[0].mean()


def search(table: Path, *options: object) -> tuple[list[dict], float]:
    words = [sys.executable, "-m", "geomlink", "synth", "path", str(table), "--json"]
    start = time.perf_counter()
    done = subprocess.run([*words, *map(str, options)], capture_output=True, check=True)
    return json.loads(done.stdout)["solutions"], time.perf_counter() - start


def curve_named(name: str):
    if name in CURVES:
        return CURVES[name]
    points = np.loadtxt(name, delimiter=",", skiprows=1) @ [1, 1j]
    return points, abs(points[-1] - points[0]) < 3 * np.median(abs(np.diff(points)))


def grow(name: str, folder: Path, options: list[object]) -> None:
    points, closed = curve_named(name)
    table, saved = folder / "curve.csv", folder / "best.toml"
    np.savetxt(table, np.column_stack([points.real, points.imag]), delimiter=",")
    options = [*options, "--joints", 20, "--transmission", 10, "-o", saved]
    found, seconds = search(table, *options, *([] if closed else ["--open"]))
    distance = chamfer(geomlink.load(saved), points, closed) / points.std()
    by_size = " ".join(
        f"{s['joints']}:{s['chamfer']:.2g}{'!' * len(s['defects'])}"
        for s in found[::-1]
    )
    stem = Path(name).stem
    against = f"{distance / LINK[stem]:.2f} of LInK's" if stem in LINK else ""
    kind = "closed" if closed else "open"
    print(f"{stem:<10} {kind:<6} {distance:.4f} {seconds:3.0f} s {against}")
    print(f"           {by_size}", flush=True)


def against_a_four_bar(options: list[object]) -> None:
    (four_bar, *_), _ = search(MCGARVA)
    (best, *_), seconds = search(MCGARVA, "--joints", 9, *options)
    share = best["error"] / four_bar["error"]
    error = f"error {best['error']:.3f}, {share:.2f} of the four-bar's"
    print(f"mcgarva with {best['joints']} joints: {error}, {seconds:.0f} s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("curves", nargs="*", default=[*CURVES, "mcgarva"])
    parser.add_argument("--seconds", default=60)
    parser.add_argument("--seed", default=0)
    given = parser.parse_args()
    common = ["--seconds", given.seconds, "--seed", given.seed]
    with tempfile.TemporaryDirectory() as scratch:
        for each in given.curves:
            if each == "mcgarva":
                against_a_four_bar(common)
            else:
                grow(each, Path(scratch), common)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e3
    print(f"The largest process took {peak:.0f} MB.")
