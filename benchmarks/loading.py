"""Reading tables: speed beside pandas, growth with the number of rows, and memory."""

import io
import time
import timeit

import numpy as np
import pandas

import wavelab as wl
from benchmarks._timing import Work, peak_bytes, row

ROWS = 1_000_000


def _seconds(work: Work) -> float:
    # Processor time ignores a busy machine.
    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=3))


def _table(times: list[str], values: list[str], delimiter: str) -> bytes:
    rows = map(delimiter.join, zip(["time", *times], ["level", *values], strict=True))
    return "\n".join(rows).encode()


def run() -> None:
    values = [f"{value:.6f}" for value in np.random.default_rng(0).normal(size=ROWS)]
    seconds = [f"{i / 1000:.3f}" for i in range(ROWS)]
    stamps = (np.datetime64("2024-03-13T00:00:00") + np.arange(ROWS)).astype(str).tolist()
    dotted = [f"{stamp[8:10]}.03.2024 {stamp[11:]}" for stamp in stamps]
    plain = _table(seconds, values, ",")
    # pandas is told the layout that load has to find, and checks neither gaps nor spacing.
    cases = {
        "plain numbers": (plain, {}),
        "decimal commas": (
            _table(seconds, values, ";").replace(b".", b","),
            {"sep": ";", "decimal": ","},
        ),
        "ISO dates": (_table(stamps, values, ","), {"parse_dates": ["time"]}),
        "day-first dates": (
            _table(dotted, values, ","),
            {"parse_dates": ["time"], "dayfirst": True},
        ),
    }
    taken = {}
    for label, (data, told) in cases.items():
        ours = taken[label] = _seconds(lambda data=data: wl.data.load(data))
        peer = _seconds(lambda data=data, told=told: pandas.read_csv(io.BytesIO(data), **told))
        text = f"{ours:.2g} s, {peer / ours:.2g} times as fast as pandas ({peer:.2g} s)"
        target = 1 if "day-first" in label else 0.25
        row(f"a million rows, {label}", f"{text}; target {target}", peer / ours >= target)

    bare = _seconds(lambda: np.loadtxt(io.BytesIO(plain), delimiter=",", skiprows=1))
    row("the plain rows in numpy.loadtxt alone", f"{bare / taken['plain numbers']:.0%} of our time")

    tenth = _table(seconds[: ROWS // 10], values[: ROWS // 10], ",")
    growth = taken["plain numbers"] / _seconds(lambda: wl.data.load(tenth))
    row("time for ten times the rows", f"{growth:.2g} times; target 15 at most", growth <= 15)
    small, large = (peak_bytes(lambda data=data: wl.data.load(data)) for data in (tenth, plain))
    text = f"{large / small:.2g} times, at {large / ROWS:.0f} bytes a row"
    row("memory for ten times the rows", f"{text}; target 11 at most", large <= 11 * small)
