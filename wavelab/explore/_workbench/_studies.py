"""What the workbench can do with a signal or a picture: the lines, their controls, their picture.

The lines that the workbench shows are the body of the very function that it runs, so the two
cannot part. That is why these functions are written as a user would write them.
"""

import inspect
import re
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

import wavelab as wl
from wavelab.data._signal import Signal
from wavelab.explore._menus import hold, overlay, span
from wavelab.plot._curves import broken
from wavelab.plot._parts import log_ticks, ticks
from wavelab.plot._pyramid import steady_rows
from wavelab.plot._style import APPROXIMATION, DETAIL, MARK

Outcome = tuple[Signal | None, Any]  # the result, and what else its picture needs
Controls = dict[str, tuple[Any, Any]]  # for each argument, its settings and the opening one

_WAVELETS = ["haar", "db2", "db4", "sym4", "sym8", "coif2", "bior4.4"]
_DEEPEST = 12
_SHARES = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0]
LABELS = {
    "keep": "share kept",
    "centre": "frequency",
    "longest": "longest (samples)",
    "factor": "σ / its estimate",
    "invariant": "shifts",
}


@dataclass(frozen=True)
class Study:
    compute: Callable[..., Outcome]
    draw: Callable[..., None]
    controls: Callable[[Signal], Controls]
    longest: int = 2**20  # samples along an axis, beyond which a control would not answer
    heights: tuple[float, float] = (2, 1)

    def code(self, values: dict[str, Any]) -> str:
        """The body of `compute`, with these values in place of its arguments."""
        source = inspect.getsource(self.compute)
        body = textwrap.dedent(source[source.index(":\n") + 2 : source.rindex("    return")])
        names = rf"(?<![.\w])({'|'.join(values)})\b(?!=)"
        return re.sub(names, lambda name: repr(values[name[0]]), body)


def _decompose(x: Signal, level: int, wavelet: str, part: int) -> Outcome:
    c = wl.wavedec(x, wavelet, level=level)
    result = x.with_values(c.components()[part])
    return result, (c, part)


def _decompose_picture(x: Signal, level: int, wavelet: str) -> Outcome:
    c = wl.wavedec2(x, wavelet, "periodization", level=level, axes=(0, 1))
    result = x.with_values(c.map_details(np.zeros_like).inverse())
    return result, (c, 0)


def _scalogram(x: Signal, centre: float, octaves: float, wavelet: str) -> Outcome:
    t = wl.cwt(x, wavelet=wavelet)
    band = abs(np.log2(t.frequencies / centre)) <= octaves / 2
    result = x.with_values(t.map(lambda W: W * band[:, None]).inverse(trend=False))
    return result, (t, centre * 2 ** (np.array([-octaves, octaves]) / 2))


def _packets(x: Signal, keep: float, level: int, wavelet: str) -> Outcome:
    basis = wl.packets(x, wavelet, level=level).best_basis()
    cut = np.quantile(abs(basis.to_array()), 1 - keep)
    result = x.with_values(basis.map(lambda c: c * (abs(c) >= cut)).inverse())
    return result, (basis, keep)


def _denoise(x: Signal, factor: float, rule: str, wavelet: str, invariant: bool) -> Outcome:
    sigma = factor * wl.noise_level(x)
    result = x.with_values(wl.denoise(x, wavelet, rule=rule, sigma=sigma, invariant=invariant))
    return result, (f"Denoised for σ = {sigma:.3g}", 4 * sigma / factor or span(x))


def _compress(x: Signal, keep: float, wavelet: str) -> Outcome:
    small = wl.compress(x, wavelet, keep=keep)
    result = x.with_values(small.approximation)
    return result, (f"From {small.terms:,} terms: error {small.error:.1%}", span(x) / 8)


def _period(x: Signal, longest: int) -> Outcome:
    found = wl.find_period(x, longest=longest)
    result = x.with_values(found.cycle) if found.period else None
    return result, found


def _untimed(ax: Any) -> Any:
    """Leave the time axis to the panel below."""
    ticks(ax.xaxis, [])
    ax.set_xlabel("")
    return ax


def _swings(ax: Any, x: Signal, title: str, least: float) -> None:
    """A curve about zero, on an axis that reaches to `least` and moves only if it must."""
    wl.plot.signal(x, ax=ax, color=DETAIL, lw=1).set_title(title)
    hold(ax, max(np.abs(x.values).max(), least))


def _draw_levels(axes: Any, x: Signal, result: Signal, found: Any) -> None:
    c, part = found
    if x.ndim > 1:
        wl.plot.mosaic(c, ax=axes[0]).set_title(f"The coefficients of {c.level} levels")
        overlay(axes[1], x, result.values, APPROXIMATION, "Result: the approximation")
        return
    _untimed(wl.plot.components(c, ax=axes[0], rescale=True)).set_xmargin(0)
    steady_rows(axes[0], x.fs, _levels(x, _DEEPEST, 1)[0][1])
    if part:
        wl.plot.signal(result, ax=axes[1], color=DETAIL).locator_params("y", nbins=5)
        axes[1].set(title=f"Result: d{c.level}", ylim=(-span(x) / 2, span(x) / 2))
    else:
        overlay(axes[1], x, result.values, APPROXIMATION, f"Result: a{c.level}, over the signal")


