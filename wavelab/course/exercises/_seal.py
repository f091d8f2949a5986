"""Checks that run in a handout without showing their answers.

A seal is only compression. It stops the eye and a search, and not a student who sets out to
decode it: what must stay secret belongs in a hidden check, which no handout holds.
"""

import base64
import json
import re
import sys
import textwrap
import zlib
from collections.abc import Iterable
from typing import Any

from wavelab.course.exercises._check import Exercise

_IMPORT = "from wavelab import sealed_check\n"
_CALL = re.compile(rf'(?:{_IMPORT}\s*)?sealed_check\(\s*"""([\w+/=\s]*)"""\s*\)')
_LARGEST = 2**24


def seal(code: str, shared: Iterable[str] = ()) -> str:
    """Source that runs `code`, and leaves of its names only the exercises and those `shared`."""
    content = json.dumps({"code": code, "shared": sorted(shared)}).encode()
    lines = textwrap.wrap(base64.b64encode(zlib.compress(content)).decode(), 88)
    return "\n".join([f'{_IMPORT}sealed_check("""', *lines, '""")'])


def _open(text: str) -> tuple[str, list[str]]:
    try:
        content = json.loads(zlib.decompressobj().decompress(base64.b64decode(text), _LARGEST))
        return str(content["code"]), list(content["shared"])
    except (ValueError, zlib.error, KeyError, TypeError):
        raise ValueError("this check is damaged. Copy its cell from a fresh handout.") from None


def unsealed(source: str) -> str:
    """A cell with each of its sealed checks written out, and any damaged one as it is."""

    def opened(call: re.Match[str]) -> str:
        try:
            return _open(call[1])[0]
        except ValueError:
            return call[0]

    return _CALL.sub(opened, source)


def sealed_check(text: str) -> None:
    """Run a check of a handout. ``wavelab export student`` writes these calls.

    Parameters
    ----------
    text : str
        The lecturer's check cell, in a form that does not show its answers.

    Examples
    --------
    >>> jump = 601
    >>> wl.sealed_check(
    ...     "eJyrVkrOT0lVslJQKs/RS85ITc7WyCrNLdBRUA/JSFUAMdV1"
    ...     "FFIrClKTS1JTbM0MDDWVdBSUijMSi1JTgLqiY2sBwZkUtA=="
    ... )
    ✓ The jump: correct.
    """
    code, shared = _open(text)
    names = sys._getframe(1).f_globals
    private: dict[str, Any] = names.setdefault("_sealed", {})  # for the checks further down
    before = names | private | {"_ih": [*names.get("_ih", ()), code]}
    scope = dict(before)
    try:
        exec(compile(code, "<check>", "exec"), scope)
    finally:
        for name, value in scope.items():
            if name not in before or before[name] is not value:
                (names if name in shared or isinstance(value, Exercise) else private)[name] = value
