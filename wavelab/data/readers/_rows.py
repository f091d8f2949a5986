"""From the bytes of a text file or a workbook to its rows of cells."""

import codecs
import csv
import datetime
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from typing import Any

from wavelab.data._limits import LIMITS, ChoiceError, require_size
from wavelab.data.readers._numbers import decimal_mark, is_number
from wavelab.data.readers._table import TOP, Table, fold, is_comment, is_value, pick, tabulate

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp850", "mac_roman", "cp932", "gbk")
_ONE_COLUMN, _END = "\x1f", "\x1e"  # control characters that no table holds


def _encoding(data: bytes, column: Any) -> str:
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
            "MAT, PNG, JPEG or TIFF."
        )
    try:
        data.decode()
        return "utf-8"
    except UnicodeDecodeError:
        # Digits are the same in every code page, so only the spelling of names is at stake.
        fits = (p for p in _PAGES if fold(str(column)) in fold(head.decode(p, "replace")))
        return next(fits, _PAGES[0])


def _named(encoding: str) -> str:
    try:
        "".encode(encoding)
    except (LookupError, TypeError):
        raise ValueError(
            f"unknown encoding {encoding!r}. Give one such as 'utf-8' or 'cp1252', or leave it out."
        ) from None
    return codecs.lookup(encoding).name


def _blocks(data: bytes, encoding: str) -> Iterator[str]:
    """The text, some thousand whole lines at a time, so that no step is taken once a line."""
    if not encoding.startswith(("utf-16", "utf-32")):
        data = data.replace(b"\r\r\n", b"\n")
    file = io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace")
    while block := file.read(2**16) + file.readline():
        for invisible in "\0\x1a\ufeff\u200b":
            block = block.replace(invisible, "")
        yield block.removesuffix("\n")


def _guarded(line: str) -> str:
    """A comment as one cell, or a row without the comment at its end."""
    if is_comment(line.lstrip()):
        return '"' + line.replace('"', '""') + '"'
    if line == '""':  # an empty cell, as opposed to an empty row
        return "NA"
    return line if '"' in line else line.partition(" # ")[0].rstrip(" ")


