"""The coefficients of a wavelet transform: how they are laid out, changed and inverted.

Along each axis an array of coefficients has a level and a kind, "a" for approximation or "d" for
detail. The square decomposition has one level on all axes, and the rectangular decomposition has
every combination (Jawerth and Sweldens, §13).
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from math import prod
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np

from wavelab._habits import no_attribute
from wavelab._inputs import Array, require_memory, whole
from wavelab.data._signal import Sampling
from wavelab.transforms._editable import mapped, replacement
from wavelab.transforms.filter_bank._step import centre
from wavelab.transforms.pyramid._levels import Pyramid
from wavelab.wavelets._wavelet import Wavelet


@dataclass(frozen=True, eq=False, repr=False)
class Coefficients(Sequence):
    """The result of a wavelet transform, which reads as ``[cA_n, cD_n, ..., cD_1]``.

    Each cD is an array from `wavedec` and `swt`, a triple (horizontal, vertical, diagonal) from
    `wavedec2` and `swt2`, and a dictionary with keys such as "aad" from `wavedecn`. A rectangular
    decomposition is indexed ``c[i, j]``, by the position in that list along each axis.

    Attributes
    ----------
    arrays : tuple of ndarray
        Every array, read-only, from the approximation to the finest detail.
    approximation : ndarray
    wavelet, mode, level, axes, shape
        What the transform used, and the shape of its input.
    sampling
        The time axis and units of the input.

    Examples
    --------
    >>> c = wl.wavedec([1, 5, 4, 6, 9, 5, 3, 7], "haar")
    >>> c
    Coefficients(haar, symmetric, 3 levels of 8 samples)
    >>> c.map_details(np.zeros_like, levels=1).inverse()
    array([3., 3., 5., 5., 7., 7., 5., 5.])
    """

    arrays: tuple[Array, ...]
    sampling: Sampling
    _pyramid: Pyramid
    _group: str  # how the details of one level are handed out: "array", "triple" or "dict"

    @property
    def wavelet(self) -> Wavelet:
        return self._pyramid.wavelet

    @property
    def mode(self) -> str:
        return self._pyramid.mode

    @property
    def level(self) -> int:
        return self._pyramid.level

    @property
    def axes(self) -> tuple[int, ...]:
        return self._pyramid.axes

    @property
    def shape(self) -> tuple[int, ...]:
        return self._pyramid.shape

    @property
    def approximation(self) -> Array:
        return self.arrays[0]

    def detail(self, level: int) -> Any:
        """The details of one level. Level 1 is the finest."""
        if self._pyramid.kind == "rectangular":
            raise ValueError("a rectangular decomposition has a level on each axis. Use c[i, j].")
        return self[-whole(level, "level", 1, self.level)]

    def __len__(self) -> int:
        return len(self.arrays) if self._pyramid.kind == "rectangular" else self.level + 1

    def __getitem__(self, index: Any) -> Any:
        if self._pyramid.kind == "rectangular" and isinstance(index, tuple):
            grid = np.arange(len(self)).reshape([self.level + 1] * len(self.axes))
            if len(index) != grid.ndim or np.ndim(place := grid[index]):
                raise TypeError(f"the index is {index}. Give {grid.ndim} whole numbers.")
            return self.arrays[place]
        return list(self)[index]

    def __iter__(self) -> Iterator[Any]:
        if self._group == "array":
            yield from self.arrays
            return
        yield self.arrays[0]
        keys = detail_keys(len(self.axes))
        for first in range(1, len(self.arrays), len(keys)):
            group = dict(zip(keys, self.arrays[first:], strict=False))
            yield group if self._group == "dict" else (group["da"], group["ad"], group["dd"])

    def __setitem__(self, index: Any, value: Any) -> NoReturn:
        raise TypeError(
            "coefficients are read-only. Make a changed copy: c.map_details(f, levels=1), or "
            "parts = list(c), change parts, and then c.with_values(parts)."
        )

    if not TYPE_CHECKING:
        __getattr__ = no_attribute

    def __repr__(self) -> str:
        kind = "" if self._pyramid.kind == "square" else f"{self._pyramid.kind}, "
        return (
            f"Coefficients({self.wavelet.name}, {kind}{self.mode}, {self.level} level"
            f"{'s' * (self.level > 1)} of {' × '.join(map(str, self.shape))} samples)"
        )

    def inverse(self) -> Array:
        """The signal that has these coefficients, in the shape of the original."""
        return self._pyramid.inverse(self.arrays)

    def map(self, f: Callable[[Array], Any]) -> "Coefficients":
        """A copy with ``f(array)`` for every array, the approximation included."""
        return self._with([mapped(f, array) for array in self.arrays])

    def map_details(
        self, f: Callable[[Array], Any], levels: int | Iterable[int] | None = None
    ) -> "Coefficients":
        """A copy with ``f(array)`` for every array of details, or for those of some levels.

        An array of a rectangular decomposition counts at the finest of its levels.
        """
        chosen: Any = range(1, self.level + 1) if levels is None else levels
        chosen = chosen if isinstance(chosen, Iterable) else [chosen]
        chosen = {whole(level, "level", 1, self.level) for level in chosen}
        details = zip(self.arrays[1:], self._levels[1:], strict=True)
        changed = [mapped(f, d) if j in chosen else d for d, j in details]
        return self._with([self.arrays[0], *changed])

    def with_values(self, values: Iterable[Any]) -> "Coefficients":
        """A copy with other coefficients, in the form of ``list(c)``. None stands for zeros."""
        items = list(values) if np.iterable(values) else [values]
        if len(items) != len(self):
            raise ValueError(f"got {len(items)} entries. Give {len(self)}, as in list(c).")
        parts, keys = items[:1], detail_keys(len(self.axes))
        for item in items[1:]:
            parts += details_of(item, self._group, keys)
        pairs = zip(self.arrays, parts, strict=True)
        return self._with([np.zeros_like(old) if new is None else new for old, new in pairs])

    def _with(self, arrays: list[Any]) -> "Coefficients":
        kept = [
            old if new is old else replacement(new, old.shape, "coefficients")
            for old, new in zip(self.arrays, arrays, strict=True)
        ]
        return replace(self, arrays=tuple(kept))

    @cached_property
    def _levels(self) -> list[int]:
        return [min(level for level, _ in label) for label in self._pyramid.labels()]

    @cached_property
    def _layout(self) -> tuple[tuple[int, ...], list[Any]]:
        """The shape of `to_array`, and the index in it of each array."""
        if self._pyramid.kind == "stationary":
            return (len(self.arrays), *self.shape), list(range(len(self.arrays)))
        shape, places = list(self.shape), [[slice(None)] * len(self.shape) for _ in self.arrays]
        for i, axis in enumerate(self.axes):
            labels = [label[i] for label in self._pyramid.labels()]
            sizes = {label: a.shape[axis] for label, a in zip(labels, self.arrays, strict=True)}
            starts, shape[axis] = {}, sizes[labels[0]]
            for level in range(self.level, 0, -1):
                starts[level, "d"] = shape[axis]
                shape[axis] += sizes[level, "d"]
            for place, label in zip(places, labels, strict=True):
                place[axis] = slice(starts.get(label, 0), starts.get(label, 0) + sizes[label])
        return tuple(shape), [tuple(place) for place in places]

    def to_array(self) -> Array:
        """All coefficients in one new array, the approximation first.

        They stand end to end along each transformed axis, with zeros in any gaps that a square
        decomposition leaves. Those of a stationary transform are stacked along a new first axis.
        """
        shape, places = self._layout
        dtype = np.result_type(*{array.dtype for array in self.arrays})
        if prod(shape) > 2 * prod(self.shape):
            cure = "Take the arrays one by one, from c.arrays."
            require_memory(shape, dtype.itemsize, "the array", cure)
        packed = np.zeros(shape, dtype)
        for array, place in zip(self.arrays, places, strict=True):
            packed[place] = array
        return packed

    def from_array(self, array: Any) -> "Coefficients":
        """A copy whose coefficients come from an array that is laid out as by `to_array`."""
        shape, places = self._layout
        packed = replacement(array, shape, "array")
        return replace(self, arrays=tuple(packed[place] for place in places))

    def components(self) -> Array:
        """The approximation and each level's detail as signals, which sum to the input.

        They are stacked along a new first axis, coarsest first. So ``components().cumsum(0)``
        holds the approximations at levels n, n − 1, ..., 0.
        """
        shape = (self.level + 1, *self.shape)
        dtype = np.result_type(*{array.dtype for array in self.arrays})
        require_memory(shape, dtype.itemsize, "the components", "Use fewer levels or samples.")
        parts, zeros = np.empty(shape, dtype), [np.zeros_like(array) for array in self.arrays]
        owners = [0, *(self.level + 1 - level for level in self._levels[1:])]
        for i in range(len(parts)):
            choices = zip(owners, self.arrays, zeros, strict=True)
            parts[i] = self._pyramid.inverse([a if j == i else zero for j, a, zero in choices])
        return parts

    def times(self, level: int | None = None) -> Array:
        """The true time of each detail of this level, or by default of the approximation.

        That is the centre of energy of the samples' weights in the coefficient. It may lie beyond
        an end of the signal; with periodization it wraps round instead.
        """
        if len(self.axes) > 1:
            raise ValueError("times belong to a transform along one axis. Use wavedec or swt.")
        array = self.approximation if level is None else self.detail(level)
        count, depth = array.shape[self.axes[0]], level or self.level
        step = 1 if self._pyramid.kind == "stationary" else 2**depth
        index = step * np.arange(count) + centre(self.wavelet, self.mode, depth, level is not None)
        if self.mode == "periodization":
            index = (index + 0.5) % (step * count) - 0.5
        if self.mode in ("periodization", "interval"):
            index = index.clip(-0.5, self.shape[self.axes[0]] - 0.5)
        return self.sampling.times(index)

    def band(self, level: int | None = None) -> tuple[float, float]:
        """The nominal (low, high) frequencies of this level, or by default of the approximation."""
        if level is None:
            return 0.0, self.sampling.fs / 2 ** (self.level + 1)
        high = self.sampling.fs / 2 ** whole(level, "level", 1, self.level)
        return high / 2, high


def detail_keys(count: int) -> list[str]:
    """The names of one level's details along so many axes, in the order in which they are kept."""
    return ["".join(kinds) for kinds in product("ad", repeat=count)][1:]


def details_of(item: Any, group: str, keys: list[str]) -> list[Any]:
    """The arrays in one entry of ``list(c)``, in that order, and None for a key that it lacks."""
    if group == "array":
        return [item]
    if isinstance(item, tuple | list | np.ndarray) and len(item) == 3:
        item = dict(zip(("da", "ad", "dd"), item, strict=True))
    if not isinstance(item, Mapping) or not set(item) <= set(keys):
        raise ValueError(
            f"a level has no {group} of details. Follow list(c), with None in the {group} for an "
            "array of zeros."
        )
    return [item.get(key) for key in keys]
