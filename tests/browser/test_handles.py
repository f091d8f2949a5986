"""Each kind of handle in JupyterLab, by mouse, touch and keyboard."""

import json
import time

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser import likeness
from tests.browser.lab import EXPLORER, drag, spot
from wavelab.explore.engine._stage import paint

# Each explorer draws its value, and the kernel writes the value down whenever it changes.
SETUP = """
import json, os
import numpy as np
import wavelab as wl
from wavelab.explore import brush, clicks, cursor, heights, points, span

def made(name, handle, **limits):
    def draw(ax, v):
        ax.set(**{"xlim": (0, 10), "ylim": (0, 10), **limits})
        if name == "brush":
            ax.imshow(v, vmin=0, vmax=1, aspect="auto", extent=(0, 10, 0, 10))
        else:
            ax.plot(np.ravel(v), np.ravel(v)[::-1], "ks-", ms=12)

    def note(change):
        with open("next.json", "w") as file:
            json.dump(np.asarray(change["new"]).tolist(), file)
        os.replace("next.json", f"{name}.json")

    explorer = wl.Explorer(draw, v=handle, labels={"v": f"the {name}"}, size=(6, 2.6))
    explorer.note = lambda: handle.observe(note, "value") or explorer
    return explorer
"""
MADE = {
    "heights": 'made("heights", heights([1, 5, 4, 6], 0, 10, 1, at=[2, 4, 6, 8]))',
    "points": 'made("points", points([(2, 2), (7, 7)], step=1, count=(1, 3)))',
    "cursor": 'made("cursor", cursor(10, step=1), xscale="log", xlim=(1, 100))',
    "pointer": 'made("pointer", cursor((5, 5), step=1, hover=True), ylim=(10, 0))',
    "span": 'made("span", span((2, 4), step=1))',
    "box": 'made("box", span((2, 5, 2, 6), step=1))',
    "brush": 'made("brush", brush(np.zeros((5, 5)), extent=(0, 10, 0, 10)))',
    "clicks": 'made("clicks", clicks((), lambda v, x, y: (*v, round(x))))',
}


@pytest.fixture(scope="module")
def notebook(browser, server):
    cells = [SETUP, *(f"{source}.note()" for source in MADE.values())]
    opened = server.open(browser, "handles.ipynb", cells, has_touch=True)
    opened.run_all()
    yield opened
    opened.close()


@pytest.fixture
def take(notebook, server):
    """The box of an explorer, its handle, and a check of its value in the kernel and picture."""

    def find(name):
        handle = notebook.page.get_by_role("slider", name=f"the {name}")
        box = notebook.reveal(notebook.page.locator(EXPLORER).filter(has=handle))
        names, file = {}, server.folder / f"{name}.json"
        exec(SETUP, names)
        twin = eval(MADE[name], names)

        def holds(value):
            value, deadline = np.asarray(value).tolist(), time.monotonic() + 30
            twin.set(v=value)
            while True:
                found = file.exists() and json.loads(file.read_text())
                shown = likeness.pixels(box.locator("canvas").evaluate("c => c.toDataURL()"))
                gap = likeness.unlikeness(shown, paint(twin.figure))
                if found == value and gap < likeness.MOST_UNLIKE:
                    return
                assert time.monotonic() < deadline, (found, value, gap)
                time.sleep(0.1)

        return box, handle, holds

    return find


def press(handle, *keys):
    for key in keys:
        handle.press(key)


def test_heights(take):
    box, handle, holds = take("heights")
    drag(box, 0, (4, 5), (4.4, 9))
    holds([1, 9, 4, 6])
    box.page.keyboard.press("ArrowDown")  # the drag has given it the focus
    holds([1, 8, 4, 6])
    drag(box, 0, (2, 8), (8, 2), steps=1)
    holds([8, 6, 4, 2])
    press(handle, "ArrowLeft", "ArrowUp", "ArrowUp", "ArrowRight", "PageDown")
    holds([8, 6, 6, 0])
    expect(handle).to_have_attribute("aria-valuetext", "4 of 4: 0")
    box.get_by_role("button", name="Reset").click()
    holds([1, 5, 4, 6])
    drag(box, 0, (4, 5), (4, 2), (8, 2))  # a pull that goes on as a stroke
    holds([1, 2, 2, 2])


def test_a_finger_drags_and_does_not_scroll(take):
    box, _, holds = take("heights")
    box.get_by_role("button", name="Reset").click()
    session, path = box.page.context.new_cdp_session(box.page), [(6, y) for y in (4, 5, 7, 9)]
    touches = [[dict(zip("xy", spot(box, 0, *point), strict=True))] for point in path]
    for kind, touch in zip(["Start", "Move", "Move", "Move", "End"], [*touches, []], strict=True):
        session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touch})
    holds([1, 5, 9, 6])


def test_points(take):
    box, handle, holds = take("points")
    drag(box, 0, (7, 7), (9, 3))
    drag(box, 0, (5, 8))
    drag(box, 0, (1, 8))  # one too many
    holds([(2, 2), (9, 3), (5, 8)])
    box.page.wait_for_timeout(700)
    box.page.mouse.dblclick(*spot(box, 0, 2, 2))
    holds([(9, 3), (5, 8)])
    press(handle, "ArrowLeft", " ", "ArrowUp", "+")
    holds([(8, 3), (5, 9), (6, 6)])
    press(handle, "Delete", "Delete", "Delete")
    holds([(8, 3)])


def test_a_cursor_on_a_logarithmic_axis(take):
    box, handle, holds = take("cursor")
    drag(box, 0, (10, 5), (3, 5))
    holds(3)
    drag(box, 0, (6, 2))
    holds(6)
    press(handle, "ArrowRight", "ArrowRight")
    holds(8)


def test_a_cursor_that_hovers_on_an_axis_that_runs_down(take):
    box, handle, holds = take("pointer")
    box.page.mouse.move(*spot(box, 0, 8, 2))
    holds((8, 2))
    press(handle, "ArrowUp", "ArrowLeft")
    holds((7, 1))


def test_a_span_is_resized_moved_and_dragged_out(take):
    box, handle, holds = take("span")
    drag(box, 0, (4, 5), (5, 5))
    holds((2, 5))
    drag(box, 0, (3.5, 5), (9.9, 5))
    holds((7, 10))
    drag(box, 0, (5, 5), (1, 5))
    holds((1, 5))
    press(handle, "ArrowRight", "Shift+ArrowRight")
    holds((2, 7))


def test_a_box(take):
    box, handle, holds = take("box")
    drag(box, 0, (5, 6), (8, 9))
    holds((2, 8, 2, 9))
    press(handle, "ArrowDown", "Shift+ArrowLeft")
    holds((2, 7, 1, 8))


def test_a_brush_on_an_image(take):
    box, handle, holds = take("brush")
    mask = np.zeros((5, 5), bool)
    drag(box, 0, (1, 9), (7, 9), steps=1)
    mask[0, :4] = True
    holds(mask)
    drag(box, 0, (3, 9))
    mask[0, 1] = False
    holds(mask)
    press(handle, "PageDown", " ")
    mask[2, 1] = True
    holds(mask)


def test_every_click_counts(take):
    box, handle, holds = take("clicks")
    for x in (2, 8, 3):
        box.page.mouse.click(*spot(box, 0, x, 5))
    holds((2, 8, 3))
    press(handle, "ArrowRight", "ArrowRight", "ArrowRight", "Enter")
    holds((2, 8, 3, 4))
