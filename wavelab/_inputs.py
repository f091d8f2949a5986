"""The one door through which arrays, names, counts and sizes enter the library."""

import difflib
import numbers
import sys
import warnings
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

IN_BROWSER = sys.platform == "emscripten"  # where all of Python has 4 GiB at most, and one thread
# A result above this size is refused before any of it is computed.
MEMORY_LIMIT = 2**29 if IN_BROWSER else 2**31

_FINITE = "Give finite numbers only."
_NATIVE = frozenset(map(np.dtype, "fdFD"))


def admit(
    x: Any,
    *,
    name: str = "x",
    ndim: int | tuple[int, ...] | None = None,
    real: bool = False,
    finite: bool = True,
    scalar: bool = False,
) -> Array:
    """Return `x` as a native floating-point array, which the caller must not change.

    float32 and complex64 keep their precision; everything else is computed in double. With
    ``finite=False`` the scan for NaN is left to the caller, who runs `require_finite` once a
    cheaper test has failed. A single number is refused unless `scalar` is set. Where one signal
    is wanted, a table of one column is that column.
    """
    values = x
    if type(x) is not np.ndarray or x.dtype not in _NATIVE:
        values = _as_floats(_unmasked(x, name), name)
    if ndim == 1 and is_table(x):
        if values.shape[1] > 1:
            raise ValueError(
                f"{name} is a table of {values.shape[1]} columns, and one signal is needed. Pick "
                f"one along that axis, such as {name}[{next(iter(x.columns))!r}]."
            )
        values = values.ravel()
    if values.ndim == 0 and not scalar:
        raise ValueError(f"{name} is a single number. Give a sequence of samples.")
    if values.size == 0:
        raise ValueError(f"{name} is empty (shape {values.shape}). Give at least one sample.")
    if real and values.dtype.kind == "c":
        raise TypeError(f"{name} is complex, and must be real. Pass {name}.real or abs({name}).")
    allowed = (ndim,) if isinstance(ndim, int) else ndim
    if allowed is not None and values.ndim not in allowed:
        cure = f"Pick one row or column along an axis, such as {name}[:, 0]."
        raise ValueError(
            f"{name} has shape {values.shape}, and must have "
            f"{' or '.join(map(str, allowed))} dimension{'' if allowed == (1,) else 's'}. "
            + (cure if values.ndim > max(allowed) else "Reshape it, or use the 1-D function.")
        )
    if finite:
        require_finite(values, name)
    return values


def admit_points(x: Any, name: str = "x") -> Array:
    """Like `admit`, for the places at which a function is wanted: real, in any shape or alone."""
    # A place that is missing cannot be filled in as a sample can, so the cure differs.
    points = admit(_unmasked(x, name, _FINITE), name=name, real=True, finite=False, scalar=True)
    require_finite(points, name, _FINITE)
    return points


def as_precise(values: Any, given: Array) -> Any:
    """The values in the precision of the array that was given, and a single one as a scalar."""
    least = np.complex64 if np.iscomplexobj(values) else np.float32
    return np.asarray(values, np.result_type(given, least))[()]


def as_array(x: Any, name: str = "x") -> Array:
    """`x` as an array of any type, which is a masked one if `x` or any list in it holds a mask."""
    try:
        if _holds_masks(x):
            return np.ma.stack([as_array(item, name) for item in x])
        values = np.asanyarray(x)
    except ValueError:
        raise ValueError(f"the rows of {name} differ in length. Give a full rectangle.") from None
    if values.dtype.kind == "O" and hasattr(x, "isna"):
        # pandas has a missing value of its own, and columns of several types.
        for label, dtype in x.dtypes.items() if hasattr(x, "columns") else ():
            if dtype.kind in "mM":
                raise TypeError(
                    f"the column {label!r} of {name} holds times, not numbers. Make it the index, "
                    f"with {name}.set_index({label!r})."
                )
        values = np.where(x.isna(), np.nan, values)
    return values


