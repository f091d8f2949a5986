"""Files that already hold arrays: sound, pictures, and those of NumPy and MATLAB."""

import io
import math
import re
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from wavelab._inputs import Array, frozen, positive
from wavelab.data._limits import remark, require_size
from wavelab.data._signal import Signal
from wavelab.data.readers._series import Request, series
from wavelab.data.readers._table import Column, Table, fold, pick

_RATE = re.compile(r"(?:.*\.)?(?:fs|sr|srate|sfreq|rate|sampl(?:e|ing)(?:rate|freq|frequency))")
_TIME = re.compile(r"(?:.*\.)?(?:t|times?|timestamps?|dates?)")


def amend(signal: Signal, **fields: Any) -> Signal:
    """Change a signal that nobody else holds yet. Unlike `replace`, this copies no samples."""
    vars(signal).update(fields)
    return signal


def channels(count: int) -> list[str]:
    return ["left", "right"] if count == 2 else [f"channel {i}" for i in range(count)]


def read_sound(data: bytes, request: Request) -> Signal:
    """One channel of a WAV file, or the mean of all, on a scale from -1 to 1."""
    from scipy.io import wavfile

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Chunk .* not understood")  # tags and cue marks
        fs, frames = wavfile.read(io.BytesIO(data))
    frames = frames[:, None] if frames.ndim == 1 else frames
    require_size(frames.size, "values")
    if not frames.size:
        raise ValueError("the file holds no sound. Record or save it again.")
    names = channels(frames.shape[1])
    if request.column is not None:
        at = pick([[name] for name in names], request.column, [*range(len(names))], "column")
        frames, name = frames[:, at : at + 1], f"sound, {names[at]}"
    else:
        name = "sound" if len(names) == 1 else f"sound, mean of {len(names)} channels"
    values = frames.mean(axis=1)
    if frames.dtype.kind != "f":
        values -= 128 * (frames.dtype.kind == "u")
        values /= 2.0 ** (8 * frames.dtype.itemsize - 1)
    elif not np.isfinite(values).all():
        table = Table([Column(values, "number")], np.arange(len(values)))
        values = series(table, Request(time=False, gaps=request.gaps)).values
    return amend(Signal(values[:1], fs, name, time_unit="s"), values=frozen(values))


def read_picture(data: bytes, request: Request) -> Signal:
    """A picture the right way up, grey or in colour, with what is transparent laid on white."""
    from PIL import Image, ImageOps

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", Image.DecompressionBombWarning)  # our limit is lower
        try:
            picture: Any = Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "TIFF"])
        except Image.DecompressionBombError:
            require_size(Image.MAX_IMAGE_PIXELS or math.inf, "values")
    if picture.format == "TIFF" and picture.n_frames > 1:
        pages = [*range(picture.n_frames)]
        picture.seek(pick([[""]] * len(pages), request.column, pages, "column"))
    grey = picture.mode in ("1", "L", "LA", "F") or picture.mode.startswith("I")
    require_size(picture.width * picture.height * (1 if grey else 3), "values")
    narrowed = picture.mode in ("RGB", "RGBA") and ";16" in str(picture.tile[:1])
    ImageOps.exif_transpose(picture, in_place=True)
    if picture.mode[0] in "IF":
        unit = "0 to 65535" if ";16" in picture.mode or picture.format == "PNG" else ""
        return _picture(np.asarray(picture), unit)
    if picture.has_transparency_data:
        white = Image.new("RGBA", picture.size, "white")
        picture = Image.alpha_composite(white, picture.convert("RGBA"))
    if narrowed:
        remark("a colour picture of 16 bits a channel is read to its first 8.")
    pixels = np.asarray(picture.convert("L" if grey else "RGB"))
    if pixels.ndim == 3 and (pixels[..., :2] == pixels[..., 1:]).all():
        pixels = pixels[..., 0]
    return _picture(pixels, "0 to 255")


def _picture(pixels: Array, unit: str = "", name: str = "") -> Signal:
    return Signal(pixels, name=name or "picture", unit=unit)


