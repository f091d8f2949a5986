"""Coefficients that come as a plain list, as in PyWavelets, with their wavelet and mode beside it.

A list does not say how long the signal was. One step makes as many coefficients of 2m − 1 samples
as of 2m, so the even length is taken.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, admit_axes
from wavelab.data._signal import Sampling
from wavelab.transforms.filter_bank._boundaries import admit_mode
from wavelab.transforms.pyramid._coefficients import Coefficients, detail_keys, details_of
from wavelab.transforms.pyramid._levels import Pyramid
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet

GROUPS = {1: "array", 2: "triple", None: "dict"}  # the details of a level, by the count of axes


def admit_coefficients(
    c: Any, wavelet: Any, mode: str | None, axes: Any, count: int | None, kind: str
) -> Coefficients:
    """The result `c`, or the one that a list stands for. None in a list stands for zeros."""
    if isinstance(c, Coefficients):
        _require_same(c, wavelet, mode, axes, count)
        return c
    if hasattr(c, "inverse"):
        raise TypeError(f"a {type(c).__name__} is another transform. Call its inverse().")
    if not isinstance(c, list | tuple) and (kind != "stationary" or np.ndim(c) < 2):
        raise TypeError(
            f"got a {type(c).__name__}, which does not say where each level begins. Pass the "
            "result c of the transform, c.from_array(array), or a list and the wavelet."
        )
    if wavelet is None:
        raise TypeError(
            f"got a {type(c).__name__}, which does not know its wavelet, mode or length. Give the "
            "wavelet too, or pass a changed copy of the result: c.with_values([cA, cD, ...])."
        )
    w = find_wavelet(wavelet)
    mode = "periodization" if kind == "stationary" else admit_mode(mode, w)
    if mode == "interval":
        raise ValueError(
            "on the interval a list does not say enough. Pass c.with_values([cA, cD, ...])."
        )
    return _from_list(list(c), w, mode, axes, count, kind)


def _require_same(
    c: Coefficients, wavelet: Any, mode: str | None, axes: Any, count: int | None
) -> None:
    w = c.wavelet if wavelet is None else find_wavelet(wavelet)
    if w is not c.wavelet and not np.allclose(w.response([1, 2]), c.wavelet.response([1, 2])):
        made = f"{c.wavelet.name}, not {w.name}"
    elif mode is not None and admit_mode(mode, w) != c.mode:
        made = f"mode {c.mode!r}, not {mode!r}"
    elif axes is not None and admit_axes(c.shape, axes, count) != c.axes:
        made = f"the axes {c.axes}, not {axes}"
    else:
        return
    raise ValueError(
        f"these coefficients were made with {made}. Pass them alone, or as list(c) if you mean it."
    )


def _from_list(
    items: list[Any], w: Wavelet, mode: str, axes: Any, count: int | None, kind: str
) -> Coefficients:
    if kind == "stationary" and items and all(isinstance(i, tuple) and len(i) == 2 for i in items):
        items = [items[0][0], *(details for _, details in items)]  # [(cA_n, cD_n), ...]
    if len(items) < 2:
        raise ValueError(
            f"the list has {len(items)} entries. Give the approximation and at least one level."
        )
    named = [key for item in items if isinstance(item, Mapping) for key in item]
    dimensions = count or (len(named[0]) if named else np.ndim(items[0]) or 1)
    keys, group = detail_keys(dimensions), GROUPS[count]
    parts, levels = items[:1], [len(items) - 1]
    for level, item in zip(range(levels[0], 0, -1), items[1:], strict=True):
        parts += [None] * len(keys) if item is None else details_of(item, group, keys)
        levels += [level] * len(keys)
    known = {i: admit(p, name="coefficients") for i, p in enumerate(parts) if p is not None}
    if not known:
        raise ValueError("every entry is None. Give at least one array of coefficients.")

    finest = max(known)
    shape = list(known[finest].shape)
    # A deep level may be one coefficient long, which is no fault of the axis.
    axes = admit_axes(tuple(max(n, 2) for n in shape), axes, dimensions, parts[finest])
    spare = 0 if mode == "periodization" else len(w.rec_lo) - 2
    for axis in axes * levels[finest] if kind != "stationary" else ():
        shape[axis] = 2 * shape[axis] - spare
    pyramid = Pyramid(w, mode, levels[0], axes, tuple(shape), kind)
    shapes, dtype = pyramid.shapes(), np.result_type(*{array.dtype for array in known.values()})
    if 0 in known:
        known[0] = _without_extra_sample(known[0], shapes[-1], axes)
    if min(shape) < 1 or any(array.shape != shapes[levels[i]] for i, array in known.items()):
        found = ", ".join(dict.fromkeys(str(array.shape) for array in known.values()))
        raise ValueError(
            f"arrays of the shapes {found} cannot come from {w.name} with mode {mode!r} along the "
            f"axes {axes}. Give the wavelet, mode and axis that made them, coarsest level first."
        )
    arrays = [known[i] if i in known else np.zeros(shapes[j], dtype) for i, j in enumerate(levels)]
    return Coefficients(tuple(arrays), Sampling(), pyramid, group)


def _without_extra_sample(a: Array, shape: tuple[int, ...], axes: tuple[int, ...]) -> Array:
    """An approximation that was itself rebuilt from a list may be one sample too long."""
    if a.ndim == len(shape):
        for axis in axes:
            if a.shape[axis] == shape[axis] + 1:
                a = np.delete(a, -1, axis)
    return a
