"""The continuous transform as a bank of filters √a conj ψ̂(aω), applied by the FFT.

The inverse applies the same filters backwards and adds up the scales with weights da / a². That
multiplies the signal's spectrum by Σ |ψ̂(aω)|² da / a, which over all scales would be the constant
C_ψ / 2. Over finitely many it varies with ω, so the inverse divides by the sum itself.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from wavelab._cores import share
from wavelab._inputs import Array, require_memory
from wavelab.wavelets.continuous._wavelet import ContinuousWavelet

PADDING: dict[str, Any] = {"symmetric": "symmetric", "periodic": "wrap", "zero": "constant"}
_BATCH = 2**14  # short rows are transformed together, up to about four times this many values
_NODES, _SMOOTH = 32, 16  # so many values of exp(iθ) fix it to rounding over so many radians
_FAINTEST = 1e-3  # the inverse does not restore what the scales see more faintly than this


class ScaleBank:
    """The filters of these scales, for n samples that go on as `mode` says."""

    def __init__(self, w: ContinuousWavelet, scales: Array, n: int, mode: str) -> None:
        from scipy.fft import next_fast_len

        self.w, self.scales, self.n, self.mode = w, scales, n, mode
        self.period = n if mode == "periodic" else 2 * n
        if mode == "zero":
            room = n + max(n, min(w._reach, 16 * w._radius) * scales.max())
            require_memory([room], 128, "padding with zeros for these scales", "Use smaller ones.")
            self.period = next_fast_len(math.ceil(room), real=True)
        self.cycles = np.abs(np.fft.fftfreq(self.period))
        self.too_slow = self.cycles < w.frequency / scales.max() * (1 - 1e-9)
        self.response = w._response(np.pi * scales.max())

    def analyze(self, x: Array, out: Array, which: slice = slice(None)) -> Array:
        """Fill `out` with the coefficients, a row for each of the scales or for some of them."""
        from scipy import fft

        scales, real = self.scales[which], out.dtype.kind == "f"
        mirrored = self.mode == "symmetric" and self.w._hermitian and x.dtype.kind == "f"
        if mirrored and not real and fft.next_fast_len(self.n) == self.n:
            return self._analyze_mirrored(x, out, scales)
        lengths = np.array([self._length(a) for a in scales])
        for length in np.unique(lengths):
            before = 0 if length == self.period else (length - self.n) // 2
            extended = np.pad(x, (before, length - self.n - before), PADDING[self.mode])
            spectrum = fft.rfft(extended) if real else fft.fft(extended)
            spectrum /= length

            def fill(
                rows: Array, spectrum: Array = spectrum, length: int = length, before: int = before
            ) -> None:
                block = np.zeros((len(rows), len(spectrum)), spectrum.dtype)
                for row, a in zip(block, scales[rows], strict=True):
                    for bins, gain in self._filter(a, length, real):
                        np.multiply(spectrum[bins], gain, out=row[bins])
                back = fft.irfft if real else fft.ifft
                block = back(block, length, norm="forward", overwrite_x=True)
                out[rows] = block[:, before : before + self.n]

            alike = np.flatnonzero(lengths == length)
            share(fill, _batches(alike, length), len(alike) * int(length))
        return out

    def _analyze_mirrored(self, x: Array, out: Array, scales: Array) -> Array:
        """The same at half the cost, where W(a, −1 − b) is the conjugate of W(a, b).

        Then the even b of one period are all there is to know, and to take every second value is
        to fold the spectrum in two.
        """
        from scipy import fft

        n = self.n
        spectrum = fft.fft(np.concatenate([x, x[::-1]]), norm="forward")

        def fill(rows: Array) -> None:
            block = np.zeros((len(rows), n), out.dtype)
            for row, a in zip(block, scales[rows], strict=True):
                below, above = self._gains(a, 2 * n, False)
                ahead, behind = slice(1, len(above) + 1), slice(n - len(below), n)
                np.multiply(spectrum[ahead], above, out=row[ahead])
                row[behind] += spectrum[n:][behind] * below
            block = fft.ifft(block, norm="forward", overwrite_x=True)
            part = out[rows[0] : rows[-1] + 1]
            part[:, 0::2] = block[:, : (n + 1) // 2]
            np.conjugate(block[:, : (n - 1) // 2 : -1], out=part[:, 1::2])

        share(fill, _batches(np.arange(len(out)), n), out.size)
        return out

    def synthesize(self, coefficients: Array, real: bool, highest: float) -> tuple[Array, Array]:
        """The signal by (3) up to the `highest` frequency, and the share of each that passes."""
        from scipy import fft

        logs, which, repeats = np.unique(
            np.log(self.scales), return_inverse=True, return_counts=True
        )
        steps = np.gradient(logs) if len(logs) > 1 else np.ones(1)
        weights = (steps / repeats)[which] / self.scales
        spectrum, seen = np.zeros(self.period, complex), np.zeros(self.period)
        for rows in _batches(np.arange(len(self.scales)), self.period):
            for i, row in zip(rows, fft.fft(coefficients[rows], self.period), strict=True):
                for bins, gain in self._filter(self.scales[i], self.period, False):
                    spectrum[bins] += weights[i] * gain.conj() * row[bins]
                    seen[bins] += weights[i] * np.abs(gain) ** 2
        # Taking the real part shares what a complex wavelet sees between ω and −ω.
        seen = (seen + np.roll(seen[::-1], 1)) / 2
        inside = ~self.too_slow & (self.cycles <= highest * (1 + 1e-9))
        dual = inside / np.maximum(seen, _FAINTEST * seen.max() or 1)
        x = fft.ifft(spectrum * dual)
        x = x[: self.n] + (x[: self.n - 1 : -1] if self.mode == "symmetric" else 0)
        return x.real if real else x, seen * dual

    def filter(self, x: Array, gain: Array) -> Array:
        """The signal, with each frequency of one period multiplied by its `gain`."""
        from scipy import fft

        extended = np.pad(x, (0, self.period - self.n), PADDING[self.mode])
        filtered = fft.ifft(fft.fft(extended) * gain)[: self.n]
        return filtered.real if x.dtype.kind == "f" else filtered

    def _length(self, a: float) -> int:
        """The quickest length of FFT at which this scale cannot tell that the signal wraps."""
        from scipy.fft import next_fast_len

        low, high = self.w._band
        margins = 2 * a * self.w._reach + 2
        # A spectrum that is cut off at the Nyquist frequency rings on for ever.
        if max(-low, high) > np.pi * a or margins > self.n:
            return self.period
        # Round the margins up, so that many scales share one transform of the signal.
        margins = self.n / 2 ** min(math.floor(math.log2(self.n / margins)), 3)
        length = next_fast_len(math.ceil(self.n + margins), real=True)
        awkward = next_fast_len(self.period) != self.period
        return length if awkward or length < self.period else self.period

    def _filter(self, a: float, length: int, half: bool) -> Iterator[tuple[slice, Array]]:
        """The runs of FFT bins where this scale's filter is not negligible, and its gain there."""
        below, above = self._gains(a, length, half)
        yield slice(1, len(above) + 1), above
        yield slice(length - len(below), length), below
        if length % 2 == 0 and np.abs(self.w._band).max() >= np.pi * a:
            # The bin of the Nyquist frequency stands for +π and −π alike.
            both = self.response(np.array([np.pi * a, -np.pi * a]))
            yield slice(length // 2, length // 2 + 1), math.sqrt(a) * both.mean(keepdims=True)

    def _gains(self, a: float, length: int, half: bool) -> tuple[Array, Array]:
        """The filter on the bins below zero, unless `half` are enough, and on those above."""
        step = 2 * np.pi * a / length
        low, high = (int(min(abs(end) / step, (length - 1) // 2)) for end in self.w._band)
        low = 0 if half else low
        gain = self._sampled(math.sqrt(a), step, -low, high)
        return gain[:low], gain[low + 1 :]

    def _sampled(self, height: float, step: float, first: int, last: int) -> Array:
        """The response times `height` at the multiples of `step` from `first` to `last`.

        The spectrum of a short ψ is so smooth that a few values fix a whole run, to rounding.
        """
        count, longest = last - first + 1, min(_SMOOTH / (step * self.w._reach), 512)
        if longest < 2 * _NODES or count < 2048:
            return height * self.response(step * np.arange(first, last + 1))
        run = 2 ** int(math.log2(longest))
        nodes, weights = _interpolation(run)
        known = self.response(step * (np.arange(first, last + 1, run)[:, None] + nodes))
        return (height * known @ weights).ravel()[:count]


@cache
def _interpolation(run: int) -> tuple[Array, Array]:
    """Chebyshev's points from 0 to `run`, and the matrix from values there to the integers."""
    nodes, integers = chebyshev.chebpts1(_NODES), 2 * np.arange(run) / run - 1
    known, wanted = (chebyshev.chebvander(t, _NODES - 1).T for t in (nodes, integers))
    return run * (nodes + 1) / 2, np.linalg.solve(known, wanted)


def _batches(rows: Array, length: int) -> list[Array]:
    # The FFT takes four rows at a time in its vector registers.
    size = 4 * max(_BATCH // length, 1) if length <= 16 * _BATCH else 1
    return [rows[first : first + size] for first in range(0, len(rows), size)]
