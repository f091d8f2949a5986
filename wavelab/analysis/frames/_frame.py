"""Frames of generalized Haar wavelets: ψₘₙ[k] = m^(−s/2) ψ[⌊(k − n)/m⌋], for all m ≥ 1 and n.

Σ |⟨f, ψₘₙ⟩|² = ∫ Ψˢ |f̂|², so the frame bounds are the infimum and supremum of the symbol Ψˢ
(Pfander, Theorems 2.1 and 3.1). Two things can spoil them (Theorem 2.2). At the origin Ψˢ stays
between 0 and ∞ only if Σψ = 0 and s = 2d + 1, or Σψ ≠ 0 and s > 2d + 1. And it vanishes at p/q if
ψ̂ does at every multiple of p/q, which is when ψ has equal sums over the classes of k·p modulo q.
In one dimension that says that 1 + z + … + z^(q − 1) divides H(z) = Σ ψ[k] zᵏ.
"""

import itertools
import math
import numbers
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from wavelab._inputs import (
    Array,
    admit,
    admit_points,
    choose,
    frozen,
    positive,
    require_memory,
    whole,
)
from wavelab.analysis.frames._symbol import NEAR_ORIGIN, Symbol
from wavelab.data._signal import sampling_of
from wavelab.transforms.haar._generalized import HaarTransform, periodic_transform


@dataclass(frozen=True)
class Extreme:
    """A frame bound and its frequency, with the direction if it is a limit that depends on one."""

    value: float
    gamma: tuple[float, ...]
    direction: tuple[float, ...] | None = None

    def __repr__(self) -> str:
        value = (
            "∞" if math.isinf(self.value) else f"{self.value:.{7 if len(self.gamma) == 1 else 4}g}"
        )
        if any(self.gamma):
            return f"{value} at γ = {_point(self.gamma)}"
        return f"{value} as γ → 0" + (f" along {_point(self.direction)}" if self.direction else "")


def _point(gamma: tuple[float, ...]) -> str:
    simple = [Fraction(part).limit_denominator(99) for part in gamma]
    pairs = zip(simple, gamma, strict=True)
    text = ", ".join(str(near) if float(near) == part else f"{part:.3g}" for near, part in pairs)
    return text if len(gamma) == 1 else f"({text})"


