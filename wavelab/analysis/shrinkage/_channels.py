"""What compression and denoising share: signals, pictures and colours as a stack of channels."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from wavelab._inputs import Array, frozen, whole
from wavelab.wavelets._wavelet import Wavelet

# Brightness and two differences of colour. Red, green and blue mostly rise and fall together, so
# this gathers a photograph in one channel. Being orthogonal, it keeps errors and noise their size.
_OPPONENT = np.array([[1, 1, 1], [1, 0, -1], [1, -2, 1]]) / np.sqrt([[3], [2], [6]])


def as_channels(values: Array, axes: Any) -> tuple[Array, Callable[[Array], Array]]:
    """`values` as (channel, sample) or (channel, row, column), and the way back."""
    chosen = guess_axes(values.shape) if axes is None else _given_axes(axes, values.ndim)
    last = tuple(range(-len(chosen), 0))
    moved = np.moveaxis(values, chosen, last)
    stack = moved.reshape(-1, *moved.shape[-len(chosen) :])
    turn = None
    if axes is None and values.ndim == 3 and len(stack) >= 3:
        turn = np.eye(len(stack), dtype=values.real.dtype)
        turn[:3, :3] = _OPPONENT
        stack = np.tensordot(turn, stack, 1)

    def restore(channels: Array) -> Array:
        if turn is not None:
            channels = np.tensordot(turn.T, channels, 1)
        return np.ascontiguousarray(np.moveaxis(channels.reshape(moved.shape), last, chosen))

    return stack, restore


def guess_axes(shape: tuple[int, ...]) -> tuple[int, ...]:
    if len(shape) == 1:
        return (0,)
    if len(shape) > 3 or (len(shape) == 3 and shape[2] > 4):
        raise ValueError(
            f"shape {shape} is neither a signal nor a grey or colour picture. Say which axes to "
            "transform: axes=-1 for a batch of signals, or axes=(-2, -1) for one of pictures."
        )
    short, long = sorted(shape[:2])
    if (short == 1 and long > 1) or (short <= 3 and long >= 16):
        raise ValueError(
            f"shape {shape} looks more like {short} signal{'s' * (short > 1)} than a picture. Give "
            f"axes={shape.index(long)} for signals, or axes=(0, 1) if it is a picture."
        )
    return (0, 1)


def _given_axes(axes: Any, ndim: int) -> tuple[int, ...]:
    given = axes if isinstance(axes, tuple | list) else (axes,)
    chosen = tuple(whole(axis, "axes", -ndim, ndim - 1) % ndim for axis in given)
    if len(chosen) not in (1, 2) or len(set(chosen)) != len(chosen):
        raise ValueError(f"axes is {axes!r}. Give one axis, or two different ones.")
    return chosen


@lru_cache(maxsize=64)
def band_norms(w: Wavelet, level: int, ndim: int, *, dual: bool) -> Array:
    """The norm of the basis functions (or their duals) of each band, all 1 if `w` is orthogonal.

    The bands are the approximation, then the details from coarse to fine, three a level in a
    picture.
    """
    count = 1 + level * (2**ndim - 1)
    if w.orthogonal:
        return frozen(np.ones(count))
    # By Parseval's identity, from the filters' responses. Beyond ten levels little changes.
    omega = np.linspace(0, 2 * np.pi, 64 << min(level, 10), endpoint=False)
    low, high = 2 * np.abs(w.response(omega)[:2] if dual else w.response(omega)[2:]) ** 2
    power, index = np.ones_like(omega), np.arange(len(omega))
    details: list[float] = []
    for step in range(level):
        if step < 10:
            d, power = np.mean(power * high[index]), power * low[index]
            a, index = np.mean(power), 2 * index % len(omega)
        details = ([d] if ndim == 1 else [a * d, a * d, d * d]) + details
    return frozen(np.sqrt([a**ndim, *details]))
