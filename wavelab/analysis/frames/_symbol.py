"""The symbol of a generalized Haar system in closed form, and the search for its extremes.

Pfander's (3) is Ψˢ(γ) = Σₘ m⁻ˢ P(mγ) / Πᵢ sin² πγᵢ, with P(u) = |ψ̂(u)|² Πᵢ sin² πuᵢ. Now P is a
cosine polynomial Σₖ cₖ cos 2πk·u, so the sum over all scales is Σₖ cₖ Cₛ(2πk·γ), where
Cₛ(θ) = Σₘ cos(mθ)/mˢ is Clausen's function. For |θ| ≤ π that has a series which gains a factor 4
with every term (the real part of the polylogarithm's series about 1):

    Cₛ(θ) = π |θ|ˢ⁻¹ / (2 Γ(s) cos(πs/2)) + Σⱼ (−1)ʲ ζ(s − 2j) θ²ʲ / (2j)!

No scale is left out, so the symbol is right near γ = 0 too, where any truncated sum fails.
"""

import itertools
import math
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.polynomial.polynomial import polyval

from wavelab._inputs import Array
from wavelab.transforms.haar._generalized import jumps_of

_TERMS = 27
NEAR_ORIGIN = 1e-9  # a limit at the origin is reached here, to rounding error