def _holds_masks(x: Any) -> bool:
    if not isinstance(x, list | tuple | deque):
        return False
    kinds = set(map(type, x))
    if kinds <= {int, float, complex, np.float64}:
        return False
    masks = any(issubclass(kind, np.ma.MaskedArray) for kind in kinds)
    return masks or any(map(_holds_masks, x))


def _unmasked(x: Any, name: str, cure: str = "") -> Array:
    values = as_array(x, name)
    if type(values) is not np.ndarray and np.ma.is_masked(values):
        _refuse_gaps(np.ma.getmaskarray(values), "masked", name, cure)
    return np.asarray(values)


def _as_floats(values: Array, name: str) -> Array:
    if values.dtype.kind == "O":
        if any(isinstance(item, str | bytes) for item in values.flat):
            values = values.astype(str)
        else:
            return _objects_as_floats(values, name)
    if values.dtype.kind not in "biufc":
        found = "text" if values.dtype.kind in "SUT" else f"values of type {values.dtype}"
        raise TypeError(
            f"{name} holds {found}, not numbers. Convert it, or read a file with wl.data.load."
        )
    single = values.dtype.char in "fF"
    if values.dtype.kind == "c":
        return values.astype(np.complex64 if single else np.complex128, copy=False)
    return values.astype(np.float32 if single else np.float64, copy=False)


def _objects_as_floats(values: Array, name: str) -> Array:
    for dtype in (np.float64, np.complex128):
        try:
            return values.astype(dtype)
        except (TypeError, ValueError):
            continue
    raise TypeError(
        f"{name} holds something that is not a number. Give a list or an array of numbers."
    )


def require_finite(values: Array, name: str = "x", cure: str = "") -> None:
    """Raise an error that names the first NaN or infinity of `values`, if there is one."""
    good = np.isfinite(values)
    if not good.all():
        first = values.flat[np.argmin(good)]
        _refuse_gaps(~good, "NaN" if np.isnan(first) else "infinite", name, cure)


def require_finite_result(result: Array, x: Array | None = None) -> None:
    """Refuse a `result` that is not finite: for a gap in `x`, or else for overflow."""
    if not np.isfinite(result).all():
        if x is not None:
            require_finite(x)
        dtype = (result if x is None else x).dtype
        what, cause = ("samples", "the coefficients") if x is None else ("coefficients", "x")
        cure = f"Scale {cause} down{', or use double precision' * (dtype.char in 'fF')}."
        raise OverflowError(f"the {what} are too large for {dtype}. {cure}")


@contextmanager
def checked_results(x: Array | None = None) -> Iterator[list[Array]]:
    """A list to fill with results, which are refused at the end unless they are finite.

    Coefficients of `x` are also made read-only, and every sample must reach the first of them. A
    look at that one then finds any gap. The others need a look only after an overflow, which NumPy
    reports, or in single precision, where one could well hide in another thread of BLAS.
    """
    results: list[Array] = []
    overflows: list[Any] = []
    with np.errstate(invalid="ignore", over="call", call=lambda *report: overflows.append(report)):
        yield results
        every = bool(overflows)
        for result in results:
            suspect = every or result.dtype.char in "fF" or (x is not None and result is results[0])
            if suspect and not abs(_any_sum(result)) < np.inf:
                require_finite_result(result, x)
            if x is not None:
                result.setflags(write=False)


def _any_sum(x: Array) -> Any:
    """One that is finite only if every term is. On more terms, BLAS would wake its threads."""
    return np.vdot(x, x) if x.size <= 8192 else np.einsum(x, range(x.ndim), ())


def warn(message: str) -> None:
    """Warn at the line that called the library, however deep inside it this is."""
    frame, depth = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("wavelab."):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, stacklevel=depth)


