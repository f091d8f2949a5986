"""Handles: controls that live in the picture, with values in the coordinates of its data.

The browser draws and moves them (``view/grip.js``). Here are their values, the values at which
tests try them, and their look in a still picture.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import traitlets
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_hex, to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from wavelab._inputs import Array, admit
from wavelab.explore.engine._controls import call_with
from wavelab.explore.engine._scene import Layer

PURPLE = "#8E44AD"
Panel = int | str


class Handle(traitlets.HasTraits):
    """A control in a picture. Like a slider it has a `value`, which can be set and observed."""

    value = traitlets.Any()
    kind = ""

    def __init__(self, value: Any, panel: Panel, color: Any, **options: Any) -> None:
        self.panel, self.description = panel, ""
        self._colour, self._options = to_hex(PURPLE if color is None else color), options
        super().__init__(value=self._admit(value))
        self._check(f"the start of the {self.kind}", self.value)

    @traitlets.validate("value")
    def _validate(self, proposal: Any) -> Any:
        return self._admit(proposal["value"])

    def _admit(self, value: Any) -> Any:
        return value

    def _check(self, name: str, value: Any) -> None:
        """Refuse a value to which the learner could not have moved it."""
        self._admit(value)

    def _describe(self, layer: Layer, value: Any) -> dict[str, Any]:
        """What the view needs."""
        facts = {"kind": self.kind, "label": self.description, "colour": self._colour}
        return {**facts, **self._options, "value": self._send(layer, value)}

    def _send(self, layer: Layer, value: Any) -> Any:
        return np.ravel(value).tolist()

    def _receive(self, numbers: Any, values: Mapping[str, Any]) -> Any:
        return numbers

    def _trials(self, ax: Axes, values: Mapping[str, Any]) -> list[Any]:
        """Its extremes, the lowest first and the highest last."""
        raise NotImplementedError

    def _gesture(self, ax: Axes, values: Mapping[str, Any]) -> list[Any]:
        """The values of a short drag, for a page that has no kernel."""
        raise NotImplementedError

    def _artists(self, ax: Axes) -> list[Artist]:
        return []

    def _dots(self, x: Any, y: Any, transform: Any, size: float = 8.5) -> Line2D:
        look: Any = {"marker": "o", "ms": size, "mec": "white", "mew": 1.1, "ls": "none"}
        return Line2D(np.ravel(x), np.ravel(y), color=self._colour, transform=transform, **look)

    def __repr__(self) -> str:
        return f"{self.kind}(value={self.value!r})"


class Heights(Handle):
    kind = "heights"

    def _admit(self, value: Any) -> Array:
        values = _frozen(value, "the heights", 1)
        if len(values) != len(self._options["at"]):
            raise ValueError(
                f"there are {len(values)} heights for {len(self._options['at'])} places. "
                "Give one for each."
            )
        return values

    def _check(self, name: str, value: Any) -> None:
        _within(name, self._admit(value), self._options["low"], self._options["high"])

    def _trials(self, ax: Axes, values: Mapping[str, Any]) -> list[Any]:
        low, high, places = self._options["low"], self._options["high"], np.arange(len(self.value))
        level = np.clip(0 * places, low, high)
        zigzag, spike = np.where(places % 2, high, low), np.where(places, level, high)
        return [0 * places + low, level, zigzag, spike, 0 * places + high]

    def _gesture(self, ax: Axes, values: Mapping[str, Any]) -> list[Any]:
        low, high, step = (self._options[name] for name in ("low", "high", "step"))
        count = len(self.value)
        near = np.abs(np.arange(count) - count // 3) <= count // 16
        there = np.where(self.value - low > high - self.value, low, high)
        pulled = [self.value + share * near * (there - self.value) for share in _PULL]
        return [np.clip(_snap(heights, low, step), low, high) for heights in pulled]

    def _artists(self, ax: Axes) -> list[Artist]:
        at = self._options["at"]
        room = np.ptp(ax.transData.transform(np.column_stack([at, self.value]))[:, 0]) / len(at)
        if room < 7 and len(at) > 1:
            return [Line2D(at, self.value, color=self._colour, lw=1.8, transform=ax.transData)]
        return [self._dots(at, self.value, ax.transData, min(8.5, 0.6 * room) if room else 8.5)]


class _Placed(Handle):
    """Points, cursors and spans: rows of coordinates, along x, along y or in the plane."""

    def _rows(self, value: Any) -> Array:
        return np.reshape(np.asarray(value, float), (-1, len(self._options["along"])))

    def _from_rows(self, rows: Array) -> Any:
        return rows

    def _receive(self, numbers: Any, values: Mapping[str, Any]) -> Any:
        return self._from_rows(np.reshape(numbers, (-1, len(self._options["along"]))))

    def _send(self, layer: Layer, value: Any) -> Any:
        return self._rows(value).ravel().tolist()

    def _check(self, name: str, value: Any) -> None:
        rows = self._rows(self._admit(value))
        for column, (low, high) in zip(rows.T, self._options["bounds"] or (), strict=False):
            _within(name, column, low, high)

    def _at(self, ax: Axes, shares: Any) -> Array:
        """The places that lie these shares of the way across its range, on its steps."""
        along, columns = self._options["along"], []
        for i, share in enumerate(np.reshape(shares, (-1, 2)).T[: len(along)]):
            axis, step = getattr(ax, f"{along[i]}axis"), self._options["step"][i]
            bounds = self._options["bounds"]
            low, high = bounds[i] if bounds else sorted(axis.get_view_interval())
            scale = axis.get_transform()
            first, last = scale.transform(np.array([low, high], float))
            places = np.clip(scale.inverted().transform(first + share * (last - first)), low, high)
            if step:
                origin = self._options["origin"][i]
                steps = np.ceil((low - origin) / step - 1e-9), (high - origin) / step + 1e-9
                low, high = origin + step * np.floor(steps)
                places = np.clip(_snap(places, origin, step), low, high)
            columns.append(np.round(places, 12) if step else places)
        return np.column_stack(columns)

    def _gesture(self, ax: Axes, values: Mapping[str, Any]) -> list[Any]:
        rows, (here, there) = self._rows(self.value), self._at(ax, [0.15, 0.3, 0.85, 0.7])
        if not len(rows):
            return []
        far = here if abs(rows[-1, 0] - here[0]) > abs(rows[-1, 0] - there[0]) else there
        steps = list(zip(self._options["origin"], self._options["step"], strict=True))
        moved = []
        for share in _PULL:
            last = rows[-1] + share * (far - rows[-1])
            last = [_snap(place, *grid) for place, grid in zip(last, steps, strict=True)]
            moved.append(self._from_rows(np.vstack([rows[:-1], last])))
        return moved

    def _transform(self, ax: Axes) -> Any:
        along = self._options["along"]
        return ax.transData if along == "xy" else getattr(ax, f"get_{along}axis_transform")()

    def _tidy(self, numbers: Array) -> tuple[Any, ...]:
        wholes = np.repeat(self._options["whole"], len(numbers) // len(self._options["along"]))
        pairs = zip(numbers.tolist(), wholes, strict=True)
        return tuple(int(n) if whole and n.is_integer() else n for n, whole in pairs)


class Points(_Placed):
    kind = "points"

    def _admit(self, value: Any) -> Array:
        rows = _frozen(value, "the points", 2) if np.size(value) else np.empty((0, 2))
        fewest, most = self._options["count"]
        if rows.shape[1] != 2 or not fewest <= len(rows) <= most:
            count = f"{fewest} to {most}" if fewest < most else most
            raise ValueError(f"the points have shape {rows.shape}. Give {count} pairs (x, y).")
        return rows

    def _trials(self, ax: Axes, values: Mapping[str, Any]) -> list[Any]:
        (fewest, most), count = self._options["count"], len(self.value)
        scattered = self._at(ax, np.random.default_rng(0).random((most, 2)))
        low, middle, high = (self._at(ax, np.full((count, 2), share)) for share in (0, 0.5, 1))
        return [low, middle, scattered[:fewest], scattered, high]

    def _artists(self, ax: Axes) -> list[Artist]:
        return [self._dots(self.value[:, 0], self.value[:, 1], ax.transData)]


class Cursor(_Placed):
    kind = "cursor"

    def _admit(self, value: Any) -> Any:
        place = _frozen(np.ravel(value), "the cursor", 1)
        if len(place) != len(self._options["along"]):
            wanted = "(x, y)" if self._options["along"] == "xy" else "one number"
            raise ValueError(f"the cursor cannot stand at {value!r}. Give {wanted}.")
        return self._tidy(place) if len(place) == 2 else self._tidy(place)[0]

    def _from_rows(self, rows: Array) -> Any:
        return self._admit(rows)

    def _trials(self, ax: Axes, values: Mapping[str, Any]) -> list[Any]:
        corners = [0, 1, 1, 0] * (self._options["along"] == "xy")
        return [self._admit(row) for row in self._at(ax, [0, 0, 0.5, 0.5, *corners, 1, 1])]

    def _artists(self, ax: Axes) -> list[Artist]:
        along, transform = self._options["along"], self._transform(ax)
        if along == "xy":
            return [self._dots(self.value[0], self.value[1], transform, 10)]
        order = 1 if along == "x" else -1
        x, y = ([self.value] * 2, [0, 1])[::order]
        line = Line2D(x, y, color=self._colour, lw=1.3, transform=transform)
        return [line, self._dots(x[1], y[1], transform)]


class Span(_Placed):
    kind = "span"

    def _admit(self, value: Any) -> Any:
        ends, along = _frozen(value, "the span", 1), self._options["along"]
        if len(ends) != 2 * len(along):
            wanted = "(x0, x1, y0, y1)" if along == "xy" else "its two ends"
            raise ValueError(f"the span cannot be {value!r}. Give {wanted}.")
        return self._tidy(np.sort(ends.reshape(-1, 2)).ravel())

    def _rows(self, value: Any) -> Array:
        return np.reshape(np.asarray(value, float), (-1, 2)).T

    def _from_rows(self, rows: Array) -> Any:
        return self._admit(rows.T.ravel())

    def _trials(self, ax: Axes, values: Mapping[str, Any]) -> list[Any]:
        shares = [(0, 0.1), (0.5, 0.5), (0.9, 1), (0, 1)]
        return [self._from_rows(self._at(ax, np.repeat(ends, 2))) for ends in shares]

    def _artists(self, ax: Axes) -> list[Artist]:
        along, transform = self._options["along"], self._transform(ax)
        ends = {"x": (0, 1), "y": (0, 1)} | dict(zip(along, self._rows(self.value).T, strict=True))
        (x0, x1), (y0, y1) = ends["x"], ends["y"]
        look: Any = {"fc": to_rgba(self._colour, 0.12), "ec": self._colour, "lw": 1.3}
        box = Rectangle((x0, y0), x1 - x0, y1 - y0, transform=transform, **look)
        x, y = (ends[name] if name in along else (0.5, 0.5) for name in "xy")
        x, y = np.meshgrid(x, y)
        return [box, self._dots(x, y, transform)]


class Brush(Handle):
    kind = "brush"

    def _admit(self, value: Any) -> Array:
        mask = np.array(admit(value, name="the mask", ndim=2, real=True), bool)
        if list(mask.shape) != self._options["shape"]:
            shape = tuple(self._options["shape"])
            raise ValueError(f"the mask has shape {mask.shape}. Give one of shape {shape}.")
        mask.flags.writeable = False
        return mask

    def _send(self, layer: Layer, value: Any) -> Any:
        return layer.keep(np.packbits(value).tobytes())

    def _receive(self, numbers: Any, values: Mapping[str, Any]) -> Any:
        bits = np.unpackbits(np.frombuffer(numbers, np.uint8), count=self.value.size)
        return bits.reshape(self.value.shape)

    def _trials(self, ax: Axes, values: Mapping[str, Any]) -> list[Any]:
        return [self.value & False, self._gesture(ax, values)[-1], self.value | True]

    def _gesture(self, ax: Axes, values: Mapping[str, Any]) -> list[Any]:
        (rows, columns), (y, x) = self.value.shape, np.indices(self.value.shape)
        stroke = np.abs(y * columns - x * rows) <= self._options["radius"] * np.hypot(rows, columns)
        return [self.value | (stroke & (x <= share * columns)) for share in _PULL]

    def _artists(self, ax: Axes) -> list[Artist]:
        left, right, bottom, top = self._options["extent"]
        rows, columns = self.value.shape
        row, edge = np.nonzero(np.diff(np.pad(self.value, [(0, 0), (1, 1)]), axis=1))
        x = left + (right - left) / columns * edge.reshape(-1, 2)[:, [0, 1, 1, 0]]
        y = top + (bottom - top) / rows * (row[::2, None] + [0, 0, 1, 1])
        look: Any = {"fc": to_rgba(self._colour, 0.4), "lw": 0, "antialiased": False}
        return [PolyCollection(list(np.dstack([x, y])), transform=ax.transData, **look)]


class Clicks(Handle):
    kind = "clicks"

    def __init__(self, value: Any, change: Callable[..., Any], panel: Panel, color: Any) -> None:
        super().__init__(value, panel, color)
        self._change = change

    def _send(self, layer: Layer, value: Any) -> Any:
        return []

    def _receive(self, numbers: Any, values: Mapping[str, Any]) -> Any:
        value = self.value
        for x, y in np.reshape(numbers, (-1, 2)).tolist():
            value = call_with(self._change, values, value, x, y)
        return value

    def _trials(self, ax: Axes, values: Mapping[str, Any]) -> list[Any]:
        edges = _data(ax, [(0.001, 0.001), (0.001, 0.999), (0.999, 0.001), (0.999, 0.999)])
        return [self._receive(edge, values) for edge in edges] + self._gesture(ax, values)[1::2]

    def _gesture(self, ax: Axes, values: Mapping[str, Any]) -> list[Any]:
        places = _data(ax, np.random.default_rng(0).uniform(0.1, 0.9, (6, 2)))
        return [self._receive(places[: count + 1], values) for count in range(len(places))]


_PULL = np.linspace(0, 1, 11)[1:]


def _data(ax: Axes, shares: Any) -> Array:
    return (ax.transAxes - ax.transData).transform(shares)


def _snap(values: Any, origin: float, step: float | None) -> Any:
    return np.round(origin + step * np.round((values - origin) / step), 12) if step else values


def _frozen(value: Any, name: str, ndim: int) -> Array:
    array = np.array(admit(value, name=name, ndim=ndim, real=True), float)
    array.flags.writeable = False
    return array


def _within(name: str, values: Array, low: float, high: float) -> None:
    if len(outside := values[(values < low) | (values > high)]):
        raise ValueError(f"{name} holds {outside[0]:g}, which is outside {low:g} to {high:g}.")
