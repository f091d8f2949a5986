"""From a short description of a control to its widget, and the values that it can take."""

import inspect
import math
import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import ipywidgets as widgets
import traitlets

from wavelab._inputs import admit

UNSET: Any = object()


def make_control(name: str, description: Any, opening: Any, label: str) -> widgets.ValueWidget:
    """The widget for one keyword of an `Explorer`, set to `opening` unless that is `UNSET`."""
    if isinstance(description, widgets.ValueWidget):
        if not getattr(description, "description", True):
            description.description = label
        return description
    kind, settings = _kind(name, description, opening)
    if kind is widgets.Checkbox:
        settings["indent"] = False
    if opening is not UNSET:
        settings["value"] = check_value(name, opening, settings)
    return kind(description=label, **settings)


def _kind(name: str, description: Any, opening: Any) -> tuple[type, dict[str, Any]]:
    if isinstance(description, bool):
        return widgets.Checkbox, {"value": description}
    if isinstance(description, Mapping) and description:
        return widgets.Dropdown, {"options": [(str(key), description[key]) for key in description]}
    is_list = isinstance(description, Iterable) and not isinstance(description, str)
    items = list(description) if is_list else []
    numeric = all(isinstance(item, numbers.Real) for item in items)
    if isinstance(description, tuple) and numeric and len(items) in (2, 3):
        if isinstance(opening, float) and not opening.is_integer():
            items = [float(item) for item in items]
        return _slider(name, *items)
    is_pair = [isinstance(i, tuple) and len(i) == 2 and isinstance(i[0], str) for i in items]
    if items and all(is_pair) and not any(_same(opening, item) for item in items):
        return widgets.Dropdown, {"options": items}
    if items and numeric:
        labelled = [
            (f"{item:.6g}" if isinstance(item, float) else str(item), item) for item in items
        ]
        return widgets.SelectionSlider, {"options": labelled}
    if items:
        return widgets.Dropdown, {"options": [(str(item), item) for item in items]}
    raise TypeError(
        f"{name}={description!r} describes no control. Give (low, high), (low, high, step), "
        "a list or dictionary of options, True or False, or a widget."
    )


def _slider(name: str, low: Any, high: Any, step: Any = None) -> tuple[type, dict[str, Any]]:
    if not low < high or (step is not None and not step > 0):
        raise ValueError(f"the range of {name} must rise: (low, high) or (low, high, step > 0).")
    if all(isinstance(number, numbers.Integral) for number in (low, high, step or 1)):
        return widgets.IntSlider, {"min": low, "max": high, "step": step or 1, "value": low}
    step = step or (high - low) / 100
    decimals = min(len(f"{step:.4f}".rstrip("0").partition(".")[2]), 3)
    readout = f".{decimals}f" if step >= 1e-3 else ".3g"
    settings = {"min": low, "max": high, "step": step, "value": low, "readout_format": readout}
    return widgets.FloatSlider, settings


def check_value(name: str, value: Any, settings: Mapping[str, Any]) -> Any:
    """The control's own form of a value. Refuse one that a slider would clip in silence."""
    if "options" in settings:
        options = [option for _, option in settings["options"]]
        found = [o for o in options if _same(value, o)] or [o for o in options if _close(value, o)]
        if not found:
            shown = ", ".join(label for label, _ in settings["options"])
            raise ValueError(f"{name}={value!r} is not an option. Choose from {shown}.")
        return found[0]
    if "min" in settings and not settings["min"] <= value <= settings["max"]:
        raise ValueError(f"{name}={value!r} is outside {settings['min']} to {settings['max']}.")
    return value


def _same(a: Any, b: Any) -> bool:
    try:
        equal: Any = a is b or a == b
        return bool(equal.all() if hasattr(equal, "all") else equal)
    except ValueError:  # arrays of two shapes
        return False


def _close(a: Any, b: Any) -> bool:
    are_numbers = isinstance(a, numbers.Real) and isinstance(b, numbers.Real)
    return are_numbers and math.isclose(a, b, rel_tol=1e-7, abs_tol=1e-15)


def names_of(function: Callable[..., Any], controls: Iterable[str], skip: int = 0) -> list[str]:
    """The controls that a function takes, after `skip` other arguments."""
    every = inspect.signature(function).parameters.values()
    named = [p for p in every if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)][skip:]
    for parameter in named:
        if parameter.name not in controls and parameter.default is parameter.empty:
            raise TypeError(
                f"{getattr(function, '__name__', function)} takes {parameter.name!r}, which is "
                f"no control of its explorer. Name its arguments from {', '.join(controls)}."
            )
    takes_all = any(p.kind is p.VAR_KEYWORD for p in every)
    return [name for name in controls if takes_all or any(p.name == name for p in named)]


def call_with(function: Callable[..., Any], values: Mapping[str, Any], *first: Any) -> Any:
    """Call a function with the values of the controls that it names."""
    return function(*first, **{n: values[n] for n in names_of(function, values, len(first))})


