"""From the bytes of a text file or a workbook to its rows of cells."""

import csv
import datetime
import io
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice, pairwise
from typing import Any

import numpy as np

from wavelab.data._limits import LIMITS, ChoiceError, require_size
from wavelab.data.readers._numbers import decimal_mark, is_number
from wavelab.data.readers._table import TOP, Table, is_comment, is_value, pick, tabulate
from wavelab.data.readers._text import PAGES, blocks_of, encoding_of, named_encoding

_ONE_COLUMN, _END = "\x1f", "\x1e"  # control characters that no table holds
_ARROW = re.compile(r"^(\d\d?:\d\d:\d\d(?:\.\d+)?) -?> ?", re.M)  # a serial monitor's stamp
_PAIR = re.compile(r"\b([^\W\d]\w*(?: [^\W\d]\w*){0,3}) ?[:=] *([-+]?\d[\d.eE+-]*|nan)(?![\d:/])")


def _guarded(line: str) -> str:
    """A comment as one cell, or a row without the comment at its end."""
    if is_comment(line.lstrip()):
        return '"' + line.replace('"', '""') + '"'
    if line == '""':  # an empty cell, as opposed to an empty row
        return "NA"
    return line if '"' in line else line.partition(" # ")[0].rstrip(" ")


def _lines(blocks: Iterable[str], delimiter: str) -> Iterator[str]:
    def lines(block: str) -> Iterable[str]:
        found: Iterable[str] = block.split("\n")
        if delimiter == " ":
            found = map(str.strip, block.replace("\t", " ").split("\n"))
        # One character is found far faster than two.
        marked = any(sign[0] in block and sign in block for sign in ("#", "%", "//", '""'))
        return map(_guarded, found) if marked else found

    return chain.from_iterable(map(lines, blocks))


