"""Wavelets for the continuous transform, and what is measured of them (Jawerth and Sweldens, §4).

Any ψ will do whose admissibility constant is finite, which needs ∫ ψ = 0:

    C_ψ = ∫ |ψ̂(ω)|² / |ω| dω, over the whole line.

The mean x̄ and the standard deviation Δx of the density |ψ|² / ‖ψ‖² say where ψ lives in time, and
those of |ψ̂|² say where it lives in frequency. They span a Heisenberg box of area 4 Δx Δω ≥ 2.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from wavelab._habits import no_attribute, shows_its_call
from wavelab._inputs import Array, admit, admit_points, as_precise, real_number

Function = Callable[[Array], Array]

_NEGLIGIBLE = 1e-15  # of the largest value
_OMEGA = np.geomspace(1e-6, 1e4, 2**14)


@dataclass(frozen=True)
class HeisenbergBox:
    """The centres x̄ and ω̄ and the radii Δx and Δω of a wavelet. A radius may be infinite.

    Examples
    --------
    >>> round(wl.continuous_wavelet("gaus2").box.area, 4)
    6.8313
    """

    x: float
    omega: float
    delta_x: float
    delta_omega: float

    @property
    def area(self) -> float:
        """4 Δx Δω, which is never below 2."""
        return 4 * self.delta_x * self.delta_omega

    def at(self, scale: float, shift: float = 0.0) -> "HeisenbergBox":
        """The box of ψ((x − shift) / scale)."""
        a, shift = real_number(scale, "scale"), real_number(shift, "shift")
        if a == 0:
            raise ValueError("scale is 0. Give any other number.")
        radii = abs(a) * self.delta_x, self.delta_omega / abs(a)
        return HeisenbergBox(shift + a * self.x, self.omega / a, *radii)

    def __repr__(self) -> str:
        x, omega = round(self.x, 9) + 0.0, round(self.omega, 9) + 0.0
        spans = f"x = {x:.4g} ± {self.delta_x:.4g}, ω = {omega:.4g} ± {self.delta_omega:.4g}"
        return f"HeisenbergBox({spans}, area {self.area:.4g})"


class ContinuousWavelet:
    """A function ψ with its Fourier transform ψ̂(ω) = ∫ ψ(x) exp(−iωx) dx.

    `continuous_wavelet` gives the named ones. Call this class to make one of your own, of a width
    and a frequency within a factor of 100 or so of 1.

    Parameters
    ----------
    psi, spectrum : callable
        ψ and ψ̂, each from an array to an array.
    name : str

    Examples
    --------
    >>> hat = wl.ContinuousWavelet(
    ...     lambda x: (1 - 2 * x**2) * np.exp(-(x**2)),
    ...     lambda omega: np.sqrt(np.pi) / 2 * omega**2 * np.exp(-(omega**2) / 4),
    ... )
    >>> round(hat.admissibility, 5)
    3.14159
    """

    @shows_its_call("For a named one, write wl.continuous_wavelet(name).")
    def __init__(self, psi: Function, spectrum: Function, *, name: str = "custom") -> None:
        if not (callable(psi) and callable(spectrum)):
            raise TypeError("psi and spectrum must be functions. Give ψ(x) and ψ̂(ω).")
        self._psi, self._spectrum, self._name = psi, spectrum, str(name)
        self._sides = admit(spectrum(np.outer([1, -1], _OMEGA)), name="spectrum", ndim=2)
        largest, mean = np.abs(self._sides).max(), np.abs(self._sides[:, 0]).max()
        if not mean < 1e-3 * largest:
            raise ValueError(
                f"{name} is not admissible: |∫ψ| is {mean:.3g}, and |ψ̂| is at most {largest:.3g}. "
                "Use a wavelet that oscillates about zero, such as 'mexh'."
            )
        if np.abs(self._sides[:, _OMEGA > 1e3]).max() > largest / 2:
            raise ValueError(
                f"{name} is not admissible: its spectrum does not die away. Use a smoother wavelet."
            )

    if not TYPE_CHECKING:
        __getattr__ = no_attribute

    @property
    def name(self) -> str:
        return self._name

    def psi(self, x: Any) -> Any:
        """ψ at any real `x`."""
        x = admit_points(x)
        return as_precise(self._psi(x.astype(float)), x)

    def spectrum(self, omega: Any) -> Any:
        """ψ̂ at any real `omega`, in radians per unit of x."""
        omega = admit_points(omega, "omega")
        return as_precise(self._spectrum(omega.astype(float)), omega)

    @cached_property
    def real(self) -> bool:
        """Whether ψ takes real values only."""
        ahead, behind = self._sides
        return bool(np.abs(ahead - behind.conj()).max() < 1e-10 * np.abs(self._sides).max())

    @cached_property
    def frequency(self) -> float:
        """Where |ψ̂| peaks, in cycles per unit of x; the middle, if the peak is flat."""
        omega, height = _OMEGA, np.abs(self._sides).max(0)
        for _ in range(2):
            top = np.flatnonzero(height >= (1 - 1e-9) * height.max())
            low, high = omega.take([top[0] - 1, top[-1] + 1], mode="clip")
            omega = np.linspace(low, high, 1001)
            height = np.abs(self._spectrum(np.outer([1, -1], omega))).max(0)
        return float(omega[500] / (2 * np.pi))

    @cached_property
    def admissibility(self) -> float:
        """C_ψ, taken over positive and negative frequencies."""
        return float(np.sum(np.abs(self._sides) ** 2) * np.log(_OMEGA[1] / _OMEGA[0]))

    @cached_property
    def box(self) -> HeisenbergBox:
        """The wavelet's place in time and frequency."""
        omega = np.pi * np.arange(0.5 - 2**15, 2**15) * min(self._unit, 1) / 32
        if np.isfinite(self._band[1]):
            omega *= 4.5 * self._band[1] / omega[-1]
        centre, radius = _mean_and_deviation(omega, np.abs(self._spectrum(omega)) ** 2)
        x, delta_x = _mean_and_deviation(*self._density)
        return HeisenbergBox(x, 0.0 if self.real else centre, delta_x, radius)

    @property
    def _unit(self) -> float:
        """A power of two near the frequency, so that grids keep in step with dyadic wavelets."""
        return 2.0 ** round(math.log2(self.frequency))

    @cached_property
    def _density(self) -> tuple[Array, Array]:
        """|ψ|² on a grid that is as fine as the wavelet's width allows."""
        span = 256 / self._unit
        while True:
            x = span * np.arange(0.5 - 2**12, 2**12) / 2**12
            density = np.abs(admit(self._psi(x), name="psi")) ** 2
            alive = np.abs(x[density > _NEGLIGIBLE**2 * density.max()]).max(initial=span / 2**12)
            if alive > span / 8:
                return x, density
            span /= 2 ** math.floor(math.log2(span / alive) - 2)

    @cached_property
    def _centre(self) -> float:
        x, density = self._density
        return round(float(np.average(x, weights=density)), 12)

    @cached_property
    def _radius(self) -> float:
        """The distance from the centre that holds 99% of the energy."""
        x, density = self._density
        distance = np.abs(x - self._centre)
        order = np.argsort(distance)
        return float(np.interp(0.99, np.cumsum(density[order]) / density.sum(), distance[order]))

    @cached_property
    def _reach(self) -> float:
        """The distance from the centre beyond which ψ is negligible, or infinity."""
        x, density = self._density
        alive = x[density > _NEGLIGIBLE**2 * density.max()]
        if alive[0] == x[0] or alive[-1] == x[-1]:
            return math.inf
        return float(np.abs(alive - self._centre).max() + x[1] - x[0])

    @cached_property
    def _band(self) -> tuple[float, float]:
        """The frequencies below and above which ψ̂ is negligible."""
        alive = np.abs(self._sides) > _NEGLIGIBLE * np.abs(self._sides).max()
        ends = np.concatenate([[0], _OMEGA[1:-1], [np.inf, np.inf]])
        high, low = (ends[np.flatnonzero(side).max(initial=-1) + 1] for side in alive)
        return -float(low), float(high)

    @cached_property
    def _symmetric(self) -> bool:
        """Whether ψ mirrored about its centre is plus or minus its own conjugate."""
        centred = self._sides * np.exp(1j * self._centre * np.outer([1, -1], _OMEGA))
        parts = np.abs(centred.real).max(), np.abs(centred.imag).max()
        return bool(min(parts) < 1e-9 * max(parts))

    @cached_property
    def _hermitian(self) -> bool:
        """Whether ψ is centred on 0, and ψ(−x) is the conjugate of ψ(x)."""
        return self._centre == 0 and not self._sides.imag.any()

    def _response(self, highest: float) -> Function:
        """The conjugate of ψ̂ once ψ is moved to its centre, for |ω| up to `highest`."""
        if self._centre == 0:
            return lambda omega: self._spectrum(omega).conj()
        return lambda omega: self._spectrum(omega).conj() * np.exp(-1j * self._centre * omega)

    def __reduce__(self) -> tuple[Any, ...]:
        # Closures cannot be pickled, so a named wavelet leaves word of how to build it again.
        own = partial(ContinuousWavelet, name=self.name), (self._psi, self._spectrum)
        return self.__dict__.get("_recipe", own)

    def __repr__(self) -> str:
        kind = "real" if self.real else "complex"
        return f"ContinuousWavelet({self.name!r}, {kind}, frequency {self.frequency:.4f})"


def _mean_and_deviation(x: Array, density: Array) -> tuple[float, float]:
    """The mean and standard deviation of a density, whose tail may fall off like a power."""
    mean = np.average(x, weights=density)
    terms = (x - mean) ** 2 * density / density.sum()
    outside = [terms[np.abs(x) > x[-1] / part].sum() for part in (2, 4)]
    variance = terms.sum()
    if outside[0] > 1e-12 * variance:
        # Each octave beyond the grid adds the same fraction of the one before it.
        ratio = outside[0] / (outside[1] - outside[0])
        variance += outside[0] * ratio / (1 - ratio) if ratio < 0.985 else np.inf
    return float(mean), math.sqrt(variance)
