"""The fast transform of any signal or picture, with its wavelet, level and mode to choose."""

from typing import Any

import numpy as np

from wavelab._inputs import admit_axes
from wavelab.explore._menus import Window, menu, overlay, source_of
from wavelab.explore.engine._explorer import Explorer
from wavelab.plot._pyramid import coefficients, components, mosaic, steady_rows
from wavelab.plot._style import APPROXIMATION
from wavelab.transforms.filter_bank._boundaries import EXTENSIONS, admit_mode
from wavelab.transforms.pyramid import _wavedec
from wavelab.transforms.pyramid._arguments import admit_level, deepest_level
from wavelab.wavelets._wavelet import Wavelet

_MENU = ("haar", "db2", "db4", "db8", "sym4", "sym8", "coif2", "bior2.2", "bior4.4")


def wavedec(
    x: Any,
    wavelet: str | Wavelet = "db4",
    mode: str | None = None,
    level: int | None = None,
    *,
    fs: float | None = None,
    alt: str | None = None,
) -> Explorer:
    """Explore the fast transform of a signal or a picture. The arguments are the opening values.

    Beyond 131,072 samples or 512 pixels a side, sliders choose the part that is transformed.

    Examples
    --------
    >>> explorer = wl.explore.wavedec(wl.data.ecg()[:1024], level=4)
    >>> explorer.set(wavelet="haar", mode="zero", view="parts")
    """
    source, (name, wavelets) = source_of(x, fs, pictures=True), menu(wavelet, _MENU)
    window, w = Window(source, 2**17, 512, 512), wavelets[name]
    admit_axes(window.shape, None, None)
    mode, n = admit_mode(mode, w), min(window.shape)
    level = min(admit_level(level, n, w, mode), 4 if level is None else level)
    # The menus hold only what works together with all the rest.
    options: dict[str, Any] = {
        "level": list(range(1, max(level, min(10, deepest_level(n, w, mode))) + 1)),
        "wavelet": [name] if mode == "interval" else list(wavelets),
        "mode": [mode] if mode == "interval" or not w.compact else list(EXTENSIONS),
        "alt": alt or f"The {source.name}, and its {name} coefficients level by level.",
    }

    def draw_signal(
        ax: Any,
        level: int = level,
        wavelet: str = name,
        mode: str = mode,
        view: str = "coefficients",
        **corner: int,
    ) -> None:
        part = window(source, corner)
        c = _wavedec.wavedec(part, wavelets[wavelet], mode, level)
        title = f"The signal, and in blue its approximation at level {level}"
        overlay(ax[0], part, c.map_details(np.zeros_like).inverse(), APPROXIMATION, title)
        ax[0].set_xlabel("")
        (components if view == "parts" else coefficients)(c, rescale=True, ax=ax[1])
        steady_rows(ax[1], part.fs, options["level"][-1])
        ax[1].set_xlim(c.sampling.times([-0.04 * n, 1.04 * n - 1]))

    def draw_picture(
        ax: Any, level: int = level, wavelet: str = name, mode: str = mode, **corner: int
    ) -> None:
        part = window(source, corner)
        overlay(ax[0], part, part.values, APPROXIMATION, "The picture")
        # The mosaic shows the mean of the channels, so one transform does for three.
        grey = part.values if part.ndim == 2 else part.values[..., :3] @ np.full(3, 1 / 3)
        mosaic(_wavedec.wavedec2(grey, wavelets[wavelet], mode, level, axes=(0, 1)), ax=ax[1])

    if source.ndim == 1:
        options["view"] = {"coefficients": "coefficients", "parts of the signal": "parts"}
    draw = draw_signal if source.ndim == 1 else draw_picture
    return Explorer(draw, **options, **window.frame(5.6, (1, 2.4)))
