"""Files that already hold arrays: sound, and those of NumPy and MATLAB."""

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
from wavelab.data._limits import ChoiceError, remark, require_size
from wavelab.data._signal import Signal
from wavelab.data.readers._roles import NO_TIME, Request
from wavelab.data.readers._series import series
from wavelab.data.readers._settings import one_rate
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


def _clock(lines: dict[int, tuple[list[str], Array]]) -> int | None:
    """The variable that holds the times. One called T must also rise, and have no rival."""
    named = {i: line for i, line in lines.items() if _TIME.fullmatch(fold(line[0][0]))}
    rising = [
        i for i, (_, values) in named.items() if np.mean(np.diff(values.real * 1.0) > 0) > 0.7
    ]
    sure = [i for i in named if named[i][0][-1] != "T"]
    found = [i for i in sure if i in rising] or sure or rising
    if any(not np.array_equal(named[i][1], named[found[0]][1]) for i in found):
        choices = {named[i][0][0]: {"time": named[i][0][0]} for i in found}
        raise ChoiceError("several variables may hold the times.", choices)
    return found[0] if found else None


def _block(values: Array, name: str) -> Signal:
    """An array of several dimensions, which is a picture only if it has the shape of one."""
    colour = values.ndim == 3 and values.shape[2] in (3, 4)
    if values.ndim == 2 or (colour and (min(values.shape[:2]) > 16 or values.dtype == np.uint8)):
        return Signal(values, name=name or "picture")
    remark(f"the array has shape {values.shape}, and is neither one signal nor a picture.")
    return Signal(values, name=name or "array")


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
                rates.append((fold(key).rpartition(".")[2] == "rate", float(values.item())))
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
        clock = next(dated, None)
        clock = _clock({i: things[i][:2] for i in lines}) if clock is None else clock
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
            return _block(things[at][1], names[at][0])
        columns = [column(at, names[at][0])]
        if clock is not None and len(things[clock][1]) == len(things[at][1]):
            if clock == at:
                raise ChoiceError(f"{names[at][0]!r} holds the times.", NO_TIME)
            columns.append(column(clock, names[clock][0]))
        elif clock is not None:
            remark(f"{names[clock][0]!r} has another length, and is not used as the time.")
        request = replace(request, column=0, time=len(columns) == 2 and 1)
    table = Table(columns, np.arange(len(columns[0].cells), dtype=np.int32))
    signal = series(table, replace(request, has_rate=request.has_rate or bool(rates)))
    if rates and not signal.time_unit and not request.has_rate:
        # A bare "rate" may be that of a shaft or a heart, and yields to any other name.
        surest = [
            (positive(fs, "the file's rate"), "s") for weak, fs in rates if weak == min(rates)[0]
        ]
        return amend(signal, fs=one_rate(surest)[0], time_unit="s")
    return amend(signal, time_unit=signal.time_unit or "s" * bool(rates))
