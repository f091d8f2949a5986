"""``marks.csv``, which grows with each run and which the lecturer may edit.

The folder's record holds each row as marking last gave it. A cell that differs from that is the
lecturer's, as are further rows and columns, and none of those is ever changed.
"""

import csv
import io
import itertools
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from wavelab.course._lessons import CourseError
from wavelab.course._output import claim, digest, save_record, write_whole
from wavelab.course._plan import CONTINUED
from wavelab.course.grading._hand_ins import student

MARKS = "marks.csv"
_COLUMNS = ["file", "lesson", "exercise", "mark", "status", "note"]
_WORTH = "worth"  # a further column, once some exercise is worth other than 1
_RESULT = ["mark", "status", "note", _WORTH]
_NUMBERS = ("mark", _WORTH)

Row = dict[str, str]


class Mark(NamedTuple):
    file: str
    lesson: str
    exercise: str
    status: str
    note: str
    points: float = 1


def as_text(text: str) -> str:
    """Text that a spreadsheet will not take for a formula, a number or a date."""
    return "'" * bool(re.match(r"\s*[=+@-]|[\t\r]|\d[\d\s.,:/%eE+-]*$", text)) + text


def plain(text: str) -> str:
    return text[1:] if text.startswith("'") and as_text(text[1:]) == text else text


