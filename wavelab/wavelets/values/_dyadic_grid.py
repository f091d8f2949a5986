"""φ on the whole grid of step 2^−j, three ways (Stachura and Hunter, §3).

With c_l = √2 h_l, all rest on F[v](x) = Σ_l c_l v(2x − l), whose fixed point is φ. The cascade
applies F again and again to a guess, and only converges to φ. The eigensystem method starts from
the true values at the integers, so that each use of F gives true values on a grid twice as fine.
Ma's method keeps the values it has, and finds those between them by a convolution.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit_points, as_precise, choose, frozen, require_memory, whole
from wavelab.wavelets import _catalogue
from wavelab.wavelets._pointwise import evaluate, masks, refinable
from wavelab.wavelets._wavelet import Wavelet


@dataclass(frozen=True, eq=False, repr=False)
class DyadicValues:
    """Values of φ, or of an approximation to it, at the multiples of 2^−j.

    Call it for the curve between them: steps for a cascade from the box, else straight lines.

    Attributes
    ----------
    x, values : ndarray
        The grid, from 0 to the number of taps less one, and the values on it.
    j : int
    method : str
    wavelet : Wavelet
    """

    values: Array
    j: int
    method: str
    wavelet: Wavelet

    @property
    def x(self) -> Array:
        return np.arange(len(self.values)) / 2**self.j

    def __call__(self, x: Any) -> Any:
        points = admit_points(x)
        position = points.astype(float).clip(-1, len(self.values)) * 2.0**self.j
        if self.method.endswith("box"):
            position = np.floor(position)
        curve = np.interp(position, np.arange(-1, len(self.values) + 1), np.pad(self.values, 1))
        return as_precise(curve, points)

    def __repr__(self) -> str:
        return f"DyadicValues({self.wavelet.name}, {self.method}, step 2^-{self.j})"


def _refined(values: Array, mask: Array) -> Array:
    """F[v] on the grid twice as fine as the one that v is known on: equation (8)."""
    per_unit = (len(values) - 1) // (len(mask) - 1)
    finer = np.zeros(2 * len(values) - 1)
    for l, c in enumerate(mask):
        finer[l * per_unit : l * per_unit + len(values)] += c * values
    return finer


def _interleaved(values: Array, mask: Array) -> Array:
    """As `_refined`, but computing the new points only. Their arguments were new a step ago."""
    if len(values) == len(mask):
        new = np.convolve(values, mask)[1::2]
    else:
        size = len(mask) - 1
        convolution = np.array([np.convolve(unit, mask) for unit in np.eye(size)]).T
        new = (convolution @ values[1::2].reshape(size, -1)).ravel()
    finer = np.empty(2 * len(values) - 1)
    finer[::2], finer[1::2] = values, new
    return finer


def _prepare(wavelet: Wavelet | str, j: int, name: str, dual: bool) -> tuple[Wavelet, int, Array]:
    w, j = _catalogue.wavelet(wavelet), whole(j, name, 0, 1000)
    mask = masks(w, dual)[0]
    cure = f"Lower {name}, or ask wl.wavelet(name).phi(x) for just the points you need."
    require_memory([len(mask) - 1, 2**j], 8, f"a grid of step 2^-{j}", cure)
    return w, j, mask


def cascade(
    wavelet: Wavelet | str, steps: int, *, start: str = "hat", dual: bool = False
) -> DyadicValues:
    """Approximate φ by applying the two-scale relation `steps` times to a first guess.

    Parameters
    ----------
    wavelet : Wavelet or str
    steps : int
    start : {"hat", "box"}
        The hat on [−1, 1], or the box on [0, 1). They agree on the grid and differ between.
    dual : bool
        Approximate the dual φ. This works even where that has no point values.

    Examples
    --------
    >>> v = wl.cascade("db2", 1)
    >>> v.values.round(3)
    array([ 0.683,  1.183,  0.317, -0.183,  0.   ,  0.   ,  0.   ])
    >>> print(v(0.25).round(3))
    0.933
    """
    start = choose(start, ["hat", "box"], "start")
    w, steps, mask = _prepare(wavelet, steps, "steps", dual)
    values = np.eye(len(mask))[0]
    for _ in range(steps):
        values = _refined(values, mask)
    return DyadicValues(frozen(values), steps, f"cascade from the {start}", w)


def dyadic_values(
    wavelet: Wavelet | str, j: int, *, method: str = "convolution", dual: bool = False
) -> DyadicValues:
    """The true values of φ at every multiple of 2^−j in its support.

    Parameters
    ----------
    wavelet : Wavelet or str
    j : int
    method : {"convolution", "eigensystem", "branch"}
        All three agree to rounding. The last treats each point alone, and is the slowest.
    dual : bool

    Examples
    --------
    >>> wl.dyadic_values("db2", 1).values[:3].round(3)
    array([0.   , 0.933, 1.366])
    """
    method = choose(method, ["convolution", "eigensystem", "branch"], "method")
    w, j, mask = _prepare(wavelet, j, "j", dual)
    if method == "branch":
        values = evaluate(w, "phi", np.arange((len(mask) - 1) * 2**j + 1) / 2**j, dual=dual)
    else:
        phi, values = refinable(w, bool(dual)), np.zeros(len(mask))
        values[phi.start : phi.start + len(phi.at_integers)] = phi.at_integers
        for _ in range(j):
            values = (_interleaved if method == "convolution" else _refined)(values, mask)
    return DyadicValues(frozen(values), j, method, w)
