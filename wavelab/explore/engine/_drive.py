"""Moving every control of every explorer, since nothing else that runs a lesson does."""

import time
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

from wavelab.explore.engine._controls import trial_values
from wavelab.explore.engine._explorer import Explorer
from wavelab.explore.engine._lifetime import cell_of, open_owners


def open_explorers() -> list[Explorer]:
    """Every explorer of this process that is not closed, oldest first."""
    return [owner for owner in open_owners() if isinstance(owner, Explorer)]


def panel_of(explorer: Explorer, handle: str) -> Any:
    assert explorer._drawn is not None
    return explorer._drawn.picture.panels[explorer._panels[handle]]


def trials(explorer: Explorer) -> Iterator[dict[str, Any]]:
    """Each control alone at its ends and options; then all low, and all high."""
    values = {
        name: control._trials(panel_of(explorer, name), explorer.values)
        if name in explorer._panels
        else trial_values(control)
        for name, control in explorer.controls.items()
    }
    for name in values:
        yield from ({name: value} for value in values[name])
    if len(values) > 1:
        yield from ({name: values[name][end] for name in values} for end in (0, -1))


def visit(explorer: Explorer, start: Mapping[str, Any], moves: Mapping[str, Any]) -> None:
    """From `start`, move controls one after another as a learner would, and draw once."""

    def move() -> None:
        explorer._place(start)
        # What a click gives was worked out with the other controls at the start, so it goes first.
        for name in sorted(
            moves, key=lambda n: getattr(explorer.controls[n], "kind", "") != "clicks"
        ):
            explorer._move({name: moves[name]})

    explorer._follow(move)


def drive(explorer: Explorer) -> dict[str, Any]:
    """Try every trial, and report the faults and the seconds that each picture took.

    An exception or a warning is a fault, and so is a picture that no control changes.
    """
    opening, pictures = explorer.values, {_fingerprint(explorer)}
    faults, seconds = [], []
    try:
        every = list(trials(explorer))
    except Exception as error:
        faults, every = [f"at a click: {type(error).__name__}: {error}"], []
    for moves in every:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RuntimeWarning)
            warnings.simplefilter("always", UserWarning)
            start = time.perf_counter()
            visit(explorer, opening, moves)
            seconds.append(time.perf_counter() - start)
            problem = explorer.error or _listen(explorer, moves, is_first=len(seconds) == 1)
        pictures.add(_fingerprint(explorer))
        if problem := problem or next((warning.message for warning in caught), None):
            where = ", ".join(f"{name}={value!r:.40}" for name, value in moves.items())
            faults.append(f"at {where}: {type(problem).__name__}: {problem}")
    if len(pictures) == 1 and seconds and not faults and not explorer._sounds.controls:
        faults.append("no control changes the picture")
    visit(explorer, opening, {})
    return {"alt": explorer.alt, "faults": faults, "seconds": seconds}


def drive_all() -> list[tuple[str | None, list[str]]]:
    """For each open explorer, its cell and its faults."""
    return [(cell_of(explorer), drive(explorer)["faults"]) for explorer in open_explorers()]


def _listen(explorer: Explorer, moves: Mapping[str, Any], is_first: bool) -> Any:
    """What goes wrong with the sound, if these moves can have changed it."""
    if is_first or moves.keys() & {*explorer._sounds.controls, *explorer._links}:
        try:
            for version in explorer._sounds.versions:
                explorer._sounds.play(version, explorer.values)
        except Exception as error:
            return error
    return None


def _fingerprint(explorer: Explorer) -> int:
    return hash(tuple(explorer._drawn.picture.recording.steps)) if explorer._drawn else 0
