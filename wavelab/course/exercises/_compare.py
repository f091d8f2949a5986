"""Whether a learner's answer is the expected one, and how to show it."""

import numbers
from collections.abc import Mapping, Set
from typing import Any

import numpy as np


def as_numbers(value: Any) -> Any:
    """`value` as a complex array, or None if it is not a full rectangle of numbers."""
    try:
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
        if array.dtype.kind in "SUT" or any(item is None for item in array.flat):
            return None
        return array.astype(complex)
    except (TypeError, ValueError, OverflowError):
        return None


def is_sequence(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def same(actual: Any, expected: Any, tolerance: float) -> bool:
    """Equal in shape, and in value to `tolerance` times the largest expected magnitude.

    Lists, tuples and arrays stand for one another, as do floats, fractions and SymPy numbers.
    """
    if isinstance(expected, str):
        return isinstance(actual, str) and actual.strip().lower() == expected.strip().lower()
    if isinstance(expected, Set):
        return isinstance(actual, Set | list | tuple) and (
            len(actual) == len(expected)
            and all(any(same(mine, item, tolerance) for mine in actual) for item in expected)
        )
    if isinstance(expected, Mapping):
        return isinstance(actual, Mapping) and (
            actual.keys() == expected.keys()
            and all(same(actual[key], expected[key], tolerance) for key in expected)
        )
    mine, right = as_numbers(actual), as_numbers(expected)
    if right is not None:
        if mine is None or mine.shape != right.shape:
            return False
        # Where the right answer is zero but for rounding, a relative test would refuse a true zero.
        reach = np.abs(right[np.isfinite(right)]).max(initial=0)
        with np.errstate(invalid="ignore"):
            equal = (mine == right) | (np.isnan(mine) & np.isnan(right))
            return bool(np.all(equal | (abs(mine - right) <= tolerance * reach + 1e-12)))
    if is_sequence(expected):
        return is_sequence(actual) and (
            len(actual) == len(expected)
            and all(same(a, b, tolerance) for a, b in zip(actual, expected, strict=True))
        )
    return bool(np.all(actual == expected))


def size(value: Any) -> int:
    """How many numbers a reader has to take in to follow this input."""
    if isinstance(value, list | tuple):
        return sum(map(size, value))
    return int(np.prod(getattr(value, "shape", ())))


def brief(value: Any) -> str:
    """A value as a learner would write it, rounded and cut short."""
    if hasattr(value, "__array__") and hasattr(value, "shape"):
        if len(value.shape) > 1 and np.prod(value.shape) > 64:
            return f"an array of shape {tuple(value.shape)}"
        value = np.asarray(value).tolist()
    if isinstance(value, list | tuple):
        most = 4 if value and is_sequence(value[0]) else 12
        items = [brief(item) for item in value[:most]]
        if len(value) > most:
            items.append(f"… {len(value) - most} more")
        return ("[{}]" if isinstance(value, list) else "({})").format(", ".join(items))
    if isinstance(value, float | complex):
        return f"{0 if abs(value) < 1e-14 else value:.6g}"
    if isinstance(value, numbers.Number):
        return str(value)
    return getattr(value, "__name__", None) or f"{value!r:.200}"
