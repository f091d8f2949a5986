"""Moving every control of every explorer, since nothing else that runs a lesson does."""

import time
import warnings
from collections.abc import Iterator
from typing import Any

from wavelab.explore.engine._controls import trial_values
from wavelab.explore.engine._explorer import Explorer
from wavelab.explore.engine._lifetime import open_owners


def open_explorers() -> list[Explorer]:
    """Every explorer of this process that is not closed, oldest first."""
    return [owner for owner in open_owners() if isinstance(owner, Explorer)]


def trials(explorer: Explorer) -> Iterator[dict[str, Any]]:
    """Each control at its ends and options with the others left alone; then all low, all high."""
    opening = explorer.values
    values = {name: trial_values(control) for name, control in explorer.controls.items()}
    for name in values:
        yield from ({**opening, name: value} for value in values[name])
    if len(values) > 1:
        yield from ({name: values[name][end] for name in values} for end in (0, -1))


def drive(explorer: Explorer) -> dict[str, Any]:
    """Try every trial, and report the faults and the seconds that each picture took.

    An exception or a warning is a fault, and so is a picture that no control changes.
    """
    opening, pictures = explorer.values, {explorer.png}
    faults, seconds = [], []
    for values in trials(explorer):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RuntimeWarning)
            warnings.simplefilter("always", UserWarning)
            start = time.perf_counter()
            explorer.set(**values)
            seconds.append(time.perf_counter() - start)
        pictures.add(explorer.png)
        if problem := explorer.error or next((warning.message for warning in caught), None):
            where = ", ".join(f"{name}={value!r:.40}" for name, value in values.items())
            faults.append(f"at {where}: {type(problem).__name__}: {problem}")
    if len(pictures) == 1 and seconds and not faults:
        faults.append("no control changes the picture")
    explorer.set(**opening)
    return {"alt": explorer.alt, "faults": faults, "seconds": seconds}
