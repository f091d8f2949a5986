"""Runs the very lines that the workbench shows, so that the two cannot part."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import ipywidgets as widgets
import numpy as np

import wavelab as wl
from wavelab.data._signal import Signal

_LONG = 2**18  # values, from which a computation is worth a progress bar


@contextmanager
def progress(bar: widgets.IntProgress, steps: int, x: Signal) -> Iterator[Callable[[str], None]]:
    """Show the bar during long work, and give a function that announces each step."""

    def begin(words: str) -> None:
        if x.values.size > _LONG:
            with bar.hold_sync():
                bar.max, bar.value, bar.description = steps + 1, bar.value + 1, words
            bar.layout.visibility = "visible"

    try:
        yield begin
    finally:
        bar.layout.visibility, bar.value = "hidden", 0


class Script:
    """Statements about `x`. Those that begin as the last ones did are not run again."""

    def __init__(self, x: Signal, bar: widgets.IntProgress) -> None:
        self.x, self._bar = x, bar
        self._done: list[tuple[str, dict[str, Any]]] = []

    def run(self, lines: list[str]) -> dict[str, Any]:
        """The names that the lines leave."""
        same = [line == old for line, (old, _) in zip(lines, self._done, strict=False)]
        count = [*same, False].index(False)
        if count < len(lines):
            del self._done[count:]
        names = self._done[count - 1][1] if count else {"np": np, "wl": wl, "x": self.x}
        with progress(self._bar, len(lines) - count, self.x) as begin:
            for line in lines[count:]:
                begin("computing")
                # Only the menus' own words and numbers stand in a line, and nothing from a file.
                exec(line, names := dict(names))
                self._done.append((line, names))
        return names
