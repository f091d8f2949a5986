"""No mark is lost, and the totals are those of the table as the lecturer left it."""

import pytest

from tests.course.folders import released, table
from wavelab.course._cli import main
from wavelab.course._lessons import CourseError
from wavelab.course.grading._marks import Mark, Table
from wavelab.course.grading._totals import write_totals


@pytest.fixture
def out(tmp_path):
    return tmp_path / "marks"


def passes(file, *marks, lesson="week", points=(1, 1)):
    return [
        Mark(file, lesson, title, "passed" if mark else "failed", "", worth)
        for title, mark, worth in zip("AB", marks, points, strict=True)
    ]


def merge(out, marks, origin="in"):
    sheet = Table(out)
    said = sheet.merge(marks, out.parent / origin)
    sheet.save()
    write_totals(sheet)
    return said


def column(out, name, file="marks.csv", delimiter=","):
    return [row[name] for row in table(out / file, delimiter)]


def rewrite(path, old, new):
    assert old.encode() in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode(), 1))


def test_a_late_file_joins_the_class(out):
    merge(out, [mark for k in range(43) for mark in passes(f"s{k}.ipynb", 1, 0)])
    before = (out / "marks.csv").read_bytes()
    said = merge(out, passes("late.ipynb", 1, 1), "late")
    assert said == ["Merged with the 86 rows that marks.csv held."]
    assert (out / "marks.csv").read_bytes().startswith(before)
    assert column(out, "total", "totals.csv") == ["2"] + ["1"] * 43


def test_a_mark_that_changes_is_told_and_the_old_table_kept(out):
    merge(out, [*passes("ada.ipynb", 1, 0), Mark("bob.ipynb", "", "", "unreadable", "")])
    before = (out / "marks.csv").read_bytes()
    said = merge(out, [*passes("ada.ipynb", 0, 0), *passes("bob.ipynb", 1, 1)])
    assert said[0] == "Changed the mark for ada.ipynb, A from 1 to 0."
    assert column(out, "mark") == ["0", "0", "1", "1"]
    assert (out / "earlier/marks-1.csv").read_bytes() == before


def test_files_of_one_name_from_two_folders_or_two_lessons_are_both_kept(out):
    for origin, mark in [("ada", 1), ("bob", 0), ("bob", 0)]:
        merge(out, passes("week.ipynb", mark, mark), origin)
    merge(out, passes("eve.ipynb", 1, 0))
    merge(out, passes("eve.ipynb", 1, 1, lesson="next"))
    totals = {row["student"]: (row["total"], row["out of"]) for row in table(out / "totals.csv")}
    assert totals == {"week.ipynb": ("2", "4"), "bob": ("0", "4"), "eve": ("3", "4")}


@pytest.mark.parametrize(("encoding", "sign"), [("utf-8", ","), ("cp1252", ";"), ("utf-16", "\t")])
def test_what_the_lecturer_edited_in_a_spreadsheet_stays(out, encoding, sign):
    merge(out, passes("Zoë.ipynb", 0, 0, points=(4, 1)))
    half = "0,5" if sign == ";" else "0.5"
    lines = [
        "seen|file|lesson|exercise|mark|status|note|worth",
        f"=1+1|Zoë.ipynb|week|A|{half}|failed|nearly|4",
        "|Zoë.ipynb|week|B|0|failed||1|no heading",
        "|Zoë.ipynb|week|Essay|0.9|||10",
    ]
    (out / "marks.csv").write_bytes("\r\n".join(lines).replace("|", sign).encode(encoding))
    for _ in range(2):
        said = merge(out, passes("Zoë.ipynb", 0, 1, points=(4, 1)))
        assert said[0] == f"Kept your mark of {half} for Zoë.ipynb, A. Its check gives 0."
    assert [list(row.values()) for row in table(out / "marks.csv", sign)] == [
        ["=1+1", "Zoë.ipynb", "week", "A", half, "failed", "nearly", "4", ""],
        ["", "Zoë.ipynb", "week", "B", "1", "passed", "", "1", "no heading"],
        ["", "Zoë.ipynb", "week", "Essay", "0.9", "", "", "10", ""],
    ]
    (total,) = table(out / "totals.csv", sign)
    assert (total["total"], total["out of"]) == ("12", "15")


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_table_of_the_release_is_merged_with(out, is_edited):
    released("marks", out)
    if is_edited:
        rewrite(out / "marks.csv", '"Moments",0', '"Moments",0.5')
    merge(out, [Mark("ada.ipynb", "05-daubechies-filters", "Moments", "passed", "")])
    assert column(out, "mark") == ["1", "0.5" if is_edited else "1", "1"]


def test_a_table_without_its_columns_is_left_alone(out):
    out.mkdir()
    (out / "marks.csv").write_text("name,score\nada,3")
    with pytest.raises(CourseError, match="not a table with the columns"):
        merge(out, passes("ada.ipynb", 1, 1))


def test_totals_follow_an_edited_mark_and_edited_totals_stay(out, capsys):
    merge(out, passes("ada.ipynb", 0, 0))
    rewrite(out / "marks.csv", '"A",0', '"A",1')
    rewrite(out / "marks.csv", '"B",0', '"B",ill')
    rewrite(out / "totals.csv", "ada", "Ada")
    assert main(["totals", str(out)]) == 0 and "Kept your totals.csv" in capsys.readouterr().out
    assert column(out, "student", "totals.csv") == ["Ada"]
    (row,) = table(out / "updated/totals.csv")
    assert (row["total"], row["note"]) == ("1", "the mark “ill” for B counts as 0")
    assert main(["totals", str(out / "updated")]) == 1


def test_totals_point_to_second_files_and_to_a_stray_lesson(out):
    marks = [mark for k in range(4) for mark in passes(f"s{k}_10{k}_555_w.ipynb", 1, 0)]
    marks += passes("s0_100_556_w-1.ipynb", 1, 1) + passes("s4_104_557_w.ipynb", 1, 1, lesson="x")
    merge(out, marks)
    rows = [list(row.values()) for row in table(out / "totals.csv")]
    assert rows[0] == ["s0", "100", "2", "", "2", "4", "2 files for week, and the best counts"]
    assert rows[4] == ["s4", "104", "", "2", "2", "4", "wrong lesson? x in place of week"]
