"""The JupyterLite site in Chromium, on a real Pyodide, with every outside request blocked."""

import contextlib
import functools
import hashlib
import http.server
import json
import shutil
import sys
import threading

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from tests.anywhere.places import PYODIDE, pyodide_lock, run, with_dependencies
from wavelab.course.export._lite import FROM_PYODIDE

PATIENCE = {"timeout": 180_000}
COMPILED = {"matplotlib", "numpy", "pillow", "scipy"}


@pytest.fixture(scope="module")
def pyodide(tmp_path_factory):
    """npm's Pyodide, which has no packages, with those that PyPI has for it."""
    folder, lock = tmp_path_factory.mktemp("runtime") / "pyodide", pyodide_lock()
    shutil.copytree(PYODIDE, folder)
    wanted = with_dependencies(lock, {*FROM_PYODIDE, "micropip", "jedi"} - COMPILED)
    pins = [f"{name}=={entry['version']}" for name, entry in wanted.items()]
    target = ["--platform", f"pyemscripten_{lock['info']['abi_version']}_wasm32"]
    target += ["--python-version", lock["info"]["python"], "--only-binary", ":all:", "--pre"]
    run(sys.executable, "-m", "pip", "download", "--no-deps", *target, "-d", folder, *pins, "numpy")
    lock["packages"] = wanted | {"numpy": lock["packages"]["numpy"]}
    for wheel in folder.glob("*.whl"):
        name, version, *_ = wheel.name.split("-")
        lock["packages"][name.lower().replace("_", "-")] |= {
            "file_name": wheel.name,
            "version": version,
            "sha256": hashlib.sha256(wheel.read_bytes()).hexdigest(),
        }
    (folder / "pyodide-lock.json").write_text(json.dumps(lock))
    return folder


@contextlib.contextmanager
def hosted(folder):
    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_): ...

    handler = functools.partial(Quiet, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def publish(folder, pyodide, *lessons):
    cells = [
        "import sys\nimport wavelab as wl\n"
        "c = wl.wavedec([1, 5, 4, 6, 9, 5, 3, 7], 'db2', level=2)\n"
        "print(sys.platform, c.inverse().round(9))",
        "import anywidget\nclass Live(anywidget.AnyWidget):\n"
        "    _esm = 'export default {render({el}) {el.textContent = `live` + 42}}'\nLive()",
        ("jump = ...", "exercise"),
        ("exercise = wl.check(jump, 'The jump', expected=601)", "check"),
        ("jump_solution = 601\nexercise.confirm(jump_solution)", "solution"),
    ]
    cells = [
        new_code_cell(c) if isinstance(c, str) else new_code_cell(c[0], metadata={"tags": [c[1]]})
        for c in cells
    ]
    (folder / "mine").mkdir(exist_ok=True)
    for name in lessons:
        notebook = new_notebook(cells=[new_markdown_cell(f"# Week {name}"), *cells])
        nbformat.write(notebook, folder / f"mine/{name}.ipynb")
    options = ["--from", folder / "mine", "--out", folder / "host/course", "--pyodide", pyodide]
    run(sys.executable, "-m", "wavelab", "export", "lite", "--student", *options)


def command(page, name):
    page.evaluate("name => jupyterapp.commands.execute(name).then(() => {})", name)


def test_the_site_runs_by_itself_and_keeps_a_learners_work(browser, pyodide, tmp_path):
    publish(tmp_path, pyodide, "one", "two")
    assert "601" not in (tmp_path / "host/course/files/one.ipynb").read_text("utf-8")
    with hosted(tmp_path / "host") as address, browser.new_context() as context:
        outside = []
        context.route(
            lambda url: not url.startswith((address, "blob:", "data:")),
            lambda route: (outside.append(route.request.url), route.abort()),
        )
        page = context.new_page()
        page.goto(f"{address}/course/")
        expect(page.get_by_role("heading", name="Week one")).to_be_visible(**PATIENCE)
        note = page.get_by_text("Python is starting in your browser")
        expect(note).to_be_visible(**PATIENCE)
        expect(note).to_be_hidden(**PATIENCE)
        page.locator(".cm-content", has_text="jump = ...").fill("jump = 600 + 1")
        command(page, "notebook:run-all-cells")
        lesson = page.locator(".jp-Notebook")
        for words in "emscripten [1. 5. 4. 6. 9. 5. 3. 7.]", "live42", "The jump: correct":
            expect(lesson).to_contain_text(words, **PATIENCE)
        command(page, "docmanager:save")
        page.close()

        publish(tmp_path, pyodide, "one", "two", "zero")
        page = context.new_page()
        page.goto(f"{address}/course/")
        expect(page.locator(".jp-Notebook")).to_contain_text("jump = 600 + 1", **PATIENCE)
        expect(page.locator(".jp-DirListing")).to_contain_text("zero.ipynb", **PATIENCE)
    assert outside == []
