"""Where reading a file stops: at a size past the limits, or at a choice that is the user's."""

import warnings
from typing import Any

from wavelab._inputs import IN_BROWSER

# Chosen so that a file which passes is read within the 1 GB that Binder guarantees.
LIMITS = {"bytes": 150_000_000, "values": 40_000_000, "cells": 10_000_000, "rows": 2_500_000}
LIMITS["colour pixels"] = 26_000_000
if IN_BROWSER:
    LIMITS = {unit: limit // 2 for unit, limit in LIMITS.items()}


def require_size(count: float, unit: str, what: str = "the file holds") -> None:
    """Refuse a count of bytes, array values, or table cells or rows that is past its limit."""
    if count > LIMITS[unit]:
        raise ValueError(
            f"{what} at least {count:,.0f} {unit}, and the limit is {LIMITS[unit]:,}. "
            "Save a smaller part of it, or read it yourself and pass it to wl.data.Signal."
        )


class ChoiceError(ValueError):
    """A file that an argument of `load` would settle.

    `choices` maps what each answer means to the arguments that give it, so that the message
    and the workbench offer the same ones.
    """

    def __init__(self, cause: str, choices: dict[str, dict[str, Any]] | None = None) -> None:
        self.cause, self.choices = cause, choices or {}
        cures = [
            spell(arguments) + ("" if str(*arguments.values()) == meaning else f" ({meaning})")
            for meaning, arguments in list(self.choices.items())[:30]
        ]
        more = f", or one of {len(self.choices) - 30} more" if len(self.choices) > 30 else ""
        super().__init__(f"{cause} Pass {' or '.join(cures)}{more}." if cures else cause)


def spell(arguments: dict[str, Any]) -> str:
    """Keyword arguments as Python source, in which text stays text."""
    return ", ".join(f"{name}={value!r}" for name, value in arguments.items())


def remark(message: str) -> None:
    """Tell the user what was left out or looks wrong, where that need not stop the work."""
    warnings.warn(message, stacklevel=2)
