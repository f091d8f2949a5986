"""Shrinkage averaged over all shifts of a signal or picture (Coifman and Donoho, 1995).

The stationary transform holds the coefficients of every shift, and its inverse is their average.
`shrink_stationary` says just that. It needs a copy of the data for each band, so two forms that
give the same in less memory do the work: `by_tiles`, and `by_spectra` for the deepest levels.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from itertools import pairwise, product
from typing import Any

import numpy as np

from wavelab._inputs import Array, require_memory
from wavelab.transforms.filter_bank._stationary_step import (
    analyze_stationary,
    synthesize_stationary,
)
from wavelab.transforms.pyramid._stationary import swt, swt2
from wavelab.wavelets._wavelet import Wavelet

# shrink(details, band, inner): bands count from the coarsest, and `inner` leaves out the margins.
Shrink = Callable[[Array, int, Any], Array]

USUAL_LEVEL = {1: 7, 2: 4}  # for a signal and for a picture
_TILE = 2**20  # samples transformed at a time, since each gives up to 13 coefficients


def over_all_shifts(channel: Array, w: Wavelet, level: int, shrink: Shrink) -> Array:
    """The channel with the details of every shift shrunk, by the form that needs less memory."""
    tile = np.minimum(channel.shape, _side(channel)) + 2.0 * _margin(channel, w, level)
    for_tiles = 2 * (1 + level * (2**channel.ndim - 1)) * tile.prod()
    for_spectra = 6 * 2**channel.ndim * channel.size
    if level <= USUAL_LEVEL[channel.ndim]:
        return by_tiles(channel, w, level, shrink)
    cure = f"Give a level of at most {USUAL_LEVEL[channel.ndim]}, or invariant=False."
    what = f"averaging over all shifts at level {level}"
    require_memory([min(for_tiles, for_spectra)], 8, what, cure)
    return (by_tiles if for_tiles < for_spectra else by_spectra)(channel, w, level, shrink)


def _side(channel: Array) -> int:
    return round(_TILE ** (1 / channel.ndim))


def _margin(channel: Array, w: Wavelet, level: int) -> int:
    # A picture's margin is dear, and covers only the central taps, which carry nearly all weight.
    return 2**level * (len(w.dec_lo) if channel.ndim == 1 else min(len(w.dec_lo) // 2, 4))


def shrink_stationary(wide: Array, w: Wavelet, level: int, shrink: Shrink, inner: Any) -> Array:
    """The `inner` part of a channel whose ends have been mirrored, with its details shrunk."""
    c = swt(wide, w, level, axis=0) if wide.ndim == 1 else swt2(wide, w, level, axes=(0, 1))
    details = [shrink(d, band, inner) for band, d in enumerate(c.arrays[1:])]
    return replace(c, arrays=(c.approximation, *details)).inverse()[inner]


def by_tiles(channel: Array, w: Wavelet, level: int, shrink: Shrink) -> Array:
    """`shrink_stationary` on one tile at a time, each with a margin."""
    block, side, margin = 2**level, _side(channel), _margin(channel, w, level)
    mirrors = [np.pad(np.arange(n), (margin, margin + block), "symmetric") for n in channel.shape]
    cuts = [np.linspace(0, n, 1 - (-n // side)).astype(int) for n in channel.shape]
    result = np.empty_like(channel)
    for tile in product(*map(pairwise, cuts)):
        # The transform is quickest on a length that halves evenly.
        wide = [channel]
        for axis, (a, b) in enumerate(tile):
            wide.append(wide.pop().take(mirrors[axis][a : b + 2 * margin + (a - b) % block], axis))
        inner = tuple(slice(margin, margin + b - a) for a, b in tile)
        cleaned = _from_level(wide, 0, w, level, shrink, inner)
        result[tuple(slice(a, b) for a, b in tile)] = cleaned[inner]
        del cleaned
    return result


def _from_level(
    held: list[Array], j: int, w: Wavelet, level: int, shrink: Shrink, inner: Any
) -> Array:
    """Split the approximation of level j, shrink its details, and merge.

    It comes in a list, from which it is taken, so that it is freed once it has been split. Only
    two arrays of a picture then wait at each level for those below.
    """
    if j == level:
        return held.pop()
    gap, last = 2**j, held[0].ndim - 1
    band = (level - 1 - j) * (2 * last + 1)
    held[:] = analyze_stationary(held.pop(), w, last, gap)
    if last == 0:
        high = shrink(held.pop(), band, inner)
        return synthesize_stationary(
            _from_level(held, j + 1, w, level, shrink, inner), high, w, 0, gap
        )
    held += analyze_stationary(held.pop(), w, 0, gap)
    high = synthesize_stationary(
        shrink(held.pop(1), band, inner), shrink(held.pop(), band + 2, inner), w, 0, gap
    )
    held[:] = analyze_stationary(held.pop(), w, 0, gap)
    d = shrink(held.pop(), band + 1, inner)
    low = synthesize_stationary(_from_level(held, j + 1, w, level, shrink, inner), d, w, 0, gap)
    del d
    return synthesize_stationary(low, high, w, 1, gap)


def by_spectra(channel: Array, w: Wavelet, level: int, shrink: Shrink) -> Array:
    """`shrink_stationary` on one band at a time.

    With its mirror image a channel is periodic, so each band is a product in the Fourier domain.
    """
    shape, axes = [2 * n for n in channel.shape], range(channel.ndim)
    inner = tuple(map(slice, channel.shape))
    mirrored = np.pad(channel.astype(float), [(0, n) for n in channel.shape], "symmetric")
    spectrum = np.fft.rfftn(mirrored)
    del mirrored
    # For each axis, the responses of the way down to the present level, and of the way back.
    ways = [np.ones((2, count)) for count in spectrum.shape]
    change, per_level = np.zeros_like(spectrum), 2**channel.ndim - 1
    for j in range(level):
        steps = [
            [way * _responses(w, high, 2**j, n, way.shape[1]) for high in (False, True)]
            for way, n in zip(ways, shape, strict=True)
        ]
        ways = [low for low, _ in steps]
        for k, band in enumerate([*product(*steps)][1:]):
            d = np.fft.irfftn(spectrum * _outer([way[0] for way in band]), shape, axes)
            d -= shrink(d, (level - 1 - j) * per_level + k, inner)
            change += np.fft.rfftn(d) * _outer([way[1] for way in band])
    return (channel - np.fft.irfftn(change, shape, axes)[inner]).astype(channel.dtype)


def _outer(factors: list[Array]) -> Array:
    return reduce(np.multiply.outer, factors)


def _responses(w: Wavelet, high: bool, gap: int, n: int, count: int) -> Array:
    """Those of a stationary step and its inverse, at the first frequencies of `n` samples."""
    dec, rec = (w.dec_hi, w.rec_hi) if high else (w.dec_lo, w.rec_lo)
    places, filters = gap * (np.arange(len(dec)) - len(dec) // 2), np.zeros((2, n))
    np.add.at(filters[0], places % n, dec)
    np.add.at(filters[1], (places + gap) % n, rec / 2)
    return np.fft.fft(filters) if count == n else np.fft.rfft(filters)
