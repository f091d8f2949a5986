"""A lecturer's drawing function, called for a new figure or, if it can, to update the last."""

import contextlib
import inspect
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cbook import flatten

from wavelab.explore.engine._controls import UNSET, call_with, names_of
from wavelab.explore.engine._stage import Picture, Stage

_RESERVED = {"alt", "panels", "size", "panel_options", "labels", "play"}
Range = tuple[float, float]


@dataclass
class Drawn:
    """A picture, with the values that it shows and the function that can update it."""

    picture: Picture
    values: dict[str, Any]
    update: Callable[..., Any] | None
    homes: dict[int, Range]  # of each panel that can zoom, its whole range


class Drawing:
    def __init__(self, draw: Callable[..., object], stage: Stage) -> None:
        self._draw, self.stage = draw, stage
        self.zoomable: list[int] = []
        # Panels zoom together if they have the same whole range, which is the key here.
        self.zooms: dict[Range, Range] = {}

    def make(self, values: dict[str, Any], last: Drawn | None) -> Drawn:
        """Draw on a new figure."""
        picture = self.stage.blank()
        update = self.call(picture, values)
        homes = {index: picture.panels[index].get_xlim() for index in self.zoomable}
        for index, home in homes.items():
            if home in self.zooms:
                picture.panels[index].set_xlim(self.zooms[home])
        self.stage.finish(picture, last.picture if last else None)
        return Drawn(picture, values, update, homes)

    def call(self, picture: Picture, values: dict[str, Any]) -> Callable[..., Any] | None:
        """Fill the panels, and return the update function if there is one."""
        with _no_pyplot(picture):
            update = self._draw(picture.axes, **values)
            if not inspect.isfunction(update):
                return None
            call_with(update, values)
        return update

    def follow(self, values: dict[str, Any], last: Drawn | None) -> Drawn:
        """Update the last picture if only the controls of its update function moved."""
        if last is None or last.update is None:
            return self.make(values, last)
        moved = {name for name, value in values.items() if value is not last.values[name]}
        if not moved <= set(names_of(last.update, values)):
            return self.make(values, last)
        update, last.update = last.update, None  # if it fails half-way, it is not tried again
        changed = flatten([call_with(update, values)], lambda item: not np.iterable(item))
        self.stage.record(last.picture, [item for item in changed if isinstance(item, Artist)])
        return Drawn(last.picture, values, update, last.homes)

    def is_plain(self) -> bool:
        """Whether it can be called ahead of time: it is seen to reach no widget or generator."""
        if not inspect.isfunction(self._draw):
            return False
        try:
            found = inspect.getclosurevars(self._draw)
        except ValueError:  # a name of the enclosing function that has no value yet
            return False
        near = [*found.nonlocals.values(), *found.globals.values()]
        owners = [item for item in near if not (inspect.ismodule(item) or inspect.isclass(item))]
        near += [part for item in owners for part in getattr(item, "__dict__", {}).values()]
        return not any(isinstance(item, widgets.Widget | np.random.Generator) for item in near)


@contextlib.contextmanager
def _no_pyplot(picture: Picture) -> Iterator[None]:
    """Catch drawing with ``plt``, which would go to another figure in silence."""
    # On any other thread, a cell may be making figures of its own at this moment.
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = _pyplot_state()
    yield
    if (after := _pyplot_state()) == before:
        return
    for number in set(after[0]) - set(before[0]):
        sys.modules["matplotlib.pyplot"].close(number)
    advice = (
        "the drawing function drew on a figure of pyplot's. Use the axes that it is given: "
        "ax.plot(...) for plt.plot(...), and ax=ax in a picture of wl.plot."
    )
    if not any(ax.has_data() or ax.texts for ax in picture.panels):
        raise TypeError(advice)
    warnings.warn(advice, stacklevel=2)


def _pyplot_state() -> tuple[list[int], int]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    if pyplot is None or not (numbers := pyplot.get_fignums()):
        return [], 0
    return numbers, sum(len(ax.get_children()) for ax in pyplot.gcf().axes)


def panel_index(picture: Picture, panel: Any, owner: str) -> int:
    """The place among the panels of one that is named by number or by its key in a mosaic."""
    keys = picture.axes if isinstance(picture.axes, dict) else {}
    count = len(picture.panels)
    if panel in keys:
        index = picture.panels.index(keys[panel])
    elif isinstance(panel, int | np.integer) and -count <= panel < count:
        index = int(panel) % count
    else:
        choices = ", ".join(map(repr, keys or range(count)))
        raise ValueError(
            f"{owner} is on panel {panel!r}, which is not there. Choose from {choices}."
        )
    if type(picture.panels[index]) is not Axes:
        raise ValueError(f"{owner} is on a {picture.panels[index].name} panel. Use plain axes.")
    return index


def take_option(name: str, draw: Callable[..., object], given: Any) -> bool:
    """Whether `name` is an option of `Explorer` here, and not a control of that name."""
    parameters = list(inspect.signature(draw).parameters.values())[1:]
    if any(p.name == name and p.kind is not p.VAR_KEYWORD for p in parameters):
        return False
    takes_all = any(p.kind is p.VAR_KEYWORD for p in parameters)
    functions = list(given.values()) if isinstance(given, Mapping) else [given]
    return not takes_all or all(map(inspect.isfunction, functions))


def openings(draw: Callable[..., object], controls: Mapping[str, Any]) -> dict[str, Any]:
    """The default in `draw` of each control, once it is sure that `draw` can take them."""
    signature = inspect.signature(draw)
    if taken := sorted(_RESERVED & set(list(signature.parameters)[1:])):
        raise TypeError(f"{taken[0]!r} is an option of Explorer. Give that argument another name.")
    try:
        signature.bind(None, **controls)
    except TypeError as error:
        raise TypeError(
            f"the drawing function cannot be called with the axes and the controls ({error}). "
            f"Write it as draw({', '.join(['ax', *controls])}), with a control for each argument."
        ) from None
    defaults = {
        name: parameter.default
        for name, parameter in signature.parameters.items()
        if parameter.default is not parameter.empty
    }
    return {name: defaults.get(name, UNSET) for name in controls}
