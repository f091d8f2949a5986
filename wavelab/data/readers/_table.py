"""From rows of cells to named columns: where the numbers begin and end, and what heads them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise, takewhile, zip_longest
from typing import Any

import numpy as np

from wavelab._inputs import Array, whole
from wavelab.data._dates import is_date
from wavelab.data._limits import ChoiceError, remark, require_size
from wavelab.data._missing import MISSING
from wavelab.data.readers._numbers import decimal_mark, is_number

TOP = 1000  # the rows from which the layout is judged
_CHUNK = 512
_UNIT = re.compile(
    r"[(\[].*[)\]]|.{0,6}[°%/²³$€£µ].{0,8}|[numcdhkMG]?(?:s|m|g|V|A|W|Wh|Hz|Pa|N|J|K|C|l|L|bar)|-"
    r"|(?i:sec|second|min|minute|h|hour|d|day|year|yr|volt|count|unit|deg\w*|pp[mb]|dB|[rb]pm|utc)s?"
)
_PROSE = re.compile(r"(?: [a-z]+){3}[.:]$|^[^,;\t]* (?:the|of|each|and|for|is|are|from|by|with) ")
Row = list[str]


@dataclass(eq=False)
class Column:
    """`cells` is an array, or text with one cell to a line, which is far smaller than a list."""

    cells: Any
    kind: str  # "number", "date" or "word"
    name: str = ""
    unit: str = ""
    headings: Sequence[str] = ()
    place: int = 0  # among the cells of a row

    def written(self, most: int | None = None) -> list[str]:
        """The first cells as text, with whole numbers written as such."""
        if isinstance(self.cells, str):
            return self.cells.split("\n", most or -1)[:most]
        return [f"{v:.15g}" if v == v else "" for v in self.cells[:most].real.tolist()]


@dataclass
class Table:
    columns: list[Column]
    rows: Array  # the number that each row has in the file
    decimal: str | None = None
    empty_rows: Sequence[int] = ()
    notes: list[str] = field(default_factory=list)
    settings: Sequence[Row] = ()  # the rows above the data, and what stands beside them
    width: int = 0


def fold(name: str) -> str:
    """A name without its case and spacing."""
    return re.sub(r"[\s_\u200b]+", "", unicodedata.normalize("NFKC", name).casefold())


def pick(names: Sequence[Sequence[str]], given: Any, offered: list[int], argument: str) -> int:
    """The position of what was asked for, or of the only thing `offered`.

    Each thing has several `names`, of which the first is shown.
    """
    if given is not None and not isinstance(given, str):
        return whole(given, argument, -len(names), len(names) - 1) % len(names)
    cause = f"the file has {len(offered)} {argument}s of values."
    if given is not None:
        found = [i for i, known in enumerate(names) if given in known[:1]]
        found = found or [i for i, known in enumerate(names) if fold(given) in map(fold, known)]
        cause = f"the file has {len(found) or 'no'} {argument}s called {given!r}."
        offered = found or offered
        if len(found) == 1:
            return found[0]
    elif len(offered) == 1:
        return offered[0]
    if not offered:
        raise ValueError(
            f"{cause} It holds no values, unless they are times: see that it is the right file."
        )
    uses = Counter(known[0] for known in names)
    keys = [names[i][0] if names[i][0] and uses[names[i][0]] == 1 else i for i in offered]
    raise ChoiceError(cause, {str(key): {argument: key} for key in keys})


def is_comment(line: str) -> bool:
    return (
        line.startswith(("#", "%", "//")) and re.split(r"[\s,;|]", line)[0].lower() not in MISSING
    )


def kind(cell: str) -> str:
    if cell.lower() in MISSING:
        return "missing"
    return "number" if is_number(cell) else "date" if is_date(cell) else "word"


def is_value(cell: str) -> bool:
    return kind(cell) in ("number", "date")


def _top(rows: Iterator[Row]) -> list[Row]:
    top, cells = [], 0
    for row in islice(rows, TOP):
        require_size(cells := cells + len(row), "cells")
        top.append([*map(str.strip, row)])
    return top


def _across(top: list[Row]) -> list[Row]:
    """The rows that each hold a series, if the table runs from left to right."""
    rows = [row for row in top if any(row) and not is_comment(row[0])]
    if len(rows) > 20:
        return []
    counts = [sum(map(is_value, row[:100])) for row in rows]
    most = max(counts, default=0)
    first = next((i for i, count in enumerate(counts) if count > most / 2), 0)
    series, headed = rows[first:], any(sum(map(bool, row)) >= most for row in rows[:first])
    labelled = all(kind(row[0]) == "word" for row in series)
    if len(series) == 1:
        filled = [i for i, cell in enumerate(series[0]) if cell]
        line = [cell or "NA" for cell in series[0][filled[0] : filled[-1] + 1]]
        return [line] if most >= (8 if headed else 2) else []
    return series if not headed and most >= len(series) * (1.5 if labelled else 4) else []


def _is_full(kinds: list[str]) -> bool:
    return {"word", "missing"}.isdisjoint(kinds)


def _layout(top: list[Row], mark: str) -> tuple[int, list[int]]:
    """The position of the first row of data, and the columns that hold values."""
    body = list(islice((row for row in reversed(top) if any(map(is_value, row))), 60))
    if not body:
        raise ValueError(
            "the file holds no numbers. Give a table with at least one column of them."
        )
    body = body[: len(body) * 2 // 3 + 1]
    tallies = [Counter(map(kind, cells)) for cells in zip_longest(*body, fillvalue="")]
    live = [i for i, n in enumerate(tallies) if n["number"] + n["date"] > n["word"]]
    live = live or [i for i, n in enumerate(tallies) if n["number"] + n["date"]]

    def kinds(row: Row) -> list[str]:
        return [kind(row[i]) if i < len(row) else "missing" for i in live]

    # Settings can fill the same columns with numbers, but have a label where the data have none.
    labelled = [i for i in range(live[0]) if not any(row[i] for row in body if row[i:])]
    above = takewhile(lambda row: not _is_full(kinds(row)) or any(row[i] for i in labelled), top)
    names = max((i for i, row in enumerate(above) if set(kinds(row)) == {"word"}), default=0)
    full = (i for i, row in enumerate(top) if i >= names and _is_full(kinds(row)))
    start = next(full, top.index(body[-1]))
    # Rows above the first full one are data too, if they only have gaps or a faulty cell.
    for i in reversed(range(start)):
        if any(top[i]) and not is_comment(top[i][0]):
            found = [each for each in kinds(top[i]) if each != "missing"]
            label = any(top[i][: live[0]]) and not any(top[start][: live[0]])
            dashes = len(live) > 1 and not "".join(top[i]).strip("-")  # a rule, or absent units
            bare = not any(top[i][live[0] :]) and top[i][0] != top[start][0]
            short = mark == " " and 1 < len(top[i]) < len(top[start]) / 2
            if found[:1] == ["word"] or short or label or dashes or bare:
                if re.search(r"\d[.,]\d", "".join(top[i][live[0] : live[0] + 1])) or (
                    "number" in found and len(live) > 1
                ):
                    remark(f"row {i + 1}, {' '.join(top[i])[:40]!r}, is taken as a heading.")
                break
            start = i
    return start, live


def _headings(
    head: list[Row], live: list[int], width: int, mark: str, counted: bool
) -> tuple[list[Row], Row]:
    """The rows that may name the columns, the likeliest first, and the row of units."""
    rows = []
    head = [row for row in head if "".join(row).strip("-=:#% ")]
    for number, row in enumerate(head):
        if all(re.fullmatch(r"\d+[a-z]", cell) for cell in row):
            continue  # the width and type of each field
        if is_comment(row[0]):
            if number < len(head) - 3 or _PROSE.search(row[0]):
                continue
            if any(
                any(other) and not is_comment(other[0]) and len(other) >= width for other in head
            ):
                continue
            text = row[0].lstrip("#%/ ")
            row = row if not mark else [c.strip(' "') for c in text.split(mark.strip() or None)]
            if len(row) != width:
                continue
        if mark == " ":  # a unit in brackets belongs to the word before it
            row = re.sub(r"\n(?=[(\[])", " ", "\n".join(row)).split("\n") if row[width:] else row
        if mark not in ",;" and len(row) == width - 1 and counted:
            row = ["", *row]  # R writes no name over its row numbers
        if mark != " " or len(row) == width:
            rows.append(row)

    def over(row: Row, columns: list[int]) -> Row:
        return [row[i] for i in columns if i < len(row) and row[i]]

    units: Row = []
    named = live[1:] or live
    for back in (1, 2):  # a row on how each column was measured may follow its units
        if len(rows) > back and len(over(rows[-back - 1], named)) == len(named) and not units:
            fits = [bool(_UNIT.fullmatch(cell)) for cell in over(rows[-back], live)]
            if sum(fits) >= max(len(fits) / 2, back - 1):
                units, rows = rows[-back], rows[:-back]
    found = [row for row in rows[:-4:-1] if over(row, named)]
    both = [" ".join(cells).strip() for cells in zip(*found[1::-1], strict=False)]
    if found[1:] and len(set(over(found[0], named))) == len(named):
        found.append(both)
    elif found[1:]:
        # A row that tells all columns apart names them. Failing that, two rows may together.
        apart = [row for row in [*found[1:], both] if len(set(over(row, named))) == len(named)]
        found = [row for row in apart[:1] if not any(map(is_value, row))] + found
    return found, units


def named_column(cells: Any, sort: str | None, headings: Row, unit: str = "") -> Column:
    """A column under its headings, of the kind that its text shows unless `sort` says."""
    if sort is None:
        tally = Counter(kind(m[0]) for m in islice(re.finditer(r".*\d.*|.{8,}", cells), 40))
        sort = max(("number", "date", "word"), key=tally.__getitem__) if tally else "word"
    # The apostrophe is how a saved name is kept from becoming a spreadsheet's formula.
    headings = [re.sub(r"^'(?=[=+@-])", "", " ".join(each.split())) for each in headings]
    name = headings[0] if headings else ""
    if found := re.fullmatch(r"(.+?) ?[(\[]([^(\[]*)[)\]]", name):
        name, unit = found[1], unit or found[2]
    return Column(cells, sort, name, unit.strip("()[]-"), headings)


def _beside(columns: list[Column], live: list[int]) -> list[Row]:
    """Settings that stand beside the first rows of data. Their columns are then no signals."""
    for labels, values in pairwise(columns):
        if labels.kind == "word" and values.place not in live and values.place == labels.place + 1:
            rows = [[*pair] for pair in zip(labels.written(TOP), values.written(TOP), strict=True)]
            named = [row for row in rows if row[0]]
            if len(rows) / 2 > len(named) == len({row[0] for row in named}) > 1:
                values.kind = "word"
                return named
    return []


def tabulate(cells: Iterable[Row], mark: str, is_cut: bool = False, first: int = 1) -> Table:
    """The columns under the rows, whose cells were set apart by `mark` ("" in a workbook).

    `is_cut` says that the last line has no end, and `first` is the number of the first row.
    """
    top = _top(rest := iter(cells))
    if across := _across(top):
        rest, mark = map(list, zip_longest(*across, fillvalue="")), ""
        top = _top(rest)
    start, live = _layout(top, mark)
    lengths = Counter(len(row) for row in top[start:] if any(row) and not is_comment(row[0]))
    width = max(lengths.most_common(1)[0][0], live[-1] + 1)
    header, units = _headings(top[:start], live, width, mark, top[start][0] == "1")
    if header and (len(header[0]) > 1 or not mark):
        # Under a header that is too short, a value would be read under another's name.
        width = len(header[0]) if mark else max(width, len(header[0]))
        live = [i for i in live if i < width]

    rows, empty, blocks = _body(chain(top[start:], rest), start + first, live, width, mark, is_cut)
    columns = []
    for i, parts in enumerate(zip(*blocks, strict=True)):
        if (text := "\n".join(parts)).strip():
            above = [row[i] for row in header if i < len(row)]
            columns.append(named_column(text, None, above, units[i] if i < len(units) else ""))
            columns[-1].place = i
    settings = top[:start] + _beside(columns, live)
    shown = (
        decimal_mark(c.cells[:20_000].rpartition("\n")[0]) for c in columns if c.kind == "number"
    )
    decimal = next(filter(None, shown), ";" if mark == ";" else None)
    inside = [number for number in empty if number < rows[-1]]
    double_spaced = len(inside) >= len(rows) - 1
    notes = [] if across else [f"The data are in rows {rows[0]} to {rows[-1]}."]
    return Table(columns, rows, decimal, [] if double_spaced else inside, notes, settings, width)


def _body(
    source: Iterator[Row], first: int, live: list[int], width: int, mark: str, is_cut: bool
) -> tuple[Array, list[int], list[Row]]:
    """The numbers of the rows of data and of the empty ones, and the columns, chunk by chunk."""
    numbers: list[Any] = []
    empty, blocks = [], []
    chunks = iter(lambda: list(islice(source, _CHUNK)), [])
    for chunk, following in pairwise(chain(chunks, [[]])):
        places, first = np.arange(first, first + len(chunk)), first + len(chunk)
        require_size(first - 1, "rows")
        require_size((first - 1) * width, "cells")
        if following and set(map(len, chunk)) == {width}:
            block = _joined(chunk)
            if not re.search(r"\n[\n#%/]", f"\n{block[0]}\n"):  # no empty row, and no comment
                numbers.append(places)
                blocks.append(block)
                continue
        kept = []
        for number, row in zip(places.tolist(), chunk, strict=True):
            row = [*map(str.strip, row)]
            if not any(row):
                empty.append(number)
            elif not is_comment(row[0]):
                kept.append((number, row))
        while not following and len(kept) > (not blocks):
            number, row = kept[-1]
            short = len(row) <= live[-1] and (mark == " " or (is_cut and number == first - 1))
            if mark == " " and len(row) != width and kind(row[0]) == "word":
                row = row if is_value(row[-1]) else [" ".join(row)]
            if not (_is_footer(row + [""] * width, live) or short):
                break
            reason = "incomplete" if short and is_value(row[0]) else "a footnote"
            remark(f"row {number}, {' '.join(row).strip()[:40]!r}, is left out as {reason}.")
            kept.pop()
        if kept:
            numbers.append(np.array([number for number, _ in kept]))
            blocks.append(_joined([_fit(row, width, number, mark) for number, row in kept]))
    if not blocks:
        raise ValueError("the file holds no numbers outside its comments. Take their # away.")
    return np.concatenate(numbers), empty, blocks


def _joined(rows: list[Row]) -> Row:
    columns = ("\0".join(map(str.strip, cells)) for cells in zip(*rows, strict=True))
    return [text.replace("\n", " ").replace("\0", "\n") for text in columns]


def _is_footer(row: Row, live: list[int]) -> bool:
    words = [cell for cell in row[: live[0] + 1] if cell]
    total = re.match(r"(?i)(?:grand )?(?:total|sum|mean|average)\b", " ".join(words))
    alone = not any(is_value(row[i]) for i in live)
    return bool(total) or (
        alone and kind(" ".join(words)) == "word" and not any(row[live[0] + 1 :])
    )


def _fit(row: Row, width: int, number: int, mark: str) -> Row:
    """Pad or trim a row, unless that might put a value into the wrong column or lose one."""
    if len(row) == width:
        return row
    if (mark and any(map(is_value, row[width:]))) or (mark == " " and 1 < len(row) < width):
        raise ValueError(
            f"row {number} has {len(row)} cells, and the table {width} columns. Name every column, "
            "quote a number that holds the delimiter, write NA for a gap, or begin the row with #."
        )
    return row[:width] + [""] * (width - len(row))
