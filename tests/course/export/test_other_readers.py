"""Exports for Colab and for readers that fold nothing, and a console that lacks our letters."""

import os
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from wavelab.course._cli import main


@pytest.fixture
def export(tmp_path):
    tagged = {
        "jump = ...": "exercise",
        "exercise = wl.check(jump, 'The jump', expected=601)": "check",
        "jump_solution = 600 + 1\nexercise.confirm(jump_solution)": "solution",
        "wl.check(jump, 'SECRET', expected=601)": "hidden-check",
    }
    cells = [new_code_cell(text, metadata={"tags": [tag]}) for text, tag in tagged.items()]
    notes = new_markdown_cell("SECRET", metadata={"slideshow": {"slide_type": "notes"}})
    cells = [new_code_cell("import wavelab as wl"), *cells, notes]
    nbformat.write(new_notebook(cells=cells), tmp_path / "mine.ipynb")

    def exported(*words):
        places = ["--from", tmp_path / "mine.ipynb", "--out", tmp_path / "out"]
        failed = main(["export", *map(str, [*words, *places])])
        return None if failed else nbformat.read(tmp_path / "out/mine.ipynb", 4)

    return exported


def test_for_self_study_a_solution_is_text_in_a_closed_box(export):
    notebook = export("study")
    nbformat.validate(notebook)
    *code, solution = notebook.cells
    assert solution.cell_type == "markdown" and solution.source.startswith("<details><summary>")
    assert "jump = 600 + 1\n`" in solution.source
    assert not any("601" in cell.source or "SECRET" in cell.source for cell in code)


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ("https://example.org/me/wavelab", "git+https://example.org/me/wavelab"),
        ("git+https://example.org/w.git@week1", "git+https://example.org/w.git@week1"),
        (
            "https://example.org/wavelab-1-py3-none-any.whl",
            "https://example.org/wavelab-1-py3-none-any.whl",
        ),
    ],
)
def test_the_install_cell_comes_first(export, given, wanted):
    notebook = export("student", "--install", given)
    nbformat.validate(notebook)
    assert notebook.cells[0].source.endswith(f'%pip install --quiet "{wanted}"')


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("wavelab", "neither a wheel"),
        ("gone.whl", "neither a wheel"),
        ("https://me:key@example.org/w.git", "login"),
        ("https://example.org/my wheel.whl", "%20"),
        ('https://example.org/"x', "%22"),
    ],
)
def test_what_pip_could_not_install_is_refused(export, capsys, given, cause):
    assert export("student", "--install", given) is None
    assert cause in capsys.readouterr().err


def test_a_check_speaks_on_a_console_of_windows():
    code = "import wavelab as wl; wl.check(1, 'φ', expected=1); wl.check(..., 'Größe', expected=1)"
    env = os.environ | {"PYTHONIOENCODING": "cp1252"}
    said = subprocess.check_output([sys.executable, "-c", code], env=env).decode("cp1252")
    assert said.splitlines() == [r"[ok] \u03c6: correct.", "[ ] Größe: not attempted yet."]
