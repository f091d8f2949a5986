"""What compression and denoising share: signals, pictures and colours as a stack of channels."""

from functools import lru_cache
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, frozen, is_table, warn, whole
from wavelab.wavelets._wavelet import Wavelet

# Brightness and two differences of colour. Red, green and blue mostly rise and fall together, so
# this gathers a photograph in one channel. Being orthogonal, it keeps errors and noise their size.
_OPPONENT = np.array([[1, 1, 1], [1, 0, -1], [1, -2, 1]]) / np.sqrt([[3], [2], [6]])


class Channels:
    """A user's array as a `stack` of (channel, sample) or (channel, row, column), and the way back.

    With `centred`, an offset that would drown the details in rounding errors is taken out, and
    values near the limits of their type are divided by `scale`.
    """

    def __init__(self, x: Any, axes: Any, *, centred: bool = True) -> None:
        self.values = values = admit(x)
        if axes is None and is_table(x):
            axes = 0
        self._axes = guess_axes(values.shape) if axes is None else _given_axes(axes, values.ndim)
        if axes is None and values.ndim == 2:
            _doubt_picture(values)
        self._last = tuple(range(-len(self._axes), 0))
        moved = np.moveaxis(values, self._axes, self._last)
        self._moved_shape, self.shape = moved.shape, moved.shape[-len(self._axes) :]
        stack = moved.reshape(-1, *self.shape)
        # How many channels make up one picture, without its transparency. A batch has 0.
        self.colour = axes is None and values.ndim == 3 and len(stack) >= 3
        self.picture_channels = 3 if self.colour else int(axes is None and values.ndim > 1)
        self.scale, self._offset = 1.0, None
        if centred:
            stack = self._centred(stack)
        self.stack = _mixed_colours(stack, _OPPONENT) if self.colour else stack

    def _centred(self, stack: Array) -> Array:
        limits = np.finfo(stack.dtype)
        largest = max(
            np.abs(stack.real).max(), np.abs(stack.imag).max() if stack.dtype.kind == "c" else 0
        )
        if largest > limits.max**0.75:
            self.scale = 2.0 ** (limits.maxexp // 2)
            stack = stack / self.scale
        some = stack.reshape(len(stack), -1)[:, :: max(stack[0].size // 4001, 1)]
        usual = np.median(some.real, axis=1)
        self._sizes = np.array(
            [np.median(np.abs(row[row != 0])) if row.any() else 0 for row in some]
        )
        far = np.abs(usual) > 100 * np.median(np.abs(some.real - usual[:, None]), axis=1)
        if far.any():
            self._offset = (usual * far).reshape(-1, *[1] * len(self.shape))
            stack = stack - self._offset
        return stack

    def rounding(self) -> Array:
        """For each channel, the deviation that the rounding of its samples could account for."""
        sizes = np.full(len(self._sizes), self._sizes[:3].max()) if self.colour else self._sizes
        return (
            np.finfo(self.stack.dtype).eps * sizes * (0.5 if self.stack.real.itemsize == 4 else 4)
        )

    @property
    def real(self) -> Array:
        """The stack, with the imaginary parts as further channels if there are any."""
        stack = self.stack
        return np.concatenate([stack.real, stack.imag]) if stack.dtype.kind == "c" else stack

    def restore_real(self, stack: Array) -> Array:
        count = len(self.stack)
        return self.restore(stack if len(stack) == count else stack[:count] + 1j * stack[count:])

    def restore(self, stack: Array) -> Array:
        if self.colour:
            stack = _mixed_colours(stack, _OPPONENT.T)
        if self._offset is not None:
            stack = stack + self._offset
        if self.scale != 1:
            with np.errstate(over="ignore"):
                stack = stack * self.scale
            if not np.isfinite(stack).all():
                raise OverflowError(f"the result is too large for {stack.dtype}. Scale x down.")
        moved = stack.reshape(self._moved_shape)
        return np.ascontiguousarray(np.moveaxis(moved, self._last, self._axes))


def _mixed_colours(stack: Array, mixing: Array) -> Array:
    matrix = np.eye(len(stack), dtype=stack.real.dtype)
    matrix[:3, :3] = mixing
    with np.errstate(over="ignore", invalid="ignore"):
        mixed = np.tensordot(matrix, stack, 1)
    if not np.isfinite(mixed).all():
        raise OverflowError(f"the brightness is too large for {stack.dtype}. Scale x down.")
    return mixed


def _doubt_picture(values: Array) -> None:
    short, long = sorted(values.shape)
    if short <= 32 and long >= 8 * short:
        warn(
            f"shape {values.shape} is taken for a picture, but may be {short} signals. Give "
            f"axes={values.shape.index(long)} for signals, or axes=(0, 1) if it is a picture."
        )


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


def rms(values: Array) -> float:
    """The root mean square."""
    size = np.abs(values, dtype=float).ravel()
    scale = size.max() or 1
    size /= scale  # so that the squares neither overflow nor vanish
    return float(scale * np.sqrt(size @ size / len(size)))
