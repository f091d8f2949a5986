"""The named wavelets. Each is computed from its construction when it is first asked for."""

import re
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from wavelab._habits import foreign_wavelet, shows_its_call
from wavelab._inputs import choose
from wavelab.wavelets._wavelet import Wavelet
from wavelab.wavelets.filters._coiflets import coiflet_filter
from wavelab.wavelets.filters._daubechies import daubechies_filter, symmetric_pair
from wavelab.wavelets.filters._meyer_and_splines import FAMILIES

MOST_MOMENTS = 38  # of the longest Daubechies wavelet that has a name

# The customary choices of zeros for sym2 to sym20, in the form that daubechies_filter takes.
_SYMLETS = (
    "0 0 01 10 101 100 0101 0110 10101 01100 101010 001110 0011010 0011100 "
    "10011010 01110001 101100101 001011100 1010011010"
)
# The zeros at π of rec_lo and of dec_lo, and the roots that go to rec_lo.
_PAIRS = {
    **{f"1.{dual}": (1, dual, "") for dual in (1, 3, 5)},
    **{f"2.{dual}": (2, dual, "") for dual in (2, 4, 6, 8)},
    **{f"3.{dual}": (3, dual, "") for dual in (1, 3, 5, 7, 9)},
    "4.4": (4, 4, "10"),
    "5.5": (6, 4, "10"),
    "6.8": (6, 8, "010"),
}
_ALIASES = {f"daub{2 * N}": f"db{N}" for N in range(1, MOST_MOMENTS + 1)} | {"cdf9/7": "bior4.4"}


def _symmetric(name: str) -> Wavelet:
    pair = symmetric_pair(*_PAIRS[name[4:]])
    return Wavelet(*(pair if name.startswith("bior") else pair[::-1]), name=name)


@cache
def _factories() -> dict[str, Callable[[], Wavelet]]:
    def orthogonal(name: str, make: Callable[..., list], *arguments: object) -> Wavelet:
        return Wavelet(make(*arguments), name=name)

    recipes: list[tuple] = [
        ("haar", daubechies_filter, 1),
        *((f"db{N}", daubechies_filter, N) for N in range(1, MOST_MOMENTS + 1)),
        *((f"sym{N}", daubechies_filter, N, 20, s) for N, s in enumerate(_SYMLETS.split(), 2)),
        *((f"coif{K}", coiflet_filter, K) for K in range(1, 6)),
    ]
    pairs = [family + orders for family in ("bior", "rbio") for orders in _PAIRS]
    return {
        **{recipe[0]: partial(orthogonal, *recipe) for recipe in recipes},
        **{name: partial(_symmetric, name) for name in pairs},
        **FAMILIES,
    }


@cache
def _named(spelling: str) -> Wavelet:
    name = spelling.strip().lower()
    name = _ALIASES.get(name, name)
    if name not in _factories():
        refuse_near_miss(spelling)
        if re.fullmatch(r"mexh|morl|(morlet|gaus|cmor)[-.\d]*", name):
            raise ValueError(
                f"{spelling!r} is a continuous wavelet, and has no filters. Write "
                f"wl.cwt(x, wavelet={name!r}), or take a discrete one such as 'db4'."
            )
        # The other spellings are not offered: daub8 looks like db8, and is db4.
        name = choose(spelling, _factories(), "wavelet")
    return _factories()[name]() if name == spelling else _named(name)


def refuse_near_miss(spelling: str) -> None:
    """Refuse another program's name for a wavelet, or an order that a family does not have."""
    name = spelling.strip().lower()
    advice = foreign_wavelet(name)
    if not advice and (found := re.fullmatch(r"([a-z-]+)[.\d]*", name)):
        family = [known for known in _factories() if re.fullmatch(rf"{found[1]}[.\d]+", known)]
        if len(family) > 15 and name not in family:
            advice = f"That family goes from {family[0]} to {family[-1]}."
        elif family and name not in family:
            advice = f"That family has {', '.join(family)}."
    if advice:
        raise ValueError(f"unknown wavelet {spelling!r}. {advice}")


def _with_filters_of(peer: Any) -> Wavelet:
    """The wavelet that has the `filter_bank` of one from PyWavelets, whose tables are rounded."""
    name, bank = str(getattr(peer, "name", "") or "custom"), peer.filter_bank
    if name == "dmey":
        refuse_near_miss(name)  # its filters do not reconstruct
    if name in _factories() and (ours := _named(name)).compact:
        same_length = all(len(taps) == len(ours.rec_lo) for taps in bank)
        if same_length and np.allclose(bank, ours._filters, rtol=0, atol=1e-10):
            return ours
    dec_lo, dec_hi, rec_lo, rec_hi = bank
    return Wavelet(rec_lo, dec_lo, rec_hi=rec_hi, dec_hi=dec_hi, name=name, tolerance=1e-9)


def wavelet(name: str | Wavelet) -> Wavelet:
    """The wavelet of this name, in any case. A `Wavelet`, ours or PyWavelets', does as well.

    ====================  ==================================================================
    haar, db1 to db38     Daubechies: orthogonal, N vanishing moments, 2N taps. Also called
                          daub2 to daub76, by the number of taps.
    sym2 to sym20         Symlets: the same, but nearly symmetric.
    coif1 to coif5        Coiflets: 2N vanishing moments for ψ, nearly so for φ; 6N taps.
    bior1.1 to bior6.8    Symmetric biorthogonal pairs. Up to 3.9, φ is a B-spline. bior4.4,
                          also called cdf9/7, is the pair of JPEG 2000.
    rbio1.1 to rbio6.8    The same pairs, with analysis and synthesis exchanged.
    ====================  ==================================================================

    `wavelet_names` lists these and the rest.

    Examples
    --------
    >>> wl.wavelet("Daub4")
    Wavelet('db2', orthogonal, 4 taps)
    >>> wl.wavelet("db2").rec_lo.round(4)
    array([ 0.483 ,  0.8365,  0.2241, -0.1294])
    """
    if isinstance(name, str):
        return _named(name)
    if isinstance(name, Wavelet):
        return name
    if hasattr(name, "filter_bank"):
        return _with_filters_of(name)
    if hasattr(name, "psi") or hasattr(name, "wavefun"):
        raise TypeError(
            "a continuous wavelet has no filters. Write wl.cwt(x, wavelet=wavelet), or take a "
            "discrete one such as 'db4'."
        )
    raise TypeError(
        f"the wavelet is of type {type(name).__name__}. Give a name such as 'db4', or make one "
        "from your own filter with wl.Wavelet(h)."
    )


Wavelet._look_up = wavelet


@shows_its_call()
def wavelet_names(prefix: str = "") -> list[str]:
    """The names that `wavelet` knows, or those that begin with `prefix`.

    Examples
    --------
    >>> wl.wavelet_names("coif")
    ['coif1', 'coif2', 'coif3', 'coif4', 'coif5']
    """
    return [name for name in _factories() if name.startswith(str(prefix).lower())]
