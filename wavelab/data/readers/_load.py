"""One call that reads a learner's own file. Its kind is told by its content, not by its name."""

import numbers
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from wavelab._inputs import choose, switch
from wavelab.data._limits import LIMITS, require_size
from wavelab.data._signal import Signal, sampling_of
from wavelab.data.readers import _arrays
from wavelab.data.readers._frames import frame_table
from wavelab.data.readers._pictures import read_picture
from wavelab.data.readers._roles import Request
from wavelab.data.readers._rows import text_table, workbook_table
from wavelab.data.readers._series import series

_KINDS = {
    "WAV": rb"(?:RIFF|RIFX|RF64)....WAVE",
    "picture": rb"\x89PNG|\xff\xd8\xff|II[*+]\x00|MM\x00[*+]",
    "NPY": rb"\x93NUMPY",
    "zip": rb"PK\x03\x04",
    "MAT": rb"MATLAB 5\.0 MAT",
}
_OTHERS = {
    rb"MATLAB 7\.3|\x89HDF": "HDF5 or MATLAB 7.3. Save it as CSV, or in MATLAB with the flag -v7",
    rb"\xd0\xcf\x11\xe0": "an old or a locked Excel workbook. Save it as plain xlsx or CSV",
    rb"ID3[\x02-\x04]|\xff[\xfb\xf3\xf2]|fLaC|OggS|....ftypM4A": "compressed sound. Save it as WAV",
    rb"GIF8|RIFF....WEBP|....ftyp(?:hei|avif|mif)": "another kind of picture. Save it as PNG",
    rb"\x1f\x8b|BZh\d1|\xfd7zXZ": "compressed. Unpack it first",
    rb"\x80[\x02-\x05]": "a pickle, which could run code. Save the array with np.save",
    rb"%PDF|\s*(?:<[?!h]|\{\s*\"|\[\s*[\[{\d])": "PDF, XML, HTML or JSON. Save the table as CSV",
}
_WAY_OUT = "If pandas can read it, give load the DataFrame."


def uploaded(value: Any) -> Any:
    """The files of a FileUpload as ipywidgets 8 lists them. In 7 they go by their names."""
    if isinstance(value, Mapping):
        return [{"name": name, "content": file["content"]} for name, file in value.items()]
    return value


def contents(source: Any) -> tuple[bytes, str]:
    """The bytes and the name of a path, an open file or an upload."""
    if hasattr(source, "accept") and hasattr(source, "value"):
        source = uploaded(source.value)
    if isinstance(source, tuple | list) and all(isinstance(each, Mapping) for each in source):
        if len(source) != 1:
            raise ValueError(f"the upload holds {len(source)} files. Upload one, then load it.")
        source = source[0]
    name = ""
    if isinstance(source, Mapping) and "content" in source:
        source, name = source["content"], source.get("name", "")
    elif isinstance(source, str | os.PathLike):
        if re.match(r"\w\w+://|.*\n", str(source)):
            raise ValueError(
                "load takes the path of a file. Download an address first, and give the text "
                "of a table as text.encode()."
            )
        path = Path(source).expanduser()
        if not path.is_file():
            raise FileNotFoundError(f"there is no file {str(path.absolute())!r}. Check the path.")
        require_size(path.stat().st_size, "bytes")
        source, name = path.read_bytes(), path.name
    elif hasattr(source, "read"):
        source, name = source.read(LIMITS["bytes"] + 1), Path(str(getattr(source, "name", ""))).name
        source = source.encode() if isinstance(source, str) else source
    if not isinstance(source, bytes | bytearray | memoryview):
        raise TypeError(
            f"load takes a path, bytes, an open file, an upload or a DataFrame, "
            f"not {type(source).__name__}. For numbers that you already have, use wl.data.Signal."
        )
    require_size(len(source), "bytes")
    return bytes(source), name


