"""Where an explorer's pictures are drawn: each on a new figure, so nothing of the last can stick.

The new figure is a copy of a blank one, which is several times quicker than making it. What is
kept from picture to picture is the layout, the recording of each axis, and the height of a
vertical axis that has no limits of its own.
"""

import pickle
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text

from wavelab.explore.engine._look import forget_ticks, look_of
from wavelab.explore.engine._recorder import Recorder, Unrecordable, encode
from wavelab.explore.engine._scene import Layer, join
from wavelab.plot._style import Layout, Size, arrange

# An automatic vertical axis holds still for as long as the data fill this share of it.
_LEAST_FILL = 0.3
_MOST_KEPT = 200


@dataclass
class Picture:
    """One figure, from its drawing to its recording."""

    figure: Figure
    axes: Any  # as the drawing function takes them
    panels: list[Axes]
    heights: dict[int, tuple[str, float, float]] = field(default_factory=dict)
    looks: dict[Axis, Hashable] = field(default_factory=dict)
    layers: dict[Artist, Layer] = field(default_factory=dict)
    views: dict[Axes, bytes] = field(default_factory=dict)
    recording: Layer = field(default_factory=Layer)
    is_pixels: bool = False

    @property
    def is_altered(self) -> bool:
        """Whether the drawing went beyond its panels, as a colour bar or twin axes do."""
        extras = len(self.figure.get_children()) != len(self.panels) + 1
        moved = not all(ax.get_in_layout() for ax in self.panels)
        return extras or moved or self.figure.axes != self.panels


