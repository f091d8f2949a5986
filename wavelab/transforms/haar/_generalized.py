"""The generalized Haar transform W[m, n] = m^(−s/2) Σₖ f[k] ψ[⌊(k − n)/m⌋], and its inverse.

Pfander's recursion in n (section 4) sums to a closed form. With F[n] the sum of f before n,

    m^(s/2) W[m, n] = Σᵣ (ψ[r − 1] − ψ[r]) F[n + m r],

which has N + 1 terms at every scale m. In d dimensions F is summed, and ψ differenced, along each
axis. The frame operator of any set of scales is a convolution, so the dual frame is found by
dividing by its symbol.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wavelab._inputs import Array, checked_results, frozen, require_finite_result
from wavelab.data._signal import Sampling
from wavelab.transforms._editable import Editable

_BLOCK = 2**14  # samples; running sums start afresh this often, so they stay small and in cache


def jumps_of(psi: Array) -> Array:
    """ψ[r − 1] − ψ[r], along every axis."""
    jumps = np.pad(psi, 1)
    for axis in range(psi.ndim):
        jumps = -np.diff(jumps, axis=axis)
    return jumps


def periodic_transform(x: Array, psi: Array, s: float, scales: Array) -> Array:
    """W[m, n] of `x` continued periodically, for each of the scales and each sample n."""
    overflows: list[object] = []
    with np.errstate(invalid="ignore", over="call", call=lambda *report: overflows.append(report)):
        coefficients = _from_running_sums(x, psi, s, scales)
    if overflows:
        require_finite_result(coefficients, x)
    return coefficients


def _from_running_sums(x: Array, psi: Array, s: float, scales: Array) -> Array:
    reach = [int(scales.max()) * length - 1 for length in psi.shape]
    padded = np.pad(x, [(0, extra) for extra in reach], "wrap")
    jumps, total = jumps_of(psi), math.fsum(psi.flat)
    taps = [(corner, jumps[tuple(corner)]) for corner in np.argwhere(jumps).tolist()]
    out = np.empty((len(scales), *x.shape), x.dtype)
    # The ends get blocks of their own, so that a jump there costs the rest no accuracy.
    rows = max(_BLOCK * len(x) // x.size, 2 * reach[0], 1)
    cuts = {0, *range(reach[0], len(x), rows), len(x)}
    cuts |= {max(len(x) - extra, 0) for extra in (reach[0], 2 * reach[0])}
    for first, last in itertools.pairwise(sorted(cuts)):
        sums = padded[first : last + reach[0]].astype(np.result_type(x, float))
        offset = sums.mean()
        sums = np.pad(sums - offset, [(1, 0)] * x.ndim)
        for axis in range(x.ndim):
            np.cumsum(sums, axis, out=sums)
        row, term = np.empty((2, last - first, *x.shape[1:]), sums.dtype)
        for target, m in zip(out[:, first:last], scales.tolist(), strict=True):
            gain = m ** (-s / 2)
            so_far = gain * offset * total * m**x.ndim
            for i, (corner, jump) in enumerate(taps, start=1):
                at = tuple(slice(m * r, m * r + n) for r, n in zip(corner, row.shape, strict=True))
                np.multiply(sums[at], gain * jump, out=term)
                so_far = np.add(so_far, term, out=target if i == len(taps) else row)
    return out


@dataclass(frozen=True, eq=False, repr=False)
class HaarTransform(Editable):
    """The coefficients that `HaarFrame.analyze` returns.

    Attributes
    ----------
    coefficients : ndarray
        W[m, n], with one row for each of `scales` and the shifts n along the other axes.
    first : tuple of int
        The first shift along each axis: 0 with periodic ends. With zero ends it is negative,
        since a wavelet that starts before the signal still overlaps it.
    blind : ndarray of bool
        The frequencies, in the order of ``np.fft.fftn`` of one row, that these scales cannot see.
    unseen : ndarray
        The part of the signal at those frequencies, which `inverse` adds back. With Σψ = 0 and
        periodic ends it is at least the mean. Changing the coefficients leaves it as it is.
    bounds : (float, float)
        The frame bounds of these scales alone, on the frequencies that they see.
    """

    coefficients: Array
    scales: Array
    psi: Array
    s: float
    mode: str
    first: tuple[int, ...]
    floor: float
    sampling: Sampling
    _signal: Array  # with its zeros in front; only its blind frequencies are ever used

    def _responses(self) -> Iterator[Array]:
        impulse = np.zeros(self._signal.shape)
        impulse.flat[0] = 1
        for scale in self.scales[:, None]:
            yield np.fft.fftn(periodic_transform(impulse, self.psi, self.s, scale)[0])

    @cached_property
    def _symbol(self) -> Array:
        return np.asarray(sum(np.abs(response) ** 2 for response in self._responses()))

    @cached_property
    def blind(self) -> Array:
        # The first scale's own energy is the yardstick when every frequency is all but lost.
        least = np.sum(self.psi**2) * float(self.scales.min()) ** (self.psi.ndim - self.s)
        return frozen(self._symbol <= self.floor * max(self._symbol.max(), least))

    @property
    def bounds(self) -> tuple[float, float]:
        seen = self._symbol[~self.blind]
        return (float(seen.min()), float(seen.max())) if seen.size else (0.0, 0.0)

    @cached_property
    def unseen(self) -> Array:
        return frozen(self._samples(self._spectrum(self._signal) * self.blind))

    @staticmethod
    def _spectrum(values: Array) -> Array:
        return np.fft.fftn(values.astype(np.result_type(values, float), copy=False))

    def _samples(self, spectrum: Array) -> Array:
        values = np.fft.ifftn(spectrum)[tuple(slice(-start, None) for start in self.first)]
        dtype = np.result_type(self.coefficients, self._signal)
        return (values if dtype.kind == "c" else values.real).astype(dtype)

    def inverse(self) -> Array:
        """The signal, by the canonical dual frame: the least-squares fit to the coefficients.

        With zero ends the fit is of the signal together with the zeros around it.
        """
        pairs = zip(self._responses(), self.coefficients, strict=True)
        with checked_results() as result:
            adjoint = sum(response.conj() * self._spectrum(row) for response, row in pairs)
            seen = self._samples(adjoint / np.where(self.blind, np.inf, self._symbol))
            result.append(seen + self.unseen)
        return result[0]

    def __repr__(self) -> str:
        shape = " × ".join(map(str, np.add(self._signal.shape, self.first)))
        count = f"{len(self.scales)} scale{'s' * (len(self.scales) > 1)}"
        return f"HaarTransform({shape} samples, {count}, s={self.s:g}, {self.mode} ends)"
