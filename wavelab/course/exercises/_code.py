"""What can be told from the learner's code itself: what it calls, and slips of notation."""

import dis
import functools
import inspect
import linecache
import re
import traceback
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from types import CodeType, ModuleType
from typing import Any

POWER = "In Python a power is written **, as in 2**k. The sign ^ means something else."
_MINUS_ONE = "Python reads -1**k as -(1**k), which is always -1. Write (-1)**k."
# An exclusive or is meant in n ^ 1, n ^ (n >> 1) and n // 2 ^ n, but hardly in 2^k or x^2.
_SLIPS = {
    r"(?<![\w.])(?<!//)(?<!// )(?!1\b)\d[\d.]*\s*\^|\(-1\)\s*\^|\^\s*\(?-?(?!1\b)\d": POWER,
    r"(?<![\w.])1(\.0*)?\s*\*\*": _MINUS_ONE,
}


@dataclass(frozen=True)
class Reading:
    """The names of what an answer uses, those of them that its notebook defines, and any slip."""

    uses: set[str] = field(default_factory=set)
    own: set[str] = field(default_factory=set)
    slip: str = ""


def read_function(answer: Any) -> Reading:
    """Read a function, and those of its notebook that it calls."""
    while isinstance(answer, functools.partial):
        answer = answer.func
    home = getattr(answer, "__globals__", None)
    if home is None or is_library(answer):
        return Reading({getattr(answer, "__name__", "")})
    uses, own, functions = set(), set(), [answer]
    formulas: list[str] = []
    for function in functions:
        for code in _nested(function.__code__):
            formulas += _formulas(code)
            for name, thing in _references(code, function):
                if getattr(inspect.unwrap(thing), "__globals__", None) is not home:
                    uses.add(name)
                elif (helper := inspect.unwrap(thing)) not in functions:
                    own.add(name)
                    functions.append(helper)
    return Reading(uses, own, _slip("\n".join(formulas)))


def read_value(value: Any, names: Mapping[str, Any]) -> Reading:
    """Read the line that gave a value its name, if IPython's history in `names` holds it."""
    *earlier, current = names.get("_ih") or [""]
    checked = re.findall(r"check\(\s*(\w+)", current)
    name = next((name for name in checked if name in names and names[name] is value), None)
    for cell in [current, *reversed(earlier)] if name else ():
        if lines := re.findall(rf"^{name}\s*=([^#\n]*)", cell, re.M):
            return Reading(slip=_slip(lines[-1]))
    return Reading()


def is_library(thing: Any) -> bool:
    package = (getattr(thing, "__module__", None) or "numpy").partition(".")[0]
    return package in ("wavelab", "numpy", "scipy", "pywt", "builtins")


def _slip(text: str) -> str:
    return next((advice for pattern, advice in _SLIPS.items() if re.search(pattern, text)), "")


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _references(code: CodeType, function: Any) -> Iterator[tuple[str, Any]]:
    """The functions and methods that the code names, each with its value where that is known."""
    known = dict(function.__globals__)
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        try:
            known[name] = cell.cell_contents
        except ValueError:  # not assigned yet
            continue
    thing = None
    for step in dis.get_instructions(code):
        if step.opname in ("LOAD_GLOBAL", "LOAD_DEREF"):
            thing = known.get(step.argval, function.__builtins__.get(step.argval))
            if callable(thing):
                yield getattr(thing, "__name__", step.argval), thing
        elif step.opname in ("LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM"):
            thing = getattr(thing, step.argval, None) if isinstance(thing, ModuleType) else None
            if not isinstance(thing, ModuleType):
                yield step.argval, None
        elif step.opname != "EXTENDED_ARG":
            thing = None


def _formulas(code: CodeType) -> Iterator[str]:
    """The text of each ^ and ** in the code, with what stands on either side."""
    for step in dis.get_instructions(code):
        first, last, start, end = step.positions or (None,) * 4
        if step.argrepr in ("^", "**") and step.opname == "BINARY_OP" and first and first == last:
            line = linecache.getline(code.co_filename, first).encode()
            yield line[start:end].decode(errors="replace")


def has_no_body(function: Any) -> bool:
    """Whether the function is only ``...`` or ``pass``, under its docstring if it has one."""
    idle = {"RESUME", "NOP", "LOAD_CONST", "RETURN_VALUE", "RETURN_CONST"}
    steps = dis.get_instructions(function) if hasattr(function, "__code__") else None
    return steps is not None and all(step.opname in idle for step in steps)


def line_at_fault(error: BaseException, home: Any) -> str:
    """The last line that ran of the code whose global names are `home`."""
    steps = traceback.walk_tb(error.__traceback__)
    own = [(frame.f_code.co_filename, line) for frame, line in steps if frame.f_globals is home]
    return linecache.getline(*own[-1]).strip() if own else ""
