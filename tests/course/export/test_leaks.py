"""Wherever a lecturer keeps an answer, no export for students holds it."""

import base64
from pathlib import Path

import pytest
from nbformat.v4 import new_output, new_raw_cell

from tests.course.folders import code, contents, exercise, lesson, names, save, text, value
from wavelab.course._cli import main
from wavelab.course._companions import companions
from wavelab.course._lessons import read
from wavelab.course._notebooks import before_save
from wavelab.course.exercises._seal import unsealed

MARKER = "quokka"
PICTURE = base64.b64encode(f"<svg>{MARKER}</svg>".encode()).decode()


def slide(kind):
    return {"slideshow": {"slide_type": kind}}


def printed(cell):
    cell.outputs = [new_output("stream", text=MARKER)]
    return cell


def planted():
    """A lesson with the marker in every place that is the lecturer's own."""
    starter, check, solution = value("The animal", "animal", repr(MARKER))
    check.source = f"# Check 1: it is a {MARKER}\nright = {MARKER!r}\n{check.source}"
    prose = text(f"Which animal? <!-- a {MARKER} -->", history=MARKER)
    prose.attachments = {f"{MARKER}.svg": {"image/svg+xml": PICTURE}}
    notebook = lesson(
        "Tides",
        code('from pathlib import Path\ntide = (Path("data") / "tide.csv").read_text()'),
        prose,
        printed(starter),
        printed(check),
        printed(solution),
        code(f"print({MARKER!r})", "solution", **slide("-")),
        code("Path('data/model answers.csv').read_text()", "solution", **slide("subslide")),
        text(f"A {MARKER}. ![A sketch](data/{MARKER}.svg)", "Solution"),
        text(f"## A {MARKER}", "solutions", **slide("slide")),
        new_raw_cell(MARKER, metadata={"tags": ["SOLUTION"]}),
        text(f"Say that it is a {MARKER}.", **slide("notes")),
        code(f"print({MARKER!r})", **slide("notes")),
        code(f"wl.check(animal, 'Not a {MARKER}?', expected={MARKER!r})", "Hidden checks"),
        code(f"guess = ...\nuntagged = wl.check(guess, 'Again', expected={MARKER!r})"),
        printed(code("name = animal if animal_check.passed else 'unknown'")),
        printed(code("print(name.upper())")),
        code("print(tide)", "folded"),
    )
    notebook.metadata.widgets = {"state": MARKER}
    return notebook


@pytest.fixture
def export(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(notebook, *words, status=0):
        save(Path("mine/week.ipynb"), notebook)
        assert main(["export", *(words or ["student"]), "--from", "mine", "--out", "out"]) == status
        return "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize(
    "words", [["student"], ["slides", "--student"], ["site", "--student", "--title", "Waves & Co"]]
)
def test_a_marker_in_every_private_place_reaches_no_student(export, words):
    Path("mine/data").mkdir(parents=True)
    Path("mine/data/tide.csv").write_text("high water")
    private = ["data/model answers.csv", "data/marks 2025.csv", f"data/{MARKER}.svg", "answers.py"]
    for name in [*private, "data/.tide.csv.swp", "data/old.ipynb"]:
        Path("mine", name).write_text(MARKER)
    said = export(planted(), *words)
    found = contents(Path("out"))
    for path, content in found.items():
        assert MARKER not in str(path) and MARKER.encode() not in content.lower(), path
        assert PICTURE.encode() not in content
    if words[0] == "student":
        assert names(Path("out")) == {"week.ipynb", "data/tide.csv", ".wavelab-output.json"}
        assert "Copied for week.ipynb: data/tide.csv\n" in said
        cells = read(Path("out/week.ipynb")).cells
        assert cells[-1].metadata.jupyter.source_hidden
        assert "Not a" not in "".join(unsealed(cell.source) for cell in cells)
        return
    page = found[next(path for path in found if path.name == "week.html")].decode()
    assert "UNKNOWN" in page and "high water" in page
    if words[0] == "site":
        assert "Waves &amp; Co" in found[Path("out/index.html")].decode()
        assert {path.stem for path in Path("out/docs").glob("*.html")} == {"conventions", "data"}