def open_archive(data: bytes) -> zipfile.ZipFile:
    """An xlsx or NPZ file, whose parts cannot unpack to more than they declare."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    require_size(sum(part.file_size for part in archive.infolist()), "bytes", "the file unpacks to")
    return archive


def read_npy(data: bytes) -> Array | None:
    """The array in an NPY file, or None if it is of Python objects, which are never unpickled."""
    file, form = io.BytesIO(data), np.lib.format
    old = form.read_magic(file) == (1, 0)
    shape, fortran, dtype = (form.read_array_header_1_0 if old else form.read_array_header_2_0)(
        file
    )
    require_size(math.prod(shape), "values")
    if dtype.hasobject:
        return None
    if len(data) - file.tell() < math.prod(shape) * dtype.itemsize:
        raise ValueError("the file is damaged: it ends before its array does. Save it again.")
    flat = np.frombuffer(data, dtype, math.prod(shape), file.tell())
    return flat.reshape(shape, order="F" if fortran else "C")


def read_mat(data: bytes) -> dict[str, Any]:
    """The variables of a MATLAB file, with the fields of a struct as name.field."""
    from scipy.io import loadmat, whosmat

    at, unpacked = 128, 0
    while data.startswith(b"MATLAB") and at + 8 <= len(data):
        kind, size = struct.unpack_from("<II" if data[126:128] == b"IM" else ">II", data, at)
        stream, end = zlib.decompressobj(), min(at + 8 + size, len(data))
        for piece in range(at + 8, end, 2**14) if kind == 15 else ():  # 15 is "compressed"
            unpacked += len(stream.decompress(data[piece : min(piece + 2**14, end)]))
            require_size(unpacked, "bytes", "the file unpacks to")
        at = end
    found = [each for each in whosmat(io.BytesIO(data)) if each[2] not in ("sparse", "function")]
    require_size(sum(math.prod(shape) for _, shape, _ in found), "values")

    def flatten(prefix: str, variables: dict[str, Any]) -> Iterator[tuple[str, Any]]:
        for name, value in variables.items():
            if isinstance(value, dict):
                yield from flatten(f"{prefix}{name}.", value)
            elif isinstance(value, np.ndarray | int | float) and not name.startswith("__"):
                yield prefix + name, np.asarray(value)

    names = [name for name, _, _ in found]
    return dict(flatten("", loadmat(io.BytesIO(data), variable_names=names, simplify_cells=True)))


def read_variables(variables: dict[str, Any], request: Request) -> Signal:
    """The signal among named arrays. One called fs gives the rate, and one called t the times."""
    arrays: dict[str, Array] = {}
    rates = []
    for name, array in variables.items():
        fields = {} if array is None else {name: array}
        if array is not None and array.dtype.names:
            fields = {f"{name}.{key}".lstrip("."): array[key] for key in array.dtype.names}
        for key, values in fields.items():
            if values.dtype.kind in "iuf" and values.size == 1 and _RATE.fullmatch(fold(key)):
                rates.append(float(values.item()))
            elif values.dtype.kind in "biufcM" and values.size > 1:
                arrays[key] = values.squeeze()
    if not arrays:
        raise ValueError(
            "the file holds no array of numbers. Python objects are never unpickled: "
            "save np.asarray(x, dtype=float) instead."
        )
    require_size(sum(values.size for values in arrays.values()), "values")

    # A long, narrow matrix is a table of signals. Any other is a picture.
    things: list[tuple[list[str], Array, str]] = []
    for name, values in arrays.items():
        if values.ndim == 2 and min(values.shape) <= min(16, max(values.shape) / 4):
            narrow = values.T if len(values) > values.shape[1] else values
            things += [([name and f"{name} {i}"], each, name) for i, each in enumerate(narrow)]
        else:
            things.append(([name, name.rpartition(".")[2]], values, name))
    names = [each[0] for each in things]
    lines = [i for i, each in enumerate(things) if each[1].ndim == 1]
    request_time, clock = request.time, None
    if request_time is None and len(things) > 1:
        dated = (i for i in lines if things[i][1].dtype.kind == "M")
        clock = next(dated, next((i for i in lines if _TIME.fullmatch(fold(names[i][0]))), None))
    elif request_time is not None and request_time is not False:
        clock = pick(names, request_time, lines, "time")

    def column(i: int, name: str) -> Column:
        kind = "date" if things[i][1].dtype.kind == "M" else "number"
        return Column(things[i][1], kind, name, headings=names[i])

    if len(arrays) == 1 and len(things) > 1:  # one matrix, whose first column may be the time
        columns = [column(i, "") for i in lines]
    else:
        at = pick(names, request.column, [i for i in range(len(names)) if i != clock], "column")
        if things[at][1].ndim > 1:
            return _picture(things[at][1], name=names[at][0])
        columns = [column(at, names[at][0])]
        if clock is not None and len(things[clock][1]) == len(things[at][1]):
            if clock == at:
                raise ValueError(f"{names[at][0]!r} holds the times. Pass time=False to read it.")
            columns.append(column(clock, names[clock][0]))
        elif clock is not None:
            remark(f"{names[clock][0]!r} has another length, and is not used as the time.")
        request = replace(request, column=0, time=len(columns) == 2 and 1)
    signal = series(Table(columns, np.arange(len(columns[0].cells), dtype=np.int32)), request)
    if rates and not signal.time_unit:
        return amend(signal, fs=positive(rates[0], "the file's rate"), time_unit="s")
    return signal
