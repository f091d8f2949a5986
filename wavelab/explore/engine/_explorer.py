"""A drawing function and a few ranges, made into a widget."""

import contextlib
import io
import threading
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import ipywidgets as widgets
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from PIL import Image

from wavelab._inputs import choose
from wavelab.explore.engine import _lifetime
from wavelab.explore.engine._controls import (
    call_with,
    check_value,
    make_control,
    names_of,
    player,
    settings_of,
)
from wavelab.explore.engine._drawing import Drawing, Drawn, openings, panel_index, take_option
from wavelab.explore.engine._handles import Handle
from wavelab.explore.engine._screen import Screen
from wavelab.explore.engine._sound import Sounds
from wavelab.explore.engine._stage import Stage, paint
from wavelab.explore.engine._view import view_of
from wavelab.plot._style import Layout, Size, still


class Explorer:
    """A picture that follows its controls, which may be sliders beside it or handles in it.

    End a cell with it to show it. Where no kernel runs, a still picture stands in its place.

    Parameters
    ----------
    draw : function
        Called as ``draw(ax, **values)`` with new axes whenever a control moves. The defaults of
        its arguments are the opening values. It may return an update function: see Notes.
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
        False for a tick box, any widget with a value, or a handle such as
        `wavelab.explore.heights`.

    Other Parameters
    ----------------
    links : dict, optional
        For a control that moves others, a function that returns a dictionary of their values.
    sound : function or dict, optional
        A function that returns a `wavelab.data.Signal` to play, or several by name to compare.
    zoom : bool or list, optional
        Whether the learner can zoom along x, or in which panels.

    Attributes
    ----------
    controls : dict
        The widget or handle of each control.
    widget : ipywidgets.Widget
        Controls and picture together, to put inside other widgets.
    error : Exception or None
        What the last drawing raised. The widget shows it over the last good picture.

    Notes
    -----
    The functions of `links` and `sound` take the controls that they name. If `draw` has an
    argument called ``links``, ``sound`` or ``zoom``, that keyword is a control like any other.

    For the quickest picture, `draw` sets up once and returns a function of some of the controls,
    which changes artists and returns them. It is called at once, and when only those move.

    Keep `draw` a plain function of its values: it is also called ahead for the stops next to the
    present one. Fixed limits are quickest. A vertical axis without limits holds still while the
    data fill a fair share of it.

    Examples
    --------
    >>> def draw(ax, x, smooth=1):
    ...     ax.plot(np.convolve(x, np.ones(smooth) / smooth, "same"))
    ...     ax.set_ylim(0, 10)
    >>> samples = wl.explore.heights([1, 5, 4, 6], 0, 10)
    >>> explorer = wl.Explorer(draw, x=samples, smooth=(1, 3), alt="Four samples to drag.")
    >>> explorer.set(x=[9, 5, 3, 7])
    >>> explorer.values
    {'x': array([9., 5., 3., 7.]), 'smooth': 1}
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
        if not callable(draw):
            raise TypeError(f"an Explorer needs a drawing function, and got {draw!r}.")
        links, sound, zoom = (
            controls.pop(name)
            if name in controls and take_option(name, draw, controls[name])
            else None
            for name in ("links", "sound", "zoom")
        )
        defaults = openings(draw, controls)
        named = {name: name.replace("_", " ") for name in controls}
        named |= {choose(name, controls, "control"): text for name, text in (labels or {}).items()}
        self.alt = alt
        self.error: Exception | None = None
        self._links = {choose(name, controls, "control"): f for name, f in (links or {}).items()}
        for link in self._links.values():
            names_of(link, controls)
        drawing = Drawing(draw, Stage(panels, size, dict(panel_options or {})))
        blank = drawing.stage.blank()
        handles = {name: given for name, given in controls.items() if isinstance(given, Handle)}
        self._panels = {name: panel_index(blank, h.panel, name) for name, h in handles.items()}
        zoomable = range(len(blank.panels)) if zoom is True else zoom or ()
        drawing.zoomable = [panel_index(blank, panel, "zoom") for panel in zoomable]
        for name, handle in handles.items():
            handle.description = named[name]
        self.controls: dict[str, Any] = {
            name: handles.get(name) or make_control(name, given, defaults[name], named[name])
            for name, given in controls.items()
        }
        self._opening = self.values
        self._sounds = Sounds(sound, self._opening)
        self._drawing: Drawing | None = drawing
        self._drawn: Drawn | None = None
        self._busy = threading.RLock()
        self._is_quiet = self._is_drawing = False
        self._waiting: list[Callable[[], object]] = []
        self._extras: list[widgets.Widget] = []
        self._screen = Screen(self)
        self._assemble(None if play is None else choose(play, controls, "control"))
        try:
            self._render()
        except Exception:
            # The author is at hand now, and a traceback serves them better than a message.
            self.close()
            raise
        self._screen.show()
        for control in self.controls.values():
            control.observe(self._moved, "value")
        _lifetime.track(self)

    def _assemble(self, play: str | None) -> None:
        row = []
        for name, control in self.controls.items():
            if isinstance(control, widgets.DOMWidget):
                # By these the view knows which control is under the hand.
                control.add_class("wavelab-control").add_class(f"wavelab-{control.model_id}")
            if name == play:
                buttons, link = player(name, control)
                self._extras.append(link)
                control = widgets.HBox([control, buttons])
                control.add_class("wavelab-playing")
            if not isinstance(control, Handle):
                row.append(control)
        self.widget = widgets.VBox([widgets.Box(row), self._screen.view])
        self.widget.children[0].add_class("wavelab-controls")
        self.widget.add_class("wavelab-explorer")

    @property
    def values(self) -> dict[str, Any]:
        """Where each control stands."""
        return {name: control.value for name, control in self.controls.items()}

    @property
    def figure(self) -> Figure:
        """The figure as last drawn, for example to save it. The handles are no part of it."""
        self._open_drawing()
        assert self._drawn is not None
        return self._drawn.picture.figure

    @property
    def png(self) -> bytes:
        """The picture that is on show, with its handles, as matplotlib paints it."""
        if self._drawn is None:
            return b""
        file = io.BytesIO()
        self._paint().save(file, "png", compress_level=1)
        return file.getvalue()

    def _paint(self) -> Image.Image:
        with self._busy:
            return Image.fromarray(paint(self.figure, self._handle_artists)).convert("RGB")

    def _handle_artists(self) -> Iterator[Artist]:
        assert self._drawn is not None
        for name, index in self._panels.items():
            ax = self._drawn.picture.panels[index]
            for artist in self.controls[name]._artists(ax):
                artist.set_figure(self.figure)
                artist.set_clip_box(ax.bbox.padded(7))
                yield artist

    def set(self, **values: Any) -> None:
        """Move any of the controls, and those linked to them, and draw once."""
        self._open_drawing()
        chosen = {choose(name, self.controls, "control"): value for name, value in values.items()}
        for name, value in chosen.items():
            if isinstance(control := self.controls[name], Handle):
                control._check(name, value)
            else:
                chosen[name] = check_value(name, value, settings_of(control))
        with self._busy:
            self._screen.forget()
            self._place(chosen)
            self._follow(lambda: self._move(chosen))

    def close(self) -> None:
        """Free the figure and the widgets. Running the cell again does this for you."""
        if self._drawing is None:
            return
        for control in self.controls.values():
            control.observe(self._moved, "value")  # so that there is always one to remove
            control.unobserve(self._moved, "value")
        self._screen.close()
        _lifetime.release(self, self._extras)
        # The notebook's history keeps this object, so it must let go of all that is large.
        self._drawing = self._drawn = self.error = None
        self._links, self._sounds = {}, Sounds(None, {})

    def _open_drawing(self) -> Drawing:
        if self._drawing is None:
            raise ValueError("this explorer is closed. Run the cell that made it again.")
        return self._drawing

    @contextlib.contextmanager
    def _quietly(self) -> Iterator[None]:
        was_quiet, self._is_quiet = self._is_quiet, True
        try:
            yield
        finally:
            self._is_quiet = was_quiet

    def _place(self, values: Mapping[str, Any]) -> None:
        """Put controls at values, with no drawing and no links."""
        with self._quietly():
            for name, value in values.items():
                if self.controls[name].value is not value:
                    self.controls[name].value = value

    def _move(self, values: Mapping[str, Any]) -> None:
        """Place controls, and then those that they are linked to, none of them twice."""
        self._place(values)
        settled = list(values)
        for name in settled:  # which grows as the links are followed
            if name in self._links:
                linked = call_with(self._links[name], self.values)
                if not isinstance(linked, Mapping):
                    raise TypeError(f"the link of {name} must return {{control: its new value}}.")
                new = {choose(key, self.controls, "control"): v for key, v in linked.items()}
                new = {key: value for key, value in new.items() if key not in settled}
                self._place(new)
                settled += new

    def _moved(self, change: Any) -> None:
        if not self._is_quiet:
            names = [name for name, control in self.controls.items() if control is change["owner"]]
            self._screen.note(names)
            self._follow(lambda: self._move({name: self.values[name] for name in names}))

    def _follow(self, *moves: Callable[[], object]) -> None:
        """Move, draw and show. Moves that arrive during a drawing share one more drawing."""
        self._waiting += moves
        while self._waiting and not self._is_drawing and self._busy.acquire(blocking=False):
            self._is_drawing = True
            try:
                while self._waiting:
                    self._waiting.pop(0)()
                self._render()
                self.error = None
            except Exception as error:
                self.error = error
            finally:
                self._screen.show()
                self._is_drawing = False
                self._busy.release()

    def _render(self) -> None:
        self._drawn = self._open_drawing().follow(self.values, self._drawn)

    def _repr_mimebundle_(self, **_: Any) -> Any:
        if self._drawn is None:
            return {"text/plain": repr(self)}
        note = "A still picture. Run this cell to bring it to life."
        data, metadata = still(self._paint(), self.alt, note)
        # On Colab, anywidget's metadata names the script that can show it.
        live = self._screen.view._repr_mimebundle_() or ({}, {})
        return view_of(self.widget) | data, live[1] | metadata

    def __repr__(self) -> str:
        return f"Explorer({', '.join(self.controls)}{'' if self._drawing else '; closed'})"
