"""What ``import wavelab`` costs, beside ``import numpy``."""

import subprocess
import sys
from functools import partial

from benchmarks._timing import best_times, row


def run() -> None:
    programs = ["import numpy", "import wavelab", "import wavelab; wavelab.wavedec([1, 2], 'haar')"]
    works = [partial(subprocess.run, [sys.executable, "-c", code], check=True) for code in programs]
    numpy, bare, used = best_times(*works, seconds=3)
    for label, time in [("import wavelab", bare), ("with a first transform", used)]:
        text = f"{time * 1e3:.0f} ms, {time / numpy:.2f} times import numpy; target 2"
        row(label, text, time <= 2 * numpy)