def _cells(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    text = chain(lines, [_END])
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


def _delimiter(lines: list[str], decimal: str | None, column: Any) -> str:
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
    above = lines[: lines.index(numbers[0])]
    rows = [split(line, mark) for line in numbers]
    rows = rows[1:-1] if len(rows) >= 10 else rows  # a log may begin and end within a line
    leading = [int(row[0]) for row in rows if row[0].isdecimal()]
    steps = [after - before for before, after in pairwise(leading)]
    counts = len(leading) == len(rows) and len(set(steps)) == 1 and steps[0] != 0
    if decimal == mark:
        return _ONE_COLUMN
    if any(len(split(line, mark)) == len(rows[0]) > 1 for line in above[-1:]) and mark == ",":
        return mark
    ends = [row[-1] for row in rows]
    if len({len(row) for row in rows}) > 1 or any(re.match(r"0\d", end) for end in ends):
        return _ONE_COLUMN
    # Decimals would now and then begin with 0, and not end in it unless all had one length.
    padded = len(set(map(len, ends))) > 1 and any(re.search(r"\d0$", end) for end in ends)
    seldom = len({end for end in ends if end[1:]}) >= 25
    ticking = len(steps) >= 7 and 0 < max(steps) < 2 * min(steps)
    if above and (mark == "," or " " not in above[-1]):
        banner = above[-1].endswith((".", "!"))
        if not (padded or seldom or ticking or (counts and len(rows) >= 8) or banner):
            return _ONE_COLUMN
    # A first field that counts up is a time column, unless the rows are too few to tell.
    chance = len(rows) < 8 and (len(set(ends)) == 1 or all(len(end) == 3 for end in ends))
    if mark == " " or decimal or len(rows[0]) > 3 or (counts and not above and not chance):
        return mark
    if column in (1, 2):
        return mark
    choices = {"two columns": {"delimiter": ","}}
    if (shown := decimal_mark("\n".join(numbers))) != ".":
        choices["one, with a decimal comma"] = {"decimal": ","}
    if shown != ",":
        choices["one, with thousands"] = {"delimiter": ";"}
    raise ChoiceError(
        f"the row {mark.join(rows[0])} is ambiguous: it may be one number or two.", choices
    )


def _labels(top: list[str]) -> list[str]:
    """The labels of a log whose lines read like ``temp:21.1,hum:38.9``, if it is one."""
    sample = [_ARROW.sub("", line[:2000]) for line in top[len(top) // 3 :] if line][-60:]
    pairs = [line for line in sample if not re.search(r"\d", _PAIR.sub("", line))]
    sets = Counter(tuple(label for label, _ in _PAIR.findall(line)) for line in pairs)
    return next(([*labels] for labels, n in sets.items() if n > max(0.7 * len(sample), 1)), [])


def _labelled_rows(lines: Iterable[str], labels: list[str], stamped: bool) -> Iterator[list[str]]:
    # In "21.1 C hum: 38", the C is the unit of the value before it.
    names = [re.sub(r"^(?:[CFKVAW]|h?Pa|mV|mA|cm|mm|ms|lux) (?=\S)", "", name) for name in labels]
    yield ["time"] * stamped + names
    for line in lines:
        found, stamp = dict(_PAIR.findall(line)), _ARROW.match(line)
        cells = [stamp[1] if stamp else "NA"] * stamped + [found.get(k, "NA") for k in labels]
        yield cells if found.keys() & set(labels) else [f"# {line}"]


def _in_bulk(table: Table, lines: Iterator[str], mark: str, decimal: str | None) -> Table | None:
    """The whole of a table whose top is known, by NumPy's parser; None if any row is unusual."""
    point = decimal or table.decimal
    swap = str.maketrans(",.", ".,") if point == "," != mark else {}
    kinds = dict.fromkeys(range(table.width), "U1")
    for column in table.columns:
        kinds[column.place] = "O"
        if column.kind == "number" and re.fullmatch(r"(?:-?\d{1,15}\n)+", column.cells + "\n"):
            kinds[column.place] = "i8"
        elif column.kind == "number" and point == ("," if swap else "."):
            plain = re.fullmatch(r"[-+\d.eE\n]+", column.cells.translate(swap))
            kinds[column.place] = "f8" if plain else "O"
    blocks = iter(lambda: list(islice(lines, 2**15)), [])
    form = np.dtype([(str(place), kind) for place, kind in kinds.items()])
    parts: dict[int, list[Any]] = {place: [] for place in kinds}
    count = 0
    for block in blocks:
        given = "\n".join(block).translate(swap).split("\n") if swap else block
        try:
            with warnings.catch_warnings(action="ignore"):
                cells = np.loadtxt(
                    given, form, None, mark.strip(" ") or None, quotechar='"', ndmin=1
                )
        except (ValueError, TypeError):
            return None
        count += len(cells)
        if len(cells) != len(block) or (table.width == 1 and kinds[0] == "O"):
            return None
        for place, kind in kinds.items():
            part = cells[str(place)]
            if kind == "U1" and part.any():
                return None
            is_text = kind == "O"
            parts[place].append("\n".join(map(str.strip, part)) if is_text else part.astype(kind))
    for column in table.columns:
        if kinds[column.place] == "O":
            column.cells = "\n".join(parts[column.place]).translate(swap)
        else:
            column.cells = np.concatenate(parts[column.place], dtype=float)
    table.rows = table.rows[0] + np.arange(count)
    table.notes[0] = f"The data are in rows {table.rows[0]} to {table.rows[-1]}."
    return table


def text_table(
    data: bytes, column: Any, encoding: str | None, delimiter: str | None, decimal: str | None
) -> Table:
    """The table in a text file. Its layout is worked out from the top, and then applied to all."""
    page = encoding_of(data, column) if encoding is None else named_encoding(encoding)
    length = data.count(b"\n") or data.count(b"\r")
    require_size(length, "rows")
    top = [line.strip(" ") for line in islice(_lines(blocks_of(data, page), ""), TOP)]
    stamped = sum(bool(_ARROW.match(line)) for line in top) > len(top) / 2
    if labels := _labels(top):
        table = tabulate(
            _labelled_rows(_lines(blocks_of(data, page), ""), labels, stamped), "", first=0
        )
    else:
        top = [_ARROW.sub("", line) for line in top if not is_comment(line.lstrip('"'))]
        declared = re.fullmatch(r'"?sep=(.)"?', top[0], re.I) if top else None
        decimal = decimal or ("." if stamped else None)
        mark = delimiter or (declared[1] if declared else _delimiter(top, decimal, column))
        _require_few_cells(data, mark)

        def lines() -> Iterator[str]:
            blocks: Iterable[str] = blocks_of(data, page)
            if stamped:  # before a line of names, the stamp becomes a name too
                named = (re.sub(r"(?m)^[\d:.]+ -?> (?=[^\W\d])", f"time{mark}", b) for b in blocks)
                blocks = (_ARROW.sub(lambda stamp: stamp[1] + mark, block) for block in named)
            return _lines(blocks, mark)

        table = _whole(lines, mark, decimal, length, not data.endswith((b"\n", b"\r", b"\0")))
    if page in PAGES and not encoding:
        table.notes.append(f"Names are read in the code page {page}; encoding= changes that.")
    return table


def _require_few_cells(data: bytes, mark: str) -> None:
    if mark != " ":
        require_size(data.count(mark.encode()), "cells")
    elif data.count(b" ") > LIMITS["cells"]:
        require_size(sum(1 for _ in islice(re.finditer(b" +", data), LIMITS["cells"] + 1)), "cells")


def _whole(
    lines: Callable[[], Iterator[str]], mark: str, decimal: str | None, length: int, is_cut: bool
) -> Table:
    if length > 3 * TOP:
        with warnings.catch_warnings(record=True, action="always") as remarks, suppress(ValueError):
            top = tabulate(_cells(islice(lines(), TOP), mark), mark)
            if not remarks and top.notes and top.rows[0] + len(top.rows) - 1 == TOP:
                rest = islice(lines(), top.rows[0] - 1, None)
                if table := _in_bulk(top, rest, mark, decimal):
                    return table
    return tabulate(_cells(lines(), mark), mark, is_cut)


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
