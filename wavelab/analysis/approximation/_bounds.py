"""How large a Daubechies coefficient and the error of P_n f can be (Stachura and Hunter, §5).

ψ ignores polynomials of degree below N, so Taylor's theorem and the Cauchy–Schwarz inequality
bound |⟨f, ψ_{j,k}⟩| by a sum of terms K 2^{−j(s + 1/2)}: Lemma 5.2, (11) and (13). At a point at
most 2N − 1 wavelets of a scale are alive, each below 2^{j/2} ‖ψ‖∞. Summing over j ≥ n, a term adds

    (2N − 1) ‖ψ‖∞ K 2^{−ns} / (1 − 2^{−s})

to ‖f − P_n f‖∞: (10), (12) and (14).
"""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from wavelab._inputs import positive, switch, whole
from wavelab.wavelets import _catalogue
from wavelab.wavelets._pointwise import masks, refinable
from wavelab.wavelets._wavelet import Wavelet

Holder = tuple[float, float] | None
Derivatives = Mapping[int, float] | None


def sup_norm(wavelet: Wavelet | str) -> float:
    """‖ψ‖∞, the true supremum of |ψ| to 12 digits, for a wavelet with compact support.

    Examples
    --------
    >>> round(wl.sup_norm("db2") ** 2, 10)
    3.0
    """
    return _sup_norm(_catalogue.wavelet(wavelet))


@lru_cache(maxsize=128)
def _sup_norm(w: Wavelet) -> float:
    """Halve every cell that could still hold a value above the best one found."""
    phi, high = refinable(w), masks(w)[1]
    size = len(phi.at_integers)
    grid = phi.at_integers[:, None]
    for _ in range(6):
        grid = np.hstack([*phi.steps @ grid])
    overlap = 2 * np.abs(grid).sum(0).max()  # twice what Σ|φ(x − k)| reaches on a fine grid
    rows, best = phi.rows(high, phi.start + np.arange(len(high) + size)), 0.0
    while rows.size:
        best = max(best, np.abs(phi.at_integers @ rows).max())
        # On a cell ψ = Σ r_n φ(t + n), and Σ φ(t + n) = 1, so ψ stays near the middle of the r_n.
        top, bottom = rows.max(0), rows.min(0)
        ceiling = (np.abs(top + bottom) + overlap * (top - bottom)) / 2
        rows = np.hstack([*phi.steps.transpose(0, 2, 1) @ rows[:, ceiling > best * (1 + 1e-13)]])
    return float(best)


def _terms(N: int, lipschitz: float | None, holder: Holder, B: Derivatives) -> dict[float, float]:
    """{s: K}, such that |⟨f, ψ_{j,k}⟩| ≤ Σ K 2^{−j(s + 1/2)}."""
    width = 2 * whole(N, "N", 1) - 1
    if sum(given is not None for given in (lipschitz, holder, B)) != 1:
        raise TypeError(
            "the bound needs to know how smooth f is. Give exactly one of lipschitz=C, "
            "holder=(C, alpha) and derivatives={i: B_i}."
        )
    if lipschitz is not None:
        return {1: positive(lipschitz, "lipschitz", zero=True) * width**1.5}
    if holder is not None:
        if np.shape(holder) != (2,) or positive(holder[1], "alpha") > 1:
            raise ValueError(f"holder is {holder!r}. Give (C, alpha), with 0 < alpha ≤ 1.")
        return {holder[1]: positive(holder[0], "C", zero=True) * width ** (holder[1] + 0.5)}
    if not isinstance(B, Mapping) or not B:
        raise TypeError(f"derivatives is {B!r}. Give a bound for each order, as in {{2: 9.9}}.")
    m = max(whole(i, "the order of a derivative", 1, 100) for i in B)
    orders = range(min(m, N), m + 1)
    if missing := [i for i in orders if i not in B]:
        raise ValueError(
            f"for N = {N} the bound uses the derivatives of orders {orders[0]} to {m}, and "
            f"order {missing[0]} is missing. Add it, or leave out the orders above {orders[0]}."
        )
    return {
        i: positive(B[i], f"derivatives[{i}]", zero=True)
        * (width / 2) ** (i + 0.5)
        * math.sqrt(2 / (2 * i + 1))
        / math.factorial(i)
        for i in orders
    }


def coefficient_bound(
    N: int,
    j: int,
    *,
    lipschitz: float | None = None,
    holder: Holder = None,
    derivatives: Derivatives = None,
) -> float:
    """A bound on every |⟨f, ψ_{j,k}⟩| of dbN at scale j. The keywords are as in `error_bound`.

    Examples
    --------
    >>> wl.coefficient_bound(1, 2, lipschitz=1)
    0.125
    """
    terms, j = _terms(N, lipschitz, holder, derivatives), whole(j, "j")
    return float(sum(K * np.exp2(-j * (s + 0.5)) for s, K in terms.items()))


def error_bound(
    N: int,
    n: int,
    *,
    lipschitz: float | None = None,
    holder: Holder = None,
    derivatives: Derivatives = None,
    printed: bool = False,
) -> float:
    """A bound on ‖f − P_n f‖∞ for dbN, from how smooth f is on the whole line.

    Parameters
    ----------
    N : int
        The number of vanishing moments.
    n : int
        The scale of the projection, as in `project`.
    lipschitz : float, optional
        C, where |f(x) − f(y)| ≤ C |x − y|.
    holder : (float, float), optional
        C and α, where |f(x) − f(y)| ≤ C |x − y|^α and 0 < α ≤ 1.
    derivatives : dict, optional
        {i: B_i}, where |f^(i)| ≤ B_i. With m the highest order, the orders from min(m, N) to m
        are used. An order above N only adds to the bound, so leave it out for the least.
    printed : bool
        Give (14) as the paper's text reads, for comparison. Its term i is smaller by the factor
        (2i + 1)/(2^i + 1) than what follows from (13), so from i = 3 on it is not proved.

    Examples
    --------
    >>> wl.error_bound(1, 4, lipschitz=1)
    0.125
    >>> print(f"{wl.error_bound(4, 6, derivatives={4: 1}):.5e}")
    3.33558e-06
    """
    terms, n = _terms(N, lipschitz, holder, derivatives), whole(n, "n")
    if switch(printed, "printed") and derivatives is not None:
        terms = {i: K * (2 * i + 1) / (2**i + 1) for i, K in terms.items()}
    tail = sum(K * np.exp2(-n * s) / -np.expm1(-s * math.log(2)) for s, K in terms.items())
    return float((2 * N - 1) * sup_norm(f"db{N}") * tail)


def scale_for_error(
    N: int,
    error: float,
    *,
    lipschitz: float | None = None,
    holder: Holder = None,
    derivatives: Derivatives = None,
) -> int:
    """The least scale n ≥ 0 at which `error_bound` promises `error` or less.

    Examples
    --------
    >>> wl.scale_for_error(1, 1e-3, lipschitz=1)
    11
    """
    error = positive(error, "error")

    def too_coarse(n: int) -> bool:
        return (
            error_bound(N, n, lipschitz=lipschitz, holder=holder, derivatives=derivatives) > error
        )

    low, high = -1, 0
    while too_coarse(high):
        low, high = high, 2 * high + 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if too_coarse(middle) else (low, middle)
    return high