def _draw_scalogram(axes: Any, x: Signal, result: Signal, found: Any) -> None:
    t, band = found
    _untimed(wl.plot.scalogram(t, colorbar=False, ax=axes[0]))
    top = axes[0].images[0].get_clim()[1]
    axes[0].set_title(f"Amplitude, from purple at 0 to yellow at {top:.3g}")
    axes[0].plot(*broken([[*axes[0].get_xlim(), edge, edge] for edge in band]), color="white", lw=1)
    _swings(axes[1], result, "Result: what lies between the white lines", span(x) / 8)


def _draw_packets(axes: Any, x: Signal, result: Signal, found: Any) -> None:
    basis, keep = found
    title = f"Best basis: {len(basis.nodes)} nodes. Yellow is strongest, purple 40 dB below"
    _untimed(wl.plot.tiling(basis, colorbar=False, ax=axes[0])).set_title(title)
    overlay(
        axes[1], x, result.values, MARK, f"Result: from its largest {100 * keep:g}% of coefficients"
    )


def _draw_change(axes: Any, x: Signal, result: Signal, found: Any) -> None:
    title, least = found
    if x.ndim > 1:
        overlay(axes[0], x, x.values, APPROXIMATION, "Before")
        overlay(axes[1], x, result.values, APPROXIMATION, title)
    else:
        overlay(axes[0], x, result.values, APPROXIMATION, title)
        _swings(axes[1], x.with_values(x - result), "What was taken out", least)
        _untimed(axes[0])


def _draw_period(axes: Any, x: Signal, result: Signal | None, found: Any) -> None:
    wl.plot.period(found, ax=axes)
    axes[0].set_xlim(1.9 / x.fs, len(x) / 2.9 / x.fs)  # all that `longest` can reach
    log_ticks(axes[0].xaxis, np.log10(len(x) / 6))
    axes[0].locator_params("y", nbins=3)
    axes[1].locator_params(nbins=4)


def _levels(x: Signal, most: int, opening: int) -> tuple[Any, int]:
    deepest = min(most, max(2, min(x.shape[:2]).bit_length() - 4))  # 8 coefficients are left
    return (1, deepest), min(opening, deepest)


def _bands(x: Signal) -> Controls:
    """Frequencies four to an octave, opening near the one that holds most of the energy."""
    steps = np.arange(4 * np.log2(len(x) / 8))[::-1]
    centres = [float(f"{f:.3g}") for f in x.fs / 2.4 * 2 ** (-steps / 4)]
    power = abs(np.fft.rfft(x.values - x.values.mean())) ** 2
    edges = (np.array(centres) * 2**-0.125 * len(x) / x.fs).round().astype(int)
    # The lowest two octaves are left out, since a trend would always win there.
    skip = min(8, len(centres) // 2)
    strongest = skip + int(np.argmax(np.add.reduceat(power, edges)[skip:]))
    return {
        "centre": (centres, centres[strongest]),
        "octaves": ([0.5, 1, 2, 4], 1),
        "wavelet": (["morlet", "mexh"], "morlet"),
    }


def _longest(x: Signal) -> Controls:
    lengths = np.unique(np.geomspace(4, len(x) // 3, 16).round().astype(int)).tolist()
    return {"longest": (lengths, lengths[-1])}


def _noise(x: Signal) -> Controls:
    return {
        "factor": ([0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8], 1),
        "rule": (["sure", "universal", "bayes"], "sure"),
        "wavelet": (_WAVELETS, "sym4"),
        "invariant": ({"averaged (better)": True, "one (quicker)": False}, x.values.size <= 2**16),
    }


def _shares(_: Signal) -> Controls:
    return {"keep": (_SHARES, 0.05), "wavelet": (_WAVELETS, "bior4.4")}


_PARTS = {"the approximation": 0, "the coarsest detail": 1}
SIGNALS = {
    "decompose": Study(
        _decompose,
        _draw_levels,
        lambda x: {
            "level": _levels(x, _DEEPEST, 5),
            "wavelet": (_WAVELETS, "sym4"),
            "part": (_PARTS, 0),
        },
    ),
    "scalogram": Study(_scalogram, _draw_scalogram, _bands, 2**15),
    "packets": Study(
        _packets,
        _draw_packets,
        lambda x: {
            "keep": (_SHARES, 0.05),
            "level": _levels(x, 10, 6),
            "wavelet": (_WAVELETS[:-1], "sym8"),
        },
    ),
    "denoise": Study(_denoise, _draw_change, _noise),
    "compress": Study(_compress, _draw_change, _shares),
    "period": Study(_period, _draw_period, _longest, 2**18, (1, 1)),
}
PICTURES = {
    "decompose": Study(
        _decompose_picture,
        _draw_levels,
        lambda x: {"level": _levels(x, 6, 3), "wavelet": (_WAVELETS, "sym4")},
        1024,
    ),
    "denoise": Study(_denoise, _draw_change, _noise, 1024),
    "compress": Study(_compress, _draw_change, _shares, 1024),
}
