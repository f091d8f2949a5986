"""A drawing function and a few ranges, made into a widget."""

import html
import inspect
import threading
from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as widgets
from matplotlib.figure import Figure

from wavelab._inputs import choose
from wavelab.explore.engine import _lifetime
from wavelab.explore.engine._controls import UNSET, check_value, make_control, player, settings_of
from wavelab.explore.engine._stage import Stage
from wavelab.plot._style import Layout, Size, still

_RESERVED = {"alt", "panels", "size", "panel_options", "labels", "play"}
_UNSEEN = "position:absolute;width:1px;height:1px;overflow:hidden;clip-path:inset(50%)"
_ALERT = "border-left:4px solid #D55E00;padding:4px 12px;line-height:1.5;white-space:pre-wrap"


class Explorer:
    """A picture that follows its controls.

    End a cell with it to show it. Where no kernel runs, a still picture stands in its place.

    Parameters
    ----------
    draw : function
        Called as ``draw(ax, **values)`` with cleared axes whenever a control moves. The defaults
        of its arguments are the opening values.
    alt : str
        What the opening picture shows, for a reader who cannot see it.
    panels, size, panel_options
        The layout, size and further options of `wavelab.plot.panels`, which decide what `ax` is.
    labels : dict, optional
        A label for each control whose name will not do.
    play : str, optional
        The name of a stepping control that gets play buttons.
    **controls
        For each argument of `draw`: ``(low, high)`` or ``(low, high, step)`` for a slider, a list
        of numbers for a slider over those, another list or a dictionary for a menu, True or
        False for a tick box, or any widget with a value. The first is the main control.

    Attributes
    ----------
    controls : dict
        The widget of each control.
    widget : ipywidgets.Widget
        Controls and picture together, to put inside other widgets.
    error : Exception or None
        What the last drawing raised. The widget shows it in place of the picture.

    Notes
    -----
    Ticks and axis labels are rendered only when they change, so fixed limits are quickest. A
    vertical axis without limits holds still while the data fill a fair share of it. A drawing
    that adds to the figure (twin axes, a colour bar outside an inset) is rendered whole.

    Examples
    --------
    >>> def draw(ax, cycles=3):
    ...     t = np.linspace(0, 1, 400)
    ...     ax.plot(t, np.sin(2 * np.pi * cycles * t))
    >>> explorer = wl.Explorer(draw, cycles=(1, 10), alt="Three cycles of a sine.")
    >>> explorer.set(cycles=5)
    >>> explorer.values
    {'cycles': 5}
    """

    def __init__(
        self,
        draw: Callable[..., object],
        /,
        *,
        alt: str = "A picture that follows its controls.",
        panels: Layout = 1,
        size: Size | None = None,
        panel_options: Mapping[str, Any] | None = None,
        labels: Mapping[str, str] | None = None,
        play: str | None = None,
        **controls: Any,
    ) -> None:
        openings = _openings(draw, controls)
        labels = {choose(name, controls, "control"): text for name, text in (labels or {}).items()}
        self.alt = alt
        self.error: Exception | None = None
        self.controls = {
            name: make_control(
                name, given, openings[name], labels.get(name, name.replace("_", " "))
            )
            for name, given in controls.items()
        }
        self._draw = draw
        self._stage: Stage | None = Stage(panels, size, dict(panel_options or {}))
        self._busy = threading.Lock()
        self._stale = self._setting = False
        self._links: list[widgets.Widget] = []
        self._assemble(None if play is None else choose(play, controls, "control"))
        try:
            self._render()
        except Exception:
            # The author is at hand now, and a traceback serves them better than a message.
            self.close()
            raise
        for control in self.controls.values():
            control.observe(self._follow, "value")
        _lifetime.track(self)

    def _assemble(self, play: str | None) -> None:
        row = []
        for name, control in self.controls.items():
            if name == play:
                buttons, link = player(name, control)
                self._links.append(link)
                control = widgets.HBox([control, buttons], layout={"max_width": "100%"})
            row.append(control)
        fit = {"max_width": "100%", "align_self": "flex-start", "object_fit": "contain"}
        self._image = widgets.Image(format="png", layout=fit)
        self._message = widgets.HTML(layout={"display": "none"})
        described = widgets.HTML(
            f'<span style="{_UNSEEN}">{html.escape(self.alt)}</span>',
            layout={"height": "0", "margin": "0", "overflow": "hidden"},
        )
        wrapped = {"flex_flow": "row wrap", "max_width": "820px"}
        parts = [widgets.Box(row, layout=wrapped), self._message, self._image, described]
        self.widget = widgets.VBox(parts)
        self.widget.add_class("wavelab-explorer")

    @property
    def values(self) -> dict[str, Any]:
        """Where each control stands."""
        return {name: control.value for name, control in self.controls.items()}

    @property
    def figure(self) -> Figure:
        """The figure as last drawn, for example to save it."""
        return self._open_stage().figure

    @property
    def png(self) -> bytes:
        """The picture that is on show."""
        return bytes(self._image.value)

    def set(self, **values: Any) -> None:
        """Move any of the controls, and draw once."""
        self._open_stage()
        chosen = {choose(name, self.controls, "control"): value for name, value in values.items()}
        for name, value in chosen.items():
            check_value(name, value, settings_of(self.controls[name]))
        self._setting = True
        try:
            for name, value in chosen.items():
                self.controls[name].value = value
        finally:
            self._setting = False
        self._follow()

    def close(self) -> None:
        """Free the figure and the widgets. Running the cell again does this for you."""
        if self._stage is None:
            return
        for control in self.controls.values():
            control.observe(self._follow, "value")  # so that there is always one to remove
            control.unobserve(self._follow, "value")
        _lifetime.release(self, self._links)
        # The notebook's history keeps this object, so it must let go of all that is large.
        self._stage, self._draw, self.error, self._image.value = None, print, None, b""

    def _open_stage(self) -> Stage:
        if self._stage is None:
            raise ValueError("this explorer is closed. Run the cell that made it again.")
        return self._stage

    def _follow(self, _: object = None) -> None:
        # The browser holds back a control's next value until the kernel is idle, and then sends
        # only the latest. Values that still arrive during a drawing share one more drawing.
        self._stale = True
        while self._stale and not self._setting and self._busy.acquire(blocking=False):
            try:
                self._stale = False
                self._render()
                self._report(None)
            except Exception as error:
                self._report(error)
            finally:
                self._busy.release()

    def _render(self) -> None:
        stage = self._open_stage()
        stage.render(lambda ax: self._draw(ax, **self.values))
        self._image.value = stage.canvas.png()

    def _report(self, error: Exception | None) -> None:
        self.error = error
        if error is not None:
            text = html.escape(f"{type(error).__name__}: {error}")
            self._message.value = (
                f'<div role="alert" style="{_ALERT}"><b>No picture for these settings.</b> '
                f"Move a control to go on.<br>{text}</div>"
            )
        self._message.layout.display = "none" if error is None else None
        self._image.layout.display = None if error is None else "none"

    def _repr_mimebundle_(self, **_: Any) -> Any:
        if self._stage is None:
            return {"text/plain": repr(self)}
        data, metadata = still(self._stage.canvas, self.alt)
        return {**self.widget._repr_mimebundle_(), **data}, metadata

    def __repr__(self) -> str:
        return f"Explorer({', '.join(self.controls)}{'' if self._stage else '; closed'})"


def _openings(draw: Callable[..., object], controls: Mapping[str, Any]) -> dict[str, Any]:
    """The default in `draw` of each control, once it is sure that `draw` can take them."""
    if not callable(draw):
        raise TypeError(f"an Explorer needs a drawing function, and got {draw!r}.")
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
