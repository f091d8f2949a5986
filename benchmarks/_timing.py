"""How every benchmark measures and prints."""

import os
import time
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from unittest import mock

from threadpoolctl import threadpool_limits

Work = Callable[[], object]


def best_times(*works: Work, seconds: float = 1.0) -> list[float]:
    """The best time of each work. They take turns, so that a busy moment hurts all alike."""
    best = [float("inf")] * len(works)
    rounds, deadline = 0, time.perf_counter() + seconds
    while rounds < 3 or time.perf_counter() < deadline:
        for i, work in enumerate(works):
            start = time.perf_counter()
            work()
            best[i] = min(best[i], time.perf_counter() - start)
        rounds += 1
    return best


@contextmanager
def one_thread() -> Iterator[None]:
    """As on a hub: for our own threads, and for those of BLAS and OpenMP."""
    with mock.patch.dict(os.environ, OMP_NUM_THREADS="1"), threadpool_limits(1):
        yield


def peak_bytes(work: Work) -> int:
    """The most memory that the work holds at once, its result included."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def row(label: str, text: str, met: bool | None = None) -> None:
    """Print one finding, and whether it meets its target if it has one."""
    verdict = {None: "", True: "  met", False: "  MISSED"}[None if met is None else bool(met)]
    print(f"  {label:<52} {text}{verdict}", flush=True)


def compare(label: str, ours: Work, peer: Work, name: str, target: float | None = None) -> float:
    """Print and return how many times as fast as the peer called `name` we are."""
    mine, theirs = best_times(ours, peer)
    ratio = theirs / mine
    text = f"{mine * 1e3:.3g} ms, {ratio:.3g} times as fast as {name} ({theirs * 1e3:.3g} ms)"
    if target is None:
        row(label, text)
    else:
        row(label, f"{text}; target {target:.3g}", ratio >= target)
    return ratio
