"""The verdict on an answer, and the advice that goes with a rejection."""

import contextlib
import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from wavelab.course.exercises import _advice
from wavelab.course.exercises._code import Reading, has_no_body, line_at_fault, read_function
from wavelab.course.exercises._compare import brief, same
from wavelab.course.exercises._patience import TooSlow, patience

MISSING: Any = object()
Verdict = tuple[str, str]
Trial = tuple[tuple[Any, ...], Any]  # the arguments, and the right result or MISSING
_NOT_ATTEMPTED = "not attempted", "not attempted yet."


class Raised(Exception):
    """An exception in the learner's code, as words that can pass between processes."""

    def __init__(self, name: str, text: str, line: str) -> None:
        super().__init__(name, text, line)
        self.name, self.text, self.line = name, text, line

    def __str__(self) -> str:
        return f"{self.name}{f' in the line `{self.line}`' * bool(self.line)}: {self.text}"


class StandIn:
    """A function in another process, which keeps its own time and raises only `Raised`."""

    def __init__(self, name: str, reading: Reading, call: Callable[..., Any]) -> None:
        self.__name__, self.reading, self._call = name, reading, call

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        return self._call(*arguments, **options)


def fresh(arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    """Copies of whatever a function could change in place."""
    changeable = (list, dict, set, np.ndarray)
    return tuple(
        copy.deepcopy(item) if isinstance(item, changeable) else item for item in arguments
    )


def _is_blank(value: Any) -> bool:
    return value is ... or (isinstance(value, list | tuple) and any(item is ... for item in value))


@dataclass(frozen=True)
class Rule:
    """What an answer is held to. A value has one trial, with no arguments.

    `without` tells, for each forbidden name, whether the notebook's own function of that name
    is meant too.
    """

    trials: Sequence[Trial]
    is_value: bool
    verify: Callable[..., Any] | None
    mistakes: Mapping[str, Any]
    tolerance: float
    without: Mapping[str, bool]
    seconds: float

    def judge(self, answer: Any, slip: str = "") -> Verdict:
        """The status and the message. `slip` is what is known of the line that made a value."""
        if _is_blank(answer):
            return _NOT_ATTEMPTED
        if not self.is_value:
            return self._judge_function(answer)
        fault = self._fault(answer, *self.trials[0])
        if fault is None:
            return "passed", "correct."
        advice = slip or self._advise([answer], [fault], 0)
        return _failure(advice, {"got": brief(answer)})

    def _judge_function(self, function: Any) -> Verdict:
        if not callable(function):
            return _failure("This exercise asks for a function.", {"got": brief(function)})
        reading = function.reading if isinstance(function, StandIn) else read_function(function)
        results: list[Any] = []
        faults: list[str | None] = []
        for arguments, right in self.trials:
            try:
                results.append(result := self._call(function, arguments))
            except TooSlow:
                advice = (
                    f"It is too slow, and was stopped after {self.seconds:g} s. Look for a loop "
                    "that never ends, or for a way that does not try every possibility."
                )
                return _failure(advice, _facts(function, arguments))
            if _is_blank(result) and all(fault is None for fault in faults):
                return _NOT_ATTEMPTED
            if advice := self._forbidden(reading):
                return _failure(advice, {})
            faults.append(self._fault(result, arguments, right))
        first = next((k for k, fault in enumerate(faults) if fault is not None), None)
        if first is None:
            return "passed", f"correct on {len(results)} input{'s' * (len(results) > 1)}."
        facts, result = _facts(function, *self.trials[first]), results[first]
        if result is None or isinstance(result, Raised):
            return _failure(faults[first] or "", facts)
        advice = reading.slip or self._advise(results, faults, first)
        return _failure(advice, facts | {"got": brief(result)})

    def _call(self, function: Any, arguments: tuple[Any, ...]) -> Any:
        """The result, or ``...`` if there is none yet, or what was `Raised`."""
        home, arguments = getattr(function, "__globals__", None), fresh(arguments)
        remote = isinstance(function, StandIn)
        limit = contextlib.nullcontext() if remote else patience(self.seconds, home)
        try:
            with np.errstate(all="ignore"), limit:
                result = function(*arguments)
        except Raised as error:
            return ... if error.name == "NotImplementedError" else error
        except NotImplementedError:
            return ...
        except Exception as error:
            return Raised(type(error).__name__, str(error), line_at_fault(error, home))
        return ... if result is None and has_no_body(function) else result

    def _forbidden(self, reading: Reading) -> str:
        for name, even_own in self.without.items():
            if name in reading.uses or (even_own and name in reading.own):
                return f"Do it without {name}, which would do the task for you."
        return ""

    def _fault(self, result: Any, arguments: tuple[Any, ...], right: Any) -> str | None:
        """What is plainly wrong with a result, which may be nothing to say; None if it is right."""
        if isinstance(result, Raised):
            return f"{_advice.on_error(result.name, result.text)} It raised {result}"
        if result is None and not self.is_value:
            return "Nothing came back. Is a return missing?"
        if right is not MISSING and not same(result, right, self.tolerance):
            return _advice.on_form(result, right, "Give" if self.is_value else "Return")
        if self.verify is None:
            return None
        try:
            with np.errstate(all="ignore"):
                verdict = self.verify(result, *fresh(arguments))
        except Exception as error:
            name, text = error.args[:2] if isinstance(error, Raised) else (None, error)
            return f"It is not of the form asked for ({name or type(error).__name__}: {text})."
        return verdict if isinstance(verdict, str) else None if verdict else ""

    def _advise(self, results: list[Any], faults: list[str | None], first: int) -> str:
        """A usual mistake, or else a plain fault, a slip of any exercise, or a way forward."""
        for advice, wrong in self.mistakes.items():
            made = {k: r for k, r in enumerate(self.results_of(wrong)) if r is not None}
            if first in made and all(same(results[k], made[k], self.tolerance) for k in made):
                return advice
        rights = [right for _, right in self.trials]
        if plain := faults[first]:
            return plain
        if rights[first] is MISSING or same(results[first], rights[first], self.tolerance):
            return "It does not do all that is asked. Hold it against each demand of the task."
        pairs = list(zip(results, rights, strict=True))
        if cause := _advice.on_cause(pairs, self.tolerance, self.is_value):
            return cause
        if self.is_value:
            return "Go through your steps again, one at a time, or open the hint."
        if passes := faults.count(None):
            return f"It is right on {passes} of {len(faults)} inputs. What sets this one apart?"
        return "Work this input by hand, and compare each step with what your code does."

    def results_of(self, mistake: Any) -> list[Any]:
        """What a usual mistake gives in each trial, with None where it gives no result."""
        results = []
        for arguments, right in self.trials:
            try:
                with np.errstate(all="ignore"):
                    given = fresh((None if right is MISSING else right, *arguments))
                    results.append(mistake(*given) if callable(mistake) else mistake)
            except (ArithmeticError, LookupError, ValueError):
                results.append(None)
        return results


def _facts(function: Any, arguments: tuple[Any, ...], right: Any = MISSING) -> dict[str, str]:
    name = getattr(function, "__name__", "function")
    called = {"called": f"{name}({', '.join(map(brief, arguments))})"}
    return called if right is MISSING else called | {"expected": brief(right)}


def _failure(advice: str, facts: Mapping[str, str]) -> Verdict:
    lines = [f"  {word:<9} {text}" for word, text in facts.items()]
    return "failed", "\n".join([f"not yet. {advice}", *lines])
