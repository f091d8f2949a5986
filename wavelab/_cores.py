"""Large work, shared among the cores. NumPy lets go of the interpreter's lock while it computes.

The pieces of a job never depend on the number of threads, so neither do the bits of its result.
"""

import contextlib
import contextvars
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from typing import Any, TypeVar

from wavelab._inputs import IN_BROWSER

LARGE = 2**19  # values in a job, below which waking a thread costs more than it saves
LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_MOST = 8  # threads: more would only wait for memory

Piece = TypeVar("Piece")


def threads() -> int:
    """The cores that this process may use, or the lowest of the usual limits on threads."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count = 1 if IN_BROWSER else min(cores or 1, _MOST)
    for name in LIMITS:
        if (limit := os.environ.get(name, "").partition(",")[0].strip()).isdecimal():
            count = min(count, int(limit) or count)
    return count


def share(work: Callable[[Piece], object], pieces: Iterable[Piece], size: int) -> None:
    """Do the work on every piece of a job of `size` values, in any order."""
    with helped(work, pieces, size) as ours:
        _work_through(work, ours)


@contextlib.contextmanager
def helped(
    work: Callable[[Piece], object], pieces: Iterable[Piece], size: int
) -> Iterator[Iterator[Piece]]:
    """The pieces for this thread to work on, while others take theirs from the far end."""
    waiting, helpers = deque(pieces), []
    if size >= LARGE:
        # Where no thread can be started, this one does it all.
        with contextlib.suppress(RuntimeError):
            for _ in range(min(threads(), len(waiting)) - 1):
                context = contextvars.copy_context()  # it has NumPy's settings for overflow
                job = partial(context.run, _work_through, work, _taken(waiting.pop))
                helpers.append(_pool(os.getpid()).submit(job))
    try:
        yield _taken(waiting.popleft)
    finally:
        waiting.clear()
        for helper in helpers:
            if not helper.cancel():  # one that has not begun may be queued behind our own caller
                helper.result()


def _taken(take: Callable[[], Piece]) -> Iterator[Piece]:
    with contextlib.suppress(IndexError):
        while True:
            yield take()


def _work_through(work: Callable[[Piece], object], pieces: Iterable[Piece]) -> None:
    for piece in pieces:
        work(piece)


@cache
def _pool(_process: int) -> Any:
    """One for each process, since a fork leaves the threads behind."""
    from concurrent.futures import ThreadPoolExecutor

    return ThreadPoolExecutor(_MOST - 1, "wavelab")
