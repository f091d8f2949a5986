"""Units of time, and the sampling rate that a file states above or beside its data."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from wavelab.data._limits import ChoiceError

# Each unit's spellings, the unit that the signal is given, and how many of the first make one.
_UNITS = {
    "s|secs?|seconds?": ("s", 1),
    "ms|msec|millis|milliseconds?": ("s", 1e3),
    "[uµμ]s|micros|microseconds?": ("s", 1e6),
    "ns|nanoseconds?": ("s", 1e9),
    "mins?|minutes?": ("minute", 1),
    "h|hrs?|hours?": ("hour", 1),
    "d|days?": ("day", 1),
    "weeks?": ("week", 1),
    "months?": ("month", 1),
    "yr|years?|jahr|année|año": ("year", 1),
}
_KEYS = {
    "rate": r"(?:sampl(?:e|ing)|scan|data|acquisition) ?(?:rate|freq\w*)|sampled at|fs|srate|sfreq",
    "weak rate": r"rate",  # which may be that of a shaft or a heart
    "step": r"(?:sampl(?:e|ing)|time|logging) ?(?:interval|period|step)|delta ?[xt]|dt"
    r"|[xt]? ?incr(?:ement)?|interval",
    "start": r"start|x0|t0|x ?origin",
}
_SETTING = (
    r"(?<![^\W\d_])(?:{})\s*(?:[(\[](?P<before>[^()\[\]\n]*)[)\]])?(?: of| is| was|[ \t:=,;\"])+"
    r"(?P<number>[-+]?\d[\d.,]*(?:e[-+]?\d+)?)(?![\d.,:/-]*[:/-]\d)[ \t]*(?P<after>[^\W\d][\w/]*)?"
)


def unit_of_time(word: str) -> tuple[str, float] | None:
    """The unit that a signal gets for this word, and how many of the word make one."""
    return next((unit for names, unit in _UNITS.items() if re.fullmatch(names, word.lower())), None)


def _values(text: str, key: str) -> Iterator[tuple[float, str]]:
    """The numbers that follow a key, each with the word that may be its unit."""
    for found in re.finditer(_SETTING.format(_KEYS[key]), text, re.I):
        number = re.sub(r"(?<=[1-9]),(?=\d00\b)|(?<=[1-9]0),(?=000\b)", "", found["number"])
        number = number.rstrip(".,").replace(",", ".")
        if number.count(".") <= 1:
            yield float(number), found["before"] or found["after"] or ""


def _rates(text: str) -> Iterator[tuple[float, str]]:
    for key in ("rate", "weak rate"):
        for value, word in _values(text, key):
            if hertz := re.fullmatch(r"(?i)([kmg]?)(?:hz|sa?/s|sps|samples/s\w*)", word):
                factor = {"": 1, "k": 1e3, "m": 1e-3, "M": 1e6}.get(hertz[1].replace("K", "k"), 1e9)
                yield value * factor, "s"
            elif key == "rate" and (unit := unit_of_time(word)) and value:
                yield unit[1] / value, unit[0]  # loggers say "a rate of 10 s" for the step
            elif key == "rate" and not word:
                yield value, "s"
    for value, word in _values(text, "step"):
        if value > 0 and (unit := unit_of_time(word or "s")):
            yield unit[1] / value, unit[0]


def stated_rates(rows: Sequence[Sequence[str]]) -> tuple[list[tuple[float, str]], float]:
    """Each rate with its unit of time, and the start. A number follows its name, or is below it."""
    lines = ["\t".join(row[:50]) for row in rows]
    for names, numbers in pairwise(rows):
        if not any(re.match(r"[-+]?\d", name) for name in names):
            lines += map("\t".join, zip(names[1:50], numbers[1:50], strict=False))
    text = "\n".join(line[:500] for line in lines).replace("_", " ")
    rates = [(float(f"{fs:.12g}"), unit) for fs, unit in _rates(text) if 0 < fs < 1e15]
    return rates, next((value for value, word in _values(text, "start") if not word), 0.0)


def one_rate(rates: Sequence[tuple[float, str]]) -> tuple[float, str]:
    """The first of some rates, if they agree."""
    if any(abs(fs / rates[0][0] - 1) > 0.01 for fs, _ in rates):
        choices = {f"{fs:g}": {"fs": int(fs) if fs % 1 == 0 else fs} for fs, _ in rates}
        raise ChoiceError("the file states more than one sampling rate.", choices)
    return rates[0]
