"""Exercises that check themselves."""

import copy
import dis
import html
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from wavelab._inputs import positive
from wavelab.course.exercises._compare import brief, diagnose, same, size

_MISSING: Any = object()
_LOOKS = {"passed": ("✓", "#009E73"), "failed": ("✗", "#D55E00"), "not attempted": ("○", "#888888")}


@dataclass(frozen=True, repr=False)
class Exercise:
    """An exercise and the verdict on one answer to it, as `check` returns them.

    Attributes
    ----------
    title : str
    status : {"passed", "failed", "not attempted"}
    message : str
        What the learner was told.
    """

    title: str
    _judge: Callable[[Any], tuple[str, str]] = field(compare=False)
    status: str
    message: str

    @property
    def passed(self) -> bool:
        return self.status == "passed"

    def confirm(self, solution: Any) -> None:
        """Hold the worked solution to the same check, and raise AssertionError if it fails."""
        status, message = self._judge(solution)
        if status != "passed":
            raise AssertionError(f"the worked solution of {self.title!r} fails: {message}")
        _announce(replace(self, status=status, message="the worked solution passes."), "solution")

    def __repr__(self) -> str:
        return f"Exercise({self.title!r}, {self.status})"

    def _ipython_display_(self) -> None:
        """Show nothing at the end of a cell, since `check` has just shown the verdict."""


