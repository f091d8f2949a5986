"""``wavelab grade``: hand-ins marked by the lecturer's own checks."""

import contextlib
import functools
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from nbformat import NotebookNode

from wavelab.course._companions import companions, copy_companions
from wavelab.course._lessons import CourseError, is_private, progress, read
from wavelab.course._output import claim
from wavelab.course.grading._hand_ins import HandIn, collect
from wavelab.course.grading._key import Key
from wavelab.course.grading._marking import Marking
from wavelab.course.grading._marks import MARKS, Mark, Table
from wavelab.course.grading._matching import Match, Matcher, heading
from wavelab.course.grading._session import Session
from wavelab.course.grading._totals import write_totals

_KEYS_AT_ONCE = 4  # a lesson of the release continues in up to three


def grade(source: Path, lessons: list[Path], out: Path, timeout: float) -> None:
    """Mark the hand-ins in a folder, a zip or one file, and merge the marks into those in `out`."""
    lies_in = source.parent if source.is_file() else source
    claim(out, "grade", [folder for folder in (lies_in, lessons[0].parent) if folder.exists()])
    Table(out)  # a table that cannot be merged with is refused now, and not after a long run
    with tempfile.TemporaryDirectory(prefix="wavelab-", ignore_cleanup_errors=True) as scratch:
        zips, home = Path(scratch, "zips"), Path(scratch, "lessons")
        zips.mkdir()
        home.mkdir()
        files = collect(source, zips, out)
        if not files:
            raise CourseError(
                f"there are no hand-ins in {source}. Name the folder or the zip that holds them."
            )
        key_of = functools.lru_cache(_KEYS_AT_ONCE)(lambda lesson: Key(lesson, home))
        matches = _sort(files, Matcher(lessons))
        queue = sorted(matches, key=lambda file: list(matches[file].lessons))
        with contextlib.chdir(home):
            marks = [
                mark
                for file in progress(queue, "Marking")
                for mark in _mark(file, matches[file], key_of, timeout)
            ]
    table = Table(out)
    for remark in table.merge(sorted(marks, key=lambda mark: mark.file), lies_in):
        print(remark)
    table.save()
    counts = ", ".join(f"{n} {word}" for word, n in Counter(m.status for m in marks).most_common())
    print(f"Wrote {out / MARKS}: {counts}.")
    write_totals(table)


def _sort(files: list[HandIn], matcher: Matcher) -> dict[HandIn, Match]:
    """What each file answers, leaving out the data and modules that the notebooks name."""
    matches, named = {}, set[Path]()
    for file in files:
        try:
            notebook, folder = read(file.path), file.path.parent
            named |= {folder / path for path in companions(notebook, folder)}
            matches[file] = matcher.match(notebook, file.name)
        except (CourseError, OSError, RecursionError):
            lesson = matcher.by_name(file.name)
            matches[file] = Match({lesson: None} if lesson else {}, [])
    return {f: match for f, match in matches.items() if match.lessons or f.path not in named}


def _mark(
    file: HandIn, match: Match, key_of: Callable[[Path], Key], timeout: float
) -> Iterator[Mark]:
    """A mark for each exercise, or one with no exercise if there is none to name."""
    keys = {lesson: key_of(lesson) for lesson in sorted(match.lessons)}
    asked = [
        (lesson.stem, question)
        for lesson, key in keys.items()
        for question in key.questions
        if question.exercise.title in (match.lessons[lesson] or [question.exercise.title])
    ]
    try:
        if file.problem:
            raise CourseError(file.problem)
        notebook = read(file.path)
        if not asked:
            yield _unmarked(file.name, notebook, match)
            return
        with tempfile.TemporaryDirectory(prefix="wavelab-", ignore_cleanup_errors=True) as scratch:
            copy_companions(notebook, file.path.parent, Path(scratch))
            for lesson, key in keys.items():
                public = [cell for cell in key.notebook.cells if not is_private(cell)]
                copy_companions(NotebookNode(cells=public), lesson.parent, Path(scratch))
            given = set().union(*(key.given for key in keys.values()))
            blanks = set().union(*(key.blanks for key in keys.values()))
            with contextlib.closing(Session(Path(scratch), timeout)) as session:
                marking = Marking(session, [question for _, question in asked], given, blanks)
                verdicts = marking.verdicts(notebook)
    except (CourseError, OSError, RecursionError) as error:
        verdicts = [("unreadable", str(error))] * len(asked)
        if not asked:
            yield Mark(file.name, "", "", "unreadable", str(error))
    for (stem, question), (status, note) in zip(asked, verdicts, strict=True):
        yield Mark(file.name, stem, question.exercise.title, status, note, question.exercise.points)
    for title in match.unknown:
        note = "no lesson has this exercise. To mark it, give --from the lesson that you handed out"
        yield Mark(file.name, "", title, "no exercises", note)


def _unmarked(name: str, notebook: NotebookNode, match: Match) -> Mark:
    if match.unknown:
        this = heading(notebook) or f"a lesson with the exercise {match.unknown[0]}"
        note = f"this is “{this}”, whose exercises are in no lesson that is being marked"
        return Mark(name, "", "", "wrong lesson", note)
    lesson = next((lesson.stem for lesson in match.lessons), "")
    return Mark(name, lesson, "", "no exercises", "it is not like any lesson that has exercises")
