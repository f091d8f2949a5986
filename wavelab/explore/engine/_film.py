"""Scenes of each control of an explorer in turn, for ``view/player.js`` to play with no kernel."""

import base64
import json
from typing import Any

import ipywidgets as widgets
import numpy as np

from wavelab.explore.engine._controls import options_of, trial_values
from wavelab.explore.engine._drive import open_explorers, panel_of, visit
from wavelab.explore.engine._explorer import Explorer
from wavelab.explore.engine._handles import Handle
from wavelab.explore.engine._lifetime import open_owners, parts_of

MOST_FRAMES = 25
_LONGEST_SOUND = 8  # seconds


def stops(control: widgets.ValueWidget) -> tuple[list[tuple[str, Any]], int]:
    """The (label, value) pairs to draw, and the place among them of the present value.

    A menu keeps every option. A long slider keeps its ends and evenly spaced stops between.
    """
    now = control.value
    if isinstance(control, widgets.IntSlider | widgets.FloatSlider):
        step = control.step or (control.max - control.min) / 100
        count = int((control.max - control.min) / step + 1e-9) + 1
        # Rounding may carry the last stop beyond the end, where the control would refuse it.
        values = {min(control.min + step * k, control.max) for k in _spread(count)}
        values = {now} | {value for value in values if abs(value - now) > 1e-6 * step}
        pairs = [(f"{value:{control.readout_format}}", value) for value in sorted(values)]
    elif isinstance(getattr(control, "index", None), int):
        pairs = options_of(control)
        if isinstance(control, widgets.SelectionSlider):
            kept = sorted({control.index, *_spread(len(pairs))})
            return [pairs[k] for k in kept], kept.index(control.index)
        return pairs, control.index
    else:
        trials = trial_values(control)
        pairs = [(_label(value), value) for value in trials + [now] * (now not in trials)]
    return pairs, [value for _, value in pairs].index(now)


def _spread(count: int) -> list[int]:
    stride = max(-(-(count - 1) // (MOST_FRAMES - 1)), 1)
    return [*range(0, count - 1, stride), count - 1]


def _label(value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    text = f"{value:.4g}" if isinstance(value, float) else str(np.array(value, object).tolist())
    return text if len(text) <= 40 else text[:39] + "…"


def _reel(explorer: Explorer, name: str) -> tuple[dict[str, Any], list[Any]]:
    """How a control is shown on the page, and the values to film."""
    control = explorer.controls[name]
    if isinstance(control, Handle):
        gesture = control._gesture(panel_of(explorer, name), explorer.values)
        kind, pairs, opening = "gesture", [("", value) for value in (control.value, *gesture)], 0
    else:
        slides = "Slider" in type(control).__name__ and not isinstance(control.value, tuple)
        kind, (pairs, opening) = "slider" if slides else "menu", stops(control)
    facts = {"name": getattr(control, "description", "") or name, "kind": kind, "opening": opening}
    return facts | {"labels": [label for label, _ in pairs]}, [value for _, value in pairs]


def film(explorer: Explorer) -> dict[str, Any]:
    """Every frame, a reel of them for each control, and the opening sounds; or else a fault.

    Most steps of drawing recur from frame to frame, so each is kept once and named by its place.
    """
    opening = explorer.values
    steps: dict[str, int] = {}
    arrays: dict[str, bytes] = {}
    frames: list[dict[str, Any]] = []

    def shoot(moves: dict[str, Any]) -> int:
        visit(explorer, opening, moves)
        if explorer.error:
            raise explorer.error
        assert explorer._drawn is not None
        layer, facts = explorer._screen.scene(explorer._drawn, explorer.values)
        arrays.update(layer.arrays)
        frames.append(facts | {"steps": [steps.setdefault(s, len(steps)) for s in layer.steps]})
        return len(frames) - 1

    reels: list[dict[str, Any]] = []
    sounds, where = {}, "its opening"
    try:
        shoot({})
        for name in explorer.controls:
            where = name
            reel, values = _reel(explorer, name)
            reels.append(reel | {"frames": []})
            for place, (label, value) in enumerate(zip(reel["labels"], values, strict=True)):
                where = f"{name} = {label}" if label else name
                reels[-1]["frames"].append(0 if place == reel["opening"] else shoot({name: value}))
            visit(explorer, opening, {})
        where = "its sound"
        for version in explorer._sounds.versions:
            samples, rate = explorer._sounds.play(version, opening)
            start = samples[: int(_LONGEST_SOUND * rate)].tobytes()
            sounds[version] = {"samples": _text(start), "rate": rate}
    except Exception as error:
        return {"fault": f"at {where}: {type(error).__name__}: {error}"}
    pictures = {"frames": frames, "steps": list(map(json.loads, steps))}
    kept = {name: _text(data) for name, data in arrays.items()}
    return {
        **pictures,
        "arrays": kept,
        "reels": reels,
        "sounds": sounds,
        "still": _text(explorer.png),
    }


def _text(data: bytes) -> str:
    return base64.b64encode(data).decode()


def films() -> dict[str, dict[str, Any]]:
    """The film of every open explorer, under the id of each widget that shows it alone."""
    explorers = {explorer.widget: explorer for explorer in open_explorers() if explorer.controls}
    made = {widget: film(explorer) for widget, explorer in explorers.items()}
    shown = {
        owner.widget.model_id: [made[part] for part in parts_of(owner.widget) if part in made]
        for owner in open_owners()
    }
    return {model: inside[0] for model, inside in shown.items() if len(inside) == 1}