class Symbol:
    """Ψˢ for one ψ and s. `balanced` says that Σψ counts as 0."""

    def __init__(self, psi: Array, s: float, balanced: bool) -> None:
        self.psi, self.s, self.balanced = psi, s, balanced
        jumps = jumps_of(psi)
        shape = [2 * length - 1 for length in jumps.shape]
        axes = range(psi.ndim)
        weights = np.fft.ifftn(np.abs(np.fft.fftn(jumps, shape, axes)) ** 2).real / 4**psi.ndim
        # The cosine is even, so half of the lags do; and Σcₖ = 0, so Cₛ(0) may be dropped.
        half = slice(weights.size // 2 + 1, None)
        self.weights = 2 * np.fft.fftshift(weights).ravel()[half]
        self.lags = (np.indices(shape).reshape(psi.ndim, -1).T - psi.shape)[half]

    @cached_property
    def _series(self) -> tuple[Array, int, float, float]:
        """The coefficients of θ²ʲ, and what `_clausen` needs to add the power of |θ|.

        At an odd s that power and the term j = (s − 1)/2 both have a pole. Taken together they
        leave a logarithm, and stay accurate for every s nearby.
        """
        import mpmath
        from scipy.special import factorial, zeta

        j, pole = np.arange(_TERMS), math.ceil((self.s - 1.1) / 2)
        series = zeta(self.s - 2 * j)
        with mpmath.workdps(45):
            excess = mpmath.mpf(self.s - 2 * pole - 1 or 1e-20)
            series[j == pole] = float(mpmath.zeta(1 + excess) - 1 / excess)
            gain = mpmath.sincpi(excess / 2) * mpmath.rf(2 * pole + 1, excess)
            shift = float(-mpmath.log(gain))
        return series * (-1.0) ** j / factorial(2 * j), pole, float(excess), shift

    def _clausen(self, turns: Array) -> Array:
        """Cₛ(2π turns), one row a frequency, less powers of θ that cancel in the sum over k."""
        series, pole, excess, shift = self._series
        whole, d = np.rint(turns), self.psi.ndim
        angle = 2 * np.pi * np.abs(turns - whole)
        square = angle**2
        values = polyval(square, series[d:]) * square**d
        if d > 1:
            values += whole.any(1, keepdims=True) * square * polyval(square, series[1:d])
        if pole < _TERMS:
            growth = np.expm1(excess * np.log(np.where(angle > 0, angle, 1)) + shift)
            power = np.where(angle > 0, square**pole * (growth + (pole == 0)), 0) / excess
            values -= (-1) ** pole / math.factorial(2 * pole) * power
        return values

    @cached_property
    def _faces(self) -> list["Symbol"]:
        # Where γᵢ = 0 the Dirichlet factor is m², and ψ̂ sees only the sums along that axis.
        sums = [self.psi.sum(axis) for axis in range(self.psi.ndim)]
        noise = 1e-14 * np.abs(self.psi).sum()
        return [Symbol(part * (np.abs(part) > noise), self.s - 2, self.balanced) for part in sums]

    def __call__(self, gamma: Array) -> Array:
        """Ψˢ at each row of `gamma`. At the origin it is the limit along the diagonal."""
        if self.s <= 1 or not self.psi.any():
            return np.full(len(gamma), np.inf if self.psi.any() else 0.0)
        rows = max(1, 2**15 // len(self.lags))
        parts = [self._values(gamma[i : i + rows]) for i in range(0, len(gamma), rows)]
        return np.concatenate([np.empty(0), *parts])

    def _values(self, gamma: Array) -> Array:
        from scipy.special import zeta

        d, gamma = self.psi.ndim, gamma - np.rint(gamma)
        origin = np.abs(gamma).max(1) < 1e-30
        gamma[origin] = NEAR_ORIGIN
        size, values = np.abs(gamma), np.empty(len(gamma))
        # Close to an axis the quotient is 0/0 in floating point: bridge that strip with a line.
        strip = size.max(1) * 5e-5 ** (1 / max(d - 1, 1))
        flat = size.min(1) < strip
        for axis in np.unique(size[flat].argmin(1)):
            on = flat & (size.argmin(1) == axis)
            edge, share = gamma[on], size[on, axis] / (1.01 * strip[on])
            edge[:, axis] = np.copysign(1.01 * strip[on], edge[:, axis])
            face = self._faces[axis](np.delete(edge, axis, 1))
            values[on] = (1 - share) * face + share * np.nan_to_num(self._values(edge))
        inside = gamma[~flat]
        total = self._clausen(inside @ self.lags.T) @ self.weights
        values[~flat] = np.maximum(total, 0) / np.prod(np.sin(np.pi * inside) ** 2, axis=1)
        if self.s > 2 * d + 1:
            values[origin] = 0 if self.balanced else self.psi.sum() ** 2 * zeta(self.s - 2 * d)
        elif self.s < 2 * d + 1 or not self.balanced:
            values[origin] = np.inf
        return values

    @cached_property
    def _survey(self) -> tuple[Array, Array, Array]:
        """Frequencies over half the torus and around the origin, their spacing, and Ψˢ there."""
        d, length = self.psi.ndim, max(self.psi.shape)
        affordable = max(length, round((2e6 / len(self.lags)) ** (1 / d) / 2))
        count = 6 * math.ceil(min((64 if d == 1 else 12) * length, affordable) / 6)
        ticks = np.arange(-count + 1, count + 1) / (2 * count)
        grid = np.stack(np.meshgrid(ticks[count - 1 :], *[ticks] * (d - 1)), -1).reshape(-1, d)
        shell = grid[np.abs(grid).max(1) == 0.5]
        radii = [*np.geomspace(1 / count, 1e-4, 24 if d == 1 else 3), NEAR_ORIGIN]
        points = np.concatenate([grid, *[shell * radius for radius in radii]])
        spacing = np.repeat([1, *radii], [len(grid), *[len(shell)] * len(radii)]) / (2 * count)
        if d == 1:  # Ψˢ has corners at the fractions p/k, sharp ones when s is small
            corners = [[p / k] for k in range(2, min(length, 32) + 1) for p in range(1, k // 2 + 1)]
            points = np.concatenate([points, np.reshape(corners, (-1, 1))])
            spacing = np.minimum(points[:, 0] / 2, 1 / (2 * count))
        return points, spacing, self(points)

    def extreme(self, sign: int) -> tuple[float, Array]:
        """The least (`sign` = 1) or greatest (−1) value of Ψˢ, and a frequency that gives it."""
        points, spacing, values = self._survey
        d, rank = self.psi.ndim, np.argsort(sign * values, kind="stable")
        starts: list[int] = []
        while len(rank) and len(starts) < 8:  # the best few that are not neighbours
            starts.append(rank[0])
            rank = rank[np.abs(points[rank] - points[rank[0]]).max(1) > 3 * spacing[rank[0]]]
        best, step = points[starts], spacing[starts, None, None]
        moves = (0, -1, 1, -0.75, -0.5, -0.25, 0.25, 0.5, 0.75)[: 9 if d == 1 else 3]
        stencil = np.array(list(itertools.product(moves, repeat=d)))
        for _ in range(9 if d == 1 else 20):
            trials = best[:, None] + step * stencil
            found = sign * self(trials.reshape(-1, d)).reshape(len(best), -1)
            best, step = (
                trials[np.arange(len(best)), found.argmin(1)],
                step * (0.25 if d == 1 else 0.65),
            )
        value, gamma = sign * found.min(), best[found.min(1).argmin()]
        # Where a simple fraction does as well, rounding error alone has led away from it.
        simple = np.array([float(Fraction(part).limit_denominator(12)) for part in gamma])
        there = self(simple[None])[0]
        if (d == 1 or simple.any()) and np.isclose(there, value, 1e-11 if d == 1 else 1e-5, 0):
            value, gamma = there, simple
        gamma = gamma - np.rint(gamma)
        return float(value), np.where(np.abs(gamma) == 0.5, 0.5, gamma * (np.sign(gamma[0]) or 1))
