"""What the workbench can do with a signal or a picture: each task's controls, lines and picture."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from wavelab.data._signal import Signal
from wavelab.explore._handles import clicks, heights, span
from wavelab.explore._workbench import _pictures
from wavelab.explore._workbench._pictures import TALLEST, frequency_range, unit_of_thresholds

# For each control, its opening value, and its settings or a function from a value to its handle.
Controls = dict[str, tuple[Any, Any]]

_WAVELETS = ["haar", "db2", "db4", "sym4", "sym8", "coif2", "bior4.4"]
_SHARES = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0]
_ENDS = {
    "mirrored ends": "symmetric",
    "periodic": "periodization",
    "zeros beyond the ends": "zero",
    "constant beyond the ends": "constant",
    "straight on beyond the ends": "smooth",
    "stationary (periodic)": "stationary",
}
LABELS = {
    "view": "the part on view",
    "ends": "transform",
    "kept": "the levels kept",
    "cuts": "the thresholds",
    "band": "the band kept",
    "bell": "wavelet",
    "keep": "share kept",
    "longest": "longest (samples)",
    "factor": "σ / its estimate",
    "invariant": "shifts",
}


@dataclass(frozen=True)
class Study:
    controls: Callable[[Signal], Controls]
    lines: Callable[..., list[str]]  # from x and the controls; the last makes `result`
    draw: Callable[..., None]
    coefficients: Callable[[dict[str, Any]], dict[str, Any]] | None = None  # from the lines' names
    has_side: bool = False  # a panel with a bar for each level
    measure: Callable[[Signal], dict[str, Any]] | None = None  # once a record, for `lines`


def _deepest(x: Signal, most: int) -> int:
    return min(most, max(2, min(x.shape[:2]).bit_length() - 4))  # 8 coefficients are left


def _transform_controls(x: Signal) -> Controls:
    return {"wavelet": ("sym4", _WAVELETS)} | (
        {"ends": ("symmetric", _ENDS)} if x.ndim == 1 else {}
    )


def _transform(x: Signal, wavelet: str, level: int, ends: str = "") -> str:
    if x.ndim > 1:
        return f"c = wl.wavedec2(x, {wavelet!r}, 'periodization', level={level}, axes=(0, 1))"
    if ends == "stationary":
        return f"c = wl.swt(x, {wavelet!r}, level={level})"
    mode = "" if ends == "symmetric" else f"{ends!r}, "
    return f"c = wl.wavedec(x, {wavelet!r}, {mode}level={level})"


def _toggled(kept: frozenset[int], _: float, row: float, level: int) -> frozenset[int]:
    """Row 0 is the approximation, which has the number 0, and the finest detail is last."""
    row = int(np.clip(round(row), 0, level))
    return kept ^ {row and level + 1 - row}


def _decompose_controls(x: Signal) -> Controls:
    deepest, opening = (_deepest(x, 12), 5) if x.ndim == 1 else (_deepest(x, 6), 3)
    return {
        "level": (min(opening, deepest), (1, deepest)),
        **_transform_controls(x),
        "kept": (frozenset([0]), partial(clicks, change=_toggled, panel="side")),
    }


def _decompose(x: Signal, level: int, kept: frozenset[int], **transform: Any) -> list[str]:
    rows = sorted(j and level + 1 - j for j in kept if j <= level)
    if x.ndim == 1 and len(rows) == 1:
        values = f"c.components()[{rows[0]}]"
    else:
        empty = ["None", *["None" if x.ndim == 1 else "[None] * 3"] * level]
        parts = ", ".join(f"c[{row}]" if row in rows else empty[row] for row in range(level + 1))
        values = f"c.with_values([{parts}]).inverse()"
    return [_transform(x, level=level, **transform), f"result = x.with_values({values})"]


def _threshold_controls(x: Signal) -> Controls:
    levels = np.arange(1, _deepest(x, 8 if x.ndim == 1 else 5) + 1)
    handle = partial(heights, low=0, high=TALLEST, step=0.1, at=levels, panel="side")
    return {
        "cuts": (3.0 * (levels <= (4 if x.ndim == 1 else 3)), handle),
        "shrink": ("garrote", ["hard", "soft", "garrote"]),
        **_transform_controls(x),
    }


def _threshold(x: Signal, sigma: float, cuts: Any, shrink: str, **transform: Any) -> list[str]:
    return [
        _transform(x, level=len(cuts), **transform),
        f"sigma = {sigma}",
        "small = c\n"
        f"for level, cut in enumerate({np.round(cuts, 6).tolist()}, 1):\n"
        f"    small = small.map_details(lambda d: wl.threshold(d, cut * sigma, {shrink!r}), level)",
        "result = x.with_values(small.inverse())",
    ]


def _levels_of(c: Any) -> dict[str, Any]:
    details = {f"d{j}": np.asarray(c.detail(j)) for j in range(c.level, 0, -1)}
    return {f"a{c.level}": c.approximation, **details}


def _scalogram_controls(x: Signal) -> Controls:
    """The band opens as the octave that holds most of the energy."""
    lowest, highest = frequency_range(x, len(x))
    edges = np.geomspace(lowest, highest, max(round(2 * np.log2(highest / lowest)), 2) + 1)
    below = np.cumsum(abs(np.fft.rfft(x.values - x.values.mean())) ** 2)
    below = below[np.minimum(edges * len(x) / x.fs, len(below) - 1).astype(int)]
    # The lowest two octaves are left out, since a trend would always win there.
    skip = min(4, len(edges) // 2 - 1)
    first = skip + int(np.argmax((below[2:] - below[:-2])[skip:]))
    handle = partial(span, panel="analysis", along="y", bounds=(lowest, highest))
    return {
        "band": ((edges[first], edges[first + 2]), handle),
        "bell": ("morlet", ["morlet", "morlet12", "morse", "morse3-4", "mexh"]),
    }


def _scalogram(x: Signal, band: tuple[float, float], bell: str) -> list[str]:
    low, high = _pictures.rounded_band(x, band)
    rows = round((8 if bell == "morlet12" else 4) * np.log2(high / low)) + 2
    return [
        f"t = wl.cwt(x, wavelet={bell!r}, frequencies=np.geomspace({low}, {high}, {rows}))",
        "result = x.with_values(t.inverse(trend=False))",
    ]


def _packets_controls(x: Signal) -> Controls:
    deepest = _deepest(x, 10)
    levels = min(6, deepest), (1, deepest)
    return {"keep": (0.05, _SHARES), "level": levels, "wavelet": ("sym8", _WAVELETS[:-1])}


def _packets(x: Signal, keep: float, level: int, wavelet: str) -> list[str]:
    return [
        f"basis = wl.packets(x, {wavelet!r}, level={level}).best_basis()",
        f"cut = np.quantile(abs(basis.to_array()), 1 - {keep})",
        "small = basis.map(lambda c: c * (abs(c) >= cut))",
        "result = x.with_values(small.inverse())",
    ]


def _denoise_controls(x: Signal) -> Controls:
    return {
        "factor": (1, [0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8]),
        "rule": ("sure", ["sure", "universal", "bayes"]),
        "wavelet": ("sym4", _WAVELETS),
        "invariant": (x.values.size <= 2**16, {"averaged (better)": True, "one (quicker)": False}),
    }


def _denoise(x: Signal, factor: float, rule: str, wavelet: str, invariant: bool) -> list[str]:
    options = f"rule={rule!r}, sigma=sigma, invariant={invariant}"
    return [
        f"sigma = {factor} * wl.noise_level(x)",
        f"result = x.with_values(wl.denoise(x, {wavelet!r}, {options}))",
    ]


def _compress(x: Signal, keep: float, wavelet: str) -> list[str]:
    return [
        f"small = wl.compress(x, {wavelet!r}, keep={keep})",
        "result = x.with_values(small.approximation)",
    ]


def _period_controls(x: Signal) -> Controls:
    lengths = np.unique(np.geomspace(4, len(x) // 3, 16).round().astype(int)).tolist()
    return {"longest": (lengths[-1], lengths)}


def _period(x: Signal, longest: int) -> list[str]:
    return [
        f"found = wl.find_period(x, longest={longest})",
        "result = x.with_values(found.cycle) if found.period else None",
    ]


SIGNALS = {
    "decompose": Study(
        _decompose_controls, _decompose, _pictures.levels, lambda n: _levels_of(n["c"]), True
    ),
    "threshold": Study(
        _threshold_controls,
        _threshold,
        _pictures.thresholds,
        lambda n: _levels_of(n["small"]),
        True,
        lambda x: {"sigma": unit_of_thresholds(x)},
    ),
    "scalogram": Study(
        _scalogram_controls,
        _scalogram,
        _pictures.scalogram,
        lambda n: {"coefficients": n["t"].coefficients, "frequencies": n["t"].frequencies},
    ),
    "packets": Study(
        _packets_controls,
        _packets,
        _pictures.packets,
        lambda n: {"coefficients": n["small"].coefficients, "nodes": n["small"].nodes},
    ),
    "denoise": Study(_denoise_controls, _denoise, _pictures.denoised),
    "compress": Study(
        lambda _: {"keep": (0.05, _SHARES), "wavelet": ("bior4.4", _WAVELETS)},
        _compress,
        _pictures.compressed,
        lambda n: _levels_of(n["small"].coefficients),
    ),
    "period": Study(_period_controls, _period, _pictures.period),
}
PICTURES = {name: SIGNALS[name] for name in ("decompose", "threshold", "denoise", "compress")}
