"""A wavelet is four filters that undo one another (Jawerth and Sweldens, §7 and §9).

With each filter written as a polynomial in z, and L taps to a filter, they must satisfy

    dec_lo(z) rec_lo(z) + dec_hi(z) rec_hi(z) = 2 z^(L-1)     no distortion
    dec_lo(-z) rec_lo(z) + dec_hi(-z) rec_hi(z) = 0           no aliasing

The second holds by itself when each high-pass filter is the other side's low-pass filter with
alternating signs. The pair is orthogonal when analysis is synthesis backwards.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from wavelab._habits import no_attribute, shows_its_call
from wavelab._inputs import Array, admit, admit_points, as_precise, frozen, positive
from wavelab.wavelets._pointwise import evaluate

_ROUNDING = 1e-13


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Wavelet:
    """A scaling function and a wavelet, their duals, and the four filters that define them.

    `wavelet` gives the named ones. Call this class to make one from filters of your own.

    Parameters
    ----------
    rec_lo : array_like
        The low-pass filter h of φ(x) = √2 Σ h[k] φ(2x − k). It sums to √2. A name in its place,
        with no other filter, gives what `wavelet` gives.
    dec_lo : array_like, optional
        The dual low-pass filter, backwards; by default h backwards, for an orthogonal wavelet.
        The two are padded with zeros to one even length.
    rec_hi, dec_hi : array_like, optional
        By default `dec_lo` and `rec_lo` with alternating signs. If they are given, all four
        filters need the same even length.
    name : str
    tolerance : float
        How far the filters may be from reconstructing exactly. Raise it for a rounded table.

    Attributes
    ----------
    dec_lo, dec_hi, rec_lo, rec_hi : ndarray
        The analysis and synthesis filters, laid out as in PyWavelets.
    orthogonal : bool
        Whether the wavelet is its own dual.
    compact : bool
        Whether the filters are finite. If they are not, `response` stands in for them.

    Examples
    --------
    >>> hat, dual = np.array([1, 2, 1]) / 4, np.array([-1, 2, 6, 2, -1]) / 8
    >>> wl.Wavelet(np.sqrt(2) * hat, np.sqrt(2) * dual, name="LeGall")
    Wavelet('LeGall', biorthogonal, 6 taps)
    """

    name: str
    compact: ClassVar[bool] = True
    # The catalogue is made of wavelets, so it lies above this module and hands its look-up down.
    _look_up: ClassVar[Callable[[Any], "Wavelet"]]

    @shows_its_call()
    def __init__(
        self,
        rec_lo: Any,
        dec_lo: Any = None,
        *,
        rec_hi: Any = None,
        dec_hi: Any = None,
        name: str = "custom",
        tolerance: float = 1e-12,
    ) -> None:
        if isinstance(rec_lo, str | Wavelet) or hasattr(rec_lo, "filter_bank"):
            if any(taps is not None for taps in (dec_lo, rec_hi, dec_hi)):
                raise TypeError(
                    "a name stands alone, and filters of your own come first. Write "
                    "wl.Wavelet(rec_lo, dec_lo, rec_hi=rec_hi, dec_hi=dec_hi, name=name)."
                )
            known = Wavelet._look_up(rec_lo)
            self.__dict__.update(known.__dict__, name=known.name if name == "custom" else str(name))
            if not known.compact:
                object.__setattr__(self, "__class__", type(known))
            return
        bank = _complete(rec_lo, dec_lo, rec_hi, dec_hi)
        for condition, error in _defects(bank).items():
            if error > positive(tolerance, "tolerance"):
                cure = "Check the taps, their order and their signs."
                if error < 1e-3:
                    cure = (
                        "The taps look truncated: give more digits, or accept the error with "
                        f"tolerance={10 ** np.ceil(np.log10(error)):.0e}."
                    )
                raise ValueError(f"{condition} (off by {error:.2g}). {cure}")
        self.__dict__.update(name=str(name), _bank=frozen(bank))

    if not TYPE_CHECKING:  # where it would make every misspelled attribute pass
        __getattr__ = no_attribute

    @property
    def orthogonal(self) -> bool:
        return bool(np.abs(self._filters[:2] - self._filters[2:, ::-1]).max() < _ROUNDING)

    @property
    def _filters(self) -> Array:
        if not self.compact:
            raise ValueError(
                f"the filters of {self.name} are infinitely long. Use its response(omega), or a "
                "wavelet with compact support, such as 'db4'."
            )
        return self.__dict__["_bank"]

    @property
    def dec_lo(self) -> Array:
        return self._filters[0]

    @property
    def dec_hi(self) -> Array:
        return self._filters[1]

    @property
    def rec_lo(self) -> Array:
        return self._filters[2]

    @property
    def rec_hi(self) -> Array:
        return self._filters[3]

    def response(self, omega: Any) -> Array:
        """Σ f[k] exp(−ikω) / √2 for f = dec_lo, dec_hi, rec_lo, rec_hi, along a new first axis.

        Examples
        --------
        >>> abs(wl.wavelet("db2").response(np.pi)).round(12)
        array([0., 1., 0., 1.])
        """
        omega = admit_points(omega, "omega")
        return as_precise(self._responses(omega.astype(float)), omega)

    def _responses(self, omega: Array) -> Array:
        return np.polynomial.polynomial.polyval(np.exp(-1j * omega), self._filters.T / np.sqrt(2))

    def phi(self, x: Any, *, dual: bool = False, derivative: int = 0) -> Any:
        """The scaling function, or its dual or a derivative, at any real `x`.

        Examples
        --------
        >>> wl.wavelet("db2").phi([1, 2]).round(4)
        array([ 1.366, -0.366])
        """
        return evaluate(self, "phi", x, dual=dual, derivative=derivative)

    def psi(self, x: Any, *, dual: bool = False, derivative: int = 0) -> Any:
        """The wavelet, or its dual or a derivative, at any real `x`.

        Examples
        --------
        >>> wl.wavelet("haar").psi([0.25, 0.75]).round(4)
        array([ 1., -1.])
        """
        return evaluate(self, "psi", x, dual=dual, derivative=derivative)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Wavelet) or (type(self), self.name) != (type(other), other.name):
            return False
        return not self.compact or np.array_equal(self._filters, other._filters)

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        size = "infinite filters"
        if self.compact:
            error = max(_defects(self._filters).values())
            size = f"{len(self.rec_lo)} taps"
            size += f", truncated: exact to {error:.0e}" if error > _ROUNDING else ""
        return f"Wavelet({self.name!r}, {'' if self.orthogonal else 'bi'}orthogonal, {size})"


def _alternate(taps: Array) -> Array:
    return taps * (-1.0) ** np.arange(len(taps)) + 0.0  # adding zero turns -0 into 0


def _complete(rec_lo: Any, dec_lo: Any, rec_hi: Any, dec_hi: Any) -> Array:
    """The four filters as the rows of one array."""
    given = {"dec_lo": dec_lo, "dec_hi": dec_hi, "rec_lo": rec_lo, "rec_hi": rec_hi}
    taps = {
        key: admit(value, name=key, ndim=1, real=True).astype(float)
        for key, value in given.items()
        if value is not None or key == "rec_lo"
    }
    rec = taps["rec_lo"]
    dec = taps.get("dec_lo", rec[::-1])
    for key, low in ("rec_lo", rec), ("dec_lo", dec):
        if abs(low.sum() - np.sqrt(2)) > 1e-3:
            raise ValueError(
                f"{key} sums to {low.sum():.6g}, and a low-pass filter must sum to √2. "
                f"Pass {key} * np.sqrt(2) / sum({key})."
            )
    if rec_hi is None and dec_hi is None:
        dec, rec = _align(dec, rec)
    bank = [dec, taps.get("dec_hi", _alternate(-rec)), rec, taps.get("rec_hi", _alternate(dec))]
    if len(rec) % 2 or any(len(row) != len(rec) for row in bank):
        raise ValueError(
            f"dec_lo, dec_hi, rec_lo and rec_hi have {', '.join(str(len(row)) for row in bank)} "
            "taps. Pad them with zeros to one even length, or give only the low-pass filters."
        )
    return np.array(bank)


def _align(dec: Array, rec: Array) -> tuple[Array, Array]:
    """Pad two low-pass filters to L taps, so that their product has its central 1 at L − 1."""
    product = np.convolve(dec, rec)
    misfit = [
        abs(value - 1) + np.abs(product[k % 2 :: 2]).sum() - abs(value)
        for k, value in enumerate(product)
    ]
    length = max(len(dec), len(rec))
    length += length % 2
    while True:
        i = (length - len(dec) + 1) // 2
        j = length - 1 - int(np.argmin(misfit)) - i
        if 0 <= j <= length - len(rec):
            return np.pad(dec, (i, length - len(dec) - i)), np.pad(rec, (j, length - len(rec) - j))
        length += 2


def _defects(bank: Array) -> dict[str, float]:
    """By how much the filters miss each condition, under the words that describe a miss."""
    dec_lo, dec_hi, rec_lo, rec_hi = bank
    distortion = np.convolve(dec_lo, rec_lo) + np.convolve(dec_hi, rec_hi)
    distortion[len(rec_lo) - 1] -= 2
    alias = np.convolve(_alternate(dec_lo), rec_lo) + np.convolve(_alternate(dec_hi), rec_hi)
    duality = "the filters distort: rec_lo is not dual to dec_lo and its shifts by 2, 4, ..."
    if np.array_equal(dec_lo, rec_lo[::-1]):
        duality = "the filters distort: rec_lo is not orthonormal to its shifts by 2, 4, ..."
    return {
        "the high-pass filters do not cancel the aliasing": np.abs(alias).max() / 2,
        duality: np.abs(distortion).max() / 2,
        "the low-pass filters do not sum to √2": np.abs(bank[::2].sum(1) - np.sqrt(2)).max(),
    }
