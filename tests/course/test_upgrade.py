"""Folders that version 0.1.0 made meet lessons that have been renumbered and split."""

import pytest

from tests.course.folders import (
    ROOT,
    answered,
    lesson,
    marks,
    names,
    released,
    save,
    table,
    value,
    wavelab,
)
from wavelab.course._cli import main
from wavelab.course._lessons import read
from wavelab.course._plan import CONTINUED
from wavelab.course.learner._start import prepare
from wavelab.course.learner._workspace import deliver

LESSONS = {
    "01-haar-sweeps": [("Sweep", "sweep", 1), ("A new sweep", "again", 5)],
    "05-best-basis": [("Basis", "basis", 2)],
    "06-finding-db2": [("Taps", "taps", 4), ("A new task", "task", 6)],
    "08-daubechies-filters": [("Moments", "moments", 2)],
    "20-denoising": [("Noise", "noise", 3)],
}
FILES = {f"{stem}.ipynb" for stem in LESSONS}
EDITED = ("01-haar-sweeps.ipynb", "05-daubechies-filters.ipynb")
SAID = [
    "Kept your 01-haar-sweeps.ipynb. The new version is updated/01-haar-sweeps.ipynb.",
    "Kept your 05-daubechies-filters.ipynb. It continues in 06-finding-db2 and "
    "08-daubechies-filters.",
]


@pytest.fixture
def new(tmp_path):
    for stem, exercises in LESSONS.items():
        cells = [cell for each in exercises for cell in value(*each)]
        save(tmp_path / f"new/{stem}.ipynb", lesson(f"Now {stem}", *cells))
    return tmp_path / "new"


def edit(folder):
    for name in EDITED:
        (folder / name).write_bytes((folder / name).read_bytes().replace(b"= ...", b"= 4"))
    (folder / "notes.txt").write_text("mine")
    return {name: (folder / name).read_bytes() for name in (*EDITED, "notes.txt")}


def test_every_lesson_that_continues_another_is_shipped():
    shipped = {path.stem for path in (ROOT / "notebooks").glob("*.ipynb")}
    assert {stem for stems in CONTINUED.values() for stem in stems} <= shipped
    assert not shipped & CONTINUED.keys()


def test_an_untouched_folder_becomes_the_new_course(tmp_path, new):
    folder = released("learner", tmp_path / "mine")
    assert deliver(new, folder) == ["Copied 5 lessons."]
    assert names(folder) == FILES | {".wavelab.json"}
    assert all((folder / name).read_bytes() == (new / name).read_bytes() for name in FILES)


def test_a_learners_work_stays_and_is_told_where_it_continues(tmp_path, new):
    folder = released("learner", tmp_path / "mine")
    own = edit(folder)
    assert deliver(new, folder)[1:] == SAID
    assert names(folder) == {*FILES, *own, ".wavelab.json", "updated/01-haar-sweeps.ipynb"}
    assert deliver(new, folder) == []
    assert {name: (folder / name).read_bytes() for name in own} == own


def test_a_lecturers_handouts_upgrade_in_the_same_way(tmp_path, new, capsys):
    folder = released("handouts", tmp_path / "out")
    own = edit(folder)
    for _ in range(2):
        assert main(["export", "student", "--from", str(new), "--out", str(folder)]) == 0
        assert capsys.readouterr().out.splitlines()[:2] == SAID
        assert names(folder) == {*FILES, *own, ".wavelab-output.json", f"updated/{EDITED[0]}"}
        assert {name: (folder / name).read_bytes() for name in own} == own


def test_an_old_handout_stays_until_all_that_continues_it_is_exported(tmp_path, new):
    folder = released("handouts", tmp_path / "out")
    before = names(folder)
    main(["export", "student", "--from", str(new / "06-finding-db2.ipynb"), "--out", str(folder)])
    assert names(folder) == before | {"06-finding-db2.ipynb"}


@pytest.mark.parametrize("with_record", [True, False])
def test_old_handouts_open_as_they_are(tmp_path, with_record):
    folder = released("handouts", tmp_path / "out")
    if not with_record:
        (folder / ".wavelab-output.json").unlink()
    before = names(folder)
    assert prepare(folder) == "01-haar-sweeps.ipynb" and names(folder) == before


def test_old_hand_ins_are_marked_by_title_and_join_the_old_table(tmp_path, new):
    released("in", tmp_path / "in")
    released("marks", tmp_path / "marks")
    handout = read(released("handouts", tmp_path / "out") / "05-daubechies-filters.ipynb")
    save(tmp_path / "in/bob.ipynb", answered(handout, "taps = 4", "moments = 2", "dropped = 7"))
    wavelab(tmp_path, "grade", "in", "--from", new, "--out", "marks")
    found = {
        file: [(row["lesson"], row["exercise"], row["mark"], row["status"]) for row in rows]
        for file, rows in marks(tmp_path / "marks").items()
    }
    taps = ("06-finding-db2", "Taps", "1", "passed")
    assert found["ada.ipynb"] == [
        taps,
        ("08-daubechies-filters", "Moments", "0", "failed"),
        ("05-daubechies-filters", "Dropped", "1", "passed"),
    ]
    assert found["bob.ipynb"] == [
        taps,
        ("08-daubechies-filters", "Moments", "1", "passed"),
        ("", "Dropped", "0", "no exercises"),
    ]
    columns = list(table(tmp_path / "marks/marks.csv")[0])
    assert columns == ["file", "lesson", "exercise", "mark", "status", "note"]
    totals = [(r["student"], r["total"], r["note"]) for r in table(tmp_path / "marks/totals.csv")]
    assert totals == [("ada", "2", ""), ("bob", "2", "not marked: Dropped")]
