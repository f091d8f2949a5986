"""Zips, and the names that Moodle and Canvas give."""

import io
import zipfile

import pytest

from tests.course.folders import contents
from wavelab.course._lessons import CourseError
from wavelab.course.grading import _hand_ins
from wavelab.course.grading._hand_ins import collect, student

ADA = "Ada Lovelace_4021_assignsubmission_file_"


def zipped(files, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


@pytest.fixture
def unpack(tmp_path):
    """For each name in a zip of these files, its content or else its problem."""
    scratch = tmp_path / "deep/scratch"
    scratch.mkdir(parents=True)

    def run(files, source="class.zip"):
        (tmp_path / "in").mkdir(exist_ok=True)
        (tmp_path / "in/class.zip").write_bytes(zipped(files))
        found = collect(tmp_path / "in" / source, scratch, tmp_path / "marks")
        outside = {path for path in contents(tmp_path) if scratch not in path.parents}
        assert outside == {tmp_path / "in/class.zip"}
        return {file.name: file.problem or file.path.read_text() for file in found}

    return run


@pytest.mark.parametrize(
    ("name", "who"),
    [
        (f"{ADA}/week.ipynb", ("Ada Lovelace", "4021")),
        (f"{ADA}week_2024_1101_.ipynb", ("Ada Lovelace", "4021")),
        ("Zoë O'Neil_7_assignsubmission_file/a.zip/b/week.ipynb", ("Zoë O'Neil", "7")),
        ("class.zip/Participant_55_assignsubmission_file_/x.ipynb", ("Participant", "55")),
        ("lovelaceada_80412_9930211_week-1.ipynb", ("lovelaceada", "80412")),
        ("lovelaceada_LATE_80412_9930211_work.zip/week.ipynb", ("lovelaceada", "80412")),
        ("ada/week.ipynb", ("ada", "")),
        ("ada.zip/week-Copy1.ipynb", ("ada", "")),
        ("week_ada.ipynb", ("ada", "")),
        ("weekes.ipynb", ("weekes", "")),
        ("group 1/ada.ipynb", ("group 1/ada", "")),
        ("hw_1_2_ada.ipynb", ("hw_1_2_ada", "")),
    ],
)
def test_whose_a_file_is(name, who):
    assert student(name, ["week"]) == who


def test_a_students_zip_gives_its_notebooks(unpack):
    own = zipped({"w/a.ipynb": "A", "w/data.csv": "", "__MACOSX/w/._a.ipynb": ""})
    found = unpack({f"{ADA}/work.ZIP": own, "bob.ipynb": "B", ".DS_Store": ""})
    assert found == {f"{ADA}/work.ZIP/w/a.ipynb": "A", "bob.ipynb": "B"}


def test_no_name_leads_out_of_the_scratch_folder_or_onto_another_file(unpack, tmp_path):
    link = zipfile.ZipInfo("link")
    link.external_attr = 0o120777 << 16
    files = {"../a": "1", "../../../a": "2", f"{tmp_path}/b": "3", "..\\..\\c": "4", "C:/d": "5"}
    found = unpack(files | {link: "..", "link/e": "6", "x" * 300: "7"})
    assert [found[name] for name in ("a", "a (2)", "c", "C_/d", "link")] == [*"1245", ".."]
    assert "cannot be unpacked" in found["link/e"] and "cannot be unpacked" in found["x" * 300]


def test_a_bad_zip_costs_only_its_own_marks(unpack, monkeypatch):
    small = _hand_ins._Room(3, 1000, "a little")
    monkeypatch.setattr(_hand_ins, "_room_for_a_student", lambda: _hand_ins._Room(**vars(small)))
    problems = {
        "large.zip": (zipped({"a.ipynb": " " * 1001}), "limit of a little"),
        "many.zip": (zipped(dict.fromkeys("abcd", "")), "limit of a little"),
        "deep.zip": (zipped({"b.zip": zipped({"c.zip": zipped({"a.ipynb": ""})})}), "3 deep"),
        "cut.zip": (zipped({"a.ipynb": ""})[:-9], "cannot be opened"),
        "odd.zip": (zipped({"a.ipynb": ""}, zipfile.ZIP_BZIP2), "unusual method"),
        "empty.zip": (zipped({}), "is empty"),
    }
    found = unpack({name: content for name, (content, _) in problems.items()} | {"a.ipynb": "A"})
    assert found.pop("a.ipynb") == "A"
    for (name, said), (start, (_, words)) in zip(found.items(), problems.items(), strict=True):
        assert name.startswith(start) and words in said
    # The zip of a whole class may lie in the folder that is named.
    assert len(unpack({f"{ADA}/{k}.ipynb": "" for k in range(5)}, source=".")) == 5


def test_a_class_over_the_limit_is_refused(unpack, monkeypatch):
    monkeypatch.setattr(_hand_ins, "_room_for_a_class", lambda: _hand_ins._Room(9, 5, "5 bytes"))
    with pytest.raises(CourseError, match=r"class\.zip: .* limit of 5 bytes"):
        unpack({"a.ipynb": "123456"})


def test_one_late_file_from_moodle_keeps_its_name(tmp_path):
    (tmp_path / ADA).mkdir()
    (tmp_path / ADA / "a.ipynb").touch()
    for source in (tmp_path, tmp_path / ADA, tmp_path / ADA / "a.ipynb"):
        assert [f.name for f in collect(source, tmp_path, tmp_path / "out")] == [f"{ADA}/a.ipynb"]
