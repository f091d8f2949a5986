"""``wavelab progress``: the exercises that have passed in a folder, and what to do next.

It reads the verdicts that were saved with the notebooks, and runs nothing. An exercise is known
by its title, so a pass in a copy or in an older edition of its lesson counts too.
"""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from wavelab.course._companions import hidden
from wavelab.course._lessons import CourseError, code_of, find, is_private, read
from wavelab.course._notebooks import verdicts
from wavelab.course._output import UPDATED
from wavelab.course._source import checks
from wavelab.course.learner._workspace import holds_handouts

_WORDS = {"passed": "passed", "failed": "not yet"}


@dataclass(frozen=True)
class _Lesson:
    """A file, and the titles of its exercises on the main path and under Going further."""

    file: str
    main: list[str]
    further: list[str]


def report(folder: Path) -> Iterator[str]:
    """The lines to print."""
    if not any(folder.glob("*.ipynb")):
        raise CourseError(
            f"there are no lessons in {folder}. Run wavelab start, or name your folder: "
            "wavelab progress FOLDER"
        )
    status = _statuses(folder)
    paths = find(folder if holds_handouts(folder) else None)
    lessons = [lesson for path in paths if (lesson := _outline(path, folder))]
    width = max((len(lesson.file) for lesson in lessons), default=0)
    for lesson in lessons:
        counts = [
            f"{sum(status.get(title) == 'passed' for title in titles)} of {len(titles)}{words}"
            for titles, words in [(lesson.main, ""), (lesson.further, " going further")]
            if titles
        ]
        yield f"{lesson.file:<{width}}  {', and '.join(counts)}"
        for title in lesson.main + lesson.further if _is_begun(lesson, status) else ():
            yield f"    {_WORDS.get(status.get(title, ''), 'to do'):<8} {title}"
    yield f"\n{_next_step(lessons, status)}"
    yield "A pass counts once you have saved the notebook that shows it."


def _statuses(folder: Path) -> dict[str, str]:
    """The best that each attempted exercise has done in any notebook in or under the folder."""
    status: dict[str, str] = {}
    for path in folder.rglob("*.ipynb"):
        with contextlib.suppress(CourseError):
            for verdict in () if hidden(path.relative_to(folder)) else verdicts(read(path)):
                own = verdict.get("role") == "answer" and verdict.get("status") in _WORDS
                if own and status.get(verdict["title"]) != "passed":
                    status[verdict["title"]] = verdict["status"]
    return status


def _outline(path: Path, folder: Path) -> _Lesson | None:
    main: list[str] = []
    further: list[str] = []
    titles = main
    with contextlib.suppress(CourseError):
        for cell in read(path).cells:
            if cell.cell_type == "markdown" and re.search("^## Going further", cell.source, re.M):
                titles = further
            if not is_private(cell):
                titles += [check.title for check in checks(*code_of(cell)) if check.title]
    spare = f"{UPDATED}/{path.name}"
    file = spare if (folder / spare).exists() else path.name
    return _Lesson(file, main, further) if main or further else None


def _is_begun(lesson: _Lesson, status: dict[str, str]) -> bool:
    return any(title in status for title in lesson.main + lesson.further)


def _next_step(lessons: list[_Lesson], status: dict[str, str]) -> str:
    """Finish what is begun; then go on from the furthest lesson; then fill the gaps."""
    begun = [lesson for lesson in lessons if _is_begun(lesson, status)]
    onward = lessons[lessons.index(begun[-1]) :] if begun else []
    queue = [(lesson, lesson.main) for lesson in begun + onward + lessons]
    for lesson, titles in queue + [(lesson, lesson.further) for lesson in lessons]:
        for title in titles:
            if status.get(title) != "passed":
                exercise = f'the exercise "{title}" in ' * (lesson in begun)
                return f"Next: {exercise}{lesson.file}."
    return "Every exercise has passed." if lessons else "These lessons have no exercises."
