import json

from playwright.sync_api import expect

from tests.browser.lab import EXPLORER
from wavelab.course._notebooks import WIDGET_VIEW


def test_lesson_01_redraws_the_ecg_and_saves_only_stills(browser, server):
    notebook = server.open(browser, "01-haar-sweeps.ipynb")
    notebook.run_all()
    box = notebook.reveal(notebook.page.locator(EXPLORER, has_text="sweeps undone"))
    before = box.locator("img").screenshot()
    assert notebook.press(box, "ArrowRight") is not None
    assert box.locator("img").screenshot() != before

    with notebook.page.expect_response(lambda r: r.request.method == "PUT" and ".ipynb" in r.url):
        notebook.menu("File", "Save Notebook")
    saved = (server.folder / "01-haar-sweeps.ipynb").read_text(encoding="utf-8")
    assert "version" in json.loads(saved)["metadata"]["language_info"] and WIDGET_VIEW not in saved
    notebook.close()


SLOW = """
import time
import wavelab as wl

def draw(ax, n=0):
    with open("drawn.txt", "a") as log:
        print(n, file=log)
    time.sleep(0.5)
    ax.plot([0, 1 / (20 - n)])

wl.Explorer(draw, n=(0, 20))
"""
PLAYING = """
wl.Explorer(lambda ax, step, w: ax.set_title(step * w), step=(0, 2), w=["a", "b"], play="step")
"""


def test_stale_values_are_skipped_errors_are_shown_and_controls_play(browser, server):
    notebook = server.open(browser, "explorers.ipynb", [SLOW, PLAYING], height=1600)
    notebook.run_all()
    slow, playing = (notebook.page.locator(EXPLORER).nth(i) for i in range(2))
    slow.locator(".noUi-handle").focus()
    for _ in range(20):
        notebook.page.keyboard.press("ArrowRight")
    expect(slow.get_by_role("alert")).to_contain_text("ZeroDivisionError", timeout=60_000)
    expect(slow.locator("img")).to_be_hidden()
    drawn = (server.folder / "drawn.txt").read_text().split()
    assert drawn[-1] == "20" and len(drawn) < 15

    before = playing.locator("img").get_attribute("src")
    playing.locator("button").first.click()
    expect(playing.locator(".widget-readout")).to_have_text("2", timeout=60_000)
    expect(playing.locator("img")).not_to_have_attribute("src", before, timeout=60_000)
    assert notebook.press(playing, "ArrowDown", "select") is not None
    expect(playing.get_by_label("w", exact=True)).to_have_value("b")
    notebook.close()