@dataclass(frozen=True, eq=False, repr=False)
class HaarFrame:
    """All whole shifts and stretches of one vector ψ, weighted by m^(−s/2).

    Parameters
    ----------
    psi : array_like
        Real values, of any dimension d, used as given. Whole numbers and fractions are judged
        exactly.
    s : float
        The normalisation. 0 gives the plain sums, and a frame needs at least 2d + 1.

    Attributes
    ----------
    tolerance : float
        Sums of ψ count as equal when they differ by at most this times Σ|ψ|: 0 for whole numbers
        and fractions, 1e-12 for floats, and 1e-6 in single precision.

    Examples
    --------
    >>> frame = wl.HaarFrame(np.array([1, -1]) / np.sqrt(2), s=3)
    >>> frame.extremes
    (1.386294 as γ → 0, 2.1036 at γ = 1/2)
    >>> frame.reconstruct(frame.analyze([1, 5, 4, 6, 9], scales=3))
    array([1., 5., 4., 6., 9.])
    >>> print(wl.HaarFrame([1, 0, -1]).reason)
    Not a frame: 1 + z divides H(z), so no scale sees γ = 1/2 (exact).
    """

    psi: Any
    s: float = 3
    tolerance: float = field(init=False)
    _exact: Array = field(init=False)

    def __post_init__(self) -> None:
        if isinstance(self.psi, str):
            raise TypeError(f"psi is {self.psi!r}. Give its values, such as [1, -1] for Haar's.")
        values = admit(self.psi, name="psi", real=True)
        if not values.any():
            raise ValueError("psi is zero everywhere. Give at least one other value.")
        given = np.array(self.psi, dtype=object).ravel()
        rational = all(isinstance(item, numbers.Rational) for item in given)
        exact = [Fraction(int(item.numerator), int(item.denominator)) for item in given if rational]
        state = {
            "psi": frozen(values.astype(float)),
            "s": round(positive(self.s, "s", zero=True), 12),  # a slider's 3.0000000000000004 is 3
            "tolerance": 0.0 if rational else 1e-6 if values.dtype == np.float32 else 1e-12,
            "_exact": np.array(exact) if rational else values.astype(float).ravel(),
        }
        for name, value in state.items():
            object.__setattr__(self, name, value)

    def _negligible(self, total: Any) -> bool:
        return bool(abs(total) <= self.tolerance * np.abs(self.psi).sum())

    @cached_property
    def _symbol(self) -> Symbol:
        return Symbol(self.psi, self.s, self._negligible(self._exact.sum()))

    @cached_property
    def _silent(self) -> tuple[tuple[int, ...], int] | None:
        """p and the least prime q such that no scale sees the frequency p/q, if there are any."""
        d, where = self.psi.ndim, np.indices(self.psi.shape).reshape(self.psi.ndim, -1)
        for q in range(2, min(d * self.psi.size, int(1e5 ** (1 / d))) + 1):
            if any(q % factor == 0 for factor in range(2, math.isqrt(q) + 1)):
                continue
            for axis in range(d):  # the multiples of p are silent with it, so let it lead with 1
                for rest in itertools.product(range(q), repeat=d - axis - 1):
                    p, sums = (0,) * axis + (1, *rest), np.zeros(q, self._exact.dtype)
                    np.add.at(sums, np.dot(p, where) % q, self._exact)
                    if self._negligible(sums.max() - sums.min()):
                        return p, q
        return None

    @cached_property
    def _faults(self) -> list[str]:
        d, faults = self.psi.ndim, []
        if self._silent:
            p, q = self._silent
            last = "z" + "".join("⁰¹²³⁴⁵⁶⁷⁸⁹"[int(digit)] for digit in str(q - 1))
            powers = ["1", "z", last][:q] if q <= 3 else ["1", "z", "…", last]
            cause = f"{' + '.join(powers)} divides H(z), so " if d == 1 else ""
            faults.append(f"{cause}no scale sees γ = {_point(tuple(k / q for k in p))}")
        if self._symbol.balanced and self.s != 2 * d + 1:
            faults.append(f"Σψ = 0 needs s = {2 * d + 1}, not {self.s:.13g}")
        elif not self._symbol.balanced and self.s <= 2 * d + 1:
            faults.append(f"Σψ ≠ 0 needs s > {2 * d + 1}, not {self.s:.13g}")
        if d > 1 and not faults and self.bounds[0] <= 1e-10 * self.bounds[1]:
            faults.append(
                f"the symbol cannot be told from 0 at γ = {_point(self.extremes[0].gamma)}"
            )
        return faults

    @property
    def is_frame(self) -> bool:
        """Theorem 2.2's verdict; in more than one dimension a numerical one. See `reason`."""
        return not self._faults

    @property
    def reason(self) -> str:
        """The verdict in a sentence, with its grounds and how sure it is."""
        d = self.psi.ndim
        how = f"to a tolerance of {self.tolerance:g}" if self.tolerance else "exact"
        how = how if d == 1 else "numerical"
        if self._faults:
            return f"Not a frame: {'; '.join(self._faults)} ({how})."
        total = f"Σψ = 0, s = {2 * d + 1}" if self._symbol.balanced else f"Σψ ≠ 0, s > {2 * d + 1}"
        zeros = "no 1 + z + … + zⁿ divides H(z)" if d == 1 else "the symbol stays above 0"
        return f"A frame: {total}, and {zeros} ({how})."

    @cached_property
    def extremes(self) -> tuple[Extreme, Extreme]:
        """The bounds A and B, each with its `value`, `gamma` and `direction`."""
        d, origin = self.psi.ndim, (0.0,) * self.psi.ndim
        require_memory((self.psi.size,) * 2, 8 * 4**d, "the search", "Take a smaller psi.")

        def search(sign: int) -> Extreme:
            value, gamma = self._symbol.extreme(sign)
            if np.abs(gamma).max() > 1e-5:
                return Extreme(value, tuple((gamma + 0.0).tolist()))
            if d == 1 or not self._symbol.balanced or not gamma.any():
                return Extreme(value, origin)
            return Extreme(value, origin, tuple((gamma / np.abs(gamma).max()).round(4).tolist()))

        if self.s <= 1:
            return Extreme(math.inf, origin), Extreme(math.inf, origin)
        middle = float(self._symbol(np.zeros((1, d)))[0])
        upper = Extreme(middle, origin) if math.isinf(middle) else search(-1)
        if self._silent:
            return Extreme(0.0, tuple(k / self._silent[1] for k in self._silent[0])), upper
        return Extreme(0.0, origin) if middle == 0 else search(1), upper

    @property
    def bounds(self) -> tuple[float, float]:
        """(A, B) over all scales; A = 0 or B = ∞ when this is no frame.

        They hold to six digits in one dimension and three in two, unless A is below 1e-9 B.
        """
        return self.extremes[0].value, self.extremes[1].value

    def _frequencies(self, gamma: Any, name: str = "gamma") -> Array:
        points, d = admit_points(gamma, name).astype(float), self.psi.ndim
        if d > 1 and points.shape[-1:] != (d,):
            raise ValueError(
                f"{name} has shape {points.shape}. Give {d} values along its last axis."
            )
        return points if d > 1 else points[..., None]

    def symbol(self, gamma: Any) -> Any:
        """Ψˢ, summed over all scales, at frequencies γ in cycles per sample.

        In d > 1 dimensions the last axis of `gamma` holds the d coordinates. At the origin the
        value is the limit, along the diagonal if the direction matters: see `limit`.
        """
        points = self._frequencies(gamma)
        return self._symbol(points.reshape(-1, self.psi.ndim)).reshape(points.shape[:-1])[()]

    def limit(self, direction: Any) -> Any:
        """The limit of Ψˢ(t · direction) as t → 0. It varies only if Σψ = 0 and s = 2d + 1."""
        rays = self._frequencies(direction, "direction")
        size = np.abs(rays).max(-1, keepdims=True)
        if not size.all():
            raise ValueError("direction is zero. Give a vector that points somewhere.")
        varies = self._symbol.balanced and self.s == 2 * self.psi.ndim + 1
        points = varies * NEAR_ORIGIN * rays / size
        return self.symbol(points if self.psi.ndim > 1 else points[..., 0])

    def filter_bank(self, gamma: Any, scales: Any = 4) -> Array:
        """The spectra m^(−s/2) dₘ(γ) ψ̂(mγ), one row a scale. Their squares add up to `symbol`."""
        points, rows = self._frequencies(gamma), _admit_scales(scales)
        require_memory((len(rows) + self.psi.size, points.size), 16, "the bank", "Ask for less.")
        points, where = points - np.rint(points), np.argwhere(self.psi)

        def spectrum(m: int) -> Array:
            box = m * np.sinc(m * points) / np.sinc(points) * np.exp(-1j * np.pi * (m - 1) * points)
            wavelet = np.exp(-2j * np.pi * m * points @ where.T) @ self.psi[self.psi != 0]
            return m ** (-self.s / 2) * box.prod(-1) * wavelet

        return np.array([spectrum(m) for m in rows.tolist()])

    def element(self, m: int, n: int, t: Any) -> Any:
        """ψₘₙ at whole `t`, and between them Remark 2.4's band-limited Σₖ ψₘₙ[k] sinc(t − k)."""
        if self.psi.ndim > 1:
            raise ValueError("element needs a one-dimensional psi. Stretch this one with np.kron.")
        m, n, times = whole(m, "m", 1), whole(n, "n"), admit_points(t, "t")
        require_memory((times.size, m * len(self.psi)), 32, "the sum", "Give fewer times t.")
        samples = m ** (-self.s / 2) * np.repeat(self.psi, m)
        return np.sinc(times[..., None] - n - np.arange(len(samples))) @ samples

    def analyze(
        self,
        x: Any,
        scales: Any = 32,
        mode: str = "periodic",
        *,
        floor: float | None = None,
        fs: float | None = None,
    ) -> HaarTransform:
        """The transform W[m, n] = ⟨x, ψₘₙ⟩, at the same cost for every scale.

        Parameters
        ----------
        x : array_like
            A signal with as many dimensions as ψ.
        scales : int or sequence of int
            The scales 1 to `scales`, or just those listed.
        mode : {"periodic", "zero"}
            How `x` goes on beyond its ends.
        floor : float, optional
            A frequency that the scales see with less than this share of their greatest energy is
            kept aside as `unseen`, so the inverse magnifies errors by at most 1/√floor. By default
            1e-10, or 1e-4 in single precision.
        fs : float, optional
            The sampling rate, if not the signal's own.
        """
        values, rows = admit(x, ndim=self.psi.ndim), _admit_scales(scales)
        mode = choose(mode, ("periodic", "zero"), "mode")
        if floor is None:
            floor = 1e-4 if values.dtype.char in "fF" else 1e-10
        reach = np.multiply(self.psi.shape, float(rows.max())) - 1
        lead = reach * (mode == "zero")
        cure = "Use fewer or smaller scales, or a shorter signal."
        require_memory((len(rows), *(lead + values.shape)), values.itemsize, "the transform", cure)
        require_memory((4, *(lead + reach + values.shape)), 8, "the running sums", cure)
        floor, sampling = positive(floor, "floor"), sampling_of(x, fs)
        # Behind as many zeros as a wavelet is long, periodic ends are zero ends.
        signal = frozen(np.pad(values, [(int(zeros), 0) for zeros in lead]))
        found = frozen(periodic_transform(signal, self.psi, self.s, rows))
        first = tuple(-int(zeros) for zeros in lead)
        return HaarTransform(found, rows, self.psi, self.s, mode, first, floor, sampling, signal)

    def reconstruct(self, transform: HaarTransform) -> Array:
        """The signal whose transform this is: the same as ``transform.inverse()``."""
        if not isinstance(transform, HaarTransform):
            raise TypeError(
                f"reconstruct needs what analyze returned, not {type(transform).__name__}. "
                "To change the coefficients, use transform.map(f)."
            )
        if transform.s != self.s or not np.array_equal(transform.psi, self.psi):
            raise ValueError("the transform comes from another psi or s. Use transform.inverse().")
        return transform.inverse()

    def __repr__(self) -> str:
        values = np.array2string(self.psi, precision=4, separator=", ", threshold=12)
        return f"HaarFrame({' '.join(values.split())}, s={self.s:g})"


def _admit_scales(scales: Any) -> Array:
    if np.ndim(scales) == 0:
        return frozen(np.arange(1, whole(scales, "scales", 1, 2**24) + 1))
    if not len(scales):
        raise ValueError("scales is empty. Give a count, or a list such as [1, 2, 4].")
    return frozen(np.array([whole(m, "a scale", 1, 2**31) for m in scales]))
