"""``wavelab grade``: hand-ins marked by the lecturer's own checks.

The lecturer's lesson runs here, and each hand-in in a `Session`. Only inputs go there and only
answers come back, so nothing that a hand-in shows, prints or rebinds takes part in a verdict.
"""

import ast
import contextlib
import csv
import io
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from unittest import mock

from nbformat import NotebookNode

import wavelab
from wavelab.course._companions import companions, copy_companions, hidden
from wavelab.course._lessons import CourseError, cell_error, progress, read, tags
from wavelab.course._output import output
from wavelab.course._source import statements
from wavelab.course.exercises._check import Exercise, check
from wavelab.course.grading._session import Session, Stopped, quiet_shell

Verdict = tuple[str, str]
_UNTRIED: Verdict = "not attempted", ""


@dataclass(frozen=True)
class _Question:
    """An exercise, the expression that answers it, and the lesson's names as its check saw them."""

    exercise: Exercise
    answer: str
    names: dict[str, Any]

    def is_bound_in(self, code: str) -> bool:
        name = re.escape(self.answer)
        return re.search(rf"^def {name}\b|^[\w, ()]*\b{name}\b[\w, ()]*=", code, re.M) is not None


class _Key:
    """A lesson, run as far as its last exercise."""

    def __init__(self, lesson: Path, folder: Path) -> None:
        self.lesson, self.notebook = lesson, read(lesson)
        self.questions: list[_Question] = []
        self.given: set[str] = set()  # its statements, but for those of the starters
        self.blanks: set[str] = set()
        copy_companions(self.notebook, lesson.parent, folder)
        self._names = quiet_shell(folder)
        cells = self.notebook.cells
        marked = [i for i, cell in enumerate(cells) if re.search(r"check\(|confirm\(", cell.source)]
        for index, cell in enumerate(cells[: max(marked, default=-1) + 1]):
            try:
                if cell.cell_type == "code":
                    for statement in statements(cell.source) or ast.parse(cell.source).body:
                        self._run(statement, "exercise" in tags(cell))
            except Exception as error:
                problem = f"{type(error).__name__}: {error}"
                raise cell_error(lesson, self.notebook, index, problem) from None

    def _run(self, statement: ast.stmt, is_starter: bool) -> None:
        self._statement, code = statement, ast.unparse(statement)
        (self.blanks if is_starter else self.given).add(code)
        with _silence(), mock.patch.object(wavelab, "check", self._check):
            exec(code, self._names)

    def _check(self, answer: Any, title: str, **options: Any) -> Exercise:
        calls = (node for node in ast.walk(self._statement) if isinstance(node, ast.Call))
        call = next((c for c in calls if re.search(r"\bcheck$", ast.unparse(c.func))), None)
        if not (call and call.args) or title in (q.exercise.title for q in self.questions):
            raise ValueError("each exercise needs its own title and its own wl.check(answer, ...)")
        exercise = check(answer, title, **options)
        self.questions.append(_Question(exercise, ast.unparse(call.args[0]), dict(self._names)))
        return exercise

    def judge(self, question: _Question, session: Session) -> Verdict:
        self._names.update(question.names)
        try:
            with _silence():
                status, message = question.exercise._rule.judge(session.answer(question.answer))
        except Stopped as stop:
            return str(stop), "while its answer was tried"
        except Exception as error:
            missing = type(error).__name__ == "NameError"
            return _UNTRIED if missing else ("failed", f"{type(error).__name__}: {error}")
        return status, " ".join(message.removeprefix("not yet.").split()) * (status == "failed")


@contextlib.contextmanager
def _silence() -> Iterator[None]:
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        yield


def _mark(notebook: NotebookNode, key: _Key, session: Session) -> list[Verdict]:
    """Run the hand-in. An answer is tried where the hand-in checks it, and again at the end."""
    found = [_UNTRIED] * len(key.questions)
    written: set[int] = set()  # exercises whose name the student's own code has bound
    stuck: set[int] = set()  # those whose present answer has stopped the process
    stops = 0

    def attempt(i: int) -> None:
        if found[i][0] != "passed" and i not in stuck:
            verdict = key.judge(key.questions[i], session)
            found[i] = found[i] if verdict == _UNTRIED else verdict
            stuck.update([i] * (verdict[0] in ("timed out", "crashed")))

    for number, cell in enumerate(notebook.cells, 1):
        if cell.cell_type != "code":
            continue
        steps = [ast.unparse(statement) for statement in statements(cell.source)]
        for code in steps or [cell.source]:  # a cell that does not parse raises its own error
            bound = {i for i, question in enumerate(key.questions) if question.is_bound_in(code)}
            if code in key.blanks and bound & written:
                continue  # the untouched starter would undo an answer that was typed above it
            if code not in key.given and code not in key.blanks:
                written |= bound
                stuck -= bound
            trouble = None
            try:
                session.run(code, patience=10 if code in key.given else 1)
            except Stopped as stop:
                trouble, stops = (str(stop), f"in cell {number}"), stops + 1
            except Exception as error:
                trouble = "failed", f"cell {number} raised {type(error).__name__}: {error}"
            if stops > 2 * len(found) + 2:
                gave_up = "timed out", f"marking gave up in cell {number}, after {stops} stops"
                return [gave_up if verdict == _UNTRIED else verdict for verdict in found]
            for i, question in enumerate(key.questions):
                if trouble and i in bound and found[i][0] != "passed":
                    found[i] = trouble
                if f"check({question.answer}," in code:
                    attempt(i)
    for i in range(len(found)):
        attempt(i)
    return found


