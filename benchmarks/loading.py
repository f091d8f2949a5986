"""Reading tables: speed beside pandas, growth with the number of rows, and memory."""

import io
import time

import numpy as np
import pandas

import wavelab as wl
from benchmarks._timing import Work, peak_bytes, row

ROWS = 1_000_000


def _once(work: Work) -> float:
    # A second or more of work needs no repeats, and processor time ignores a busy machine.
    start = time.process_time()
    work()
    return time.process_time() - start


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
        ours = taken[label] = _once(lambda data=data: wl.data.load(data))
        peer = _once(lambda data=data, told=told: pandas.read_csv(io.BytesIO(data), **told))
        text = f"{ours:.2g} s, {peer / ours:.2g} times as fast as pandas ({peer:.2g} s)"
        row(f"a million rows, {label}", f"{text}; target 5 s", ours <= 5)

    tenth, fifth = (_table(seconds[: ROWS // k], values[: ROWS // k], ",") for k in (10, 5))
    growth = taken["plain numbers"] / _once(lambda: wl.data.load(tenth))
    row("time for ten times the rows", f"{growth:.2g} times; target 15 at most", growth <= 15)
    small, large = (peak_bytes(lambda data=data: wl.data.load(data)) for data in (tenth, fifth))
    text = f"{large / small:.2g} times, at {large / (ROWS // 5):.0f} bytes a row"
    row("memory for twice the rows", f"{text}; target 2.2 at most", large <= 2.2 * small)