def _cells(blocks: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    def lines(block: str) -> Iterable[str]:
        found: Iterable[str] = block.split("\n")
        if delimiter == " ":
            found = map(str.strip, block.replace("\t", " ").split("\n"))
        return map(_guarded, found) if any(s in block for s in ("#", "%", "//", '""')) else found

    text = chain(chain.from_iterable(map(lines, blocks)), [_END])
    reader, number = csv.reader(text, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for row in reader:
            if row == [_END]:
                return
            yield row
            number += 1
    except csv.Error:
        number += 1
    raise ValueError(
        f"row {number - 1} opens a quotation that never closes, or is not a row of a table. "
        "Correct it, or begin it with #."
    )


def _delimiter(lines: list[str], decimal: str | None) -> str:
    """The character between the cells, judged by the lower rows, where no title confuses it."""
    lines = [line[:2000] for line in lines if line and not is_comment(line)]
    body = [line for line in lines if re.search(r"\d", line)]
    sample = body[len(body) // 3 :][-60:]

    def split(line: str, mark: str) -> list[str]:
        row = next(csv.reader([line], delimiter=mark, skipinitialspace=True))
        return [cell.strip() for cell in row]

    def share(mark: str, test: Any) -> float:
        rows = [split(line, mark) for line in sample]
        fits = [len(row) > 1 and any(row) and test(is_value(c) for c in row if c) for row in rows]
        return sum(fits) / max(len(fits), 1)

    for mark in ";\t|":
        if share(mark, any) >= 0.5 and not any(f",{mark}" in line for line in sample):
            return mark
    mark = " " if share(" ", all) > share(",", all) else ","
    if not share(mark, any):
        mark = " "
    whole = [line for line in sample if is_number(line)]
    if not share(mark, any) or (mark == " " and all(map(is_value, sample)) and not whole):
        return _ONE_COLUMN
    if len(whole) < 0.8 * len(sample) or not any(mark in line for line in whole):
        return mark if share(mark, any) >= 0.3 else _ONE_COLUMN

    # Every line, such as 12,5 or 1 234, is one number, and is also two.
    numbers = [line for line in lines if is_number(line)]
    rows = [split(line, mark) for line in numbers]
    above = lines[: lines.index(numbers[0])]
    leading = [int(row[0]) for row in rows if row[0].isdecimal()]
    steps = {after - before for before, after in pairwise(leading)}
    counts = len(leading) == len(rows) and len(steps) == 1 and steps != {0}
    if decimal == mark:
        return _ONE_COLUMN
    if any(len(split(line, mark)) == len(rows[0]) > 1 for line in above[-1:]) and mark == ",":
        return mark
    if len({len(row) for row in rows}) > 1 or any(re.match(r"0\d", row[-1]) for row in rows):
        return _ONE_COLUMN
    if above and not (counts and len(rows) >= 8) and (mark == "," or " " not in above[-1]):
        return _ONE_COLUMN
    # A first field that counts up is a time column, unless the rows are too few to tell.
    ends = [row[-1] for row in rows]
    chance = len(rows) < 8 and (len(set(ends)) == 1 or all(len(end) == 3 for end in ends))
    if mark == " " or decimal or len(rows[0]) > 3 or (counts and not above and not chance):
        return mark
    choices = {"two columns": {"delimiter": ","}}
    if (shown := decimal_mark("\n".join(numbers))) != ".":
        choices["one, with a decimal comma"] = {"decimal": ","}
    if shown != ",":
        choices["one, with thousands"] = {"delimiter": ";"}
    raise ChoiceError(f"the row {numbers[0]} is ambiguous: it may be one number or two.", choices)


def text_table(
    data: bytes, column: Any, encoding: str | None, delimiter: str | None, decimal: str | None
) -> Table:
    """The table in a text file."""
    page = _encoding(data, column) if encoding is None else _named(encoding)
    require_size(max(data.count(b"\n"), data.count(b"\r")), "rows")
    lines = chain.from_iterable(block.split("\n") for block in _blocks(data, page))
    top = [line.strip(" ") for line in islice(lines, TOP)]
    declared = re.fullmatch(r'"?sep=(.)"?', top[0], re.I) if top else None
    mark = delimiter or (declared[1] if declared else _delimiter(top, decimal))
    if mark != " ":
        require_size(data.count(mark.encode()), "cells")
    elif data.count(b" ") > LIMITS["cells"]:
        require_size(sum(1 for _ in islice(re.finditer(b" +", data), LIMITS["cells"] + 1)), "cells")
    table = tabulate(_cells(_blocks(data, page), mark), mark)
    if page in _PAGES and not encoding:
        table.notes.append(f"Names are read in the code page {page}; encoding= changes that.")
    return table


def _as_text(value: Any) -> str:
    if isinstance(value, float):
        # The exponent keeps a true 1.234 from being doubted as a thousand and more.
        return re.sub(r"(\.\d{3})$", r"\1e0", repr(value))
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return "" if value is None else str(value)


def workbook_table(data: bytes, sheet: str | int | None) -> Table:
    """The table on the named sheet, or on the only one that holds numbers."""
    from openpyxl import load_workbook

    def rows(page: Any) -> Iterator[list[str]]:
        page.reset_dimensions()  # some programs declare them wrongly, which would lose rows
        return ([*map(_as_text, row)] for row in page.iter_rows(values_only=True))

    def has_numbers(page: Any) -> bool:
        cells = chain.from_iterable(islice(rows(page), TOP))
        return len(list(islice(filter(is_number, cells), 2))) == 2

    pages = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
    shown = [i for i, page in enumerate(pages) if page.sheet_state == "visible"]
    filled = [i for i in shown if has_numbers(pages[i])] or [0]
    page = pages[pick([[page.title] for page in pages], sheet, filled, "sheet")]
    return tabulate(rows(page), "")