class Stage:
    """Call `blank`, draw on it, and then `finish`; after changing some artists, `record`."""

    def __init__(self, layout: Layout, size: Size | None, options: dict[str, Any]) -> None:
        self.pixel_ratio = 1.0
        self._recipe = layout, size, options
        self._spare: tuple[Figure, Any] | None = self._build()
        try:
            self._pickled: bytes | None = pickle.dumps(self._spare)
        except (pickle.PicklingError, AttributeError, TypeError):
            self._pickled = None  # one of the options is a local function
        self._recorder = Recorder(1, 1, 1)
        self._rooms: dict[Hashable, tuple[int, int]] = {}
        self._layouts: dict[Hashable, list[Any]] = {}
        self._axis_layers: dict[Hashable, Layer] = {}

    def _build(self) -> tuple[Figure, Any]:
        layout, size, options = self._recipe
        figure = Figure()
        axes = arrange(figure, layout, size, **options)
        figure.set_layout_engine("none")  # which still makes colour bars as a constrained one would
        for ax in figure.axes:
            if ax.name == "rectilinear":
                for spine in ax.spines.values():
                    spine.get_position()  # the first time that a spine is asked, it makes ticks
                forget_ticks(ax.xaxis)
                forget_ticks(ax.yaxis)
        return figure, axes

    def prepare(self) -> None:
        """Make the next blank figure now, while the browser is busy with the last picture."""
        if self._spare is None:
            self._spare = pickle.loads(self._pickled) if self._pickled else self._build()

    def blank(self) -> Picture:
        self.prepare()
        assert self._spare is not None
        (figure, axes), self._spare = self._spare, None
        FigureCanvasAgg(figure)
        return Picture(figure, axes, list(figure.axes))

    def finish(self, picture: Picture, last: Picture | None) -> None:
        """Settle the limits and the layout of a new drawing, and record it."""
        if picture.is_altered:
            ConstrainedLayoutEngine().execute(picture.figure)
        else:
            for index, ax in enumerate(picture.panels):
                _hold_height(ax, index, picture.heights, last.heights if last else {})
            self._lay_out(picture)
        self.record(picture)

    def _lay_out(self, picture: Picture) -> None:
        """Use the layout of an earlier picture that needed the same room, so axes hold still."""
        rooms, digits = [], []
        for ax in picture.panels:
            titles = [ax.get_title(side) for side in ("left", "center", "right")]
            lines = max(len(title.splitlines()) for title in titles)
            (below, _), (beside, width) = (self._room(picture, axis) for axis in _both(ax))
            outside = len(ax.child_axes), ax.get_legend() is None or _is_inside(ax)
            shape = ax.axison, ax.get_aspect() == "auto", ax.get_box_aspect()
            rooms.append((lines, ax.title.get_fontsize(), below, beside, outside, shape))
            digits.append(width)
        room = tuple(rooms), tuple(picture.figure.bbox.size)
        # The padding has room for one more character in the vertical ticks.
        for (its_room, its_digits), places in self._layouts.items():  # type: ignore[misc]
            if its_room == room and np.all(np.subtract(digits, its_digits) <= 1):  # type: ignore[has-type]
                for ax, place in zip(picture.panels, places, strict=True):
                    ax.set_position(place)
                    ax.set_in_layout(True)
                return
        ConstrainedLayoutEngine(w_pad=0.1).execute(picture.figure)
        places = [ax.get_position(original=True).frozen() for ax in picture.panels]
        self._layouts[room, tuple(digits)] = places

    def _room(self, picture: Picture, axis: Axis) -> tuple[Any, int]:
        """What decides the margin that an axis takes, and the length of its longest tick label."""
        look = picture.looks[axis] = look_of(axis) if axis.axes.name == "rectilinear" else None
        if look is None or look not in self._rooms:
            words = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
            words += axis.get_minor_formatter().format_ticks(list(axis.get_minorticklocs()))
            lines = [len(str(text).splitlines()) for text in ("", *words)]
            sides = repr(axis.get_tick_params()), axis.get_label_position(), axis.get_visible()
            margin = len(axis.get_label_text().splitlines()), max(lines), sides
            width = max((len(str(word)) for word in words if "$" not in str(word)), default=0)
            _keep(self._rooms, look, (margin, width))
        return self._rooms[look]

    def record(self, picture: Picture, changed: Iterable[Artist] = ()) -> None:
        """Bring the recording up to date, taking anew only what is `changed`, new or stale."""
        figure = picture.figure
        size = *figure.bbox.size, figure.dpi
        if size != (self._recorder.width, self._recorder.height, self._recorder.dpi):
            self._recorder = Recorder(*size)
        for artist in changed:
            if picture.layers.pop(artist, None) is None and _is_part(artist):
                picture.views.clear()  # such as a label, or the text of a legend
        earlier, picture.layers = picture.layers, {}
        try:
            if picture.is_altered:
                layers = [self._recorder.record(figure)]
            else:
                layers = [self._recorder.record(figure.patch)]
                for ax in sorted(picture.panels, key=Artist.get_zorder):
                    layers += self._layers(ax, picture, earlier)
            picture.recording, picture.is_pixels = join(layers), False
        except Unrecordable:
            picture.recording, picture.is_pixels = _pixels(figure, self.pixel_ratio), True
        picture.looks.clear()

    def _layers(self, ax: Axes, picture: Picture, earlier: dict[Artist, Layer]) -> Iterator[Layer]:
        """The steps of ``Axes.draw``, artist by artist."""
        if not _is_plain(ax):
            yield self._recorder.record(ax)
            return
        limits = np.array([*ax.get_xlim(), *ax.get_ylim()])
        locator: Any = ax.get_axes_locator()
        ax.apply_aspect(locator(ax, self._recorder) if locator else None)
        view = limits.tobytes() + ax.bbox.get_points().tobytes()
        is_still, picture.views[ax] = picture.views.get(ax) == view, view
        has_frame = ax.axison and ax.get_frame_on()
        hidden = {ax.patch, *(() if ax.axison else _both(ax))}
        hidden |= set(() if has_frame else ax.spines.values())
        shown = [a for a in ax.get_children() if a not in hidden and not a.get_animated()]
        for artist in [ax.patch] * has_frame + sorted(shown, key=Artist.get_zorder):
            if isinstance(artist, Axes):
                yield from self._layers(artist, picture, earlier)
                continue
            if is_still and artist in earlier and not artist.stale:
                picture.layers[artist] = earlier[artist]
            elif isinstance(artist, Axis):
                picture.layers[artist] = self._axis_layer(artist, picture)
            else:
                picture.layers[artist] = self._recorder.record(artist)
            yield picture.layers[artist]

    def _axis_layer(self, axis: Axis, picture: Picture) -> Layer:
        look = picture.looks[axis] if axis in picture.looks else look_of(axis)
        key = look, axis.axis_name, axis.axes.bbox.get_points().tobytes()  # type: ignore[attr-defined]
        if look is None or key not in self._axis_layers:
            _keep(self._axis_layers, key, self._recorder.record(axis))
        axis.stale = False
        return self._axis_layers[key]