def load(
    source: Any,
    column: str | int | None = None,
    *,
    time: str | int | bool | None = None,
    fs: float | None = None,
    gaps: str = "refuse",
    resample: bool = False,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    missing: str | float | Sequence[str | float] = (),
) -> Signal:
    """Read a signal or a picture: CSV or other text, xlsx, WAV, NPY, NPZ, MAT, PNG, JPEG or TIFF.

    The layout of a table is recognised, and its time column gives the sampling rate. Where a
    file can be read in two ways, the error names the argument that settles it. Nothing is
    unpickled or evaluated. The limits are 150 MB, packed or unpacked; 2.5 million rows and
    10 million cells in a table; 40 million values in a sound, grey picture or array; and 26
    million pixels in colour.

    Parameters
    ----------
    source : path, bytes, open file, ipywidgets.FileUpload, DataFrame or Series
        Read any other format with pandas, and give the result here.
    column : str or int, optional
        The column, variable, channel ("left", "right") or TIFF page: its name in any case and
        spacing, or its position from 0. Needed if there are several, except that the channels
        of a sound are averaged.
    time : str, int or False, optional
        The time column, if it is not recognised; False to take the rows as they stand.
    fs : float, optional
        The sampling rate, in place of the file's own.
    gaps : {"refuse", "fill", "keep", "drop"}
        What to do with empty cells, NA and missing rows: report the first, bridge them with
        straight lines, keep them as NaN, or (without a time column) close them up.
    resample : bool
        Interpolate unevenly timed rows at their median step. Rows that were only stamped in
        bunches are all kept, at their mean rate.
    decimal : {".", ","}, optional
        The decimal mark, for numbers such as 1,234.
    dayfirst : bool, optional
        Whether 03/04 is the third of April.
    delimiter, encoding : str, optional
        The character between cells, and the encoding of the text, if they are misjudged.
    sheet : str or int, optional
        The sheet of a workbook that has numbers on several.
    missing : str, float or a list of them, optional
        What this file writes for a gap, such as -9999.

    Returns
    -------
    Signal
        Its `source` says what was done to the file's rows.

    Examples
    --------
    >>> x = wl.data.load(b"Time (ms);Depth (m)\\n0;1,5\\n250;1,75\\n500;2,25")
    >>> x, x.values
    (Signal('Depth', 3 samples at 4 Hz, in m), array([1.5 , 1.75, 2.25]))
    >>> wl.data.load(b"1\\nNA\\n4", gaps="fill").values
    array([1. , 2.5, 4. ])
    """
    gaps = choose(gaps, ["refuse", "fill", "keep", "drop"], "way with gaps")
    decimal = None if decimal is None else choose(decimal, ".,", "decimal mark")
    if delimiter is not None and not (
        isinstance(delimiter, str) and re.fullmatch(r'[^"\r\n]', delimiter)
    ):
        raise ValueError(f"delimiter is {delimiter!r}. Give one character, such as ';' or ' '.")
    resample = switch(resample, "resample")
    dayfirst = None if dayfirst is None else switch(dayfirst, "dayfirst")
    marks: list[Any] = [*missing] if isinstance(missing, list | tuple | set) else [missing]
    if not all(isinstance(mark, str | numbers.Real) for mark in marks):
        raise TypeError(f"missing is {missing!r}. Give a word, a number, or a list of them.")
    time = None if time is True else time
    request = Request(column, time, gaps, resample, decimal, dayfirst, marks, fs is not None)
    if hasattr(source, "iloc"):
        signal, name = series(frame_table(source), request), f"a {type(source).__name__}"
    else:
        data, name = contents(source)
        if kind := _kind(data, name):
            signal = _unpack(kind, data, request, sheet)
        else:
            signal = series(text_table(data, column, encoding, delimiter, decimal), request)
    sampling = sampling_of(signal, fs)
    told = f"Read from {name or 'a file'}. {signal.source}".strip()
    return _arrays.amend(signal, fs=sampling.fs, time_unit=sampling.time_unit, source=told)


def _kind(data: bytes, name: str) -> str | None:
    """The format of a file, or None for text."""
    kind = next((kind for kind, mark in _KINDS.items() if re.match(mark, data, re.S)), None)
    if kind is None and name.lower().endswith(".mat") and b"\0" in data[:4]:
        return "MAT"  # version 4, which has no mark
    for mark, other in _OTHERS.items() if kind is None else ():
        if re.match(mark, data, re.S):
            raise ValueError(f"wavelab does not read this file, which is {other}. {_WAY_OUT}")
    return kind


def _unpack(kind: str, data: bytes, request: Request, sheet: str | int | None) -> Signal:
    try:
        if kind == "WAV":
            return _arrays.read_sound(data, request)
        if kind == "picture":
            return read_picture(data, request)
        if kind == "NPY":
            return _arrays.read_variables({"": _arrays.read_npy(data)}, request)
        if kind == "MAT":
            return _arrays.read_variables(_arrays.read_mat(data), request)
        archive = _arrays.open_archive(data)
        if "xl/workbook.xml" in archive.namelist():
            return series(workbook_table(data, sheet), request)
        parts = [part for part in archive.namelist() if part.endswith(".npy")]
        if not parts:
            raise ValueError(f"this archive is neither xlsx nor NPZ. Unpack it. {_WAY_OUT}")
        arrays = {part[:-4]: _arrays.read_npy(archive.read(part)) for part in parts}
        return _arrays.read_variables(arrays, request)
    except Exception as error:
        # Each library has its own exceptions for a damaged file. Ours already name their cure.
        if isinstance(error, Warning) or _is_ours(error):
            raise
        raise ValueError(
            f"this {kind} file is damaged, or of an unusual kind ({error}). Save it again"
            + (" as PCM or floating point." if kind == "WAV" else ".")
        ) from error


def _is_ours(error: Exception) -> bool:
    trace = error.__traceback__
    while trace and trace.tb_next:
        trace = trace.tb_next
    module = trace.tb_frame.f_globals["__name__"] if trace else ""
    return isinstance(error, ValueError | TypeError) and module.startswith("wavelab")
