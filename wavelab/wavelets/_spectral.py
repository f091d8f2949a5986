"""The families that are built in the frequency domain (Jawerth and Sweldens, §10).

Each gives φ̂ and the responses H and G of φ̂(2ω) = H(ω) φ̂(ω) and ψ̂(2ω) = G(ω) φ̂(ω). With
Δ(ω) = H(ω) G(ω + π) − H(ω + π) G(ω), the duals follow by Cramer's rule, (28) and (29):

    conj H̃(ω) = G(ω + π) / Δ(ω)        conj G̃(ω) = −H(ω + π) / Δ(ω)

All filters are real, so conj H(ω) is written H(−ω), which also holds off the real axis.
"""

from collections.abc import Callable
from functools import cache, partial
from math import comb, factorial
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, whole
from wavelab.wavelets._wavelet import Wavelet

_REACH = 1024  # beyond it, every function here but Shannon's is below rounding


class SpectralWavelet(Wavelet):
    """A wavelet with an infinite filter. As it stands it is orthogonal, with G from (19)."""

    # φ and ψ are held as splines of order `_order` with knots `_step` apart.
    _order: int
    _step: float
    # The x about which φ and ψ are symmetric.
    centres: tuple[float, float] = (0.0, 0.5)

    def __init__(self, name: str, **fields: Any) -> None:
        self.__dict__.update(name=name, **fields)

    @property
    def orthogonal(self) -> bool:
        return True

    def low(self, omega: Array) -> Array:
        raise NotImplementedError

    def high(self, omega: Array) -> Array:
        return -np.exp(-1j * omega) * self.low(np.pi - omega)

    def spectrum(self, omega: Array, dual: bool) -> Array:
        """φ̂, or its dual."""
        raise NotImplementedError

    def sobolev(self, dual: bool) -> float:
        # φ̂ is a B-spline's transform times a periodic function, so it decays as that does.
        return self._order - 0.5

    def bracket(self, omega: Array, first: bool, second: bool) -> Array:
        """Σ φ̂(ω + 2πk) conj φ̂(ω + 2πk), where either factor may be the dual."""
        omega = (omega + np.pi) % (2 * np.pi) - np.pi
        return self._aliases(omega, first, second)

    def _aliases(self, omega: Array, first: bool, second: bool) -> Array:
        # Only a power of sinc changes with k, and Poisson's formula sums that.
        m = round(self.sobolev(first) + self.sobolev(second) + 1)
        term = self.spectrum(omega, first) * self.spectrum(omega, second).conj()
        return term * _bspline_symbol(m, omega) / np.sinc(omega / (2 * np.pi)) ** m

    def masks(self, omega: Array, dual: bool) -> Array:
        """H and G, or their duals."""
        if not dual or self.orthogonal:
            return np.array([self.low(omega), self.high(omega)])
        (H, G), (H_pi, G_pi) = self.masks(-omega, False), self.masks(np.pi - omega, False)
        return np.array([G_pi, -H_pi]) / (H * G_pi - H_pi * G)

    def centred_masks(self, omega: Array, dual: bool) -> Array:
        """The masks as the transform uses them, moved so that coefficients lie over their samples.

        a[k] is then centred on sample 2k + c and d[k] on 2k + 1 − c, with c = centres[0] % 1.
        """
        phi, psi = self.centres
        H, G = self.masks(omega, dual) * np.exp(1j * (phi // 1) * omega)
        return np.array([H, G * np.exp(2j * (psi // 1 - phi // 1) * omega)])

    def tap_moments(self, count: int, dual: bool, about: float) -> Array:
        """Σ f[k] (k − about)^p / √2 for both filters, by Cauchy's integral round ω = 0."""
        radii = np.array([[1.0], [self._radius()]])
        circles = radii * np.exp(2j * np.pi * np.arange(256) / 256)
        values = self.masks(1j * circles, dual)[[0, 1], [0, 1]] * np.exp(-about * circles)
        series = np.fft.fft(values).real[:, :count] / 256 / radii ** np.arange(count)
        return series * [float(factorial(p)) for p in range(count)]

    def _radius(self) -> float:
        """How far from 0 the function G is safely analytic."""
        return 1.0

    def response(self, omega: Any) -> Array:
        omega = admit(omega, name="omega", real=True, scalar=True).astype(float)
        primal = self.masks(omega, False)
        dual = primal if self.orthogonal else self.masks(omega, True)
        return np.concatenate([dual.conj(), primal])

    def phi(self, x: Any, *, dual: bool = False, derivative: int = 0) -> Any:
        return self._at(x, False, dual, derivative)

    def psi(self, x: Any, *, dual: bool = False, derivative: int = 0) -> Any:
        return self._at(x, True, dual, derivative)

    def _at(self, x: Any, psi: bool, dual: bool, derivative: int) -> Any:
        x = admit(x, name="points", real=True, scalar=True)
        if self.sobolev(dual) <= 0:
            raise ValueError(
                f"the duals of {self.name} are sums of Dirac impulses, and have no point values. "
                "Look at their Fourier transforms, with wl.phi_hat and wl.psi_hat."
            )
        # The top derivative of a spline jumps; a band-limited function has them all.
        most = self._order - 2 if np.isfinite(self.sobolev(dual)) else 4
        derivative = whole(derivative, f"the derivative of {self.name}", 0, most)
        values = np.asarray(self._values(x.astype(float), psi, dual, derivative), x.dtype)
        return values if values.ndim else values.item()

    def _values(self, x: Array, psi: bool, dual: bool, derivative: int) -> Array:
        spline = _as_spline(self, psi, dual and not self.orthogonal)
        return np.nan_to_num(spline(x, derivative, extrapolate=False))


@cache
def _as_spline(w: SpectralWavelet, psi: bool, dual: bool) -> Any:
    """Write f as Σ c[k] N_m(x / step − k): then f̂(ω) = step · ĉ(step ω) N̂_m(step ω)."""
    from scipy.interpolate import BSpline

    count = round(2 * _REACH / w._step)
    omega = 2 * np.pi * np.fft.rfftfreq(count, w._step)
    f_hat = w.masks(omega / 2, dual)[int(psi)] * w.spectrum(omega / 2, dual)
    c = np.fft.irfft(f_hat / _bspline_hat(w._order, w._step * omega), count) / w._step
    c[np.abs(c) < 2e-16 * np.abs(c).max()] = 0
    knots = w._step * np.arange(count + w._order) - _REACH
    return BSpline(knots, np.fft.fftshift(c), w._order - 1)


def _bspline_hat(m: int, omega: Array) -> Array:
    return np.exp(-0.5j * m * omega) * np.sinc(omega / (2 * np.pi)) ** m


@cache
def _bspline_samples(m: int) -> list[float]:
    """N_m at its centre and the integers after it, for even m, from exact integers."""
    return [
        sum((-1) ** i * comb(m, i) * (k - i) ** (m - 1) for i in range(k)) / factorial(m - 1)
        for k in range(m // 2, 0, -1)
    ]


def _bspline_symbol(m: int, omega: Array) -> Array:
    """Σ N_m(l + m/2) exp(−ilω), for even m. That of order 2m is F of order m."""
    first, *others = _bspline_samples(m)
    return np.polynomial.chebyshev.chebval(np.cos(omega), [first, *(2 * v for v in others)])


class Meyer(SpectralWavelet):
    """φ̂ falls from 1 to 0 between 2π/3 and 4π/3, along an infinitely smooth ramp."""

    _order, _step = 14, 1 / 32

    def spectrum(self, omega: Array, dual: bool) -> Array:
        t = np.clip(2 - np.abs(omega) * 1.5 / np.pi, 1e-3, 1 - 1e-3)
        return np.sin(np.pi / 4 * (1 + np.tanh((1 / (1 - t) - 1 / t) / 2))) + 0j

    def low(self, omega: Array) -> Array:
        return self.spectrum(2 * ((omega + np.pi) % (2 * np.pi) - np.pi), False)

    def sobolev(self, dual: bool) -> float:
        return np.inf

    def _aliases(self, omega: Array, first: bool, second: bool) -> Array:
        return np.sum([self.spectrum(omega + 2 * np.pi * k, first) ** 2 for k in (-1, 0, 1)], 0)

    def tap_moments(self, count: int, dual: bool, about: float) -> Array:
        # Near ω = 0, H is 1 and G is 0.
        return np.array([(-about) ** np.arange(count), np.zeros(count)])


class Shannon(Meyer):
    """φ(x) = sin(πx) / (πx): Meyer's ramp made a cliff."""

    def spectrum(self, omega: Array, dual: bool) -> Array:
        # On the cliff itself √½ keeps (17), and so the transform of any length orthogonal.
        inside = np.pi - np.abs(omega)
        return np.where(np.abs(inside) < 1e-12, np.sqrt(0.5), inside > 0) + 0j

    def _values(self, x: Array, psi: bool, dual: bool, derivative: int) -> Array:
        if not psi:
            return _sinc(x, derivative)
        return _sinc(x - 0.5, derivative) - 2 ** (derivative + 1) * _sinc(2 * x - 1, derivative)


def _sinc(x: Array, derivative: int) -> Array:
    """Differentiate ½ ∫ exp(iπxt) dt over [−1, 1], with tⁿ written in Legendre polynomials."""
    if derivative == 0:
        return np.asarray(np.sinc(x))
    from scipy.special import spherical_jn

    total = np.zeros_like(x)
    for l, c in enumerate(np.polynomial.legendre.poly2leg([0] * derivative + [1])):
        total += (c * 1j ** (l + derivative)).real * spherical_jn(l, np.pi * np.abs(x))
    return np.pi**derivative * np.where(x < 0, (-1) ** derivative, 1) * total


class _Spline(SpectralWavelet):
    """φ̂ is the transform of a B-spline about `centres[0]`, divided by a periodic function."""

    _step = 0.5

    def _divisor(self, omega: Array) -> Array:
        return np.ones_like(omega)

    def _F(self, omega: Array) -> Array:
        return _bspline_symbol(2 * self._order, omega)

    def spectrum(self, omega: Array, dual: bool) -> Array:
        centred = np.sinc(omega / (2 * np.pi)) ** self._order
        return np.exp(-1j * self.centres[0] * omega) * centred / self._divisor(omega)

    def low(self, omega: Array) -> Array:
        binomial = np.exp(-1j * self.centres[0] * omega) * np.cos(omega / 2) ** self._order
        return binomial * self._divisor(omega) / self._divisor(2 * omega)


class BattleLemarie(_Spline):
    """The B-spline made orthogonal to its shifts by (20): divide its transform by √F."""

    def _divisor(self, omega: Array) -> Array:
        return np.sqrt(self._F(omega))

    def _radius(self) -> float:
        # G holds √F(ω + π), which branches at the zeros of F just off the real axis.
        first, *others = _bspline_samples(2 * self._order)
        cosines = np.polynomial.chebyshev.chebroots([first / 2, *others])
        return min(1.0, 0.8 * float(np.arccosh(np.abs(cosines).min())))


class ChuiWang(_Spline):
    """φ is the B-spline on [0, m], ψ the spline on [0, 2m − 1] orthogonal to its shifts."""

    @property
    def orthogonal(self) -> bool:
        return False

    def high(self, omega: Array) -> Array:
        shift = np.exp(-2j * (self._order - 1) * omega)
        return shift * super().high(omega) * self._F(omega + np.pi)

    def spectrum(self, omega: Array, dual: bool) -> Array:
        return super().spectrum(omega, dual) / (self._F(omega) if dual else 1)

    def _values(self, x: Array, psi: bool, dual: bool, derivative: int) -> Array:
        inside = dual | ((x > 0) & (x < 2 * self.centres[psi]))
        return np.where(inside, super()._values(x, psi, dual, derivative), 0)


class CardinalSpline(_Spline):
    """The spline that is 1 at 0 and 0 at the other integers, with ψ(x) = φ(2x − 1)."""

    @property
    def orthogonal(self) -> bool:
        return False

    def _divisor(self, omega: Array) -> Array:
        return _bspline_symbol(self._order, omega)

    def high(self, omega: Array) -> Array:
        return np.exp(-1j * omega) / 2

    def spectrum(self, omega: Array, dual: bool) -> Array:
        return np.ones_like(omega, complex) if dual else super().spectrum(omega, dual)

    def sobolev(self, dual: bool) -> float:
        return -0.5 if dual else super().sobolev(dual)


def _deslauriers_dubuc(name: str, N: int) -> Wavelet:
    """Keep the samples, and fill each midpoint from the polynomial through N neighbours.

    This is the autocorrelation of db(N/2). φ is 1 at x = N − 1, the middle of its support.
    """
    nodes = np.arange(1 - N, N, 2)
    mask = np.zeros(2 * N)
    mask[::2] = [np.prod(nodes[nodes != k] / (nodes[nodes != k] - k)) for k in nodes]
    mask[N - 1] = 1
    impulse, root = np.eye(2 * N)[N], np.sqrt(2)
    dec_hi = root * (2 * np.roll(impulse, -1) - mask)
    return Wavelet(mask / root, root * impulse, rec_hi=impulse / root, dec_hi=dec_hi, name=name)


def _families() -> dict[str, Callable[[], Wavelet]]:
    table: dict[str, Callable[[str], Wavelet]] = {"shannon": Shannon, "meyer": Meyer}
    for m in range(1, 9):
        orthogonal: Any = partial(BattleLemarie, _order=m, centres=(m % 2 / 2, 0.5))
        semiorthogonal: Any = partial(ChuiWang, _order=m, centres=(m / 2, m - 0.5))
        if m == 1:  # both constructions give Haar's finite filters
            orthogonal = semiorthogonal = lambda name: Wavelet([np.sqrt(0.5)] * 2, name=name)
        table[f"battle-lemarie{m}"] = orthogonal
        table[f"chui-wang{m}"] = table[f"bspline{m}"] = semiorthogonal
    for N in range(2, 14, 2):
        table[f"deslauriers-dubuc{N}"] = partial(_deslauriers_dubuc, N=N)
    table["cardinal-spline2"] = table["deslauriers-dubuc2"]  # the hat already interpolates
    for m in range(4, 10, 2):
        table[f"cardinal-spline{m}"] = partial(CardinalSpline, _order=m)
    return {name: partial(make, name) for name, make in table.items()}


FAMILIES = _families()
