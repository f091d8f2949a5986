import json
import sys

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser import lab, likeness
from tests.browser.lab import EXPLORER, drag, spot
from wavelab.course._notebooks import WIDGET_VIEW

expect.set_options(timeout=60_000)


def test_lesson_01_is_dragged_directly(browser, server):
    notebook = server.open(browser, "01-haar-sweeps.ipynb")
    notebook.run_all()
    lab.drag_a_sample_of_lesson_01(notebook.reveal(lab.samples_of_lesson_01(notebook.page)))
    notebook.close()


CELLS = {
    "slow": """
import time
import numpy as np
import wavelab as wl

def note(name, value):
    with open(f"{name}.txt", "a") as log:
        print(value, file=log)

def draw(ax, n=0):
    note("slow", n)
    time.sleep(0.5)
    ax.plot([0, 1 / (20 - n)])

wl.Explorer(draw, n=(0, 20), alt="slow", size=(6, 2))""",
    "playing": """wl.Explorer(lambda ax, step, w: ax.set_title(step * w), step=(0, 2), w=["a", "b"],
    play="step", alt="playing", size=(6, 2))""",
    "ahead": """wl.Explorer(lambda ax, n=5: (note("ahead", n), ax.plot([0, n])), n=(0, 9),
    alt="ahead", labels={"n": "a label that is rather long"}, size=(8, 2))""",
    "held": """wl.Explorer(lambda ax, x: (time.sleep(3 * (x != 2)), ax.set_xlim(0, 9)),
    x=wl.explore.cursor(2, step=1), alt="held", size=(6, 2))""",
    "sound": """
tone = lambda nu: wl.data.Signal(900 * np.sin(np.pi * nu * np.arange(8000) / 4000), fs=8000)
wl.Explorer(lambda ax, nu=200: ax.set_title(nu), nu=(200, 400, 100), alt="sound", size=(6, 2),
    sound={"Tone": tone, "Octave": lambda nu: tone(2 * nu)})""",
    "zoom": """
wl.Explorer(lambda axes: [wl.plot.signal(np.arange(10**5) % 2, ax=ax) for ax in axes],
    panels=2, zoom=True, alt="zoom", size=(6, 3))""",
    "image": """wl.Explorer(lambda ax: (ax.imshow([[0, 1]], cmap="gray"), ax.set_title("ink")),
    alt="image", size=(6, 2))""",
}
# Notes the pitch and the peak of every sound that is started.
LISTEN = """() => {
  const start = AudioBufferSourceNode.prototype.start;
  window.heard = [];
  AudioBufferSourceNode.prototype.start = function (...words) {
    const x = this.buffer.getChannelData(0);
    const rises = x.filter((v, k) => v > 0.01 && x[k - 1] <= 0.01);
    heard.push({pitch: 10 * Math.round(rises.length / 10), peak: Math.max(...x)});
    window.audio = this.context;
    start.apply(this, words);
  };
}"""


@pytest.fixture(scope="module")
def plain(browser, tmp_path_factory):
    """JupyterLab as anyone starts it, with none of the settings of `wavelab start`."""
    folder = tmp_path_factory.mktemp("plain")
    command = [sys.executable, "-m", "jupyterlab", "--allow-root", folder]
    with lab.serve(folder, command) as running:
        yield running


@pytest.fixture(scope="module")
def notebook(browser, plain):
    opened = plain.open(browser, "own.ipynb", CELLS.values(), device_scale_factor=2)
    opened.page.evaluate(LISTEN)
    opened.run_all()
    yield opened
    opened.close()


def find(notebook, alt):
    return notebook.reveal(notebook.page.locator(f"{EXPLORER}:has(canvas[aria-label={alt}])"))


def shown(box):
    return likeness.pixels(box.locator("canvas").evaluate("canvas => canvas.toDataURL()"))


def until(box, condition):
    picture = box.locator(".wavelab-picture").element_handle()
    box.page.wait_for_function(f"({{scene}}) => {condition}", arg=picture)


def test_stale_values_are_skipped_and_an_error_is_shown_until_it_passes(notebook, plain):
    box = find(notebook, "slow")
    box.locator(".noUi-handle").focus()
    for _ in range(20):
        notebook.page.keyboard.press("ArrowRight")
    expect(box.get_by_role("alert")).to_contain_text("ZeroDivisionError")
    drawn = (plain.folder / "slow.txt").read_text().split()
    assert "20" in drawn and len(set(drawn)) < 18
    notebook.page.keyboard.press("ArrowLeft")
    expect(box.get_by_role("alert")).to_be_hidden()


def test_controls_play_and_menus_choose(notebook):
    box = find(notebook, "playing")
    box.locator("button").first.click()
    until(box, "scene.sliders[0].stop === 2")
    assert notebook.press(box, "ArrowDown", "select") is not None
    until(box, "scene.sliders[1].stop === 1")


