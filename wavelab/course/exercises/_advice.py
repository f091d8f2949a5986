"""Advice on the slips that any exercise invites.

A fact about one result, such as its length, is told as found. A cause, such as a lost factor, is
named only if it explains every result.
"""

import math
import numbers
from collections.abc import Callable, Mapping, Sequence, Set
from typing import Any

import numpy as np

from wavelab.course.exercises._code import POWER
from wavelab.course.exercises._compare import as_numbers, is_sequence, same

_INTEGERS = (
    "An array of integers drops the fractions that are put into it. "
    "Make it an array of floats, as np.zeros(n) or x.astype(float) does."
)
_SIGN = "Every sign is the wrong way round."
# What is said of a function, and what of a value, which must not be told how to mend itself.
_FACTORS = {
    -1.0: (_SIGN, "Look again at the signs."),
    2.0: ("Your answer is twice what it should be.", "A factor of 2 has gone astray."),
    0.5: ("Your answer is half of what it should be.", "A factor of 2 has gone astray."),
    2**0.5: ("Your answer is √2 times too large.", "A factor of √2 has gone astray."),
    2**-0.5: ("Your answer is √2 times too small.", "A factor of √2 has gone astray."),
}


def on_error(name: str, text: str) -> str:
    """What to say of an exception, given its name and its text."""
    cause = "Mend the error first."
    if "bitwise_xor" in text or "for ^" in text:
        cause = POWER
    elif "Cannot cast ufunc" in text and "to dtype('int" in text:
        cause = _INTEGERS
    elif "to negative integer powers" in text:
        cause = "For a negative power, make the base a float, as in 2.0**k."
    elif name == "RecursionError":
        cause = "Your function never stops calling itself. Which case should end it?"
    return cause


def on_form(actual: Any, expected: Any, verb: str, subject: str = "Your answer") -> str:
    """What is wrong with the kind or the size of a result, or nothing."""
    if isinstance(expected, tuple) and len(expected) > 1:
        count, nested = len(expected), any(map(is_sequence, expected))
        fits = is_sequence(actual) and len(actual) == count
        if not fits or (nested and not any(map(is_sequence, actual))):
            wanted = "a pair" if count == 2 else f"{count} results"
            parts = " of arrays" * (count == 2 and all(map(is_sequence, expected)))
            between = "a comma" if count == 2 else "commas"
            return f"{verb} {wanted}{parts}, with {between} between. {subject} is {_form(actual)}."
        found = (
            on_form(mine, right, verb, f"Part {k} of your answer")
            for k, (mine, right) in enumerate(zip(actual, expected, strict=True), 1)
        )
        return next(filter(None, found), "")
    if isinstance(expected, Set):
        fits = isinstance(actual, Set | list | tuple)
    else:
        fits = _form(actual) == _form(expected) or _form(expected).startswith("of the type")
    if not fits:
        return f"{subject} is {_form(actual)}, and should be {_form(expected)}."
    mine, right = as_numbers(actual), as_numbers(expected)
    if mine is not None and right is not None and np.isfinite(right).all():
        if np.isnan(mine).any():
            return f"{subject} holds NaN. Look for 0/0, or the root or logarithm of a negative."
        if np.isinf(mine).any():
            return f"{subject} holds an infinity. Look for a division by 0, or the logarithm of 0."
    return ""


def _form(value: Any) -> str:
    kinds = {"text": str, "a set": Set, "a dictionary": Mapping}
    for name, kind in kinds.items():
        if isinstance(value, kind):
            return name
    shape = getattr(as_numbers(value), "shape", None)
    if shape == ():
        return "a single number"
    if shape is not None and len(shape) > 1:
        return f"an array of {' × '.join(map(str, shape))} numbers"
    if is_sequence(value):
        return f"a sequence of length {len(value)}"
    return f"of the type {type(value).__name__}"


def on_cause(results: Sequence[tuple[Any, Any]], tolerance: float, is_value: bool) -> str:
    """The slip that turns each right result into the learner's, given pairs of the two."""
    pairs = [(_flat(mine), _flat(right)) for mine, right in results]
    if any(a is None or b is None or a.shape != b.shape for a, b in pairs):
        return ""

    def always(holds: Callable[[Any, Any], Any]) -> bool:
        with np.errstate(invalid="ignore"):
            return all(holds(mine, right) for mine, right in pairs)

    def equal(mine: Any, right: Any) -> bool:
        return same(mine, right, tolerance)

    first, whole = results[0][1], always(lambda _, right: np.all(right == np.round(right)))
    if not whole and not is_value:
        cut = always(lambda mine, right: np.all(abs(mine - right) < 1))
        if cut and any(_holds_integers(mine) for mine, _ in results):
            return _INTEGERS
        if always(lambda mine, right: equal(mine, np.floor(right.real))):
            return "The fractions are lost. // rounds down, and a single / does not."
    # One whole number is twice another too often for that to mean anything.
    if len(pairs) > 1 or not isinstance(first, numbers.Integral):
        for factor, sentences in _FACTORS.items():
            if all(equal(mine, factor * right) for mine, right in pairs):
                return sentences[is_value]
    if all(is_sequence(mine) and same(mine[::-1], right, tolerance) for mine, right in results):
        return "The values are right, but their order is reversed."
    if always(lambda mine, right: equal(np.sort(mine), np.sort(right))):
        return "The values are right, but in another order."
    near = max(0.02, min(5 * tolerance, tolerance + 0.1))
    if always(lambda mine, right: same(mine, right, near)):
        return f"Close, but not close enough. {_precision(tolerance, whole, is_value)}"
    return ""


def _precision(tolerance: float, whole: bool, is_value: bool) -> str:
    if tolerance >= 1e-4:
        return f"It must be right to within {100 * tolerance:.2g}%."
    if whole or not tolerance:
        return "It must be exact."
    digits = f"It must be right to {round(-math.log10(tolerance))} digits"
    return f"{digits}, so let Python work it out." if is_value else f"{digits}."


def _flat(value: Any) -> Any:
    """All the numbers of a result in one row, or None if it holds anything else."""
    if (array := as_numbers(value)) is not None:
        return array.ravel()
    parts: list[Any] = [_flat(part) for part in value] if is_sequence(value) else [None]
    return None if any(part is None for part in parts) else np.concatenate(parts)


def _holds_integers(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return any(map(_holds_integers, value))
    return isinstance(value, np.ndarray) and value.dtype.kind in "iu"
