"""A real JupyterLab on loopback and a real Chromium, for the browser tests and the benchmark."""

import contextlib
import json
import math
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import numpy as np
import pytest
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import sync_playwright
from scipy.interpolate import interp1d

EXPLORER = ".wavelab-explorer"

# The tests install nbgrader, which brings Notebook along. A learner's JupyterLab has neither.
PARTS = ("formgrader", "validate_assignment", "assignment_list", "course_list")
SERVED = ("notebook", *(f"nbgrader.server_extensions.{part}" for part in PARTS))
SHOWN = ("@jupyter/nbgrader", "@jupyter-notebook/lab-extension")
WITHOUT_NBGRADER = {
    "labconfig/page_config.json": {"disabledExtensions": dict.fromkeys(SHOWN, True)},
    "jupyter_server_config.json": {
        "ServerApp": {"jpserver_extensions": dict.fromkeys(SERVED, False)}
    },
}

# Resolves, with the milliseconds since the next `start` event, once the picture in `box` is new.
TIME_NEXT_PICTURE = """(box, [start, patience]) => {
  window.nextPicture = new Promise(resolve => {
    document.addEventListener(start, event => {
      const done = () => resolve(performance.now() - event.timeStamp);
      for (const type of ['wavelab-shown', 'load']) box.addEventListener(type, done, true);
      setTimeout(resolve, patience, null);
    }, {once: true, capture: true});
  });
}"""


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("WAVELAB_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def require_chromium():
    if find_chromium() is None:
        reason = "Chromium is not on PATH. Install it, or name it in WAVELAB_CHROMIUM."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@contextlib.contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=find_chromium(), args=["--disable-gpu"]
        )
        try:
            yield browser
        finally:
            browser.close()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextlib.contextmanager
def serve(folder, command=None, settings=None, env=None, as_learner=True):
    """Run `wavelab start` on the folder, or another command, with settings of its own."""
    command = command or [sys.executable, "-m", "wavelab", "start", folder]
    port, token = free_port(), secrets.token_hex(16)
    with tempfile.TemporaryDirectory() as home:
        own = ("CONFIG_DIR", "DATA_DIR", "RUNTIME_DIR")
        env = {f"JUPYTER_{name}": f"{home}/{name}" for name in own} | (env or {})
        env["JUPYTER_TOKEN"] = token
        quiet = {"apputils-extension/notification": '{"fetchNews": "false"}'}
        for name, text in (quiet | (settings or {})).items():
            file = Path(home, "CONFIG_DIR/lab/user-settings/@jupyterlab", name)
            file.parent.mkdir(parents=True, exist_ok=True)
            file.with_suffix(".jupyterlab-settings").write_text(text)
        for name, content in WITHOUT_NBGRADER.items() if as_learner else ():
            file = Path(home, "CONFIG_DIR", name)
            file.parent.mkdir(exist_ok=True)
            file.write_text(json.dumps(content))
        log = Path(home, "log")
        with log.open("w") as file:
            words = [*map(str, command), "--no-browser", "--port", str(port)]
            process = subprocess.Popen(
                words, env=os.environ | env, cwd=home, stdout=file, stderr=subprocess.STDOUT
            )
        try:
            deadline = time.monotonic() + 120
            while "is running at" not in log.read_text():
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.1)
            yield Server(Path(folder), f"http://127.0.0.1:{port}", token)
        finally:
            process.terminate()
            process.wait(60)


def spot(box, panel, x, y):
    """Where on the page the data (x, y) of a panel with a handle or a zoom are drawn."""
    picture = box.locator(".wavelab-picture")
    scene = picture.evaluate("({scene: {size, panels}}) => ({size, panels})")
    place, frame = [], picture.bounding_box()
    for value, axis in zip((x, y), map(scene["panels"][str(panel)].get, "xy"), strict=True):
        scale = math.log if axis["log"] else float
        pixels = np.linspace(*axis["pixels"], len(axis["values"]))
        ladder = interp1d([*map(scale, axis["values"])], pixels, fill_value="extrapolate")
        place.append(float(ladder(scale(value))))
    zoom = frame["width"] / scene["size"][0]
    return frame["x"] + zoom * place[0], frame["y"] + frame["height"] - zoom * place[1]


