"""From the bytes of a text file to its lines."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import Any

from wavelab.data.readers._table import fold

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp850", "mac_roman", "cp932", "gbk")
_SINGLE_QUOTES = re.compile(r"(?<![^,;\t\n])'([^'\"\n]*)'(?![^,;\t\n])")


def encoding_of(data: bytes, column: Any) -> str:
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name
    head = data[:20_000].rstrip(b"\0")
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    if len(re.findall(rb"[\x01-\x08]", head)) > len(head) / 200 or even + odd > len(head) / 4:
        raise ValueError(
            "this is not a kind of file that wavelab reads. Save it as CSV, xlsx, WAV, NPY, NPZ, "
            "MAT, PNG, JPEG or TIFF; or read it with pandas, and give load the DataFrame."
        )
    try:
        data.decode()
        return "utf-8"
    except UnicodeDecodeError:
        # Digits are the same in every code page, so only the spelling of names is at stake.
        fits = (p for p in PAGES if fold(str(column)) in fold(head.decode(p, "replace")))
        return next(fits, PAGES[0])


def named_encoding(encoding: str) -> str:
    try:
        "".encode(encoding)
    except (LookupError, TypeError):
        raise ValueError(
            f"unknown encoding {encoding!r}. Give one such as 'utf-8' or 'cp1252', or leave it out."
        ) from None
    return codecs.lookup(encoding).name


def blocks_of(data: bytes, encoding: str) -> Iterator[str]:
    """The text, some thousand whole lines at a time, so that no step is taken once a line."""
    if b"\r" in data and not encoding.startswith(("utf-16", "utf-32")):
        data = data.replace(b"\r\r\n", b"\n")
    file = io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace")
    while block := file.read(2**16) + file.readline():
        for invisible in filter(block.__contains__, "\0\x1a\ufeff\u200b"):
            block = block.replace(invisible, "")
        if "'" in block:
            block = _SINGLE_QUOTES.sub(r'"\1"', block)
        yield block.removesuffix("\n")