def _keep(kept: dict[Hashable, Any], key: Hashable, value: Any) -> None:
    if len(kept) >= _MOST_KEPT:
        del kept[next(iter(kept))]
    kept[key] = value


def _both(ax: Axes) -> tuple[Axis, Axis]:
    return ax.xaxis, ax.yaxis


def _is_part(artist: Artist) -> bool:
    return artist.axes is None or artist is artist.axes or artist not in artist.axes.get_children()


def _is_inside(ax: Axes) -> bool:
    legend: Any = ax.get_legend()
    return bool(np.array_equal(legend.get_bbox_to_anchor().get_points(), ax.bbox.get_points()))


def _is_plain(ax: Axes) -> bool:
    """Polar and 3-D axes, and titles that must make way for something, need ``Axes.draw``."""
    if type(ax) is not Axes or not ax.get_visible() or ax.get_agg_filter() is not None:
        return False
    if not (titles := "".join(ax.get_title(side) for side in ("left", "center", "right"))):
        return True
    ticks, (low, high) = ax.xaxis.get_tick_params(), sorted(ax.get_ylim())
    on_top = any(ticks.get(name) for name in ("top", "labeltop", "right", "labelright"))
    size = max(abs(low), abs(high))
    may_have_offset = ax.get_yscale() == "linear" and not (
        1e-4 < size < min(1e5, 1e3 * (high - low))
    )
    above = any(type(child) is not Axes or child.get_title() for child in ax.child_axes)
    on_top = on_top or ax.xaxis.get_label_position() == "top"
    return not (on_top or may_have_offset or above or ("$" in titles and _title_dips(ax)))


def _title_dips(ax: Axes) -> bool:
    """Whether a deep formula in a title reaches into the panel, and so has to be lifted."""
    titles = (a for a in ax.get_children() if isinstance(a, Text) and a not in ax.texts)
    return any(t.get_text() and t.get_window_extent().ymin < ax.bbox.ymax for t in titles)


def _hold_height(ax: Axes, index: int, now: dict[int, Any], before: dict[int, Any]) -> None:
    if not ax.get_autoscaley_on() or ax.get_aspect() != "auto" or ax.yaxis_inverted():
        return
    scale, kind = ax.yaxis.get_transform(), ax.get_yscale() + ax.get_ylabel()
    low, high = scale.transform(np.array(ax.get_ylim()))
    if index in before and before[index][0] == kind:
        _, old_low, old_high = before[index]
        both = min(low, old_low), max(high, old_high)
        if high - low >= _LEAST_FILL * (both[1] - both[0]):
            low, high = both
    now[index] = kind, low, high
    ax.set_ylim(*scale.inverted().transform(np.array([low, high])))


def paint(figure: Figure, extras: Callable[[], Iterable[Artist]] = tuple) -> Any:
    """matplotlib's own pixels of the figure, with the `extras` on top."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    for artist in extras():
        artist.draw(canvas.get_renderer())
    return np.asarray(canvas.buffer_rgba())


def _pixels(figure: Figure, ratio: float) -> Layer:
    dpi, height = figure.dpi, float(figure.bbox.height)
    figure.set_dpi(dpi * ratio)
    try:
        image = encode(paint(figure), lossy=False)
    finally:
        figure.set_dpi(dpi)
    layer = Layer()
    matrix = [1 / ratio, 0, 0, -1 / ratio, 0, height]
    layer.add(image=layer.keep(image), matrix=matrix, smooth=True, alpha=1)
    return layer