def check(
    answer: Any,
    title: str,
    *,
    cases: Sequence[Any] | None = None,
    expected: Any = _MISSING,
    verify: Callable[..., Any] | None = None,
    mistakes: Mapping[str, Any] | None = None,
    tolerance: float = 1e-9,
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
        function ``wrong(right_result, *arguments)``.
    tolerance : float
        The error allowed, as a share of the largest expected magnitude.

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
    if expected is _MISSING and verify is None:
        raise TypeError(f"exercise {title!r} has nothing to check. Give expected= or verify=.")
    rule = _Rule(verify, dict(mistakes or {}), positive(tolerance, "tolerance", zero=True))
    if cases is None:

        def judge(work: Any) -> tuple[str, str]:
            return rule.judge_value(work, expected)

    else:
        trials = _trials(title, cases, expected)

        def judge(work: Any) -> tuple[str, str]:
            return rule.judge_function(work, trials)

    exercise = Exercise(title, judge, *judge(answer))
    _announce(exercise, "answer")
    return exercise


def _trials(title: str, cases: Sequence[Any], expected: Any) -> list[tuple[tuple[Any, ...], Any]]:
    """Pairs of arguments and right result, the smallest arguments first."""
    inputs = [case if isinstance(case, tuple) else (case,) for case in cases]
    if callable(expected):
        results = [expected(*_fresh(arguments)) for arguments in inputs]
    else:
        results = [_MISSING] * len(inputs) if expected is _MISSING else list(expected)
    if not inputs or len(results) != len(inputs):
        raise ValueError(
            f"exercise {title!r} has {len(inputs)} cases and {len(results)} expected results. "
            "Give at least one case, and one result for each."
        )
    return sorted(zip(inputs, results, strict=True), key=lambda trial: size(trial[0]))


def _fresh(arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    """Copies of whatever a function could change in place."""
    changeable = (list, dict, set, np.ndarray)
    return tuple(
        copy.deepcopy(item) if isinstance(item, changeable) else item for item in arguments
    )


def _is_blank(value: Any) -> bool:
    return value is ... or (isinstance(value, list | tuple) and any(item is ... for item in value))


def _has_no_body(function: Any) -> bool:
    """Whether the function is only ``...`` or ``pass``, under its docstring if it has one."""
    idle = {"RESUME", "NOP", "LOAD_CONST", "RETURN_VALUE", "RETURN_CONST"}
    steps = dis.get_instructions(function) if hasattr(function, "__code__") else None
    return steps is not None and all(step.opname in idle for step in steps)


_NOT_ATTEMPTED = "not attempted", "not attempted yet."


@dataclass(frozen=True)
class _Rule:
    verify: Callable[..., Any] | None
    mistakes: dict[str, Any]
    tolerance: float

    def judge_value(self, value: Any, right: Any) -> tuple[str, str]:
        if _is_blank(value):
            return _NOT_ATTEMPTED
        advice = self._fault(value, right, ())
        if advice is None:
            return "passed", "correct."
        return "failed", _failure(advice, {"got": brief(value)})

    def judge_function(self, function: Any, trials: list[tuple[Any, Any]]) -> tuple[str, str]:
        if function is ...:
            return _NOT_ATTEMPTED
        if not callable(function):
            return "failed", _failure(
                "This exercise asks for a function.", {"got": brief(function)}
            )
        for arguments, right in trials:
            name = getattr(function, "__name__", "function")
            facts = {"called": f"{name}({', '.join(map(brief, arguments))})"}
            if right is not _MISSING:
                facts["expected"] = brief(right)
            try:
                with np.errstate(all="ignore"):
                    result = function(*_fresh(arguments))
            except NotImplementedError:
                return _NOT_ATTEMPTED
            except Exception as error:
                return "failed", _failure(_raised(error, function), facts)
            if _is_blank(result) or (result is None and _has_no_body(function)):
                return _NOT_ATTEMPTED
            if result is None:
                return "failed", _failure("Nothing came back. Is a return missing?", facts)
            advice = self._fault(result, right, arguments)
            if advice is not None:
                return "failed", _failure(advice, facts | {"got": brief(result)})
        return "passed", f"correct on {len(trials)} input{'s' * (len(trials) > 1)}."

    def _fault(self, result: Any, right: Any, arguments: tuple[Any, ...]) -> str | None:
        """Advice on a wrong result, which may be empty; None for a right one."""
        if right is not _MISSING and not same(result, right, self.tolerance):
            known = self._known_mistake(result, right, arguments)
            return known or diagnose(result, right, self.tolerance)
        if self.verify is None:
            return None
        try:
            with np.errstate(all="ignore"):
                verdict = self.verify(result, *_fresh(arguments))
        except Exception as error:
            return f"It is not of the form asked for ({type(error).__name__}: {error})."
        if not isinstance(verdict, str) and verdict:
            return None
        return self._known_mistake(result, right, arguments) or verdict or ""

    def _known_mistake(self, result: Any, right: Any, arguments: tuple[Any, ...]) -> str:
        for advice, wrong in self.mistakes.items():
            if callable(wrong):
                try:
                    with np.errstate(all="ignore"):
                        wrong = wrong(None if right is _MISSING else right, *_fresh(arguments))
                except (ArithmeticError, IndexError, ValueError):
                    continue  # this mistake gives no result on this input
            if same(result, wrong, self.tolerance):
                return advice
        return ""


def _raised(error: Exception, function: Any) -> str:
    home = getattr(getattr(function, "__code__", None), "co_filename", None)
    own = [step for step in traceback.extract_tb(error.__traceback__) if step.filename == home]
    place = f" in the line `{own[-1].line}`" if own and own[-1].line else ""
    return f"It raised {type(error).__name__}{place}: {error}"


def _failure(advice: str, facts: dict[str, str]) -> str:
    lines = [f"  {word:<9} {text}" for word, text in facts.items()]
    return "\n".join([f"not yet. {advice}".strip(), *lines])


def _announce(exercise: Exercise, role: str) -> None:
    from IPython import get_ipython
    from IPython.display import display

    symbol, colour = _LOOKS[exercise.status]
    text = f"{symbol} {exercise.title}: {exercise.message}"
    if get_ipython() is None:
        print(text)
        return
    verdict, _, facts = html.escape(exercise.message, quote=False).partition("\n")
    box = (
        f'<div role="status" class="tex2jax_ignore mathjax_ignore" style="border-left:4px solid '
        f'{colour};padding:4px 12px"><b>{symbol} {html.escape(exercise.title)}:</b> {verdict}'
        + (f'<pre style="white-space:pre-wrap">{facts}</pre>' if facts else "")
        + "</div>"
    )
    # The tools that run lessons read the verdict from the metadata.
    record = {"title": exercise.title, "status": exercise.status, "role": role}
    display({"text/plain": text, "text/html": box}, metadata={"wavelab": record}, raw=True)
