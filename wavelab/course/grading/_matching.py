"""Which exercises a hand-in answers, told from its content and without running anything.

An exercise is known by its title, so one that has moved to another lesson is still found.
"""

import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from nbformat import NotebookNode

from wavelab.course._lessons import code_of, is_private, read
from wavelab.course._source import binds, checks

_HEADING = re.compile(r"^#+ Exercise \d+ · (.+?)\s*$", re.M)


class Outline(NamedTuple):
    """A notebook's lines, the answer that each title checks, and the names that it sets."""

    lines: set[str]
    answers: dict[str, str]
    names: set[str]


def outline(notebook: NotebookNode) -> Outline:
    public = [cell for cell in notebook.cells if not is_private(cell)]
    lines = {line.strip() for cell in public for line in cell.source.splitlines()}
    code = [statement for cell in notebook.cells for statement in code_of(cell)]
    return Outline(
        {line for line in lines if line and not line.startswith(("import ", "from "))},
        {check.title: check.answer for check in checks(*code) if check.title},
        set().union(*map(binds, code)),
    )


class Match(NamedTuple):
    """For each lesson, the titles to mark, or None for all; and the titles that none has."""

    lessons: dict[Path, set[str] | None]
    unknown: list[str]


class Matcher:
    def __init__(self, lessons: list[Path]) -> None:
        self._outlines = {lesson: outline(read(lesson)) for lesson in lessons}
        self._spread = Counter(line for own in self._outlines.values() for line in own.lines)

    def by_name(self, name: str) -> Path | None:
        named = (lesson for lesson in self._outlines if lesson.stem in name.rpartition("/")[2])
        return max(named, key=lambda lesson: len(lesson.stem), default=None)

    def match(self, notebook: NotebookNode, name: str) -> Match:
        theirs = outline(notebook)
        text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
        titles = {*theirs.answers, *_HEADING.findall(text)}

        def is_edition(lesson: Path) -> bool:
            """Whether the hand-in was made from this very text."""
            own = self._outlines[lesson].lines
            return 2 * len(own & theirs.lines) > len(own)

        def likeness(lesson: Path) -> tuple[int, float]:
            own = self._outlines[lesson]
            shared = sum(1 / self._spread[line] for line in own.lines & theirs.lines)
            answered = len(theirs.names & set(own.answers.values()))
            return len(titles & own.answers.keys()), shared + answered + (lesson.stem in name)

        ranked = sorted(self._outlines, key=likeness, reverse=True)
        best, found = ranked[0], dict[Path, set[str] | None]()
        answers = set(self._outlines[best].answers.values())
        if theirs.answers:
            # Lessons made from one pattern share many lines, and do not share their answers.
            whole = is_edition(best) and (likeness(best)[0] > 0 or answers <= theirs.names)
        else:
            whole = is_edition(best) or bool(answers & theirs.names) or self.by_name(name) == best
        if whole:
            found[best] = None
            titles -= self._outlines[best].answers.keys()
        for lesson in ranked:
            own = self._outlines[lesson].answers
            if named := titles & own.keys():
                # With each come the hidden checks of the same answer.
                found[lesson] = {t for t in own if own[t] in {own[title] for title in named}}
                titles -= named
        return Match(found, [] if whole else [title for title in theirs.answers if title in titles])


def heading(notebook: NotebookNode) -> str:
    text = (cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    return next(iter(re.findall(r"^# +(.+)", "\n".join(text), re.M)), "").strip()