def number(text: str) -> float | None:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def as_csv(rows: Iterable[Sequence[object]], delimiter: str = ",") -> bytes:
    sheet = io.StringIO()
    csv.writer(sheet, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    return sheet.getvalue().encode("utf-8-sig", "backslashreplace")


def _key(row: Row) -> str:
    return "\n".join(plain(row[column]) for column in _COLUMNS[:3])


def _differs(column: str, one: Row, other: Row) -> bool:
    first, second = (plain(row.get(column, "1")) for row in (one, other))
    return number(first) != number(second) if column in _NUMBERS else first != second


class Table:
    """The table in the folder `out`, as a spreadsheet or an editor may have saved it."""

    def __init__(self, out: Path) -> None:
        self.out, self.record = out, claim(out, "grade")
        self.delimiter = ","
        self.rows: list[Row] = []
        self._headings = {column: column for column in _COLUMNS}
        self._given: dict[str, Row] = self.record.setdefault("rows", {})
        self._origins: dict[str, str] = self.record.setdefault("origins", {})
        self._is_losing = False
        path = out / MARKS
        if path.exists():
            self._read(path)
            if not self._given and digest(path) == self.record["files"].get(MARKS):
                self._given |= {_key(row): dict(row) for row in self.rows}  # from version 0.1.0

    def _read(self, path: Path) -> None:
        content = path.read_bytes()
        try:
            text = content.decode("utf-16" if content[:2] == b"\xff\xfe" else "utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252", "replace")
        for self.delimiter in ",;\t":
            try:
                lines = list(csv.reader(io.StringIO(text, newline=""), delimiter=self.delimiter))
            except csv.Error:
                continue
            if lines and set(_COLUMNS) <= set(lines[0]):
                break
        else:
            raise CourseError(
                f"nothing was written, because {path} is not a table with the columns "
                f"{', '.join(_COLUMNS)}. Put those back, move it away, or give another --out."
            )
        head = lines[0] + [""] * (max(map(len, lines)) - len(lines[0]))
        # A column of the lecturer's may have no heading, or the heading of another.
        ours = [*_COLUMNS, _WORTH]
        self._headings = {
            name if name in ours and head.index(name) == k else str(k): name
            for k, name in enumerate(head)
        }
        self.rows = [
            dict(itertools.zip_longest(self._headings, line, fillvalue=""))
            for line in lines[1:]
            if any(line)
        ]

    def worth(self, row: Row) -> float:
        points = number(row.get(_WORTH, ""))
        return 1 if points is None else points

    def merge(self, marks: list[Mark], origin: Path) -> list[str]:
        """Take in fresh marks of files from the folder `origin`, and return what to tell."""
        if _WORTH not in self._headings and any(mark.points != 1 for mark in marks):
            self._headings[_WORTH] = _WORTH
            self.rows = [row | {_WORTH: "1"} for row in self.rows]
        count, remarks = len(self.rows), []
        for name, group in itertools.groupby(marks, lambda mark: mark.file):
            own = list(group)
            name = self._unshared(name, [mark.lesson for mark in own], origin)
            remarks += self._merge_file([_row(mark._replace(file=name)) for mark in own])
        return remarks + [f"Merged with the {count} rows that {MARKS} held."] * bool(count)

    def _unshared(self, name: str, lessons: list[str], origin: Path) -> str:
        """A file that bears only its lesson's name is another student's in another folder."""
        folders = list(origin.parts[1:])
        if not student(name, [*lessons, *CONTINUED])[0]:
            while folders and self._origins.setdefault(name, str(origin)) != str(origin):
                name = f"{folders.pop()}/{name}"
        return name

    def _merge_file(self, fresh: list[Row]) -> list[str]:
        name, lessons = plain(fresh[0]["file"]), {plain(row["lesson"]) for row in fresh}
        left, remarks = [row for row in self.rows if plain(row["file"]) == name], []
        for row in fresh:
            same = [old for old in left if _key(old) == _key(row)]
            moved = [
                old
                for old in left
                if old["exercise"] == row["exercise"] and plain(old["lesson"]) in CONTINUED
            ]
            old = next(iter(same + moved), None)
            if old is None:
                self.rows.append(dict(row))
            else:
                left = [other for other in left if other is not old]
                if not row["lesson"] and old["lesson"]:
                    continue  # its exercise is gone from the lessons, and its mark stands
                remarks += self._update(old, row)
            self._given[_key(row)] = row
        # What said that the file could not be marked, or marked an exercise since dropped.
        for old in left:
            if plain(old["lesson"]) in {"", *lessons} and self._is_untouched(old):
                if number(old["mark"]):
                    remarks.append(f"Kept the mark of {name} for {old['exercise']}, not now asked.")
                else:
                    self.rows = [row for row in self.rows if row is not old]
        return remarks

    def _is_untouched(self, row: Row) -> bool:
        given = self._given.get(_key(row))
        added = any(text for column, text in row.items() if column not in (*_COLUMNS, _WORTH))
        return not (given is None or added or any(_differs(c, row, given) for c in _RESULT))

    def _update(self, old: Row, new: Row) -> list[str]:
        # With no record of what marking gave, whatever differs may be the lecturer's.
        given, before = self._given.get(_key(old), new | {_WORTH: "1"}), old["mark"]
        old["lesson"] = new["lesson"]
        for column in _RESULT:
            if column in self._headings and not _differs(column, old, given):
                self._is_losing |= column == "mark" and _differs(column, old, new)
                old[column] = new[column]
        where = f"{plain(new['file'])}, {plain(new['exercise'])}"
        if _differs("mark", old, new):
            return [f"Kept your mark of {old['mark']} for {where}. Its check gives {new['mark']}."]
        changed = number(before) != number(old["mark"])
        return [f"Changed the mark for {where} from {before} to {old['mark']}."] * changed

    def save(self) -> None:
        path = self.out / MARKS
        if self._is_losing:
            spares = (self.out / f"earlier/marks-{k}.csv" for k in itertools.count(1))
            write_whole(spare := next(s for s in spares if not s.exists()), path.read_bytes())
            print(f"The table as it was is {spare}.")
        lines = [[_cell(row.get(column, "")) for column in self._headings] for row in self.rows]
        write_whole(path.resolve(), as_csv([[*self._headings.values()], *lines], self.delimiter))
        self.record["files"][MARKS] = digest(path)
        save_record(self.out, self.record)


def _row(mark: Mark) -> Row:
    texts = {name: as_text(text[:500]) for name, text in zip(mark._fields, mark[:5], strict=False)}
    texts = {name: t.encode(errors="backslashreplace").decode() for name, t in texts.items()}
    return texts | {"mark": str(int(mark.status == "passed")), _WORTH: f"{mark.points:g}"}


def _cell(text: str) -> object:
    """A number as one, so that it is written without quotes, if that leaves its digits alone."""
    value = number(text)
    numbers = () if value is None else (int(value), value)
    return next((each for each in numbers if str(each) == text), text)