def test_neighbours_are_fetched_only_under_the_hand_and_shown_with_no_kernel(notebook, plain):
    box, log = find(notebook, "ahead"), plain.folder / "ahead.txt"
    assert log.read_text().split() == ["5"]
    box.locator(".noUi-handle").focus()
    for _ in range(600):
        if len(log.read_text().split()) == 6:
            break
        notebook.page.wait_for_timeout(100)
    assert log.read_text().split() == ["5", "6", "4", "7", "3", "5"]
    # The kernel's own scenes say which move they answer, and fetched ones do not.
    box.evaluate("b => b.addEventListener('wavelab-shown', e => b.first ??= e.detail)")
    notebook.press(box, "ArrowRight")
    assert box.evaluate("b => [b.first.sliders[0].stop, 'turn' in b.first]") == [6, False]


def test_a_handle_does_not_wait_for_the_kernel(notebook):
    box = find(notebook, "held")
    drag(box, 0, (2, 0.5), (7, 0.5), steps=5)
    both = "b => [b.querySelector('svg').ariaValueNow, b.querySelector('.wavelab-picture').scene]"
    at, scene = box.evaluate(both)
    assert at == "7" and scene["handles"][0]["value"] != [7]
    until(box, "scene.handles[0].value[0] === 7")


def test_sound_waits_to_be_asked_is_quiet_and_follows(notebook):
    box, page = find(notebook, "sound"), notebook.page
    assert page.evaluate("heard") == []
    box.get_by_role("button", name="Tone").click()
    page.wait_for_function("heard.at(-1)?.pitch === 200")
    notebook.press(box, "ArrowRight")
    page.wait_for_function("heard.at(-1).pitch === 300")
    box.get_by_role("button", name="Octave").click()
    page.wait_for_function("heard.at(-1).pitch === 600 && audio.state === 'running'")
    box.get_by_role("button", name="Octave", pressed=True).click()
    page.wait_for_function("audio.state === 'closed'")
    assert all(0.05 < sound["peak"] <= 0.3 for sound in page.evaluate("heard"))


def test_panels_zoom_together_by_box_wheel_and_key(notebook):
    box, width = find(notebook, "zoom"), "scene.panels[1].x.values.reduce((a, b) => b - a)"
    drag(box, 0, (20_000, 0.5), (40_000, 0.5))
    until(box, f"Math.abs({width} - 20000) < 500")
    notebook.page.wait_for_timeout(500)
    notebook.page.mouse.move(*spot(box, 0, 30_000, 0.5))
    notebook.page.mouse.wheel(0, -480)
    until(box, f"{width} < 11000")
    box.get_by_role("group", name="Zoom").first.press("+")
    until(box, f"{width} < 6000")
    box.get_by_role("button", name="Zoom out").click()
    until(box, f"{width} > 99000")


def test_the_picture_is_sharp_follows_the_theme_and_is_saved_on_white(notebook, tmp_path):
    box, page = find(notebook, "image"), notebook.page
    light = shown(box)
    assert light.shape[:2] == (400, 1200) and light[0, 0, 0] == 255
    page.get_by_role("menuitem", name="Settings", exact=True).click()
    page.locator(".lm-Menu-itemLabel").get_by_text("Theme", exact=True).click()
    page.locator(".lm-Menu-itemLabel").get_by_text("JupyterLab Dark", exact=True).click()
    expect(box.locator(".wavelab-dark")).to_be_visible()
    dark = shown(box)
    assert dark[0, 0, 0] < 30 and dark[:50, :, 0].max() > 220  # paper, and the title's ink
    assert list(dark[200, [500, 750], 0]) == list(light[200, [500, 750], 0]) == [0, 255]
    with page.expect_download() as download:
        box.get_by_role("button", name="Save").click()
    download.value.save_as(tmp_path / "saved.png")
    assert np.array_equal(Image.open(tmp_path / "saved.png"), light)


def test_a_narrow_window_has_the_whole_picture_and_a_usable_slider(notebook):
    notebook.page.set_viewport_size({"width": 400, "height": 800})
    notebook.page.keyboard.press("Control+b")
    notebook.page.wait_for_timeout(1000)
    box = find(notebook, "ahead")
    for part in ("canvas", ".noUi-base", ".widget-readout", ".wavelab-tools button:last-child"):
        place = box.locator(part).bounding_box()
        assert place["x"] + place["width"] <= 400 and place["width"] >= 40, part
    assert box.locator(".noUi-base").bounding_box()["width"] >= 100
    notebook.page.set_viewport_size({"width": 1300, "height": 1000})


def test_any_server_saves_only_the_stills(notebook, plain):
    with notebook.page.expect_response(lambda r: r.request.method == "PUT" and ".ipynb" in r.url):
        notebook.menu("File", "Save Notebook")
    saved = (plain.folder / "own.ipynb").read_text(encoding="utf-8")
    outputs = [cell["outputs"][-1]["data"] for cell in json.loads(saved)["cells"]]
    assert len(outputs) == len(CELLS) and all("image/png" in data for data in outputs)
    assert WIDGET_VIEW not in saved
