"""One hand-in, run statement by statement, with a verdict on its last answer to each question.

An answer is tried at the end of the cell that gives it. Unless it has passed, it is tried again
where the hand-in checks it and at the end, since it may rest on something further down.
"""

import ast
import difflib
import re
from dataclasses import dataclass, field

from nbformat import NotebookNode

from wavelab.course._lessons import tags
from wavelab.course._source import DEFINITIONS, binds, checks, python, reads, statements
from wavelab.course.exercises._rule import Raised, Verdict
from wavelab.course.exercises._seal import unsealed
from wavelab.course.grading._key import UNTRIED, Question
from wavelab.course.grading._session import Session, Stopped

_NO_ANSWERS = (ast.For, ast.With, ast.Delete)  # these only borrow a name
_MOST_GUESSES = 4


@dataclass(eq=False)
class _Slate:
    """What is known so far of the answer to one question."""

    question: Question
    verdict: Verdict = UNTRIED
    rests_on: set[str] = field(default_factory=set)
    is_written: bool = False  # the student's own code has set its name
    is_taken: bool = False  # the lesson has since used that name for something else
    is_stuck: bool = False  # the present answer has stopped the process
    overruled: str = ""

    @property
    def names(self) -> set[str]:
        return reads(ast.parse(self.question.answer))

    def attempt(self, session: Session, new_in_cell: int = 0) -> None:
        if not new_in_cell and (self.verdict[0] == "passed" or self.is_stuck):
            return
        verdict = self.question.judge(session)
        self.is_stuck = verdict[0] in ("timed out", "crashed")
        if verdict != UNTRIED:
            if self.verdict[0] == "passed":
                self.overruled = f"An earlier answer passed, but cell {new_in_cell} changes it. "
            self.verdict = verdict

    def result(self) -> Verdict:
        status, note = self.verdict
        return status, (self.overruled + note) * (status != "passed")


class Marking:
    """`given` are the lessons' own statements, and `blanks` those of their starters."""

    def __init__(
        self, session: Session, questions: list[Question], given: set[str], blanks: set[str]
    ) -> None:
        self._session, self._given, self._blanks = session, given, blanks
        self._slates = [_Slate(question) for question in questions]
        self._own: dict[str, bool] = {}  # the student's names, and whether each is a function
        self._in_starters: set[str] = set()
        self._checked: dict[str, str] = {}
        self._stops = 0

    def verdicts(self, notebook: NotebookNode) -> list[Verdict]:
        for number, cell in enumerate(notebook.cells, 1):
            if cell.cell_type == "code" and not self._run_cell(cell, number):
                note = f"marking gave up in cell {number}, after {self._stops} stops"
                results = (slate.result() for slate in self._slates)
                return [("timed out", note) if found == UNTRIED else found for found in results]
        for slate in self._slates:
            if not slate.is_taken:
                slate.attempt(self._session)
            if slate.verdict == UNTRIED:
                slate.verdict = UNTRIED[0], self._renaming(slate)
        return [slate.result() for slate in self._slates]

    def _run_cell(self, cell: NotebookNode, number: int) -> bool:
        """Run the cell, and say whether marking can go on."""
        source, fresh = python(cell.source), list[_Slate]()

        def settle() -> None:
            while fresh:
                fresh.pop().attempt(self._session, number)

        # A cell that does not parse is run whole, to raise its own error.
        parts: list[ast.stmt | None] = [*statements(cell.source)]
        for statement in parts or [None]:
            code = source if statement is None else ast.unparse(statement)
            calls = list(checks(*statements(unsealed(code)))) if "check(" in code else []
            is_blank = code in self._blanks
            is_given = code in self._given and "exercise" not in tags(cell) and not is_blank
            names = _names_in(source) if statement is None else binds(statement)
            bound = [slate for slate in self._slates if slate.names & names]
            if is_blank and any(slate.is_written for slate in bound):
                continue  # the untouched starter would undo an answer that was typed above it
            if is_given and bound:
                settle()
            trouble = self._run(source, number, statement, 10 if is_given or calls else 1)
            if self._stops > 2 * len(self._slates) + 2:
                return False
            is_own = not (is_given or is_blank or isinstance(statement, _NO_ANSWERS))
            if is_own and statement is not None and not calls:
                self._own |= dict.fromkeys(names, _makes_function(statement))
                self._in_starters |= names if "exercise" in tags(cell) else set()
            for slate in self._slates:
                if slate in bound and trouble:
                    if is_own and slate.verdict[0] != "passed":
                        slate.verdict = trouble
                elif slate in bound and not (is_own or is_blank):
                    slate.is_taken = True
                elif slate in bound and statement is not None:
                    slate.is_written, slate.is_taken = slate.is_written or is_own, False
                    slate.rests_on = reads(statement) if _makes_function(statement) else set()
                    fresh += [slate] * (slate not in fresh)
                elif is_own and isinstance(statement, DEFINITIONS) and names & slate.rests_on:
                    fresh += [slate] * (slate not in fresh and not slate.is_taken)
            for call in calls:
                self._checked[call.title] = call.answer
                tried = [s for s in self._slates if s.question.answer == call.answer]
                tried = [slate for slate in tried if slate not in fresh]
                settle()
                for slate in tried:
                    slate.attempt(self._session)
        settle()
        return True

    def _run(
        self, source: str, number: int, statement: ast.stmt | None, patience: float
    ) -> Verdict | None:
        try:
            self._session.run(source, number, statement, patience)
        except Stopped as stop:
            self._stops += 1
            return str(stop), f"in cell {number}"
        except Raised as error:
            return "failed", f"cell {number} raised {error}"
        return None

    def _renaming(self, slate: _Slate) -> str:
        """What to say of an answer that seems to be there under another name."""
        question, name = slate.question, slate.question.answer
        is_value = question.exercise._rule.is_value
        asked = {other.question.answer for other in self._slates}
        own = [
            other
            for other, is_function in self._own.items()
            if is_function != is_value and other not in asked and not other.endswith("_solution")
        ]
        alike = difflib.get_close_matches(name, own, _MOST_GUESSES, 0.75)
        checked = [self._checked.get(question.exercise.title, name)]
        likely = [other for other in own if other in (*checked, *alike)]
        others = [other for other in own if other in self._in_starters]
        if not self._session.has(name) and not is_value:
            others += reversed(own)
        for other in list(dict.fromkeys(likely + others))[:_MOST_GUESSES]:
            status, _ = question.judge(self._session, other)
            if status == "passed":
                return f"`{name}` is not answered, but `{other}` passes its check. Renamed?"
            if other in likely and status == "failed":
                return f"`{name}` is not answered, and `{other}` fails its check. Renamed?"
        return "" if self._session.has(name) else f"`{name}` is not defined. Renamed or deleted?"


def _makes_function(statement: ast.stmt) -> bool:
    value = getattr(statement, "value", None)
    return isinstance(statement, DEFINITIONS) or isinstance(value, ast.Lambda)


def _names_in(source: str) -> set[str]:
    """The names that a cell would set if it were valid Python."""
    found = re.findall(r"^def (\w+)|^([\w, ()]+)=", source, re.M)
    return set(re.findall(r"\w+", " ".join(map(" ".join, found))))
