"""From key press to new picture in JupyterLab and Chromium, as a multiple of the floor.

The floor is an empty message to the kernel and back, timed in the same page.
"""

import statistics
import tempfile
from pathlib import Path

import nbformat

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
    draw(plt.subplots(3, figsize=(8, 5), layout="constrained")[1], level)
    plt.show()
"""
DRAGGED = """
def follow(axes, time):
    draw(axes)
    lines = [ax.axvline(time) for ax in axes]
    return lambda time: [line.set_xdata([time, time]) or line for line in lines]

wl.Explorer(follow, time=wl.explore.cursor(24), panels=3, size=(8, 5))
"""
FLOOR = """
import anywidget

class Floor(anywidget.AnyWidget):
    _esm = '''export default {render({model, el}) {
      el.innerHTML = "<div class=floor><i tabindex=0>floor</i></div>";
      el.querySelector("i").onkeydown = event => (event.stopPropagation(), model.send({}));
      window.ping = () => model.send({});
      model.on("msg:custom", () => el.firstChild.dispatchEvent(new Event("wavelab-shown")));
    }}'''

floor = Floor()
floor.on_msg(lambda *_: floor.send({}))
floor
"""
# Nothing is fetched ahead, and the browser keeps no picture, so every stop is new to it.
UNSEEN = """
from wavelab.explore.engine._screen import Screen
Screen._is_slow = property(lambda self: True, lambda self, _: None)
Screen.note = lambda self, moved: setattr(self, "_era", self._era + 1)
"""
# The answers a second, while the pointer moves to and fro, or while each prompts the next request.
RATE = """(box, from) => new Promise(resolve => {
  let count = 0, step = 0, going = true;
  box.addEventListener("wavelab-shown", () => (count++, going && !from && ping()), true);
  const move = () => {
    const place = {clientX: from[0] + Math.abs(step++ % 100 - 50), clientY: from[1]};
    const facts = {...place, pointerId: 1, buttons: 1, bubbles: true};
    box.querySelector("canvas").dispatchEvent(new PointerEvent("pointermove", facts));
    if (going) requestAnimationFrame(move);
  };
  from ? move() : ping();
  setTimeout(() => (going = false, resolve(count / 4)), 4000);
})"""
ACROSS, UPWARDS = ("ArrowRight", "ArrowLeft"), ("ArrowUp", "ArrowDown")
# Each kind of control, with the pairs of keys that may move it one way and back.
CONTROLS = {
    ".wavelab-grip": [UPWARDS, UPWARDS[::-1], ACROSS, ACROSS[::-1], ("Space", "Space")],
    ".noUi-handle": [ACROSS, ACROSS[::-1]],
    "select": [UPWARDS[::-1], UPWARDS],
    "input[type=checkbox]": [("Space", "Space")],
    "i[tabindex]": [ACROSS],
}


def _milliseconds(notebook: lab.Notebook, box, presses: int, rest: int = 200) -> float:
    """The median time to a new picture, as the first handle, or else control, goes to and fro."""
    box.scroll_into_view_if_needed()
    notebook.page.wait_for_timeout(500)  # for the cells that have just come into view
    for control in (kind for kind in CONTROLS if box.locator(kind).count()):
        for keys in CONTROLS[control]:
            times = []
            while len(times) <= presses and None not in times:
                notebook.page.wait_for_timeout(rest)
                times.append(notebook.press(box, keys[len(times) % 2], control, patience=1500))
            if None not in times:
                return statistics.median(times[1:])
    return float("inf")


def _reference(server: lab.Server, browser) -> None:
    notebook = server.open(browser, "fetched.ipynb", [DRAW, OURS, DRAGGED, FLOOR])
    notebook.run_all()
    boxes, empty = notebook.page.locator(lab.EXPLORER), notebook.page.locator(".floor")
    floor, fetched = (_milliseconds(notebook, box, 15, 400) for box in (empty, boxes.first))
    _against("a fetched stop", fetched, floor, 0.5)
    most = empty.evaluate(RATE)
    boxes.last.scroll_into_view_if_needed()
    start = lab.spot(boxes.last, 0, 24, 0)
    notebook.page.mouse.move(*start)
    notebook.page.mouse.down()
    rate = boxes.last.evaluate(RATE, start)
    notebook.page.mouse.up()
    text = f"{rate:.0f} a second, {rate / most:.0%} of the floor's {most:.0f}; target 80%"
    row("dragging, with an update function", text, rate >= 0.8 * most)
    notebook.close()

    notebook = server.open(browser, "unseen.ipynb", [DRAW, UNSEEN, OURS, FLOOR, PEER])
    notebook.run_all()
    boxes = map(notebook.page.locator, (lab.EXPLORER, ".floor", ".widget-interact"))
    ours, floor, peer = (_milliseconds(notebook, box, 15) for box in boxes)
    _against("a stop not seen before", ours, floor, 1.8)
    row("the same with interact and pyplot", f"{peer:.0f} ms, {peer / ours:.1f} times as long")
    notebook.close()


def _against(label: str, ours: float, floor: float, target: float) -> None:
    text = f"{ours:.0f} ms, {ours / floor:.2f} times the floor ({floor:.0f} ms); target {target}"
    row(label, text, ours <= target * floor)


def _lessons(server: lab.Server, browser) -> None:
    times, floors = [], []
    for lesson in sorted(server.folder.glob("[0-9]*.ipynb")):
        cells = nbformat.read(lesson, 4)
        cells.cells += map(nbformat.v4.new_code_cell, (UNSEEN, FLOOR))
        nbformat.write(cells, lesson)
        notebook = server.open(browser, lesson.name)
        notebook.run_all()
        floors.append(_milliseconds(notebook, notebook.page.locator(".floor"), 5))
        boxes = [box for box in notebook.page.locator(lab.EXPLORER).all() if box.is_visible()]
        own = [_milliseconds(notebook, box, 5) for box in boxes]
        notebook.close()
        row(lesson.stem, ", ".join(f"{time:.0f}" for time in own) + f" ms; floor {floors[-1]:.0f}")
        times += own
    label = f"median of {len(times)} explorers, stops not seen before"
    _against(label, statistics.median(times), statistics.median(floors), 2)
    row("slowest", f"{max(times):.0f} ms")


def run() -> None:
    if lab.find_chromium() is None:
        row("not measured", "Chromium is not on PATH")
        return
    with (
        tempfile.TemporaryDirectory() as folder,
        lab.serve(Path(folder)) as server,
        lab.chromium() as browser,
    ):
        _reference(server, browser)
        _lessons(server, browser)
