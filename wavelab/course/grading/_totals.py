"""``totals.csv``: a row for each student, worked out from ``marks.csv`` as it stands."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from wavelab.course._lessons import CourseError
from wavelab.course._output import UPDATED, digest, in_the_way, save_record, write_whole
from wavelab.course._plan import CONTINUED
from wavelab.course.grading._hand_ins import student
from wavelab.course.grading._marks import MARKS, Row, Table, as_csv, as_text, number, plain

TOTALS = "totals.csv"
_UNMARKED = ("unreadable", "wrong lesson", "no exercises")
_RARE = 4  # a lesson that so many times fewer handed in than another may be the wrong one


def add_up(out: Path) -> None:
    """``wavelab totals``."""
    if not (out / MARKS).is_file():
        raise CourseError(f"there is no {MARKS} in {out}. Name the folder that grade wrote to.")
    write_totals(Table(out))


def write_totals(table: Table) -> None:
    out, written, lines = table.out, table.record["files"], list(_lines(table))
    spares = (f"{UPDATED}/totals{f'-{k}' * (k > 1)}.csv" for k in range(1, 100))
    free = (n for n in itertools.chain([TOTALS], spares) if not in_the_way(out, n, written))
    if (name := next(free, None)) is None:
        raise CourseError(f"{out / TOTALS} has been edited. Move it away, and run wavelab totals.")
    write_whole(out / name, as_csv(lines, table.delimiter))
    written[name] = digest(out / name)
    save_record(out, table.record)
    kept = f"Kept your {TOTALS}. " * (name != TOTALS)
    noted = sum(bool(line[-1]) for line in lines[1:])
    print(f"{kept}Wrote {out / name}: {len(lines) - 1} students, {noted} with a note.")


def _lines(table: Table) -> Iterator[list[object]]:
    worth = {(plain(row["lesson"]), row["exercise"]): table.worth(row) for row in table.rows}
    lessons = sorted({lesson for lesson, exercise in worth if lesson and exercise})
    possible = sum(points for (lesson, exercise), points in worth.items() if lesson and exercise)
    students: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in table.rows:
        name, identifier = student(plain(row["file"]), [*lessons, *CONTINUED])
        students[name or plain(row["file"]), identifier].append(row)
    scored = {who: _score(table, rows) for who, rows in students.items()}
    takers = Counter(lesson for scores, _ in scored.values() for lesson in scores if lesson)
    yield ["student", "id", *map(as_text, lessons), "total", "out of", "note"]
    for (name, identifier), (scores, notes) in sorted(scored.items()):
        for usual, count in takers.most_common(1):
            if rare := [one for one in scores if one and _RARE * takers[one] <= count]:
                notes += [f"wrong lesson? {rare[0]} in place of {usual}"] * (usual not in scores)
        points = [_tidy(scores[lesson]) if lesson in scores else "" for lesson in lessons]
        sums = [_tidy(sum(scores.values())), _tidy(possible)]
        yield [as_text(name), identifier, *points, *sums, as_text("; ".join(notes))]


def _score(table: Table, rows: list[Row]) -> tuple[dict[str, float], list[str]]:
    """One student's points for each lesson, and what the lecturer should look at."""
    files: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    notes = []
    for row in rows:
        mark, file = number(row["mark"]), plain(row["file"])
        if mark or (row["lesson"] and row["exercise"]):
            files[plain(row["lesson"])][file] += (mark or 0) * table.worth(row)
        if mark is None:
            notes.append(f"the mark “{row['mark']}” for {row['exercise']} counts as 0")
        elif not mark and row["status"] in _UNMARKED:
            old = row["status"] == "no exercises" and row["exercise"]
            notes.append(f"not marked: {old}" if old else f"{row['status']}: {Path(file).name}")
        elif not mark and "Renamed?" in row["note"]:
            notes.append(f"renamed answer: {row['exercise']}")
    for lesson, points in files.items():
        notes += [f"{len(points)} files for {lesson}, and the best counts"] * (len(points) > 1)
    return {lesson: max(each.values()) for lesson, each in files.items()}, [*dict.fromkeys(notes)]


def _tidy(points: float) -> float:
    return int(points) if points == int(points) else round(points, 6)