def stops_of(control: Any) -> dict[str, Any] | None:
    """How a slider, a menu or a tick box steps: the trait that moves, and its range."""
    if isinstance(control, widgets.IntSlider | widgets.FloatSlider) and control.step:
        return {"trait": "value", "min": control.min, "max": control.max, "step": control.step}
    if isinstance(getattr(control, "index", None), int):
        return {"trait": "index", "min": 0, "max": len(options_of(control)) - 1, "step": 1}
    if isinstance(control, widgets.Checkbox | widgets.ToggleButton):
        return {"trait": "value", "min": 0, "max": 1, "step": 1}
    return None


def value_at(control: widgets.ValueWidget, stop: float) -> Any:
    """The value that a control has at one of its `stops_of`."""
    if hasattr(control, "index"):
        return options_of(control)[int(stop)][1]
    return type(control.value)(stop)


def options_of(control: widgets.ValueWidget) -> list[tuple[str, Any]]:
    """The (label, value) pairs of a selection widget."""
    options = control.options
    pairs = options.items() if isinstance(options, Mapping) else options
    return [pair if isinstance(pair, tuple) else (str(pair), pair) for pair in pairs]


def settings_of(control: widgets.ValueWidget) -> dict[str, Any]:
    """What `check_value` needs to know of a widget that exists."""
    if hasattr(control, "options") and not isinstance(control.value, tuple):
        return {"options": options_of(control)}
    if isinstance(control, widgets.IntSlider | widgets.FloatSlider):
        return {"min": control.min, "max": control.max}
    return {}


def trial_values(control: widgets.ValueWidget) -> list[Any]:
    """A slider's ends and middle, or every option of any other control."""
    if hasattr(control, "trial_values"):
        return list(control.trial_values)
    if isinstance(control.value, bool):
        return [False, True]
    if isinstance(control, widgets.SelectionRangeSlider | widgets.SelectMultiple):
        return [control.value]
    if hasattr(control, "options"):
        values = [value for _, value in options_of(control)]
        is_slider = isinstance(control, widgets.SelectionSlider)
        return [values[0], values[len(values) // 2], values[-1]] if is_slider else values
    if isinstance(control, widgets.FloatLogSlider):
        return [control.base**control.min, control.base**control.max]
    if hasattr(control, "min"):
        low, high, step = control.min, control.max, control.step or 1
        if isinstance(control.value, tuple):
            return [(low, low), (low, high), (high, high)]
        return [low, low + round((high - low) / step / 2) * step, high]
    return [control.value]


def player(name: str, control: widgets.ValueWidget) -> tuple[widgets.Play, widgets.Widget]:
    """Play buttons for a stepping control, and the link that moves it inside the browser."""
    if isinstance(control, widgets.IntSlider):
        trait, steps = "value", {"min": control.min, "max": control.max, "step": control.step}
    elif isinstance(control, widgets.SelectionSlider):
        trait, steps = "index", {"min": 0, "max": len(control.options) - 1, "step": 1}
    else:
        raise ValueError(f"{name} cannot play. Give it whole-number ends, or a list of numbers.")
    # A whole run takes about six seconds, at a pace that the eye can follow.
    count = (steps["max"] - steps["min"]) // steps["step"] + 1
    interval = min(max(6000 // count, 120), 900)
    play = widgets.Play(value=getattr(control, trait), interval=interval, **steps)
    return play, widgets.jslink((play, "value"), (control, trait))


class _Sliders(widgets.HBox, widgets.ValueWidget):
    value = traitlets.Tuple()

    def __init__(self, bars: list[Any]) -> None:
        super().__init__(bars, layout={"flex_flow": "row wrap", "width": "100%"})
        low, high, count = bars[0].min, bars[0].max, len(bars)
        zigzag = tuple((low, high)[i % 2] for i in range(count))
        self.trial_values = [(low,) * count, zigzag, (high,) * count]
        self._spreading = False
        self._gather()
        for bar in bars:
            bar.observe(self._gather, "value")
        self.observe(self._spread, "value")

    def _gather(self, _: object = None) -> None:
        if not self._spreading:
            self.value = tuple(bar.value for bar in self.children)

    def _spread(self, change: Any) -> None:
        self._spreading = True
        try:
            for bar, value in zip(self.children, change["new"], strict=True):
                bar.value = value
        finally:
            self._spreading = False


def sliders(
    values: Sequence[float],
    low: float,
    high: float,
    step: float | None = None,
    *,
    label: str = "x{}",
) -> widgets.ValueWidget:
    """A row of upright sliders, as one control of an `Explorer` whose value is a tuple.

    Parameters
    ----------
    values : sequence of numbers
        Where the sliders stand at first.
    low, high, step : numbers
        The range of each. Whole numbers give whole values.
    label : str
        The label of each, with ``{}`` for its index.

    Examples
    --------
    >>> wl.explore.sliders([1, 5, 4, 6], 0, 10).value
    (1, 5, 4, 6)
    """
    admit(values, name="values", ndim=1, real=True)
    kind, settings = _slider("the sliders", low, high, step)
    layout = {"height": "165px", "width": "56px"}
    bars = []
    for i, value in enumerate(values):
        check_value(label.format(i), value, settings)
        settings |= {"value": value, "description": label.format(i)}
        bars.append(kind(orientation="vertical", layout=layout, **settings))
    return _Sliders(bars)
