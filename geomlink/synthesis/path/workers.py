"""Running numbered tasks on an executor, so that the outcome does not depend on how many workers it has."""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from typing import TypeVar

from geomlink.errors import note

T = TypeVar("T")


def in_order(
    work: Callable[[int], T | None], count: int, executor: Executor | None, enough: Callable[[T | None], bool]
) -> list[T]:
    """The results of the first tasks, up to Ctrl-C or until ``enough``, which is shown each in turn, says so."""
    import loky

    pool = executor or loky.ProcessPoolExecutor(min(loky.cpu_count(), count))
    results: list[T] = []
    futures = []
    try:
        with _deaf() if executor is None else contextlib.nullcontext():
            futures = [pool.submit(work, task) for task in range(count)]
        for future in futures:
            results += [] if (result := future.result()) is None else [result]
            if enough(result):
                break
    except KeyboardInterrupt:
        if not results:
            raise
        note("The search was interrupted. These are the best solutions so far.")
    finally:
        if executor is None:
            pool.shutdown(kill_workers=True)  # type: ignore[call-arg]
        for future in futures if executor else ():
            future.cancel()
    return results


@contextlib.contextmanager
def _deaf() -> Iterator[None]:
    """Workers that start meanwhile inherit this, and leave Ctrl-C to the process that owns them."""
    own = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGINT, signal.SIG_IGN) if own else None
    try:
        yield
    finally:
        if own:
            signal.signal(signal.SIGINT, before or signal.default_int_handler)
