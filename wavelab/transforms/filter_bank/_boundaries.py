"""What a signal is taken to be beyond its ends (Jawerth and Sweldens, §11).

Every rule is linear: the value at any position is a weighted sum of at most three samples. For
the samples 1 2 4, the three values to their right are

    zero 0 0 0           constant 4 4 4         smooth 6 8 10
    symmetric 4 2 1      reflect 2 1 2          periodic 1 2 4
    antisymmetric −4 −2 −1                      antireflect 6 7 8

"periodization" is periodic after an odd length has been made even by repeating the last sample,
and keeps just one period of coefficients. The names and numbers are those of PyWavelets.
"""

from typing import Any

import numpy as np

from wavelab import _habits
from wavelab._inputs import Array, choose
from wavelab.wavelets._wavelet import Wavelet

EXTENSIONS = (
    "symmetric",
    "periodization",
    "zero",
    "constant",
    "periodic",
    "reflect",
    "smooth",
    "antisymmetric",
    "antireflect",
)
MODES = (*EXTENSIONS, "interval")

# Indices of samples, each with its weights, or with None where the weights are all 1.
Terms = list[tuple[Array, Any]]


def admit_mode(mode: str | None, w: Wavelet) -> str:
    """The mode that was asked for, or the wavelet's default."""
    if mode is None:
        return "symmetric" if w.compact else "periodization"
    if isinstance(mode, int | np.integer):
        raise ValueError(
            f"mode is {mode}. If that is the level, write level={mode}; a mode is a name, such as "
            "'symmetric'."
        )
    if not (isinstance(mode, str) and mode in MODES):
        if ours := _habits.MODES.get(str(mode).strip().lower()):
            raise ValueError(f"unknown mode {mode!r}. Here that one is spelled {ours!r}.")
        mode = choose(mode, MODES, "mode")
    if not w.compact and mode != "periodization":
        raise ValueError(
            f"the filters of {w.name} are infinitely long, so it cannot use mode={mode!r}. "
            "Use mode='periodization'."
        )
    return mode


def extended(x: Array, t: Array, mode: str) -> Array:
    """The signal at the positions `t`, which may lie beyond its ends."""
    terms = extension(t, len(x), mode)
    return np.sum([x[index] * (1 if weight is None else weight) for index, weight in terms], 0)


def extension(t: Array, n: int, mode: str) -> Terms:
    """The samples, of `n`, that make up the extended signal at the positions `t`."""
    nearest = t.clip(0, n - 1)
    if mode == "zero":
        return [(nearest, t == nearest)]
    if mode in ("periodic", "periodization"):
        return [(np.minimum(t % (n + n % 2 * (mode == "periodization")), n - 1), None)]
    if mode in ("symmetric", "antisymmetric"):
        r = t % (2 * n)
        return [(np.minimum(r, 2 * n - 1 - r), None if mode == "symmetric" else 1 - 2 * (r >= n))]
    if mode == "constant" or n == 1:
        return [(nearest, None)]
    if mode == "smooth":
        beyond = abs(t - nearest)
        return [(nearest, 1 + beyond), (nearest - np.sign(t - nearest), -beyond)]
    turns, r = np.divmod(t, 2 * n - 2)
    mirror = np.minimum(r, 2 * n - 2 - r)
    if mode == "reflect":
        return [(mirror, None)]
    # Each pair of point reflections lifts the signal by twice its rise from end to end.
    back = r >= n
    return [(mirror, 1 - 2 * back), (0 * t, -2 * turns), (0 * t + n - 1, 2 * (turns + back))]
