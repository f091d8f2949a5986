"""Writing a signal as CSV or WAV, or a picture as PNG, never over an existing file."""

import csv
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from wavelab._inputs import Array, admit, choose
from wavelab.data._limits import remark
from wavelab.data._signal import Sampling, sampling_of


def _levels(values: Array, low: int, high: int, span: str) -> Array:
    rounded = np.rint(values)
    # Full scale itself is one step past the top of a WAV file, and not worth a warning.
    if clipped := np.count_nonzero((rounded < low) | (rounded > high + (low < 0))):
        remark(f"{clipped} of {values.size} values lie outside {span}, and are clipped.")
    return np.clip(rounded, low, high)


def _csv(x: Any, sampling: Sampling) -> bytes:
    values = admit(x, ndim=1, real=True, finite=False)
    heading = f"{sampling.name or 'signal'} ({sampling.unit})".removesuffix(" ()")
    heading = " ".join(heading.split())
    if heading.startswith(("=", "+", "-", "@")):  # a spreadsheet would run it as a formula
        heading = "'" + heading
    file = io.StringIO()
    header = [f"time ({sampling.time_unit})".removesuffix(" ()"), heading]
    csv.writer(file, quoting=csv.QUOTE_ALL, lineterminator="\n").writerow(header)
    times = sampling.times(np.arange(len(values)))
    file.writelines(map("{!r},{!r}\n".format, times.tolist(), values.tolist()))
    return file.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles µ and °


def _wav(x: Any, sampling: Sampling) -> bytes:
    from scipy.io import wavfile

    values, rate = admit(x, ndim=1, real=True), round(sampling.fs)
    if (
        sampling.time_unit not in ("s", "")
        or not 1 < rate < 2**30
        or abs(rate / sampling.fs - 1) > 1e-3
    ):
        raise ValueError(
            f"a WAV file needs a whole number of samples a second, and this signal has "
            f"{sampling.fs:g} per {sampling.time_unit or 'step'}. Save it as CSV, or save "
            "np.asarray(x) with a rate such as fs=8000."
        )
    file = io.BytesIO()
    wavfile.write(file, rate, _levels(values * 32768, -32768, 32767, "-1 to 1").astype(np.int16))
    return file.getvalue()


def _png(x: Any, sampling: Sampling) -> bytes:
    from PIL import Image

    values = admit(x, real=True)
    if values.ndim < 2 or values.shape[2:] not in ((), (3,), (4,)):
        raise ValueError(f"shape {values.shape} is not a picture. Save a signal as CSV or WAV.")
    depth = np.uint16 if sampling.unit == "0 to 65535" and values.ndim == 2 else np.uint8
    top, file = np.iinfo(depth).max, io.BytesIO()
    Image.fromarray(_levels(values, 0, top, f"0 to {top}").astype(depth)).save(file, "png")
    return file.getvalue()


def save(x: Any, path: str | os.PathLike[str], *, fs: float | None = None) -> Path:
    """Write a signal or a picture to a new file, and return its path.

    The suffix picks the format. ``.csv`` holds times and values to full precision. ``.wav``
    holds 16-bit sound from -1 to 1, and ``.png`` levels from 0 to 255 (to 65535 for a grey
    picture that was read so). Both are rounded and clipped, with a warning if any value is.

    Raises
    ------
    FileExistsError
        If the file exists. Nothing is ever overwritten.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     wl.data.load(wl.data.save(wl.data.ecg()[:720], folder + "/beats.csv"))
    Signal('ECG', 720 samples at 360 Hz, in mV)
    """
    if isinstance(x, str | os.PathLike):
        raise TypeError("the signal comes first, and then the path. Write save(x, path).")
    target, writers = Path(path).expanduser(), {".csv": _csv, ".wav": _wav, ".png": _png}
    data = writers[choose(target.suffix, writers, "suffix")](x, sampling_of(x, fs))
    with new_file(target) as file:
        file.write(data)
    return target


@contextmanager
def new_file(target: Path) -> Iterator[IO[bytes]]:
    """A file that did not exist, and that is gone again if it cannot be written in full."""
    try:
        file = target.open("xb")
    except FileExistsError:
        raise FileExistsError(
            f"{target} exists, and is left as it is. Choose another name."
        ) from None
    except FileNotFoundError:
        raise FileNotFoundError(f"there is no folder {target.parent}. Make it first.") from None
    try:
        with file:
            yield file
    except BaseException:
        target.unlink()  # half a file would pass for the result
        raise
