"""What an explorer plays: one or more versions of a sound, at one gain that is never loud."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit
from wavelab.explore.engine._controls import call_with, names_of

PEAK, RMS = 0.3, 0.1  # of full scale: no sound passes either
_HEADROOM = 0.7  # the opening sound leaves room for the controls to make it louder
_LONGEST = 30  # seconds
_RATES = 8000, 96_000  # what every browser plays


class Sounds:
    """The versions of `Explorer`'s ``sound=``, each under the word on its button."""

    def __init__(self, given: Any, opening: Mapping[str, Any]) -> None:
        versions = given if isinstance(given, Mapping) else {} if given is None else {"Play": given}
        if not all(map(callable, versions.values())):
            raise TypeError(
                "sound= takes a function of the controls that returns a wl.data.Signal, or a "
                "dictionary of such functions. For a fixed sound, write sound=lambda: signal."
            )
        self.versions: dict[str, Callable[..., Any]] = {str(k): f for k, f in versions.items()}
        self.controls = {n for f in self.versions.values() for n in names_of(f, opening)}
        self._opening = dict(opening)
        self._gain: float | None = None

    def play(self, version: str, values: Mapping[str, Any]) -> tuple[Array, float]:
        """The samples, as float32, and their rate.

        The gain is set once, by the opening values, so what grows quieter is heard to.
        """
        if self._gain is None:
            opening = [self._samples(name, self._opening)[0] for name in self.versions]
            loudness = _loudness(opening)
            self._gain = _HEADROOM / loudness if loudness > 1e-9 else _HEADROOM * RMS
        samples, rate = self._samples(version, values)
        gain = min(self._gain, 1 / (_loudness([samples]) or 1e-300))
        return (gain * samples).astype("<f4"), rate

    def _samples(self, version: str, values: Mapping[str, Any]) -> tuple[Array, float]:
        signal = call_with(self.versions[version], values)
        rate = getattr(signal, "fs", None)
        if rate is None or rate < 200:
            found = "no rate" if rate is None else f"a rate of {rate:g}, too slow to hear"
            raise ValueError(f"the sound has {found}. Return wl.data.Signal(samples, fs=8000).")
        samples = admit(signal, name="the sound", ndim=1, real=True)[: int(_LONGEST * rate)]
        samples = samples.astype(float) - samples.mean()
        playable = float(np.clip(rate, *_RATES))
        if playable != rate:
            count = max(round(len(samples) * playable / rate), 1)
            samples = np.fft.irfft(np.fft.rfft(samples), count) * count / len(samples)
        return samples, playable


def _loudness(sounds: Iterable[Array]) -> float:
    """How many times the loudest of these passes the limits."""
    return float(max(max(np.abs(x).max() / PEAK, np.sqrt(np.mean(x**2)) / RMS) for x in sounds))
