"""The amplitude of a long record's continuous transform, at the resolution of a picture.

A row at scale a holds only a band of width about 1/a. So that band of the spectrum, and a short
inverse FFT, give its size at a rate that falls with the scale.
"""

import math

import numpy as np

from wavelab._inputs import Array
from wavelab.wavelets.continuous._wavelet import _OMEGA, ContinuousWavelet

_FAINT = 2e-3  # of the peak of ψ̂: less than one step of a colour map
_MARGIN = 2.5  # radii of a wavelet, beyond which it sees as little


def overview(x: Array, w: ContinuousWavelet, cycles: Array, view: slice, columns: int) -> Array:
    """For each frequency, the largest amplitude in each of at most so many runs of the view.

    The transform is that of the whole real record, mirrored at its ends. Of a real wavelet's, this
    gives the envelope.
    """
    from scipy import fft

    n, count, scales = len(x), view.stop - view.start, w.frequency / cycles
    edges = np.linspace(0, count, min(columns, count) + 1)[:-1]
    response, heights = w._response(np.pi * scales.max()), np.abs(w._sides[0])
    band, out = (
        _OMEGA[heights > _FAINT * heights.max()][[0, -1]],
        np.empty((len(scales), len(edges))),
    )
    # The short wavelets need little of the record beyond the view.
    is_short = _MARGIN * w._radius * scales < count / 16
    for rows in filter(len, map(np.flatnonzero, (is_short, ~is_short))):
        margin = max(math.ceil(_MARGIN * w._radius * scales[rows].max()), min(count, 512))
        length = min(fft.next_fast_len(count + 2 * margin, real=True), 2 * n)
        before = (length - count) // 2
        stretch = _mirrored(x, view.start - before, length)
        stretch -= stretch.mean()
        peak = float(np.abs(stretch).max()) or 1
        spectrum = fft.rfft((stretch / peak).astype(np.float32), norm="forward")
        for row in rows:
            step = 2 * np.pi * scales[row] / length
            low, high = math.ceil(band[0] / step), min(int(band[1] / step), (length - 1) // 2) + 1
            # ψ̂ is smooth, so a thousand of its values stand for any number.
            stride = max((high - low) // 1024, 1)
            gain = response(step * (np.arange(low, high, stride) + (stride - 1) / 2))
            passed = spectrum[low:high] * gain.astype(np.complex64).repeat(stride)[: high - low]
            size = min(fft.next_fast_len(max(high - low, 8 * len(edges) * length // count)), length)
            sizes = np.abs(fft.ifft(passed, size, norm="forward", overwrite_x=True))
            starts = np.rint((before + np.r_[edges, count]) * size / length).astype(int)
            out[row] = np.maximum.reduceat(sizes[: starts[-1]], starts[:-1])
        out[rows] *= 2 * peak / heights.max()
    return out


def _mirrored(x: Array, first: int, length: int) -> Array:
    """A copy of so many samples from `first` on, which may lie beyond either end."""
    pads = max(-first, 0), max(first + length - len(x), 0)
    if not any(pads):
        return x[first : first + length].astype(float)
    return np.pad(x.astype(float, copy=False), pads, "symmetric")[first + pads[0] :][:length]
