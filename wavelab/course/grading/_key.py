"""The lecturer's lesson, run in this process, and its checks tried on a hand-in's answers.

Only inputs go to the hand-in and only answers come back, so nothing that it shows, prints or
rebinds takes part in a verdict.
"""

import ast
import contextlib
import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from unittest import mock

import wavelab
from wavelab.course._companions import copy_companions
from wavelab.course._lessons import cell_error, code_of, read, tags
from wavelab.course._source import checks, python
from wavelab.course.exercises._check import Exercise, check
from wavelab.course.exercises._rule import Raised, Verdict
from wavelab.course.grading._session import Session, Stopped, quiet_shell

UNTRIED: Verdict = "not attempted", ""


@dataclass(frozen=True)
class Question:
    """An exercise, the expression that answers it, and the lesson's names as its check saw them.

    `seconds` is the check's own limit on a call, if it states one.
    """

    exercise: Exercise
    answer: str
    seconds: float | None
    names: dict[str, Any]
    home: dict[str, Any]

    def judge(self, session: Session, answer: str = "") -> Verdict:
        """The status and note for the hand-in's answer, or for another of its expressions."""
        self.home.update(self.names)
        try:
            with _silence():
                given = session.answer(answer or self.answer, self.seconds)
                status, message = self.exercise._rule.judge(given)
        except Stopped as stop:
            return str(stop), "while its answer was tried"
        except Raised as error:
            return UNTRIED if error.name == "NameError" else ("failed", str(error))
        except Exception as error:
            return "failed", f"{type(error).__name__}: {error}"
        return status, " ".join(message.removeprefix("not yet.").split()) * (status == "failed")


class Key:
    """A lesson, run in `folder` as far as its last exercise."""

    def __init__(self, lesson: Path, folder: Path) -> None:
        self.notebook = read(lesson)
        self.questions: list[Question] = []
        self.given: set[str] = set()  # its statements, but for those of the starters
        self.blanks: set[str] = set()
        copy_companions(self.notebook, lesson.parent, folder)
        self._names = quiet_shell(folder)
        cells = [(cell, code_of(cell)) for cell in self.notebook.cells]
        marked = [
            index
            for index, (cell, code) in enumerate(cells)
            if cell.cell_type == "code"
            and (any(checks(*code)) or "check(" in cell.source or "confirm(" in cell.source)
        ]
        for index, (cell, code) in enumerate(cells):
            (self.blanks if "exercise" in tags(cell) else self.given).update(map(ast.unparse, code))
            try:
                if cell.cell_type == "code" and index <= max(marked, default=-1):
                    for self._statement in code or ast.parse(python(cell.source)).body:
                        with _silence(), mock.patch.object(wavelab, "check", self._check):
                            exec(ast.unparse(self._statement), self._names)
            except Exception as error:
                problem = f"{type(error).__name__}: {error}"
                raise cell_error(lesson, self.notebook, index, problem) from None

    def _check(self, answer: Any, title: str, **options: Any) -> Exercise:
        calls = list(checks(self._statement))
        call = next((call for call in calls if call.title == title), calls[0] if calls else None)
        if call is None or title in (question.exercise.title for question in self.questions):
            raise ValueError("each exercise needs its own title and its own wl.check(answer, ...)")
        exercise, names = check(answer, title, **options), self._names
        self.questions.append(
            Question(exercise, call.answer, options.get("seconds"), dict(names), names)
        )
        return exercise


@contextlib.contextmanager
def _silence() -> Iterator[None]:
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        yield
