"""The projection P_j f = Σ_k ⟨f, φ̃_{j,k}⟩ φ_{j,k} of a function, from true inner products.

This is D_j f of Stachura and Hunter's Definition 5.1. φ̃ is too rough for an ordinary quadrature
rule, so it goes into the weights: Σ_i w_i t_i^p = ∫ t^p φ̃(t) dt for every p below the number of
nodes. Only f then needs to be smooth. Where it is not, ⟨f, φ̃_{j,k}⟩ = Σ_l h̃_l ⟨f, φ̃_{j+1,2k+l}⟩
splits the integral, again and again, until the two sides agree.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, admit_points, frozen, positive, require_memory, whole
from wavelab.analysis.approximation import _spline_projection
from wavelab.wavelets import _catalogue
from wavelab.wavelets._pointwise import expansion, masks
from wavelab.wavelets._wavelet import Wavelet
from wavelab.wavelets.properties._moments import moments

Function = Callable[[Any], Any]

_NODES = 12
_MAGNIFICATIONS = 5  # of 32 times each, to reach the tip of a cusp that lies between grid points
_FEWEST = 128  # pieces, so that a narrow feature of f is seen at a coarse scale too
_MOST = 2**14  # pieces to split at once, which caps the work on a function that is rough everywhere


def sample(f: Function, x: Array) -> Array:
    """f at the points x, in double precision, whether or not f takes arrays."""
    try:
        values = f(x.flatten())
    except (TypeError, ValueError):
        values = [f(point) for point in x.ravel().tolist()]
    values = admit(values, name="f(x)", finite=False, scalar=True)
    if values.shape not in ((), (x.size,)):
        raise ValueError(f"f gave shape {values.shape} for {x.size} points. Give one value each.")
    values = np.broadcast_to(values, x.size).astype(np.result_type(values, float))
    if not np.isfinite(values).all():
        first = np.argmin(np.isfinite(values))
        raise ValueError(
            f"f({x.flat[first]:.6g}) is {values[first]}. The supports of φ reach past the "
            "interval, so define f there as well, for example with abs, np.clip or np.where."
        )
    return values.reshape(x.shape)


@lru_cache(maxsize=64)
def _rule(w: Wavelet) -> tuple[Array, Array]:
    """Nodes across the support of φ̃, ends included so that no jump hides, and their weights."""
    first, last = np.flatnonzero(masks(w, dual=True)[0])[[0, -1]]
    if first == last:  # an interpolating wavelet, whose φ̃ is a Dirac impulse
        return np.array([first]), np.ones(1)
    middle, half = (first + last) / 2, (last - first) / 2
    nodes = -np.cos(np.pi * np.arange(_NODES) / (_NODES - 1))
    scaled = moments(w, _NODES, dual=True, about=middle) / half ** np.arange(_NODES)
    return middle + half * nodes, np.linalg.solve(np.vander(nodes, increasing=True).T, scaled)


def _averages(f: Function, w: Wavelet, j: int, k: Array, tolerance: float) -> tuple[Array, float]:
    """∫ f((t + k) / 2^j) φ̃(t) dt for each k, and an estimate of the largest error."""
    nodes, weights = _rule(w)
    mask = masks(w, dual=True)[0] / 2
    samples = sample(f, np.ldexp(k[:, None] + nodes, -j))
    size, means = np.abs(samples).max(), samples @ weights
    deepest = 52 - int(np.abs(k).max() + len(mask)).bit_length()  # then floats run out
    shallowest, most, rounds = np.log2(_FEWEST / len(k)), max(_MOST, 2 * len(k)), []
    unsettled = np.ones(len(k), bool)
    for depth in range(1, deepest + 1):
        k, parts = np.unique(2 * k[unsettled, None] + np.arange(len(mask)), return_inverse=True)
        parts = parts.reshape(-1, len(mask))
        rounds.append((means, unsettled, parts))
        samples = sample(f, np.ldexp(k[:, None] + nodes, -j - depth))
        size = max(size, np.abs(samples).max())
        coarse, means = means[unsettled], samples @ weights
        change = np.abs(means[parts] @ mask - coarse)
        # A piece this deep has a share of about 2^−depth in the whole.
        unsettled = np.full(len(k), depth < shallowest)
        unsettled[parts[change > tolerance * size * 2.0 ** (depth - 1)]] = True
        if not unsettled.any() or unsettled.sum() > most:
            break
    # Back up the rounds. The last changes, averaged in the same way, estimate the error.
    errors = None
    for above, split, parts in reversed(rounds):
        below, errors = errors, np.zeros(len(above))
        errors[split] = change if below is None else below[parts] @ mask
        above = above.astype(means.dtype)
        above[split] = means[parts] @ mask
        means = above
    assert errors is not None
    return means, float(max(np.abs(errors).max(), tolerance * size))


@dataclass(frozen=True, eq=False, repr=False)
class Projection:
    """P_j f = Σ a_k φ_{j,k}, or the detail Q_j f = Σ d_k ψ_{j,k}. Call it at any points.

    Attributes
    ----------
    coefficients, shifts : ndarray
        a_k = ⟨f, φ̃_{j,k}⟩ or d_k = ⟨f, ψ̃_{j,k}⟩, and their k: every term that is alive on
        `interval`. Terms for points outside it are computed when they are asked for.
    accuracy : float
        An estimate of the largest error in a coefficient.
    kind : {"approximation", "detail"}
    f, wavelet, j, interval, tolerance
        As given to `project`.
    """

    coefficients: Array
    shifts: Array
    accuracy: float
    kind: str
    f: Function
    wavelet: Wavelet
    j: int
    interval: tuple[float, float]
    tolerance: float

    def __call__(self, x: Any, *, derivative: int = 0) -> Any:
        points, held = admit_points(x), self
        span = float(points.min()), float(points.max())
        if span[0] < self.interval[0] or span[1] > self.interval[1]:
            held = _project(self.f, self.wavelet, self.j, span, self.tolerance, self.kind)
        total: Any = expansion if self.wavelet.compact else _spline_projection.expansion
        return total(
            self.wavelet,
            "psi" if self.kind == "detail" else "phi",
            held.coefficients * 2 ** (self.j / 2),
            points,
            j=self.j,
            first=int(held.shifts[0]),
            derivative=derivative,
        )

    def detail(self) -> "Projection":
        """Q_j f = P_{j+1} f − P_j f, with the wavelet coefficients of this scale."""
        return _project(self.f, self.wavelet, self.j, self.interval, self.tolerance, "detail")

    def grid(self) -> Array:
        """Dyadic points across the interval: at least 1024, and 32 to each step of 2^−j."""
        low, high = self.interval
        k = max(self.j + 5, int(np.ceil(np.log2(1024 / (high - low)))))
        return np.ldexp(np.arange(np.ceil(low * 2.0**k), np.floor(high * 2.0**k) + 1), -k)

    def error(self) -> float:
        """The largest |f − P_j f| on the interval, from `grid` and a search round its peaks."""
        if self.kind == "detail":
            raise ValueError("a detail does not approximate f. Ask the projection for its error.")
        x = self.grid()
        step = x[1] - x[0]
        for _ in range(_MAGNIFICATIONS):
            errors = np.abs(sample(self.f, x) - self(x))
            peaks, step = x[np.argsort(errors)[-8:]], step / 32
            x = np.unique(np.clip(peaks[:, None] + step * np.arange(-32, 33), *self.interval))
        return float(errors.max())

    def __repr__(self) -> str:
        return (
            f"Projection({'Q' if self.kind == 'detail' else 'P'}_{self.j} f, {self.wavelet.name}, "
            f"{len(self.shifts)} coefficients on [{self.interval[0]:g}, {self.interval[1]:g}])"
        )


def _project(
    f: Function, w: Wavelet, j: int, interval: tuple[float, float], tolerance: float, kind: str
) -> Projection:
    taps = len(w.rec_lo) if w.compact else 0
    low, high = np.floor(np.ldexp(interval, j))
    what = f"scale {j} on [{interval[0]:g}, {interval[1]:g}]"
    cure = "Take a smaller j, or points that lie closer together and nearer to 0."
    require_memory([high - low + taps, 8 * (_NODES + taps)], 8, what, cure)
    if max(-low, high) > 2**40:
        raise ValueError(f"{what} is finer than floating-point numbers can resolve. {cure}")
    shifts = np.arange(int(low) - taps + 2, int(high) + 1)
    if not w.compact:
        averages = partial(_averages, f, tolerance=tolerance)
        shifts, means, error = _spline_projection.inner_products(
            averages, w, kind == "detail", j, int(low), int(high)
        )
    elif kind == "detail":
        finer = np.arange(2 * shifts[0], 2 * shifts[-1] + taps)
        means, error = _averages(f, w, j + 1, finer, tolerance)
        means = np.correlate(means, masks(w, dual=True)[1] / 2)[::2]
    else:
        means, error = _averages(f, w, j, shifts, tolerance)
    scale = 2 ** (-j / 2)
    return Projection(
        frozen(scale * means), frozen(shifts), scale * error, kind, f, w, j, interval, tolerance
    )


def project(
    f: Function,
    wavelet: Wavelet | str,
    j: int,
    *,
    interval: tuple[float, float] = (0, 1),
    tolerance: float = 1e-12,
) -> Projection:
    """Project a function on V_j, from its true inner products with the (dual) scaling functions.

    Parameters
    ----------
    f : callable
        A bounded function on the whole line, real or complex. It may have kinks and jumps. It is
        also called a little outside `interval`, as far as the supports reach.
    wavelet : Wavelet or str
        Any but Shannon's. With infinite filters f is needed up to some hundred shifts away.
    j : int
        The scale: the shifts are 2^−j apart. It may be negative.
    interval : (float, float)
        Where coefficients are kept, and where `Projection.error` looks.
    tolerance : float
        The error to aim for, relative to the size of f. For a function that is rough everywhere
        the work is capped, and `Projection.accuracy` says what was reached.

    Examples
    --------
    >>> p = wl.project(np.square, "haar", 0, interval=(0, 1.5))
    >>> p.coefficients.round(4)  # the means of x² on [0, 1] and [1, 2]
    array([0.3333, 2.3333])
    >>> round(p(0.25) + p.detail()(0.25), 4)  # its mean on [0, 1/2]
    0.0833
    >>> wl.project(np.square, "db3", 2).error() < 1e-12
    True
    """
    if not callable(f):
        raise TypeError(
            f"f is of type {type(f).__name__}. Give a function, or use wl.wavedec for samples."
        )
    ends = admit(interval, name="interval", real=True)
    if ends.shape != (2,) or ends[0] >= ends[1]:
        raise ValueError(f"interval is {interval}. Give (low, high), with low below high.")
    w, j = _catalogue.wavelet(wavelet), whole(j, "j", -100, 100)
    span = float(ends[0]), float(ends[1])
    return _project(f, w, j, span, positive(tolerance, "tolerance"), "approximation")
