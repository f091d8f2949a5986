"""Which Daubechies wavelet suits a function or a signal (Stachura and Hunter, §5.1.3).

The paper offers two measures: the least error bound, and the most coefficients near zero. A
longer wavelet has a few more coefficients on an interval, so we count those that are not.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, choose, positive, whole
from wavelab.analysis.approximation._bounds import Derivatives, Holder, error_bound
from wavelab.analysis.approximation._projection import project, sample
from wavelab.analysis.shrinkage._channels import rms
from wavelab.transforms.pyramid._wavedec import wavedec
from wavelab.wavelets._catalogue import wavelet
from wavelab.wavelets._wavelet import Wavelet


@dataclass(frozen=True, repr=False)
class Ranking:
    """Daubechies wavelets in order of merit. `wl.plot.ranking` draws it.

    Attributes
    ----------
    scores : mapping
        From N to the score of dbN, best (least) first. Of two equals the shorter comes first.
    measure : str
        What the scores are.
    """

    scores: Mapping[int, float]
    measure: str

    @property
    def N(self) -> int:
        """The vanishing moments of the winner."""
        return next(iter(self.scores))

    @property
    def best(self) -> Wavelet:
        """The winner."""
        return wavelet(f"db{self.N}")

    def __repr__(self) -> str:
        rows = [
            f"  db{N:<3} {score if isinstance(score, int) else format(score, '.3g')}"
            for N, score in self.scores.items()
        ]
        return "\n".join([f"Ranking by {self.measure}, best first:", *rows])


def choose_wavelet(
    x: Any = None,
    *,
    by: str | None = None,
    N: Iterable[int] = range(1, 11),
    level: int | None = None,
    n: int | None = None,
    interval: tuple[float, float] = (0, 1),
    threshold: float | None = None,
    lipschitz: float | None = None,
    holder: Holder = None,
    derivatives: Derivatives = None,
) -> Ranking:
    """Rank the Daubechies wavelets for a signal, a function, or a class of functions.

    Parameters
    ----------
    x : array_like or callable, optional
        A signal, or a function as for `project`. Leave it out to rank for a whole class, named by
        `lipschitz`, `holder` or `derivatives`.
    by : {"sparsity", "bound"}
        "sparsity", the default for `x`, counts the details above `threshold`. "bound" compares
        `error_bound`. Given only `x`, it estimates the derivatives by finite differences, and so
        is a guide and not a guarantee.
    N : iterable of int
        The candidates, by their vanishing moments.
    level : int, optional
        For a signal: how many levels of details are counted (by default all that the longest
        candidate has room for, with periodization), or are dropped for the bound (by default 1).
    n : int, optional
        For a function or class: the scale of P_n f, by default 8. The details counted are those
        of scales 0 to n − 1.
    interval : (float, float)
        Where a function is looked at.
    threshold : float, optional
        By default a tenth of the standard deviation of a signal. For a function, 2^(−n/2) times
        that, which is the same threshold for its samples at spacing 2^−n.
    lipschitz, holder, derivatives
        As in `error_bound`.

    Examples
    --------
    >>> wl.choose_wavelet(derivatives={1: 1, 2: 1, 3: 1}, n=6, N=[2, 3, 4])
    Ranking by error bound at n = 6, best first:
      db3   8.16e-05
      db4   0.000296
      db2   0.00148
    >>> wl.choose_wavelet(wl.data.blocks()).best
    Wavelet('db1', orthogonal, 2 taps)
    """
    known: dict[str, Any] = {"lipschitz": lipschitz, "holder": holder, "derivatives": derivatives}
    is_known = any(value is not None for value in known.values())
    by = choose(by or ("bound" if is_known else "sparsity"), ["sparsity", "bound"], "measure")
    orders = sorted({whole(order, "N", 1) for order in N}) if isinstance(N, Iterable) else []
    if not orders:
        raise ValueError(f"N is {N!r}. List the candidates, as in N=range(1, 11).")
    if (x is None and not is_known) or (is_known and by == "sparsity"):
        raise TypeError(
            "there is nothing to rank by. Give a signal or a function x, or rank by='bound' with "
            "one of lipschitz, holder and derivatives."
        )
    is_signal = x is not None and not callable(x)
    if (n if is_signal else level) is not None:
        raise TypeError("a signal takes level, and a function or a class takes n. Give that one.")

    if is_signal:
        given = admit(x, ndim=1)
        x = samples = given.astype(np.result_type(given, float))
        if len(x) < 2 * orders[-1]:
            raise ValueError(f"{len(x)} samples are too few for db{orders[-1]}. Give smaller N.")
        room = int(np.log2(max(len(x) / (2 * orders[-1] - 1), 2)))
        level = whole((room if by == "sparsity" else 1) if level is None else level, "level", 1)
        n, step, where = -level, 1.0, f"level {level}"
    else:
        n = whole(8 if n is None else n, "n", 1 if by == "sparsity" else None)
        where = f"n = {n}"
        if not is_known:
            grid = project(x, "haar", n, interval=interval, tolerance=1).grid()[::4]
            given = samples = sample(x, grid)
            step = grid[1] - grid[0]

    scores: list[float]
    if by == "sparsity":
        if threshold is None:
            spread = rms(samples - samples.mean())
            threshold = spread / 10 * (1 if is_signal else 2 ** (-n / 2))
            threshold = max(threshold, _rounding(given))
        cut = positive(threshold, "threshold", zero=True)
        scores = [int((np.abs(_details(x, order, n, interval)) > cut).sum()) for order in orders]
        measure = f"number of details above {cut:.3g}"
    elif is_known:
        scores = [error_bound(order, n, **known) for order in orders]
        measure = f"error bound at {where}"
    else:
        scores = [_estimated_bound(given, step, order, n) for order in orders]
        measure = f"estimated error bound at {where}"
    ranked = sorted(zip(orders, scores, strict=True), key=lambda pair: pair[1])
    return Ranking(MappingProxyType(dict(ranked)), measure)


def _details(x: Any, N: int, n: int, interval: tuple[float, float]) -> Array:
    if not callable(x):
        return np.concatenate(list(wavedec(x, f"db{N}", mode="periodization", level=-n))[1:])
    scales = [project(x, f"db{N}", j, interval=interval, tolerance=1e-8) for j in range(n)]
    return np.concatenate([p.detail().coefficients for p in scales])


def _estimated_bound(samples: Array, step: float, N: int, n: int) -> float:
    """The least of the bounds that use one derivative each, of order N at most."""
    bounds, noise = [], _rounding(samples)
    samples = samples.astype(np.result_type(samples, float))
    for i in range(1, N + 1):
        # Every difference quotient is a lower estimate. Rounding drowns the finest of high order.
        quotients = [
            (np.abs(np.diff(samples[::s], i)).max(initial=0) - 2**i * noise) / (s * step) ** i
            for s in (1, 4, 16, 64)
        ]
        bounds.append(error_bound(N, n, derivatives={i: float(max(0, *quotients))}))
    return min(bounds)


def _rounding(samples: Array) -> float:
    """What rounding can leave in a detail: that of the samples, or of sums in double precision."""
    size = np.abs(samples, dtype=float).max()
    return max(2 * float(np.finfo(samples.dtype).eps) * size, 100 * float(np.spacing(size)))
