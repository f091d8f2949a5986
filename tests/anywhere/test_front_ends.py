"""A lesson and a drag in Notebook 7, and in Firefox."""

import contextlib
import json
import shutil
import subprocess
import sys
import time

import websocket

from tests.anywhere.places import ROOT, missing
from tests.browser import lab

LESSON = "01-haar-sweeps.ipynb"


def test_notebook_7(browser, tmp_path):
    shutil.copy(ROOT / "notebooks" / LESSON, tmp_path)
    command = [
        sys.executable,
        "-m",
        "notebook",
        "--allow-root",
        "--expose-app-in-browser",
        tmp_path,
    ]
    with lab.serve(tmp_path, command, as_learner=False) as server:
        page = browser.new_page(viewport={"width": 1300, "height": 1000})
        page.set_default_timeout(90_000)
        page.goto(f"{server.url}/notebooks/{LESSON}?token={server.token}")
        page.wait_for_function(HAS_KERNEL)
        page.evaluate(RUN_ALL)
        page.wait_for_function(f"() => {HAS_RUN}", polling=200)
        page.wait_for_timeout(2000)
        lab.drag_a_sample_of_lesson_01(lab.samples_of_lesson_01(page).first)
        assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
        page.close()


HAS_KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'"
# The prompts of far cells are not in the page, so only the command knows when all have run.
RUN_ALL = "jupyterapp.commands.execute('notebook:run-all-cells').then(() => window.ran = true)"
HAS_RUN = """window.ran && document.querySelector('.wavelab-picture') &&
  ![...document.querySelectorAll('.jp-InputPrompt')].some(p => p.textContent.includes('*'))"""
# Where the first sample is on the page, how far up four units are, and the mean of the eight.
FIND = """(() => {
  window.picture = document.querySelector('[aria-label="the coefficients"]').parentElement;
  picture.scrollIntoView({block: 'center'});
  const {handles, panels, size} = picture.scene, frame = picture.getBoundingClientRect();
  window.handle = label => picture.scene.handles.find(h => h.label == label);
  const {at, value, panel} = handle('the samples'), zoom = frame.width / size[0];
  const pixel = ({pixels: [a, b], values: [u, v]}, n) => zoom * (a + (b - a) * (n - u) / (v - u));
  const heights = [0, 4].map(rise => frame.bottom - pixel(panels[panel].y, value[0] + rise));
  const across = frame.left + pixel(panels[panel].x, at[0]);
  return [across, ...heights, handle('the coefficients').value[0]];
})()"""


class Firefox:
    """The few words of WebDriver BiDi that are needed: Playwright drives only its own Firefox."""

    def __init__(self, port):
        address = f"ws://127.0.0.1:{port}/session"
        self.socket = websocket.create_connection(address, 120, suppress_origin=True)
        self.ask("session.new", capabilities={})
        self.context = self.ask("browsingContext.create", type="tab")["context"]

    def ask(self, method, **params):
        self.socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        reply = json.loads(self.socket.recv())
        assert reply["type"] == "success", reply
        return reply["result"]

    def value(self, code):
        options = {"target": {"context": self.context}, "awaitPromise": False}
        reply = self.ask("script.evaluate", expression=f"JSON.stringify({code} ?? null)", **options)
        assert reply["type"] == "success", reply
        return json.loads(reply["result"]["value"])

    def wait(self, code):
        deadline = time.monotonic() + 120
        while not self.value(f"Boolean({code})"):
            assert time.monotonic() < deadline, code
            time.sleep(0.3)

    def drag(self, *points):
        first, *rest = ({"type": "pointerMove", "x": round(x), "y": round(y)} for x, y in points)
        down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        mouse = {"type": "pointer", "id": "mouse", "actions": [first, down, *rest, up]}
        self.ask("input.performActions", context=self.context, actions=[mouse])


@contextlib.contextmanager
def firefox(folder):
    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        missing("Firefox is not on PATH.")
    # Firefox would call its maker's servers, and the test needs only an address in numbers.
    (folder / "user.js").write_text('user_pref("network.dns.disabled", true);')
    port, log = lab.free_port(), folder / "firefox.log"
    words = ["--headless", "--no-remote", "--profile", folder, "--remote-debugging-port", port]
    with log.open("w") as file, subprocess.Popen([program, *map(str, words)], stderr=file) as run:
        try:
            deadline = time.monotonic() + 120
            while "listening" not in log.read_text():
                assert run.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.2)
            yield Firefox(port)
        finally:
            run.terminate()


def test_firefox(tmp_path):
    command = [sys.executable, "-m", "jupyterlab", "--allow-root", "--expose-app-in-browser"]
    shutil.copy(ROOT / "notebooks" / LESSON, tmp_path)
    (tmp_path / "profile").mkdir()
    with lab.serve(tmp_path, [*command, tmp_path]) as server, firefox(tmp_path / "profile") as page:
        address = f"{server.url}/lab/tree/{LESSON}?token={server.token}"
        page.ask("browsingContext.navigate", context=page.context, url=address, wait="complete")
        page.wait(HAS_KERNEL)
        page.value(RUN_ALL)
        page.wait(HAS_RUN)
        page.wait("""document.querySelector('[aria-label="the coefficients"]')""")
        still, top = 0, "picture.getBoundingClientRect().top"
        for _ in range(60):  # until the cells that come into view have found their heights
            (x, low, high, mean), was = page.value(FIND), page.value(top)
            before = page.value("picture.querySelector('canvas').toDataURL()")
            time.sleep(1)
            if (still := (still + 1) * (page.value(top) == was)) == 3:
                break
        assert still == 3, "the page never came to rest"
        page.drag((x, low), (x, (low + high) / 2), (x, high))
        page.wait(f"Math.abs(handle('the coefficients').value[0] - {mean + 4 / 8}) < 0.02")
        assert page.value("picture.querySelector('canvas').toDataURL()") != before