def drag(box, panel, *path, steps=4):
    """Press at the first of some points of a panel's data, and let go at the last."""
    box.locator("canvas").scroll_into_view_if_needed()
    mouse, (first, *rest) = box.page.mouse, [spot(box, panel, *point) for point in path]
    mouse.move(*first)
    mouse.down()
    for point in rest:
        mouse.move(*point, steps=steps)
    mouse.up()


@contextlib.contextmanager
def repainting(box):
    """Wait for the picture in `box` to differ from what it was before the block."""
    canvas = box.locator("canvas")
    before = canvas.evaluate("canvas => canvas.toDataURL()")
    yield
    differs = "([canvas, before]) => canvas.toDataURL() != before"
    box.page.wait_for_function(differs, arg=[canvas.element_handle(), before], polling=100)


def samples_of_lesson_01(page):
    return page.locator(EXPLORER).filter(has=page.get_by_role("slider", name="the coefficients"))


def drag_a_sample_of_lesson_01(box):
    """Raise the first of the eight by 4, and wait for the kernel to move their mean."""
    picture = box.locator(".wavelab-picture")
    handles = {h["label"]: h for h in picture.evaluate("p => p.scene.handles")}
    samples, before = handles["the samples"], handles["the coefficients"]["value"]
    x, y = samples["at"][0], samples["value"][0]
    drag(box, samples["panel"], (x, y), (x, y + 4))
    # The first coefficient is the mean of the eight.
    follows = "([p, mean]) => p.scene.handles.some(h => Math.abs(h.value[0] - mean) < 0.02)"
    box.page.wait_for_function(follows, arg=[picture.element_handle(), before[0] + 4 / 8])


class Server:
    def __init__(self, folder, url, token):
        self.folder, self.url, self.token = folder, url, token

    def open(self, browser, name, cells=None, height=1000, width=1300, **options):
        """Open a notebook of the folder, first writing it from `cells` if they are given."""
        if cells is not None:
            notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
            notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
            nbformat.write(notebook, self.folder / name)
        page = browser.new_page(viewport={"width": width, "height": height}, **options)
        page.set_default_timeout(60_000)
        workspace = secrets.token_hex(4)
        page.goto(f"{self.url}/lab/workspaces/{workspace}/tree/{name}?token={self.token}")
        return Notebook(page)


class Notebook:
    def __init__(self, page):
        self.page = page
        try:
            self.wait_until_idle()
        except PlaywrightTimeout:
            # On a busy machine, JupyterLab now and then never shows a new kernel as idle.
            page.reload()
            self.wait_until_idle()

    def wait_until_idle(self):
        self.page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()

    def menu(self, name, item):
        self.page.get_by_role("menuitem", name=name, exact=True).click()
        self.page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()

    def run_all(self):
        self.page.evaluate("window.calm = 0")
        self.menu("Run", "Run All Cells")
        self.page.wait_for_function(
            """() => {
          const idle = document.querySelector('.jp-Notebook-ExecutionIndicator[data-status=idle]');
          const waiting = [...document.querySelectorAll('.jp-InputPrompt')]
            .some(prompt => prompt.textContent.includes('*'));
          window.calm = idle && !waiting ? (window.calm || 0) + 1 : 0;
          return window.calm > 7;
        }""",
            polling=100,
        )

    def reveal(self, locator):
        """Scroll down from the top until this is in the page; JupyterLab leaves far cells out."""
        scroller = self.page.locator(".jp-WindowedPanel-outer")
        scroller.evaluate("box => box.scrollTop = 0")
        for _ in range(300):
            if locator.count() and locator.first.is_visible():
                break
            scroller.evaluate("box => box.scrollTop += box.clientHeight / 2")
            self.page.wait_for_timeout(100)
        locator.first.scroll_into_view_if_needed()
        return locator.first

    def press(self, box, key, control=".noUi-handle", patience=30_000):
        """Press a key on a control of `box`; return the milliseconds to a new picture, or None."""
        box.locator(control).first.focus()
        # JupyterLab takes the arrow keys from a closed menu, so that has to be opened.
        is_menu = control == "select"
        box.evaluate(TIME_NEXT_PICTURE, ["change" if is_menu else "keydown", patience])
        for stroke in ["Space", key, "Enter"] if is_menu else [key]:
            self.page.keyboard.press(stroke, delay=200 * is_menu)
        return self.page.evaluate("window.nextPicture")

    def close(self):
        self.menu("Kernel", "Shut Down Kernel")
        self.page.close()
