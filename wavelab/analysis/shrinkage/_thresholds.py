"""Shrinking coefficients towards zero, and the rules that say by how much.

A coefficient d with |d| ≤ t becomes 0. Any other becomes

    hard: d        soft: d (1 − t/|d|)        garrote: d (1 − t²/|d|²).

For n coefficients that carry Gaussian noise of deviation σ, the threshold t is

    universal: σ √(2 ln n), which noise alone seldom passes (Donoho and Johnstone, 1994);
    sure: the t with the least estimated risk (Stein, 1981; Donoho and Johnstone, 1995);
    bayes: σ² / s, where s² = mean(d²) − σ² is the signal's variance (Chang, Yu and Vetterli, 2000).
"""

from typing import Any

import numpy as np

from wavelab._cores import share
from wavelab._inputs import Array, admit, choose, positive

THRESHOLD_MODES = ("hard", "soft", "garrote")
_RUN = 2**15  # values that are shrunk at a time, in the cache
RULES = ("universal", "sure", "bayes")


def threshold(x: Any, value: Any, mode: str = "soft") -> Array:
    """Set to zero all that is no larger than `value` in size, and shrink the rest.

    Parameters
    ----------
    x : array_like
        Coefficients of any shape. Complex ones keep their phase.
    value : float or array_like
        The threshold t, or one for each coefficient.
    mode : {"soft", "hard", "garrote"}
        A survivor loses t of its size, nothing, or t²/|x|.

    Examples
    --------
    >>> wl.threshold([0.5, 2, -4], 1)
    array([ 0.,  1., -3.])
    >>> wl.threshold([0.5, 2, -4], 1, "garrote")
    array([ 0.  ,  1.5 , -3.75])
    """
    values = admit(x, scalar=True)
    limit = admit(value, name="value", real=True, scalar=True)
    if limit.min() < 0:
        raise ValueError(f"value is {limit.min():g}. Give a threshold of 0 or more.")
    try:
        np.broadcast_to(limit, values.shape)
    except ValueError:
        raise ValueError(
            f"value has shape {limit.shape}, and x has {values.shape}. "
            "Give one threshold, or one for each coefficient."
        ) from None
    return shrunk(values, limit, choose(mode, THRESHOLD_MODES, "threshold mode"))


def shrunk(values: Array, limit: Any, mode: str) -> Array:
    """`threshold` on arguments that have been checked."""
    if values.size > 2 * _RUN and np.ndim(limit) == 0:
        out = np.empty(values.shape, values.dtype)
        given, made = values.ravel(), out.ravel()

        def fill(first: int) -> None:
            made[first : first + _RUN] = shrunk(given[first : first + _RUN], limit, mode)

        share(fill, range(0, values.size, _RUN), values.size)
        return out
    size = np.abs(values)
    limit = np.asarray(limit, size.dtype)
    if mode == "hard":
        return np.where(size > limit, values, 0)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        loss = np.fmin(limit / size, 1)  # fmin takes 0/0 for 1
    if mode == "garrote":
        loss *= loss
    return values - values * loss


def choose_threshold(x: Any, sigma: float, rule: str = "sure", *, mode: str = "soft") -> float:
    """The threshold that a rule picks for coefficients `x`, whose noise has deviation `sigma`.

    Parameters
    ----------
    x : array_like
        Real coefficients, usually the details of one level.
    sigma : float
        The deviation of the noise in each, as from `noise_level`.
    rule : {"sure", "universal", "bayes"}
        Stein's unbiased risk estimate, σ √(2 ln n), or σ² over the signal's deviation.
        "sure" never exceeds "universal".
    mode : {"soft", "hard", "garrote"}
        How the threshold will be used; only "sure" depends on it. Stein's estimate does not
        hold for the jump of "hard", which by a rule of thumb gets twice the threshold of "soft".

    Examples
    --------
    >>> d = [0.3, -0.8, 0.1, 9.0, -0.5, 0.6, -7.0, 0.2]
    >>> wl.choose_threshold(d, 1), round(wl.choose_threshold(d, 1, "universal"), 3)
    (0.8, 2.039)
    """
    values, sigma = admit(x, real=True), positive(sigma, "sigma", zero=True)
    rule, mode = choose(rule, RULES, "rule"), choose(mode, THRESHOLD_MODES, "threshold mode")
    return rule_threshold(values, sigma, rule, mode, values.size)


def rule_threshold(values: Array, sigma: float, rule: str, mode: str, n: int) -> float:
    """`choose_threshold` for some of the coefficients of `n` samples."""
    universal = sigma * float(np.sqrt(2 * np.log(n)))
    if rule == "universal" or sigma == 0:
        return universal
    size = np.abs(values, dtype=float).ravel()
    if rule == "bayes":
        excess = np.mean((size / sigma) ** 2) - 1
        return float(sigma / np.sqrt(excess) if excess > 0 else size.max())
    size.sort()
    candidates = size[: np.searchsorted(size, universal, "right")]
    if len(candidates) == 0:
        return 0.0
    change = _risk_change(size / sigma, len(candidates), mode)
    best = float(candidates[change.argmin()]) if change.min() < 0 else 0.0
    return min(2 * best, universal) if mode == "hard" else best


def _risk_change(size: Array, count: int, mode: str) -> Array:
    """Stein's risk with each of the first sorted sizes as threshold, less that of no threshold.

    With σ = 1, a coefficient set to zero adds d² − 2. A survivor adds t² if it is shrunk
    softly, and (t⁴ + 2t²)/d² under the garrote.
    """
    squares = size[:count] ** 2
    if mode == "garrote":
        inverse = 1 / np.clip(size, 1e-50, 1e50) ** 2
        beyond = np.append(np.cumsum(inverse[:0:-1])[::-1], 0)[:count]
        survivors = squares * (squares + 2) * beyond
    else:
        survivors = squares * (len(size) - 1 - np.arange(count))
    return np.cumsum(squares - 2) + survivors
