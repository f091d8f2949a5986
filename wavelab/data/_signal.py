"""Samples together with what they mean: their rate, units and origin."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from wavelab._inputs import (
    Array,
    admit,
    as_array,
    frozen,
    is_table,
    positive,
    real_number,
    warn,
    whole,
)
from wavelab.data._index import even_rate, index_times


@dataclass(frozen=True)
class Sampling:
    """The time axis and units of a signal, which results keep so that pictures can be labelled."""

    fs: float = 1.0
    start: float = 0.0
    time_unit: str = ""
    unit: str = ""
    name: str = ""

    def times(self, index: Any) -> Array:
        """The times of these sample positions, which may be fractional."""
        return self.start + np.asarray(index) / self.fs

    def duration(self, samples: float, form: str = ".4g") -> str:
        """How long so many samples last, with the unit."""
        time = samples / self.fs
        plural = self.time_unit.endswith(("year", "month", "week", "day", "hour", "minute"))
        return f"{time:{form}} {self.time_unit}{'s' * (plural and time != 1)}"

    @property
    def time_label(self) -> str:
        if self.time_unit:
            return _label("time", self.time_unit)
        return "time (samples)" if self.fs == 1 else "time"

    @property
    def frequency_unit(self) -> str:
        if self.time_unit == "s":
            return "Hz"
        step = self.time_unit or ("sample" if self.fs == 1 else "unit of time")
        return f"cycles per {step}"

    @property
    def frequency_label(self) -> str:
        return _label("frequency", self.frequency_unit)

    @property
    def value_label(self) -> str:
        return _label(self.name or "value", self.unit)


def literal(text: str) -> str:
    """Names from a file for matplotlib, which would typeset what stands between dollars."""
    return text.replace("$", r"\$")


def _label(name: str, unit: str) -> str:
    return literal(f"{name} ({unit})" if unit else name)


def sampling_of(x: Any, fs: float | None = None) -> Sampling:
    """The sampling of `x`: its own if it is a `Signal`, or that of an index of dates or times.

    An explicit `fs`, in Hz, overrides it.
    """
    own = Sampling()
    if isinstance(x, Signal):
        own = Sampling(x.fs, x.start, x.time_unit, x.unit, x.name)
    elif fs is None and hasattr(x, "index"):
        return _sampling_of_index(x)
    if fs is None or positive(fs, "fs") == own.fs:
        return own
    return replace(own, fs=float(fs), time_unit=own.time_unit or "s")


def _sampling_of_index(x: Any) -> Sampling:
    if (found := index_times(x)) is None:
        return Sampling()
    times, time_unit = found
    if (fs := even_rate(times)) is None:
        warn(
            "the times in the index of x do not rise in even steps, so time is counted in samples. "
            "Even them out, as by x.sort_index().resample(step).mean().interpolate(), or pass "
            "x.to_numpy() to take the rows as evenly spaced."
        )
        return Sampling()
    name = getattr(x, "name", "")
    return Sampling(fs, float(times[0]), time_unit, "", name if isinstance(name, str) else "")


def has_times(x: Any) -> bool:
    """Whether `x` brings its own time axis, as a `Signal` or a dated Series does."""
    return isinstance(x, Signal) or bool(sampling_of(x).time_unit)


def step_edges(x: Any) -> Array:
    """Where the steps of samples begin and end: in their own time, or else on [0, 1]."""
    places = np.arange(len(x) + 1)
    return sampling_of(x).times(places) if has_times(x) else places / len(x)


@dataclass(frozen=True, eq=False, repr=False)
class Signal(NDArrayOperatorsMixin):
    """Evenly spaced samples, or a picture, with rate, units and credit.

    It goes wherever an array does. A slice is a `Signal` that knows when it starts;
    arithmetic gives a plain array, which `with_values` labels again. Unless `fs`, `start` or
    `time_unit` is given, those of a pandas object come from its index of dates or times.

    Attributes
    ----------
    values : ndarray
        The samples, read-only. A picture is (rows, columns) or (rows, columns, 3).
    fs : float
        Samples per `time_unit`.
    name, unit, time_unit : str
        What is measured, in what unit, and the unit of time ("s", "year"; "" for samples).
    start : float
        The time of the first sample.
    source, credit : str
        Where the data come from, and whom to cite.

    Examples
    --------
    >>> wl.data.Signal([1, 5, 4, 6], fs=2, time_unit="s")[2:].times
    array([1. , 1.5])
    """

    values: Array
    fs: float = 1.0
    name: str = "signal"
    unit: str = ""
    time_unit: str = ""
    start: float = 0.0
    source: str = ""
    credit: str = ""

    def __post_init__(self) -> None:
        if (self.fs, self.start, self.time_unit) == (1, 0, "") and hasattr(self.values, "index"):
            own = _sampling_of_index(self.values)
            for field in "fs", "start", "time_unit":
                object.__setattr__(self, field, getattr(own, field))
        given = as_array(self.values, "values")
        if isinstance(given, np.ma.MaskedArray):
            given = np.where(given.mask, np.nan, admit(given.data, name="values", finite=False))
        values = admit(given, name="values", finite=False)
        if np.may_share_memory(values, given):
            values = values.copy()
        object.__setattr__(self, "values", frozen(values))
        object.__setattr__(self, "fs", positive(self.fs, "fs"))
        object.__setattr__(self, "start", real_number(self.start, "start"))
        for field in "name", "unit", "time_unit", "source", "credit":
            if not isinstance(text := getattr(self, field), str):
                raise TypeError(f"{field} is {text!r}. Give text, which may be empty.")

    @property
    def times(self) -> Array:
        """The time of each sample."""
        return sampling_of(self).times(np.arange(len(self)))

    @property
    def shape(self) -> tuple[int, ...]:
        return self.values.shape

    @property
    def ndim(self) -> int:
        return self.values.ndim

    def with_values(self, values: Any) -> "Signal":
        """Other samples on the same time axis, in the same units."""
        return replace(self, values=values)

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: Any) -> Any:
        picked = self.values[index]
        parts = index if isinstance(index, tuple) else (index,)
        if not all(isinstance(part, slice) for part in parts) or picked.size == 0:
            return picked
        first, _, step = parts[0].indices(len(self))
        if step < 0:
            return picked
        return replace(self, values=picked, fs=self.fs / step, start=self.start + first / self.fs)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if any(isinstance(target, Signal) for target in options.get("out", ())):
            raise TypeError("a Signal cannot be changed in place. Write x = x + y, not x += y.")
        arrays = [item.values if isinstance(item, Signal) else item for item in inputs]
        return getattr(ufunc, method)(*arrays, **options)

    def __repr__(self) -> str:
        if self.ndim > 1:
            return f"Signal({self.name!r}, {' × '.join(map(str, self.shape))})"
        rate = ""
        if self.time_unit:
            rate = f" at {self.fs:g} {'Hz' if self.time_unit == 's' else 'per ' + self.time_unit}"
        unit = f", in {self.unit}" if self.unit else ""
        return f"Signal({self.name!r}, {len(self)} samples{rate}{unit})"


def fill_gaps(x: Any, *, axis: int | None = None) -> Any:
    """Bridge every NaN, infinite or masked sample with a straight line.

    A gap at either end takes the nearest known value. A table is filled down its rows, by its
    dates if it has any, and any other array along `axis`, by default its last. A `Signal` gives a
    `Signal`, and anything else an array.

    Examples
    --------
    >>> wl.data.fill_gaps([1, np.nan, np.nan, 7, np.nan])
    array([1., 3., 5., 7., 7.])
    """
    filled = Signal(as_array(x)).values.copy()
    if axis is None:
        axis = 0 if is_table(x) else _last_axis(filled)
    axis = whole(axis, "axis", -filled.ndim, filled.ndim - 1) % filled.ndim
    rows, places = np.moveaxis(filled, axis, -1), np.arange(filled.shape[axis])
    if axis == 0 and (dated := index_times(x)) and (np.diff(dated[0]) > 0).all():
        places = places if even_rate(dated[0]) else dated[0]
    for index in np.ndindex(rows.shape[:-1]):
        row = rows[index]
        known = np.isfinite(row)
        if not known.any():
            where = f"row {index}" if index else "the signal"
            if axis == 0 and filled.ndim == 2:
                where = f"column {list(getattr(x, 'columns', range(len(rows))))[index[0]]!r}"
            raise ValueError(f"{where} has no known sample to fill from. Leave it out.")
        row[~known] = np.interp(places[~known], places[known], row[known])
    return x.with_values(filled) if isinstance(x, Signal) else filled


def _last_axis(values: Array) -> int:
    """−1, unless that axis looks as if it counted channels rather than time."""
    shape, longest = values.shape, int(np.argmax(values.shape))
    if shape[-1] <= (4 if len(shape) == 3 else 3) and max(shape) >= 16:
        raise ValueError(
            f"x has shape {shape}, and its last axis is only {shape[-1]} long. "
            f"Say along which to fill, such as axis={longest}."
        )
    if max(shape) >= max(2 * shape[-1], 8) and not np.isfinite(values).all():
        warn(
            f"x has shape {shape}, and is filled along its last axis, which is not its longest. "
            f"Give axis={longest} if that is time, or axis=-1 if this is what you mean."
        )
    return -1
