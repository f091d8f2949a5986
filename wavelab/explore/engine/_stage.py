"""A figure that is drawn again and again, and renders only what has changed.

Most of matplotlib's time goes into ticks and their labels. So the drawing function gets cleared
axes each time, as if they were new, but a panel's *frame* (background, ticks, axis labels) is
kept as pixels for as long as it stays the same, and only the data are rendered over it.
"""

import contextlib
import itertools
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from wavelab.explore.engine._canvas import Canvas, Stamp, cut_out
from wavelab.plot._style import Layout, Size, arrange, dress

# An automatic vertical axis holds still for as long as the data fill this share of it.
_LEAST_FILL = 0.3


class _Frame(NamedTuple):
    look: str  # equal for frames with equal pixels
    room: tuple[int, ...]  # how much margin it asks for, in lines and characters


class Stage:
    """One figure, its canvas, and the kept pixels of its frames."""

    def __init__(self, layout: Layout, size: Size | None, options: dict[str, Any]) -> None:
        self._recipe = layout, size, options
        self._build()

    def _build(self) -> None:
        layout, size, options = self._recipe
        self.figure = Figure()
        self.canvas = Canvas(self.figure)
        self._axes = arrange(self.figure, layout, size, **options)
        self.figure.set_layout_engine(None)
        self._panels = list(self.figure.axes)
        self._heights: dict[Axes, tuple[str, float, float]] = {}
        self._room: list[tuple[int, ...]] = []
        self._stamps: dict[Axes, Stamp] = {}
        self._kept: dict[Axes, str] = {}
        self._pixels: Any = None

    def render(self, draw: Callable[[Any], object]) -> None:
        """Let `draw` fill the cleared panels, and bring the canvas up to date."""
        if self._is_altered():
            self._build()
        else:
            for ax in self._panels:
                _clear(ax)
        draw(self._axes)
        self.canvas.turn_page()
        if self._is_altered():
            self.figure.set_layout_engine("constrained")
            self.canvas.draw()
            return
        for ax in self._panels:
            self._hold_height(ax)
        frames = [_frame(ax) for ax in self._panels]
        if not self._room or _outgrown([frame.room for frame in frames], self._room):
            ConstrainedLayoutEngine(w_pad=0.1).execute(self.figure)
            self._room, self._pixels = [frame.room for frame in frames], None
            frames = [_frame(ax) for ax in self._panels]
            self._kept = {}
        self._paint({ax: frame.look for ax, frame in zip(self._panels, frames, strict=True)})

    def _is_altered(self) -> bool:
        """Whether the drawing went beyond its panels, as a colour bar or twin axes do."""
        figure = self.figure
        extras = figure.texts or figure.legends or figure.artists or figure.images or figure.lines
        return bool(extras) or figure.axes != self._panels

    def _hold_height(self, ax: Axes) -> None:
        if not ax.get_autoscaley_on() or ax.get_aspect() != "auto" or ax.yaxis_inverted():
            return
        scale, kind = ax.yaxis.get_transform(), ax.get_yscale() + ax.get_ylabel()
        low, high = scale.transform(np.array(ax.get_ylim()))
        if ax in self._heights and self._heights[ax][0] == kind:
            _, old_low, old_high = self._heights[ax]
            both = min(low, old_low), max(high, old_high)
            if high - low >= _LEAST_FILL * (both[1] - both[0]):
                low, high = both
        self._heights[ax] = kind, low, high
        ax.set_ylim(*scale.inverted().transform(np.array([low, high])))

    def _paint(self, looks: dict[Axes, str]) -> None:
        renderer = self.canvas.get_renderer()
        plain = {ax: looks[ax] for ax in self._panels if _is_plain(ax)}
        for ax in plain:
            ax.apply_aspect()
        if self._pixels is None or plain != self._kept:
            for ax in plain:
                if self._kept.get(ax) != plain[ax]:
                    renderer.clear()
                    _draw_frame(ax, renderer)
                    self._stamps[ax] = cut_out(renderer)
            renderer.clear()
            self.figure.patch.draw(renderer)
            for ax in plain:
                renderer.paste(self._stamps[ax])
            self._kept, self._pixels = plain, self.canvas.copy_from_bbox(self.figure.bbox)
        else:
            self.canvas.restore_region(self._pixels)
        for ax in self._panels:
            if ax in plain:
                _draw_data(ax, renderer)
            else:
                ax.draw(renderer)


def _clear(ax: Axes) -> None:
    with _without_ticks(ax) if ax.name == "rectilinear" else contextlib.nullcontext():
        ax.clear()
    ax.set_aspect("auto")
    dress(ax)


@contextlib.contextmanager
def _without_ticks(ax: Axes) -> Iterator[None]:
    """Clearing makes and discards ticks many times over. Leave them to be made when drawn."""
    stand_ins = {"majorTicks": [], "minorTicks": [], "reset_ticks": lambda: None}
    both = vars(ax.xaxis), vars(ax.yaxis)
    for attributes in both:
        attributes.update(stand_ins)
    try:
        yield
        for spine in ax.spines.values():
            spine.get_position()  # the first time that a spine is asked, it resets the ticks
    finally:
        for attributes, name in itertools.product(both, stand_ins):
            attributes.pop(name, None)


def _is_plain(ax: Axes) -> bool:
    """Polar and 3-D axes, and titles above top ticks, need matplotlib's own drawing."""
    return ax.name == "rectilinear" and ax.get_visible() and ax.xaxis.get_label_position() != "top"


def _frame(ax: Axes) -> _Frame:
    titles = [ax.get_title(side) for side in ("left", "center", "right")]
    look: list[object] = [ax.axison, ax.get_frame_on(), ax.get_aspect(), ax.get_facecolor()]
    room = [max(len(title.splitlines()) for title in titles), 0, 0, 0, len(ax.child_axes)]
    for place, axis in enumerate([ax.xaxis, ax.yaxis] if ax.axison else [], start=1):
        ticks = np.asarray(axis.get_majorticklocs())
        words = [str(word) for word in axis.get_major_formatter().format_ticks(list(ticks))]
        label = axis.label
        look += [*axis.get_view_interval(), axis.get_scale(), ticks.tolist(), words]
        look += [label.get_text(), label.get_color(), axis.get_tick_params(), axis.get_visible()]
        room[place] = len(label.get_text().splitlines()) + bool(words)
        if axis is ax.yaxis:
            room[3] = max((len(word) for word in words if "$" not in word), default=0)
    return _Frame(repr(look), tuple(room))


def _outgrown(needed: list[tuple[int, ...]], given: list[tuple[int, ...]]) -> bool:
    # The padding has room for one more character in the vertical ticks.
    return bool(np.any(np.array(needed) > np.add(given, [0, 0, 0, 1, 0])))


def _draw_frame(ax: Axes, renderer: Any) -> None:
    if ax.axison:
        for artist in [ax.patch] * ax.get_frame_on() + [ax.xaxis, ax.yaxis]:
            artist.draw(renderer)


def _draw_data(ax: Axes, renderer: Any) -> None:
    frame: list[Any] = [ax.patch, ax.xaxis, ax.yaxis]
    if not (ax.axison and ax.get_frame_on()):
        frame += ax.spines.values()
    data = [artist for artist in ax.get_children() if artist not in frame]
    for artist in sorted(data, key=lambda artist: artist.get_zorder()):
        artist.draw(renderer)
