"""The best approximation by M wavelets (Jawerth and Sweldens, §14.1, equations (45) to (48)).

In an orthonormal basis the error of f_M = Σ b_k ψ_k is (Σ |⟨f, ψ_k⟩ − b_k|²)^(1/2), so the best M
terms are the M largest, unchanged. Their error falls like M^(−β) when the coefficients have a
finite ℓ^p norm, where 1/p = 1/2 + β. In a biorthogonal basis the terms are ranked by |b_k| ‖ψ_k‖,
and the choice is only nearly the best.
"""

from bisect import bisect_left
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, frozen, is_table, positive, warn, whole
from wavelab.analysis.shrinkage._channels import Channels, band_norms, rms
from wavelab.data._signal import Sampling, sampling_of
from wavelab.transforms.filter_bank._boundaries import admit_mode
from wavelab.transforms.pyramid._coefficients import Coefficients
from wavelab.transforms.pyramid._wavedec import wavedec, wavedec2
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet


@dataclass(frozen=True, eq=False, repr=False)
class Compression:
    """What `compress` returns.

    Attributes
    ----------
    approximation : ndarray
        What the kept terms add up to, in the shape and scale of the input.
    coefficients : Coefficients
        With all the others set to zero. Unless the input is one signal or one grey picture, their
        first axis counts channels; those of colour are brightness and two differences.
    terms, share
        The number of terms kept, and that over the number of samples.
    error, psnr : float
        ‖x − approximation‖ / ‖x‖, and the same in decibels as by `psnr`.
    sizes : ndarray
        The size of every term, kept or not, from the largest down.
    """

    approximation: Array
    coefficients: Coefficients
    terms: int
    error: float
    psnr: float
    sizes: Array
    sampling: Sampling

    @property
    def share(self) -> float:
        return self.terms / self.approximation.size

    @property
    def errors(self) -> Array:
        """The norm of all but the M largest terms, for M = 0, 1, 2, ...

        In an orthonormal basis that is the error of the best M terms.
        """
        scale = float(self.sizes[0]) or 1
        tails = np.cumsum((self.sizes[::-1].astype(float) / scale) ** 2)[::-1]
        return scale * np.sqrt(np.append(tails, 0))

    def decay_rate(self, first: int | None = None, last: int | None = None) -> float:
        """The β for which M^(−β) best fits `errors`, from M = `first` to `last`.

        By default M runs from 1/256 to 1/16 of all terms. Samples are finitely many, so no law
        holds for every M. β is infinite if `last` terms leave only rounding error.
        """
        errors, n = self.errors, len(self.sizes)
        first = max(n // 256, 1) if first is None else whole(first, "first", 1, n - 1)
        last = max(n // 16, first + 1) if last is None else whole(last, "last", first + 1, n)
        rounding = max(4 * np.finfo(self.sizes.dtype).eps, 100 * np.finfo(float).eps)
        if errors[last] <= rounding * errors[0]:
            return np.inf
        counts = np.geomspace(first, last, 50).round().astype(int)
        return float(-np.polyfit(np.log(counts), np.log(errors[counts]), 1)[0])

    def sequence_norm(self, p: float) -> float:
        """(Σ size^p)^(1/p) over all terms, which governs the rate β = 1/p − 1/2."""
        scale, p = float(self.sizes[0]) or 1, positive(p, "p")
        return scale * float(np.sum((self.sizes.astype(float) / scale) ** p) ** (1 / p))

    def __repr__(self) -> str:
        return (
            f"Compression({self.coefficients.wavelet.name}, {self.terms} terms, {self.share:.2%}, "
            f"error {self.error:.2g}, PSNR {self.psnr:.1f} dB)"
        )


def compress(
    x: Any,
    wavelet: str | Wavelet = "bior4.4",
    mode: str = "periodization",
    level: int | None = None,
    *,
    keep: float | None = None,
    terms: int | None = None,
    error: float | None = None,
    axes: Any = None,
) -> Compression:
    """Approximate a signal, or a grey or colour picture, by its largest wavelet terms.

    Parameters
    ----------
    x : array_like or Signal
        Samples, (rows, columns), or (rows, columns, 3 or 4). All channels share one budget.
    wavelet, mode, level
        As for `wavedec`. The default wavelet is that of lossy JPEG 2000. With periodization
        the default level is the deepest, so that the coarse shape costs the fewest terms.
    keep, terms, error : optional
        Give one: the number of terms as a share of the samples (by default 0.05), the number
        itself, or the relative error in the 2-norm to stay within. ``keep=1`` keeps all.
    axes : int or pair of int, optional
        The axes to transform, if `x` is a batch of signals or pictures.

    Examples
    --------
    >>> wl.compress([1, 5, 4, 6, 9, 5, 3, 7], "haar", terms=1).approximation
    array([5., 5., 5., 5., 5., 5., 5., 5.])
    >>> wl.compress(wl.data.camera(), keep=0.05)
    Compression(bior4.4, 13107 terms, 5.00%, error 0.046, PSNR 31.5 dB)
    """
    if sum(option is not None for option in (keep, terms, error)) > 1:
        raise ValueError("more than one of keep, terms and error is given. Give one of them.")
    every = Terms(x, wavelet, mode, level, axes)
    if terms is not None:
        return every.best(whole(terms, "terms", 0, len(every)))
    if error is not None:
        allowed = positive(error, "error", zero=True)
        counts = range(len(every))
        return every.best(bisect_left(counts, True, key=lambda m: every.best(m).error <= allowed))
    return every.share(0.05 if keep is None else keep)


class Terms:
    """All the wavelet terms of `x` in order of size, from which any number can be kept."""

    def __init__(
        self,
        x: Any,
        wavelet: str | Wavelet,
        mode: str = "periodization",
        level: int | None = None,
        axes: Any = None,
    ) -> None:
        channels = Channels(x, axes, centred=False)
        stack, shape, self._restore = channels.stack, channels.shape, channels.restore
        self._values = values = channels.values
        if level is None and admit_mode(mode, find_wavelet(wavelet)) == "periodization":
            level = max((min(shape) - 1).bit_length(), 1)
        samples = stack[0] if values.ndim == len(shape) else stack
        if len(shape) == 1:
            c = wavedec(samples, wavelet, mode, level, axis=-1)
        else:
            c = wavedec2(samples, wavelet, mode, level, axes=(-2, -1))
        self._c = replace(c, sampling=sampling_of(x))
        norms = band_norms(c.wavelet, c.level, len(shape), dual=False).tolist()
        sizes = (np.abs(a).ravel() * norm for a, norm in zip(c.arrays, norms, strict=True))
        self._sizes = np.concatenate([*sizes])
        self._ranked = frozen(np.sort(self._sizes))[::-1]
        self._rms, self._peak = rms(values), _peak(x, values)[0]

    def __len__(self) -> int:
        return len(self._sizes)

    def best(self, count: int) -> Compression:
        """From exactly `count` of the largest. Among equals, the coarser come first."""
        c, least = self._c, self._ranked[count - 1] if count else np.inf
        marks = self._sizes > least
        marks[np.flatnonzero(self._sizes == least)[: count - np.count_nonzero(marks)]] = True
        bands = zip(c.arrays, np.split(marks, np.cumsum([a.size for a in c.arrays])), strict=False)
        kept = replace(c, arrays=tuple(frozen(a * mark.reshape(a.shape)) for a, mark in bands))
        approximation = frozen(self._restore(kept.inverse()))
        miss = _distance(self._values, approximation)
        error, quality = miss / (self._rms or 1), _decibels(self._peak, miss)
        return Compression(approximation, kept, count, error, quality, self._ranked, c.sampling)

    def share(self, keep: float) -> Compression:
        if positive(keep, "keep") > 1:
            raise ValueError(
                f"keep is {keep}, and must be a share of at most 1. Write keep=0.05 for 5%, or "
                "give a number of coefficients as terms=."
            )
        return self.best(len(self) if keep == 1 else max(round(keep * self._values.size), 1))


def psnr(x: Any, approximation: Any, *, peak: float | None = None) -> float:
    """The peak signal-to-noise ratio 20 log₁₀(peak / root mean square error), in decibels.

    By default `peak` is 1 or 255 for a picture `x` whose values lie between 0 and that, give or
    take a tenth, and otherwise the range of `x`. Where the values leave it in doubt, a warning
    says which peak was taken. Halving the error adds 6 dB.

    Examples
    --------
    >>> round(wl.psnr(wl.data.camera(), wl.data.camera() + 2.55), 6)
    40.0
    """
    values, other = admit(x), admit(approximation, name="approximation")
    if values.shape != other.shape:
        raise ValueError(
            f"x has shape {values.shape}, and approximation {other.shape}. Match them."
        )
    if peak is None:
        peak, sure = _peak(x, values)
        if not sure:
            warn(
                f"x runs from {values.min():.4g} to {values.max():.4g}, which does not show its "
                f"full scale, and the peak is taken to be {peak:.4g}. Give it as peak."
            )
    return _decibels(positive(peak, "peak"), _distance(values, other))


def _peak(x: Any, values: Array) -> tuple[float, bool]:
    """The full scale of `x`, and whether that is beyond doubt."""
    if values.dtype.kind == "c":
        return float(np.abs(values, dtype=float).max()) or 1, True
    low, high = float(values.min()), float(values.max())
    extent = high - low or abs(high) or 1
    if values.ndim == 1 or is_table(x) or high <= 0:
        return extent, True
    if high > 1 and getattr(x, "dtype", None) == np.uint8:
        return 255, True
    # How well the values fit a picture's scale. It fades, so that no one pixel makes the peak jump.
    scale = 1 if high < 2 else 255
    fit = float(np.interp(high, [1.1, 2, 4, 16, 280, 320], [1, 0, 0, 1, 1, 0]))
    sign = float(np.interp(-low / high, [0.1, 0.2], [1, 0]))
    sure = (fit * sign == 1 and high > 1 / 255) or sign == 0 or high >= 320
    return scale ** (fit * sign) * extent ** (1 - fit * sign), sure


def _distance(values: Array, other: Array) -> float:
    """The root mean square error, in double precision so that it cannot overflow."""
    return rms(np.subtract(values, other, dtype=np.result_type(values, other, float)))


def _decibels(peak: float, error: float) -> float:
    return float(20 * np.log10(peak / error)) if error else np.inf
