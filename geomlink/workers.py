"""Running tasks so that the outcome does not depend on the workers' number."""

import contextlib
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, Self, TypeVar

from geomlink.errors import InputError, note

if TYPE_CHECKING:
    from loky import ProcessPoolExecutor

Task = TypeVar("Task")
Result = TypeVar("Result")

_AHEAD = 512
"""So many tasks wait at a time: enough for a cluster, and little for the memory."""
_PATIENCE = 1.5
"""Seconds of work after which a pool is worth the second that it takes to start."""


class Workers:
    """An executor, or else a pool on all cores, which starts with its first task.

    On leaving the ``with`` block, what is not done is given up.
    """

    def __init__(self, executor: Executor | None, *, fewest: int = 1) -> None:
        """A pool has no more workers than its first tasks, or than ``fewest``."""
        self._fewest = fewest
        if not (executor is None or hasattr(executor, "submit")):
            raise InputError("`executor`: expected an Executor of concurrent.futures")
        self._executor = executor
        self._pool: ProcessPoolExecutor | None = None
        self._waiting: Iterable[Future[Any]] = ()
        self._spent = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(kill_workers=True)
            return
        for future in self._waiting:
            future.cancel()

    def results(
        self, work: Callable[[Task], Result], tasks: Iterable[Task]
    ) -> Iterator[Result]:
        """In the order of the tasks, whichever ends first."""
        left = iter(tasks)
        waiting: deque[Future[Result]] = deque()
        self._waiting = waiting
        while True:
            if more := list(islice(left, _AHEAD - len(waiting))):
                with self._started(len(more)) as executor:
                    waiting.extend(executor.submit(work, each) for each in more)
            if not waiting:
                return
            yield waiting[0].result()
            waiting.popleft()

    def here_first(
        self, work: Callable[[Task], Result], tasks: Iterable[Task], *, may_spread: bool
    ) -> Iterator[Result]:
        """The same, but without an executor in this process, until a pool pays."""
        left = iter(tasks)
        ahead = list(islice(left, 2))
        while ahead and not self._executor:
            if may_spread and self._spent > _PATIENCE and len(ahead) > 1:
                break
            began = time.monotonic()
            result = work(ahead.pop(0))
            self._spent += time.monotonic() - began
            yield result
            ahead += islice(left, 1)
        yield from self.results(work, chain(ahead, left))

    @contextlib.contextmanager
    def _started(self, tasks: int) -> Iterator[Executor]:
        if running := self._executor or self._pool:
            yield running
            return
        # Unlike the standard pool, loky's needs no guard for __main__ in the user's
        # script, and can stop a worker in the middle of a task.
        import loky

        self._pool = loky.ProcessPoolExecutor(max(min(cores(), tasks), self._fewest))
        with _ignoring_interrupts():
            yield self._pool


def cores() -> int:
    """Those that this process may use."""
    import loky

    return int(loky.cpu_count())


def in_order(
    work: Callable[[int], Result | None],
    count: int,
    executor: Executor | None,
    enough: Callable[[Result | None], bool],
) -> list[Result]:
    """The results of the first numbered tasks, without those that are None.

    ``enough`` is shown each in turn, and may stop the rest. So may Ctrl-C.
    """
    results: list[Result] = []
    try:
        with Workers(executor) as workers:
            for result in workers.results(work, range(count)):
                if result is not None:
                    results.append(result)
                if enough(result):
                    break
    except KeyboardInterrupt:
        if not results:
            raise
        note("The search was interrupted. These are the best solutions so far.")
    return results


@contextlib.contextmanager
def _ignoring_interrupts() -> Iterator[None]:
    """Workers that start meanwhile inherit this, and leave Ctrl-C to their owner."""
    # Only the main thread may set a signal's handler.
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before or signal.default_int_handler)
