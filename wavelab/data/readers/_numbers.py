"""Numbers as people write them: 1234.5, 1,234.5, 1.234,5, 1 234,5, −5, 12 %, NA."""

import re
from collections.abc import Sequence

import numpy as np

from wavelab._inputs import Array
from wavelab.data._limits import ChoiceError
from wavelab.data._missing import MISSING

_SPACERS = " '’\u00a0\u2009\u202f"
_SYMBOL = re.compile(r"[$€£¥%]|°[CF]?")
_OTHER = {".": ",", ",": "."}


def _grammar(mark: str) -> str:
    group, fraction = f"[{_OTHER[mark]}{_SPACERS}]", r"\.\d*" if mark == "." else r",\d+"
    plain = rf"(?:\d+(?:{fraction})?|[{mark}]\d+)(?:[eE][+-]?\d+)?"
    grouped = rf"[1-9](?:\d{{0,2}}(?:{group}\d{{3}})+|\d?(?:,\d\d)+,\d{{3}})(?:{fraction})?"
    return rf"[+-]?(?:{plain}|{grouped})$"


_NUMBER = {mark: _grammar(mark) for mark in _OTHER}
_EITHER = re.compile(f"{_NUMBER['.']}|{_NUMBER[',']}")
_TELLING = re.compile(
    f"^(?:(?P<point>(?!{_NUMBER[',']}){_NUMBER['.']})|(?!{_NUMBER['.']}){_NUMBER[',']})", re.M
)


def _bare(text: str) -> tuple[str, str]:
    """The text without typographic minus signs and the symbol of its unit, and that symbol."""
    found = _SYMBOL.search(text, 0, 2000)
    if found:
        text = re.sub(rf"[^\S\n]?{re.escape(found[0])}[^\S\n]?", "", text)
    return text.replace("−", "-").replace("．", "."), found[0] if found else ""


def is_number(cell: str) -> bool:
    return bool(_EITHER.match(_bare(cell)[0]))


def decimal_mark(text: str) -> str | None:
    """The decimal mark of the first line that is a number under only one of the two."""
    found = _TELLING.search(_bare(text)[0]) if "." in text or "," in text else None
    return found and ("." if found["point"] else ",")


def read_numbers(
    text: str,
    rows: Array,
    name: str,
    decimal: str | None,
    elsewhere: str | None,
    missing: Sequence[str] = (),
) -> tuple[Array, str]:
    """The numbers of a column, one to a line, with NaN where one is missing; and their symbol.

    A column that does not show its own decimal mark takes that of the columns `elsewhere`,
    which is ";" if they show none but are set apart as in the lands of the decimal comma.
    """
    if missing:
        text = re.sub(f"^(?:{'|'.join(map(re.escape, missing))})$", "NA", text, flags=re.M)
    text, symbol = _bare(text)
    mark = decimal or decimal_mark(text) or (elsewhere if elsewhere != ";" else None)
    if mark is None:
        # Nobody who writes 963 without decimals writes 1.120 with three.
        odd = "." in text and re.search(r"^\d{3}$", text, re.M) and re.search(r"\.\d\d0", text)
        marks = ",." if odd or elsewhere == ";" else ","
        if found := re.search(rf"^[+-]?\d+([{marks}])\d+$", text, re.M):
            row = rows[text.count("\n", 0, found.start())]
            raise ChoiceError(
                f"{found[0]} in row {row} of {name!r} is ambiguous: {found[1]!r} may mark "
                "decimals or thousands.",
                {
                    found[0].replace(",", "."): {"decimal": found[1]},
                    found[0].replace(found[1], ""): {"decimal": _OTHER[found[1]]},
                },
            )
        mark = "."

    plain = text
    if groupers := [sign for sign in _OTHER[mark] + _SPACERS + "_" if sign in text]:
        # Only well-formed numbers may lose their grouping: 1,5 must never turn into 15.
        plain = re.sub(rf"^(?!{_NUMBER[mark]}).+", "?", text, flags=re.M)
        for sign in groupers:
            plain = plain.replace(sign, "")
    cells = plain.replace(",", ".").split("\n")
    try:
        return np.array(cells, dtype=float), symbol
    except ValueError:
        values = np.full(len(cells), np.nan)
    strange: dict[str, int] = {}
    for i, (cell, written) in enumerate(zip(cells, text.split("\n"), strict=True)):
        try:
            values[i] = float(cell)
        except ValueError:
            # Weather services write M, which elsewhere in a table would be a name or a unit.
            if written.lower() not in MISSING and written not in ("M", "MM"):
                strange.setdefault(written, i)
    for written, i in strange.items():
        clash = f" with the decimal mark {mark!r}" if is_number(written) else ""
        words = [*missing, *strange]
        gap = {"it marks a gap": {"missing": words if words[1:] else written}}
        raise ChoiceError(
            f"row {rows[i]} of {name!r} holds {written[:40]!r}, which is not a number{clash}. "
            "Correct it, or begin the row with #.",
            gap if not (clash or symbol) and len("".join(words)) <= 60 else {},
        )
    return values, symbol
