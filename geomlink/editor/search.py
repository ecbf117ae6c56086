"""A synthesis in a process of its own, so that the editor goes on answering."""

import math
import multiprocessing
import signal
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection
from multiprocessing.synchronize import Event
from typing import NamedTuple

import numpy as np

from geomlink.document.writing import dumps
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.layout.frame import Frame
from geomlink.drawing.overlays.paths import draw_paths, traced_paths
from geomlink.drawing.subject import Subject
from geomlink.drawing.symbols.linkage import extent_of, unnamed_linkage
from geomlink.drawing.symbols.points import dot
from geomlink.editor.document.draft import Draft, collected_notes
from geomlink.editor.messages import Json, Message
from geomlink.editor.view.pictures import picture_of, scene_of
from geomlink.errors import GeomlinkError, InputError
from geomlink.files.plain import figures
from geomlink.numerics.thinning import evenly
from geomlink.synthesis.solution import Solution, Synthesis

Progress = Callable[[float], None]
Work = Callable[[Progress], Synthesis]

_THUMBNAIL = 42
"""Its longer side, in a pen's millimetres."""
_SECONDS = 30.0
"""For a search that grows the linkage."""
_GRACE = 5.0
"""Seconds for a search to end its own workers, when the editor closes."""

NO_SEARCH: Json = {"isRunning": False, "share": 0, "cards": [], "notes": []}


class Result(NamedTuple):
    text: str
    """Its mechanism file."""
    card: Json


class Search:
    def __init__(self, request: Message, draft: Draft) -> None:
        work, targets = _work_for(request, draft)
        self.share = 0.0
        self.is_running = True
        self.results: list[Result] = []
        self.notes: list[str] = []
        # A fork would copy the server's threads' locks, in whatever state they are.
        context = multiprocessing.get_context("spawn")
        self._stop = context.Event()
        self._pipe, far_end = context.Pipe(duplex=False)
        arguments = work, targets, far_end, self._stop
        self._process = context.Process(target=_run, args=arguments)
        self._process.start()
        far_end.close()

    def stop(self) -> None:
        """It then gives the best that it has found."""
        self._stop.set()

    def close(self) -> None:
        self.stop()
        self._pipe.close()
        self._process.join(_GRACE)
        self._process.kill()

    def poll(self) -> bool:
        """Whether there is news."""
        has_news = False
        while self.is_running and self._pipe.poll():
            has_news = True
            try:
                news = self._pipe.recv()
            except EOFError:
                news = [], ["The search ended without a result."]
            if isinstance(news, float):
                self.share = news
            else:
                self.results, self.notes = news
                self.is_running = False
        return has_news

    def state(self) -> Json:
        return {
            "isRunning": self.is_running,
            "share": self.share,
            "cards": [result.card for result in self.results],
            "notes": self.notes,
        }


def _work_for(request: Message, draft: Draft) -> tuple[Work, list[complex]]:
    units = draft.outline.units
    if "poses" in request:
        poses = request.rows("poses", 3)
        rows = [[x, y, math.radians(angle)] for x, y, angle in poses]
        return partial(_for_poses, rows, units), [complex(x, y) for x, y, _ in rows]
    rows = request.rows("curve", 2)
    options: dict[str, object] = {"closed": request.flag("closed"), "units": units}
    if "joints" in request:
        options |= {"joints": int(request.number("joints")), "seconds": _SECONDS}
    if request.flag("like"):
        if draft.working is None:
            raise InputError("the linkage must move before it can serve as a pattern")
        options["like"] = draft.working
    return partial(_for_curve, rows, options), [complex(*row) for row in rows]


def _for_poses(rows: list[list[float]], units: str, _: Progress) -> Synthesis:
    from geomlink.synthesis.guidance.poses import synth_poses

    return synth_poses(rows, units=units)


def _for_curve(
    rows: list[list[float]], options: dict[str, object], progress: Progress
) -> Synthesis:
    from geomlink.synthesis.path.search import synth_path

    return synth_path(rows, progress=progress, **options)  # type: ignore[arg-type]


def _run(work: Work, targets: list[complex], pipe: Connection, stop: Event) -> None:
    # Ctrl-C in the terminal reaches this process too, but the editor ends it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def progress(share: float) -> None:
        editor = multiprocessing.parent_process()
        if stop.is_set() or not (editor and editor.is_alive()):
            raise KeyboardInterrupt
        pipe.send(float(share))

    results, refusals = [], []
    with collected_notes() as notes:
        try:
            solutions = work(progress).solutions
            results = [Result(dumps(s.mechanism), _card(s, targets)) for s in solutions]
        except GeomlinkError as error:
            refusals = [str(error)]
        except (KeyboardInterrupt, BrokenPipeError):
            refusals = ["The search was stopped before it had found anything."]
    try:
        pipe.send((results, [*refusals, *notes]))
    except BrokenPipeError:
        return


def _card(solution: Solution, targets: list[complex]) -> Json:
    mechanism = solution.mechanism
    facts = [solution.grashof or f"{solution.joints} joints"]
    error = figures(solution.error, 3, scale=mechanism.size)
    facts.append(f"misses by {error} {mechanism.units}")
    if solution.transmission is not None:
        facts.append(f"transmission {math.degrees(solution.transmission):.0f}°")
    facts.append(f"{figures(mechanism.size, 3)} {mechanism.units} across")
    faults = [f"{defect} defect" for defect in solution.defects]
    faults += ["poor fit"] * solution.poor
    return {"facts": facts, "faults": faults, "picture": _thumbnail(solution, targets)}


def _thumbnail(solution: Solution, targets: list[complex]) -> Json:
    mechanism = solution.mechanism
    subject = Subject.of(mechanism, mechanism.sketch_input)
    paths = traced_paths(mechanism, whole_circuit=False)
    curves = [path.vertices for path in paths.values()]
    places = np.concatenate([extent_of(mechanism, subject.pose), targets, *curves])
    frame = Frame.around(places)
    figure = Figure("", mechanism.units, frame, pen=frame.extent / _THUMBNAIL)
    unnamed_linkage(figure, subject)
    draw_paths(figure, paths)
    for index in evenly(len(targets), 40):
        dot(figure, "target", targets[index], 0.2 if len(targets) > 9 else 0.8)
    return picture_of(scene_of(figure, figure.items, frame.padded(6 * figure.mm)))
