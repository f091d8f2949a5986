"""Exercises that check themselves."""

import html
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import wavelab
from wavelab._inputs import positive
from wavelab.course.exercises._code import is_library, read_value
from wavelab.course.exercises._compare import size
from wavelab.course.exercises._rule import MISSING, Rule, Trial, fresh

_GREY = "#888888"
_LOOKS = {"passed": ("✓", "#009E73"), "failed": ("✗", "#D55E00"), "not attempted": ("○", _GREY)}
_PLAIN = str.maketrans({"✓": "[ok]", "✗": "[x]", "○": "[ ]", "−": "-", "√": "sqrt ", "π": "pi"})


@dataclass(frozen=True, repr=False)
class Exercise:
    """An exercise and the verdict on one answer to it, as `check` returns them.

    Attributes
    ----------
    title : str
    status : {"passed", "failed", "not attempted"}
    message : str
        What the learner was told.
    points : float
        What it is worth in marking.
    """

    title: str
    _rule: Rule = field(compare=False)
    status: str
    message: str
    points: float = 1

    @property
    def passed(self) -> bool:
        return self.status == "passed"

    def confirm(self, solution: Any) -> None:
        """Hold the worked solution to the same check, and raise AssertionError if it fails.

        It shows no tick, which is kept for the learner's own answer.
        """
        status, message = self._rule.judge(solution)
        if status != "passed":
            raise AssertionError(f"the worked solution of {self.title!r} fails: {message}")
        text = f"A worked solution of “{self.title}”, to read after your own try."
        box = f'<div style="color:{_GREY};padding:0 16px">{html.escape(text)}</div>'
        _show(text, box, {"title": self.title, "status": status, "role": "solution"})

    def __repr__(self) -> str:
        return f"Exercise({self.title!r}, {self.status})"

    def _ipython_display_(self) -> None:
        """Show nothing at the end of a cell, since `check` has just shown the verdict."""


def check(
    answer: Any,
    title: str,
    *,
    cases: Sequence[Any] | None = None,
    expected: Any = MISSING,
    verify: Callable[..., Any] | None = None,
    mistakes: Mapping[str, Any] | None = None,
    tolerance: float = 1e-9,
    without: Sequence[Callable[..., Any] | str] = (),
    seconds: float = 10,
    points: float = 1,
) -> Exercise:
    """Try a learner's function or value, and say how it went. A wrong answer never raises.

    Parameters
    ----------
    answer : function or value
        The learner's work. A value of ``...``, or a function that returns it, is not attempted.
    title : str
        The exercise's name, unique in its lesson.
    cases : list, optional
        For a function, the inputs to try: each a tuple of arguments, or else the only argument.
        The smallest that fails is shown.
    expected
        For a value, the right one, which is never shown. For a function, a list of the right
        results in the order of `cases`, or a function that computes them.
    verify : function, optional
        A property to hold, beside or in place of `expected`. It is called as
        ``verify(result, *arguments)`` and returns True, or else False or a sentence of advice.
    mistakes : dict, optional
        Advice for each usual mistake, with the result that the mistake gives: a value, or a
        function ``wrong(right_result, *arguments)``. A mistake is named only if it matches on
        every case where it gives a result.
    tolerance : float
        The error allowed, as a share of the largest expected magnitude.
    without : list, optional
        Functions, or their names, that would do the task. An answer that uses one is turned away.
    seconds : float
        The time after which a call of the answer is stopped.
    points : float
        What a pass is worth to ``wavelab grade`` and to nbgrader.

    Examples
    --------
    >>> def average(a, b):
    ...     return (a + b) / np.sqrt(2)
    >>> exercise = wl.check(
    ...     average, "Average", cases=[(1, 5), (4, 6)], expected=[3, 5],
    ...     mistakes={"You divided by √2; a sweep averages.": lambda right, a, b: right * 2**0.5},
    ... )
    ✗ Average: not yet. You divided by √2; a sweep averages.
      called    average(1, 5)
      expected  3
      got       4.24264
    """
    if expected is MISSING and verify is None:
        raise TypeError(f"exercise {title!r} has nothing to check. Give expected= or verify=.")
    if without and cases is None:
        raise TypeError(f"exercise {title!r} asks for a value, which calls nothing. Drop without=.")
    rule = Rule(
        trials=[((), expected)] if cases is None else _trials(title, cases, expected),
        is_value=cases is None,
        verify=verify,
        mistakes=dict(mistakes or {}),
        tolerance=positive(tolerance, "tolerance", zero=True),
        without=_forbidden(without),
        seconds=positive(seconds, "seconds"),
    )
    slip = read_value(answer, sys._getframe(1).f_globals).slip if rule.is_value else ""
    worth = positive(points, "points", zero=True)
    exercise = Exercise(title, rule, *rule.judge(answer, slip), worth)
    _announce(exercise)
    return exercise


def _trials(title: str, cases: Sequence[Any], expected: Any) -> list[Trial]:
    """Pairs of arguments and right result, the smallest arguments first."""
    inputs = [case if isinstance(case, tuple) else (case,) for case in cases]
    if callable(expected):
        results = [expected(*fresh(arguments)) for arguments in inputs]
    else:
        results = [MISSING] * len(inputs) if expected is MISSING else list(expected)
    if not inputs or len(results) != len(inputs):
        raise ValueError(
            f"exercise {title!r} has {len(inputs)} cases and {len(results)} expected results. "
            "Give at least one case, and one result for each."
        )
    return sorted(zip(inputs, results, strict=True), key=lambda trial: size(trial[0]))


def _forbidden(without: Any) -> dict[str, bool]:
    """Each name, and whether it is the lesson's: a library's name is free for one's own helper."""
    names = {}
    for thing in [without] if isinstance(without, str) or callable(without) else without:
        if isinstance(thing, str):
            name = thing.rpartition(".")[2]
            names[name] = name == thing and name not in dir(wavelab)
        elif callable(thing) and hasattr(thing, "__name__"):
            names[thing.__name__] = not is_library(thing)
        else:
            raise TypeError(f"without= holds {thing!r}. Give functions, or their names in quotes.")
    return names


def _announce(exercise: Exercise) -> None:
    symbol, colour = _LOOKS[exercise.status]
    verdict, _, facts = html.escape(exercise.message, quote=False).partition("\n")
    box = (
        f'<div role="status" class="tex2jax_ignore mathjax_ignore" style="border-left:4px solid '
        f'{colour};padding:4px 12px"><b>{symbol} {html.escape(exercise.title)}:</b> {verdict}'
        + (f'<pre style="white-space:pre-wrap">{facts}</pre>' if facts else "")
        + "</div>"
    )
    record = {"title": exercise.title, "status": exercise.status, "role": "answer"}
    _show(f"{symbol} {exercise.title}: {exercise.message}", box, record)


def _show(text: str, box: str, record: dict[str, str]) -> None:
    from IPython import get_ipython
    from IPython.display import display

    if get_ipython() is None:
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        try:
            text.encode(encoding)
        except UnicodeEncodeError:  # a console of Windows, for one
            text = text.translate(_PLAIN).encode(encoding, "backslashreplace").decode(encoding)
        print(text)
    else:  # the tools that run lessons read the verdict from the metadata
        display({"text/plain": text, "text/html": box}, metadata={"wavelab": record}, raw=True)
