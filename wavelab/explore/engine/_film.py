"""Frames of each explorer's main control, for pages that have no kernel behind them."""

import base64
import io
from typing import Any

import ipywidgets as widgets
import numpy as np
from PIL import Image

from wavelab.explore.engine._controls import options_of, trial_values
from wavelab.explore.engine._drive import open_explorers
from wavelab.explore.engine._explorer import Explorer
from wavelab.explore.engine._lifetime import _parts, open_owners

MOST_FRAMES = 25
_LARGEST_DRAWING = 200_000  # bytes of PNG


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


def _name(name: str, control: widgets.ValueWidget) -> str:
    return getattr(control, "description", "") or name


def _small(png: bytes) -> bytes:
    """The picture as WebP: exact if it is a drawing, and nearly so if it is a photograph."""
    picture, file = Image.open(io.BytesIO(png)), io.BytesIO()
    exact = len(png) < _LARGEST_DRAWING
    picture.save(file, "webp", lossless=exact, method=1, quality=0 if exact else 95)
    return file.getvalue()


def film(explorer: Explorer) -> dict[str, Any]:
    """The main control's name and kind, a picture for each stop, and where the others stand."""
    (name, control), *others = explorer.controls.items()
    pairs, opening = stops(control)
    frames = []
    for label, value in pairs:
        explorer.set(**{name: value})
        if error := explorer.error:
            return {"fault": f"at {name} = {label}: {type(error).__name__}: {error}"}
        frames.append((label, base64.b64encode(_small(explorer.png)).decode()))
    explorer.set(**{name: pairs[opening][1]})
    held = [
        (_name(key, other), getattr(other, "label", None) or _label(other.value))
        for key, other in others
    ]
    slider = "Slider" in type(control).__name__ and not isinstance(control.value, tuple)
    facts = {"name": _name(name, control), "slider": slider, "held": held, "opening": opening}
    return {**facts, "frames": frames}


def films() -> dict[str, dict[str, Any]]:
    """The film of every open explorer, under the id of each widget that shows it alone."""
    explorers = {explorer.widget: explorer for explorer in open_explorers() if explorer.controls}
    made = {widget: film(explorer) for widget, explorer in explorers.items()}
    shown = {
        owner.widget.model_id: [made[part] for part in _parts(owner.widget) if part in made]
        for owner in open_owners()
    }
    return {model: inside[0] for model, inside in shown.items() if len(inside) == 1}
