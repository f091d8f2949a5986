"""The fast transform of any signal or picture, with its wavelet, level and mode to choose."""

from typing import Any

import numpy as np

from wavelab._inputs import Array, admit
from wavelab.explore._explorer import Explorer
from wavelab.plot._pyramid import coefficients, components, mosaic
from wavelab.plot._signals import envelope, image, signal
from wavelab.plot._style import APPROXIMATION
from wavelab.transforms import _pyramid
from wavelab.transforms._boundaries import EXTENSIONS, admit_mode
from wavelab.transforms._coefficients import Coefficients
from wavelab.transforms._request import admit_axes, admit_level, deepest_level
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet

__all__ = ["wavedec"]

_MENU = ("haar", "db2", "db4", "db8", "sym4", "sym8", "coif2", "bior2.2", "bior4.4")


def wavedec(
    x: Any,
    wavelet: str | Wavelet = "db4",
    mode: str | None = None,
    level: int | None = None,
    *,
    fs: float | None = None,
    alt: str = "A signal or picture, and its wavelet coefficients level by level.",
) -> Explorer:
    """Explore the fast transform of a signal or a picture. The arguments are the opening values.

    Examples
    --------
    >>> explorer = wl.explore.wavedec(wl.data.ecg()[:1024], level=4)
    >>> explorer.set(wavelet=wl.wavelet("haar"), mode="zero", view="parts")
    """
    values, w = admit(x, ndim=(1, 2, 3), real=True), find_wavelet(wavelet)
    admit_axes(values.shape[:2], None, None)
    mode, n = admit_mode(mode, w), min(values.shape[:2])
    level = min(admit_level(level, n, w, mode), 4 if level is None else level)
    # The menus hold only what works together with all the rest.
    special = mode == "interval" or not w.compact
    menu = {} if mode == "interval" else {name: find_wavelet(name) for name in _MENU}
    options: dict[str, Any] = {
        "level": list(range(1, max(level, min(10, deepest_level(n, w, mode))) + 1)),
        "wavelet": menu | {w.name: w},
        "mode": [mode] if special else list(EXTENSIONS),
        "alt": alt,
    }

    def draw_signal(
        ax: Any, level: int = level, wavelet: Wavelet = w, mode: str = mode, view: str = "stems"
    ) -> None:
        c = _pyramid.wavedec(x, wavelet, mode, level, fs=fs)
        (coefficients if view == "stems" else components)(c, rescale=True, ax=ax[1])
        signal(x, fs=fs, ax=ax[0]).set_xlabel("")
        ax[0].plot(*_smooth(c), color=APPROXIMATION, lw=1.5)
        margin = 0.04 * n
        ax[1].set_xlim(c.sampling.times([-margin, n - 1 + margin]))
        ax[0].set_title(f"The signal, and in blue its approximation at level {level}")

    def draw_picture(ax: Any, level: int = level, wavelet: Wavelet = w, mode: str = mode) -> None:
        c = _pyramid.wavedec2(values, wavelet, mode, level, axes=(0, 1))
        image(values, ax=ax[0]).set_title("The picture")
        mosaic(c, ax=ax[1])

    if values.ndim > 1:
        return Explorer(draw_picture, panels=(1, 2), size=(8, 4.2), **options)
    layout = {"sharex": True, "height_ratios": [1, 2.4]}
    views = {"coefficients": "stems", "parts of the signal": "parts"}
    return Explorer(
        draw_signal, panels=2, size=(8, 5.6), panel_options=layout, **options, view=views
    )


def _smooth(c: Coefficients) -> tuple[Array, Array]:
    values = c.map_details(np.zeros_like).inverse()
    return envelope(c.sampling.times(np.arange(len(values))), values)
