"""The Haar transform as sweeps of averages and half-differences (Afshari, sections 1 to 3).

A sweep replaces each pair (left, right) by (left + right)/2 and (left - right)/2; the next sweep
works on the averages alone. After n sweeps over 2^n samples the step function of the samples is

    f = v φ + Σ c[j, k] ψ(2^j t - k),

where φ is 1 on [0, 1), and ψ is 1 on [0, 1/2) and -1 on [1/2, 1).
"""

import numbers
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from wavelab._inputs import (
    Array,
    admit,
    checked_results,
    choose,
    exponent_of,
    frozen,
    require_memory,
    switch,
    whole,
)
from wavelab.transforms._editable import Editable

_LAYOUTS = ("ordered", "in-place")


def admit_exact(x: Any, name: str = "x") -> Array:
    """Like `admit`, but fractions, with any whole numbers among them, stay exact."""
    values = admit(x, name=name, ndim=1)
    given = np.ravel(x)
    if given.dtype == object and all(isinstance(item, numbers.Rational) for item in given):
        return np.array([Fraction(int(item.numerator), int(item.denominator)) for item in given])
    return values


def _sweep_count(length: int) -> int:
    return exponent_of(length, "sweeps need", "wl.wavedec(x, 'haar')")


def _sweep(values: Array, sweep: int) -> None:
    step = 2**sweep
    left, right = values[::step], values[step // 2 :: step]
    # In this order nothing needs to be copied, and halving first keeps the sum in range.
    left /= 2
    right /= -2
    left -= right
    right *= 2
    right += left


def _unsweep(values: Array, sweep: int) -> None:
    step = 2**sweep
    average, detail = values[::step], values[step // 2 :: step]
    # The right sample is the left one less two details, and halving first keeps that in range.
    average += detail
    average /= 2
    np.subtract(average, detail, out=detail)
    average *= 2
    detail *= 2


def _ordering(length: int, sweeps: int, layout: str) -> Array:
    """Where in the in-place array each entry of `layout` stands, after this many sweeps."""
    place = np.arange(length)
    if layout == "in-place":
        return place
    details = [place[2 ** (j - 1) :: 2**j] for j in range(sweeps, 0, -1)]
    return np.concatenate([place[:: 2**sweeps], *details])


def sweep_in_place(x: Array, *, inverse: bool = False) -> None:
    """Run all the sweeps, or undo them, inside the array `x` itself.

    This is the one function of the library that changes its argument. It needs no second array.

    Examples
    --------
    >>> x = np.array([1.0, 5, 4, 6, 9, 5, 3, 7])
    >>> wl.sweep_in_place(x)
    >>> x
    array([ 5., -2., -1., -1., -1.,  2.,  1., -2.])
    """
    if not isinstance(x, np.ndarray) or x.dtype.kind not in "fcO" or not x.flags.writeable:
        raise TypeError(
            "sweeping in place needs a writable NumPy array of floats or fractions. "
            "Make one with np.array(x, dtype=float), or use wl.haar_sweeps(x), which copies."
        )
    inverse = switch(inverse, "inverse")
    # A sum finds a gap without an array of flags.
    with np.errstate(all="ignore"):
        sound = x.dtype.kind != "O" and x.ndim == 1 and x.size and np.isfinite(x.sum())
    checked = x if sound and not np.ma.is_masked(x) else admit_exact(x)
    sweeps = range(1, _sweep_count(len(x)) + 1)
    if x.dtype.kind == "O":
        x[:] = checked
    for sweep in reversed(sweeps) if inverse else sweeps:
        (_unsweep if inverse else _sweep)(x, sweep)


class _Term(NamedTuple):
    coefficient: Any
    kind: str
    start: Fraction
    end: Fraction


@dataclass(frozen=True, eq=False, repr=False)
class HaarSweeps(Editable):
    """The result of `haar_sweeps`.

    Attributes
    ----------
    coefficients : ndarray
        The array after the last sweep.
    layout : {"ordered", "in-place"}
    stages : tuple of ndarray
        ``stages[0]`` is the samples, and ``stages[j]`` the array after sweep j.
    """

    coefficients: Array
    layout: str
    _samples: Array

    @property
    def level(self) -> int:
        """The number of sweeps."""
        return _sweep_count(len(self.coefficients))

    @cached_property
    def stages(self) -> tuple[Array, ...]:
        work = self._samples.copy()
        require_memory((self.level, len(work)), work.itemsize, "the stages", "Use fewer samples.")
        stages = [self._samples]
        for sweep in range(1, self.level + 1):
            _sweep(work, sweep)
            stages.append(frozen(work[_ordering(len(work), sweep, self.layout)]))
        return tuple(stages)

    def averages(self, sweep: int) -> Array:
        """The averages after this sweep, each over 2^sweep samples."""
        stage = self.stages[whole(sweep, "sweep", 0, self.level)]
        return stage[: len(stage) >> sweep] if self.layout == "ordered" else stage[:: 2**sweep]

    def details(self, sweep: int) -> Array:
        """The half-differences that this sweep made, from left to right."""
        count = len(self.coefficients) >> whole(sweep, "sweep", 1, self.level)
        if self.layout == "ordered":
            return self.coefficients[count : 2 * count]
        return self.coefficients[2 ** (sweep - 1) :: 2**sweep]

    def inverse(self) -> Array:
        """The samples, rebuilt from the coefficients."""
        return inverse_haar_sweeps(self.coefficients, self.layout)

    def from_array(self, array: Any) -> Self:
        """The sweeps that end in other coefficients, laid out as by `to_array`."""
        super().from_array(array)  # for its checks alone, since it would round fractions
        given = admit_exact(array, "array").copy()
        samples = inverse_haar_sweeps(given, self.layout)
        return replace(self, coefficients=frozen(given), _samples=frozen(samples))

    def terms(self) -> Iterator[_Term]:
        """Each (coefficient, "φ" or "ψ", start, end) of the expansion on [0, 1), widest first."""
        yield _Term(self.coefficients[0], "φ", Fraction(0), Fraction(1))
        for sweep in range(self.level, 0, -1):
            details = self.details(sweep)
            for k, detail in enumerate(details):
                yield _Term(detail, "ψ", Fraction(k, len(details)), Fraction(k + 1, len(details)))

    def formula(self, *, latex: bool = False) -> str:
        """The expansion in φ and ψ as text, without its zero terms.

        Examples
        --------
        >>> wl.haar_sweeps([1, 5, 3, 3]).formula()
        '3 φ[0, 1) − 2 ψ[0, 1/2)'
        """
        names = {"φ": r"\,\varphi_{{[{}, {})}}", "ψ": r"\,\psi_{{[{}, {})}}"}
        text, latex = "", switch(latex, "latex")
        for value, kind, start, end in self.terms():
            if value != 0:
                negative = not np.iscomplexobj(value) and value < 0
                function = (names[kind] if latex else " " + kind + "[{}, {})").format(start, end)
                text += f" {'−' if negative else '+'} {_number(-value if negative else value)}"
                text += function
        text = text.removeprefix(" + ").strip() or "0"
        return text.replace("−", "-") if latex else text

    def __repr__(self) -> str:
        shown = [_number(value) for value in self.coefficients[:8]]
        more = f", … {len(self.coefficients)} in all" if len(self.coefficients) > 8 else ""
        return f"HaarSweeps({self.layout}: {', '.join(shown)}{more})"


def _number(value: Any) -> str:
    if isinstance(value, Fraction):
        return str(value)
    return f"({value:.6g})" if np.iscomplexobj(value) else f"{value + 0.0:.6g}"


def haar_sweeps(x: Any, layout: str = "ordered") -> HaarSweeps:
    """Sweep 2^n samples n times. Lesson 01 builds this by hand.

    Parameters
    ----------
    x : array_like
        A power of two of samples. Fractions give exact results.
    layout : {"ordered", "in-place"}
        "ordered" gathers the averages at the front, then the details from coarse to fine.
        "in-place" leaves each result where its pair stood.

    Examples
    --------
    >>> s = wl.haar_sweeps([1, 5, 4, 6, 9, 5, 3, 7])
    >>> s
    HaarSweeps(ordered: 5, -1, -1, 1, -2, -1, 2, -2)
    >>> s.stages[1]
    array([ 3.,  5.,  7.,  5., -2., -1.,  2., -2.])
    """
    layout = choose(layout, _LAYOUTS, "layout")
    values = admit_exact(x).copy()
    work = values.copy()
    sweep_in_place(work)
    coefficients = work[_ordering(len(work), _sweep_count(len(work)), layout)]
    return HaarSweeps(frozen(coefficients), layout, frozen(values))


def inverse_haar_sweeps(coefficients: Any, layout: str = "ordered") -> Array:
    """The samples whose sweeps end in these coefficients.

    Examples
    --------
    >>> wl.inverse_haar_sweeps([5, -2, -1, -1, -1, 2, 1, -2], "in-place")
    array([1., 5., 4., 6., 9., 5., 3., 7.])
    """
    layout = choose(layout, _LAYOUTS, "layout")
    values = admit_exact(coefficients, "coefficients")
    work = np.empty_like(values)
    work[_ordering(len(work), _sweep_count(len(work)), layout)] = values
    with checked_results() as result:
        sweep_in_place(work, inverse=True)
        result.append(work)
    return work