def _lines(notebook: NotebookNode) -> set[str]:
    return {line.strip() for cell in notebook.cells for line in cell.source.splitlines()} - {""}


def _sort(files: list[Path], lessons: list[Path]) -> dict[Path, Path | None]:
    """The lesson with which each file shares most, where a line counts for less if it is common."""
    lines = {lesson: _lines(read(lesson)) for lesson in lessons}
    spread = Counter(line for own in lines.values() for line in own)
    sorted_files: dict[Path, Path | None] = {}
    named: set[Path] = set()
    for file in files:
        theirs: set[str] = set()
        with contextlib.suppress(CourseError, OSError):
            theirs = _lines(notebook := read(file))
            named |= {file.parent / path for path in companions(notebook, file.parent)}
        scores = {
            lesson: sum(1 / spread[line] for line in own & theirs) + (lesson.stem in file.name)
            for lesson, own in lines.items()
        }
        best = max(lessons, key=scores.__getitem__)
        sorted_files[file] = best if scores[best] >= 1 else None
    return {file: lesson for file, lesson in sorted_files.items() if lesson or file not in named}


def _mark_file(file: Path, key: _Key | None, timeout: float) -> dict[str, Verdict]:
    """The verdict on each exercise, or one verdict under "" if there is no exercise to name."""
    titles = [question.exercise.title for question in key.questions] if key else []
    try:
        notebook = read(file)
        if key is None or not titles:
            return {"": ("no exercises", "it is not like any lesson that has exercises")}
        with tempfile.TemporaryDirectory(prefix="wavelab-", ignore_cleanup_errors=True) as scratch:
            copy_companions(notebook, file.parent, Path(scratch))
            copy_companions(key.notebook, key.lesson.parent, Path(scratch))
            with contextlib.closing(Session(Path(scratch), timeout)) as session:
                return dict(zip(titles, _mark(notebook, key, session), strict=True))
    except (CourseError, OSError, RecursionError) as error:
        return dict.fromkeys(titles or [""], ("unreadable", str(error)))


def _as_text(text: str) -> str:
    """Text that a spreadsheet will not take for a formula, a number or a date."""
    return "'" * bool(re.match(r"\s*[=+@-]|[\t\r]|\d[\d\s.,:/%eE+-]*$", text)) + text


def grade(folder: Path, lessons: list[Path], out: Path, timeout: float) -> None:
    """Mark every file in and under `folder`, and write ``marks.csv`` to `out`."""
    root, table = folder.parent if folder.is_file() else folder, out.resolve() / "marks.csv"
    found = [folder] if folder.is_file() else sorted(folder.rglob("*"))
    files = [f for f in found if f.is_file() and f != table and not hidden(f.relative_to(root))]
    if not files:
        raise CourseError(f"there are no hand-ins in {folder}. Name the folder that holds them.")
    rows = []
    with output(out, "grade", [root, lessons[0].parent]) as draft:
        lesson_of, key = _sort(files, lessons), None
        with tempfile.TemporaryDirectory(prefix="wavelab-") as scratch, contextlib.chdir(scratch):
            for file in progress(sorted(lesson_of, key=lambda f: str(lesson_of[f])), "Marking"):
                lesson = lesson_of[file]
                if lesson != (key and key.lesson):
                    key = _Key(lesson, Path(scratch)) if lesson else None
                names = [file.relative_to(root).as_posix(), lesson.stem if lesson else ""]
                for title, (status, note) in _mark_file(file, key, timeout).items():
                    rows.append([*names, title, status, note])
        with (draft / table.name).open(
            "w", encoding="utf-8-sig", errors="backslashreplace", newline=""
        ) as sheet:
            writer = csv.writer(sheet, quoting=csv.QUOTE_NONNUMERIC)
            writer.writerow(["file", "lesson", "exercise", "mark", "status", "note"])
            for row in sorted(rows, key=lambda row: row[0]):
                texts = [_as_text(text[:500]) for text in row]
                writer.writerow([*texts[:3], int(row[3] == "passed"), *texts[3:]])
    counts = ", ".join(f"{n} {status}" for status, n in Counter(r[3] for r in rows).most_common())
    print(f"Wrote {out / table.name}: {counts}.")