def _refuse_gaps(bad: Array, kind: str, name: str, cure: str) -> None:
    index = tuple(int(i) for i in np.unravel_index(np.argmax(bad), bad.shape))
    if not index:
        raise ValueError(f"{name} is {kind}. Give a finite number.")
    where = f"{name}[{', '.join(map(str, index))}]"
    if name == "x" and not cure:
        where = f"sample {index[0] if len(index) == 1 else index}"
        cure = "Fill the gaps first, for example with wl.data.fill_gaps(x)."
    raise ValueError(f"{where} is {kind} ({bad.sum()} in all). {cure or _FINITE}")


def is_table(x: Any) -> bool:
    """Whether `x` is a data frame whose time runs down its rows.

    That is one with more rows than columns, or with dates or times as its index.
    """
    if not hasattr(x, "columns") or len(getattr(x, "shape", ())) != 2:
        return False
    index = str(getattr(getattr(x, "index", None), "dtype", ""))
    return x.shape[0] > x.shape[1] or index.startswith(("date", "time", "period"))


def admit_axes(
    shape: tuple[int, ...], axes: Any, count: int | None, x: Any = None
) -> tuple[int, ...]:
    """`count` distinct axes of an array of this shape, counted from 0; any number if it is None.

    By default they are the last ones, or all, or the rows if the user's own `x` is a table. A
    default that would run along colours or channels is refused, and one that may do so warns.
    """
    ndim, name = len(shape), "axis" if count == 1 else "axes"
    if count is not None and ndim < count:
        raise ValueError(f"x has shape {shape}, and needs {count} axes. Use the 1-D function.")
    if axes is None and ndim == 2 and hasattr(x, "columns"):
        axes = _axis_of_frame(x, count)
    if axes is None:
        chosen = tuple(range(ndim - (count or ndim), ndim))
    else:
        given = axes if count != 1 and isinstance(axes, Iterable) else [axes]
        chosen = tuple(whole(axis, "axis", -ndim, ndim - 1) % ndim for axis in given)
        if not chosen or len(set(chosen)) != len(chosen) or count not in (None, len(chosen)):
            raise ValueError(f"axes is {axes!r}. Give {count or 'one or more'} different axes.")
    for axis in chosen:
        n = shape[axis]
        if n == 1 or (axes is None and n <= (4 if ndim == 3 else 3) and max(shape) >= 16):
            long = tuple(i for i in range(ndim) if shape[i] > max(n, 1))[:count]
            cure = "A transform needs at least 2 along each axis that it works on."
            if long and count in (None, len(long)):
                cure = f"Say which you mean, such as {name}={long[0] if count == 1 else long}."
            raise ValueError(f"x has shape {shape}, and axis {axis} is only {n} long. {cure}")
    if axes is None and count is not None and count < ndim:
        n = min(shape[-count:])
        long = tuple(i for i in range(ndim) if shape[i] >= 8 * n)[:count]
        if n < 16 and len(long) == count:
            ours, other = (chosen[0], long[0]) if count == 1 else (chosen, long)
            warn(
                f"x has shape {shape}, and the default, {name}={ours}, runs along only {n} values, "
                f"which may be channels. Say which you mean, such as {name}={other}."
            )
    return chosen


def admit_signals(x: Any, axis: Any, finite: bool = True) -> tuple[Array, int]:
    """One signal or an array of them, with time as the last axis, and the axis that it was."""
    is_single = axis is None and is_table(x) and x.shape[1] == 1
    values = admit(x, ndim=1 if is_single else None, finite=finite)
    if values.ndim == 1:
        return values, 0 if axis is None else whole(axis, "axis", -1, 0) % 1
    (along,) = admit_axes(values.shape, axis, 1, x)
    return np.moveaxis(values, along, -1), along


def _axis_of_frame(x: Any, count: int | None) -> int | None:
    """0 for a table. Other data frames count as arrays, with a warning if that looks wrong."""
    if is_table(x) and count != 2:
        return 0
    named = all(isinstance(label, str) for label in x.columns)
    if named and is_table(x):
        warn(
            "x is a table with named columns, and this transform mixes them as if it were a "
            "picture. Use the 1-D function for each column, or pass axes=(0, 1) if you mean it."
        )
    elif named and count == 1 and x.shape[0] > 1:
        warn(
            "x has named columns but no more rows than columns, so each row is taken for a "
            "signal. Pass axis=0 if time runs down the rows, or axis=1 if it runs along them."
        )
    return None