def test_a_lecturers_deck_shows_a_solution_only_when_its_slide_type_asks(export):
    cells = [code(f"print('as {kind}')", "solution", **slide(kind)) for kind in ("-", "subslide")]
    assert "holds notes or answers" in export(lesson("Deck", *cells), "slides")
    deck = Path("out/week.html").read_text("utf-8")
    assert "as subslide" in deck and "as -" not in deck


def test_a_sealed_check_works_and_leaves_no_answer_among_the_names(export, capsys):
    cells = value("The jump", "jump", 601)
    cells[1].source = f"right = 601\n{cells[1].source.replace('=601', '=right')}"
    export(lesson("Jumps", *cells))
    check = read(Path("out/week.ipynb")).cells[-1].source
    for jump, passed in [(601, True), (600, False)]:
        scope = {"jump": jump}
        exec(f"import wavelab as wl\n{check}", scope)
        assert scope["jump_check"].passed is passed and "right" not in scope
    assert "601" not in capsys.readouterr().out + check


SOLVED = {
    "an ellipsis in an index": "def first(x):\n    return x[..., 0]",
    "the word pass": 'def first(x):\n    """The low-pass half..."""\n    return x[0]',
    "a blank left above": "def first(x):\n    ...\n    return x[0] * 1",
    "an answer below the blank": "first = ...\nfirst = min",
    "the solution in a comment": "def first(x):\n    # return x.T[0]\n    return ...",
}


def first(starter):
    solution = "def first_solution(x):\n    return x.T[0]"
    return lesson("A", *exercise("First", "first", starter, "cases=[1], expected=[1]", solution))


@pytest.mark.parametrize("case", SOLVED)
@pytest.mark.parametrize("kind", ["student", "nbgrader"])
def test_a_solved_starter_is_refused(export, kind, case):
    assert "week.ipynb, cell 3" in export(first(SOLVED[case]), kind, status=1)
    assert not Path("out").exists()


@pytest.mark.parametrize(
    "body", ["pass", "raise NotImplementedError", "y = x[..., 0]\n    return ...", '"""To do."""']
)
def test_any_kind_of_blank_will_do(export, body):
    export(first(f"def first(x):\n    {body}"))
    assert body in read(Path("out/week.ipynb")).cells[2].source


@pytest.mark.parametrize(
    "cell",
    [
        text("It is 4.", "answer"),
        text("It is 4.", "soluton"),
        text("**Solution.** It is 4."),
        code("### BEGIN SOLUTION\nx = 4\n### END SOLUTION"),
    ],
)
def test_what_looks_private_and_is_not_so_tagged_is_refused(export, cell):
    assert "'solution'" in export(lesson("A", cell), status=1)


def test_a_file_of_answers_that_only_a_check_reads_is_refused(export):
    Path("mine").mkdir()
    Path("mine/key.txt").write_text("4")
    cells = value("Four", "four", "int(open('key.txt').read())")
    assert "only a check reads key.txt" in export(lesson("A", *cells), status=1)


@pytest.mark.parametrize(
    ("source", "needed"),
    [
        ('Path("data") / "tide.csv"', "tide.csv"),
        ('DATA = Path("data")\nDATA / "tide.csv"', "tide.csv"),
        ('os.path.join("data", "tide.csv")', "tide.csv"),
        ('[f"data/{name}.csv" for name in ["tide", "wind"]]', "tide.csv wind.csv"),
        ('f"data/day{k}.csv"', "day1.csv"),
        ('Path("data").glob("day*")', "day1.csv"),
        ('print("data")', ""),
    ],
)
def test_only_the_files_that_the_code_needs_go_with_it(tmp_path, source, needed):
    (tmp_path / "data").mkdir()
    for name in ("tide", "wind", "day1", "answers"):
        (tmp_path / f"data/{name}.csv").touch()
    found = companions(lesson("A", code(source)), tmp_path)
    assert found == {Path("data", name) for name in needed.split()}


def test_saving_folds_what_is_tagged_so():
    notebook = lesson("A", code("draw()", "folded"))
    before_save({"type": "notebook", "content": notebook})
    assert [cell.metadata.get("jupyter") for cell in notebook.cells] == [
        None,
        None,
        {"source_hidden": True},
    ]
