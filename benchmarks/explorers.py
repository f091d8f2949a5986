"""From key press to new picture in JupyterLab and Chromium, beside ``interact`` and pyplot."""

import statistics
import tempfile
from pathlib import Path

from benchmarks._timing import row
from tests.browser import lab

DRAW = """
import matplotlib.pyplot as plt
import numpy as np
from ipywidgets import interact

import wavelab as wl

ecg = wl.data.ecg()[8280:9304]
sweeps = wl.haar_sweeps(ecg)

def draw(axes, level=3):
    wl.plot.signal(ecg, ax=axes[0])
    wl.plot.steps(sweeps.averages(level), ax=axes[1])
    wl.plot.steps(sweeps.details(level), ax=axes[2])
    for ax, title in zip(axes, ["ECG", f"Averages, level {level}", f"Details, level {level}"]):
        ax.set(title=title, ylim=(-2, 2))
"""
OURS = "wl.Explorer(draw, level=(1, 10), panels=3, size=(8, 5))"
PEER = """
@interact(level=(1, 10))
def _(level=3):
    draw(plt.subplots(3, figsize=(8, 5), layout="{layout}")[1], level)
    plt.show()
"""
# Each kind of control, with the keys that move it one way and back.
CONTROLS = {
    ".noUi-handle[aria-orientation=horizontal]": ("ArrowRight", "ArrowLeft"),
    ".noUi-handle[aria-orientation=vertical]": ("ArrowUp", "ArrowDown"),
    "select": ("ArrowDown", "ArrowUp"),
    "button:enabled": ("Enter", "Enter"),
}


def _milliseconds(notebook: lab.Notebook, box, presses: int) -> float:
    """The median time to a new picture, as the first control goes to and fro."""
    box.scroll_into_view_if_needed()
    notebook.page.wait_for_timeout(500)  # for the cells that have just come into view
    control = next(kind for kind in CONTROLS if box.locator(kind).count())
    at_end = box.locator(control).first.evaluate(
        "c => c.options ? c.selectedIndex > 0 : c.ariaValueNow === c.ariaValueMax"
    )
    times = []
    for press in range(presses):
        notebook.page.wait_for_timeout(150)
        times.append(notebook.press(box, CONTROLS[control][(press + at_end) % 2], control))
    return statistics.median(float("inf") if time is None else time for time in times)


def run() -> None:
    if lab.find_chromium() is None:
        row("not measured", "Chromium is not on PATH")
        return
    with (
        tempfile.TemporaryDirectory() as folder,
        lab.serve(folder) as server,
        lab.chromium() as browser,
    ):
        cells = [DRAW, OURS, PEER.format(layout="constrained"), PEER.format(layout="none")]
        notebook = server.open(browser, "race.ipynb", cells)
        notebook.run_all()
        ours = _milliseconds(notebook, notebook.page.locator(lab.EXPLORER), 15)
        peer, bare = (
            _milliseconds(notebook, box, 15)
            for box in notebook.page.locator(".widget-interact").all()
        )
        notebook.close()
        text = f"{ours:.0f} ms, {peer / ours:.1f} times as fast as interact ({peer:.0f} ms)"
        row("three panels of the ECG", f"{text}; target 3", peer / ours >= 3)
        row(
            "the same, interact without a layout engine", f"{bare / ours:.1f} times ({bare:.0f} ms)"
        )

        every = []
        for lesson in sorted(Path(folder).glob("[0-9]*.ipynb")):
            notebook = server.open(browser, lesson.name)
            notebook.run_all()
            boxes = [box for box in notebook.page.locator(lab.EXPLORER).all() if box.is_visible()]
            times = [_milliseconds(notebook, box, 5) for box in boxes]
            notebook.close()
            row(lesson.stem, ", ".join(f"{time:.0f}" for time in times) + " ms")
            every += times
    middle, worst = statistics.median(every), max(every)
    row(f"median of {len(every)} explorers", f"{middle:.0f} ms; target 100", middle <= 100)
    row("slowest", f"{worst:.0f} ms; target 300", worst <= 300)