def frozen(values: Array) -> Array:
    """Make an array of our own read-only, for a result to keep. Never pass the user's."""
    values.setflags(write=False)
    return values


def choose(given: Any, valid: Iterable[str], what: str) -> str:
    """Return the valid name that `given` spells, in any case, or name the nearest ones."""
    valid = list(valid)
    if isinstance(given, str) and given in valid:
        return given
    names = {name.lower(): name for name in valid}
    key = str(given).strip().lower()
    if isinstance(given, str) and key in names:
        return names[key]
    near = [names[name] for name in difflib.get_close_matches(key, names, n=3, cutoff=0.5)]
    cure = f" Did you mean {' or '.join(map(repr, near))}?" if near else ""
    if len(names) <= 12:
        cure += f" Choose from {', '.join(names.values())}."
    elif not near:
        cure += f" Valid names include {', '.join(list(names.values())[:8])}."
    raise ValueError(f"unknown {what} {given!r}.{cure}")


def whole(value: Any, name: str, low: int | None = None, high: int | None = None) -> int:
    """Return `value` as an int between `low` and `high`, both included."""
    if type(value) is not int and (type(value) is bool or not isinstance(value, numbers.Integral)):
        plain = isinstance(value, float) and value.is_integer()
        raise TypeError(f"{name} is {value!r}. Give a whole number{', as an int' * plain}.")
    number = int(value)
    if (low is not None and number < low) or (high is not None and number > high):
        span = f"from {low} to {high}"
        if low is None or high is None:
            span = f"of at least {low}" if high is None else f"of at most {high}"
        raise ValueError(f"{name} is {number}. Give a whole number {span}.")
    return number


def _as_float(value: Any, name: str) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} is {value!r}. Give a number.")
    return float(value)


def real_number(value: Any, name: str) -> float:
    """Return `value` as a finite float."""
    if not np.isfinite(number := _as_float(value, name)):
        raise ValueError(f"{name} is {value}. Give a finite number.")
    return number


def positive(value: Any, name: str, *, zero: bool = False) -> float:
    """Return `value` as a finite float above zero, or from zero on if `zero` is set."""
    number = _as_float(value, name)
    if not np.isfinite(number) or number < 0 or (number == 0 and not zero):
        raise ValueError(
            f"{name} is {value}. Give a finite number {'of 0 or more' if zero else 'above 0'}."
        )
    return number


def switch(value: Any, name: str) -> bool:
    """Return `value` as a bool. Text is refused, since "no" would count as true."""
    if not isinstance(value, int | np.integer | np.bool_) or value not in (0, 1):
        raise TypeError(f"{name} is {value!r}. Give True or False.")
    return bool(value)


def exponent_of(length: int, what: str, instead: str) -> int:
    """The n of a length 2^n. Any other length is told how to become one, or what to use."""
    below = 1 << (length.bit_length() - 1)
    if length != below:
        raise ValueError(
            f"{what} a power of two of samples, and there are {length}. Keep the first {below} "
            f"with x[:{below}], pad to {2 * below} with np.pad(x, (0, {2 * below - length}), "
            f"'edge'), or use {instead} for any length."
        )
    return length.bit_length() - 1


def require_memory(shape: Sequence[int], itemsize: int, what: str, cure: str) -> None:
    """Refuse at once a result of this shape that would pass `MEMORY_LIMIT`."""
    size = float(np.prod(shape, dtype=float)) * itemsize
    if size > MEMORY_LIMIT:
        raise MemoryError(
            f"{what} would take {size / 2**30:.3g} GiB, and the limit is "
            f"{MEMORY_LIMIT / 2**30:g} GiB. {cure}"
        )
