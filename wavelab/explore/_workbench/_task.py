"""One task on one record: its explorer, and the result and the lines that go with its controls."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from wavelab.data._signal import Signal
from wavelab.explore._handles import span
from wavelab.explore._workbench._pictures import frequency_range, in_band
from wavelab.explore._workbench._script import Script
from wavelab.explore._workbench._studies import LABELS, SIGNALS
from wavelab.explore._workbench._view import View, is_sound, untimed
from wavelab.explore.engine._explorer import Explorer
from wavelab.plot._style import MARK


class Task:
    """`carried` holds settings from before, which open the controls that can take them.

    `held` is an earlier result and its title, to show beside this one. `listener` is told the
    lines of each picture.
    """

    def __init__(
        self,
        name: str,
        script: Script,
        carried: dict[str, Any],
        held: tuple[Signal, str] | None,
        listener: Callable[[list[str]], None],
        alt: str,
    ) -> None:
        self.name, self.study, self.x = name, SIGNALS[name], script.x
        self._script, self._listener = script, listener
        self._held = None if name == "period" else held
        self._memos: dict[str, tuple[Any, Any]] = {}
        self._measured = self.study.measure(self.x) if self.study.measure else {}
        controls = self.study.controls(self.x) | {"view": self._box(carried.get("view"))}
        self._usual = {key: usual for key, (usual, _) in controls.items()}
        openings, given = {}, {}
        for key, (usual, settings) in controls.items():
            is_handle = callable(settings)
            fits = (
                key in carried and key != "view" and (is_handle or carried[key] in _stops(settings))
            )
            openings[key] = carried[key] if fits else usual
            given[key] = settings(openings[key]) if is_handle else settings

        def draw(axes: Any, **values: Any) -> None:
            self._draw(axes, **values)

        # An explorer takes its opening values from the signature of its drawing function.
        parameter = partial(inspect.Parameter, kind=inspect.Parameter.POSITIONAL_OR_KEYWORD)
        defaults = [parameter(key, default=value) for key, value in openings.items()]
        vars(draw)["__signature__"] = inspect.Signature([parameter("axes"), *defaults])
        labels = {key: LABELS[key] for key in controls if key in LABELS}
        self.explorer = Explorer(
            draw, alt=alt, labels=labels, sound=self._sounds(), **self._frame(), **given
        )

    def _box(self, last: tuple[float, ...] | None) -> tuple[tuple[float, ...], Any]:
        x = self.x
        box: tuple[float, ...] = last or ((x.start,) * 2 if x.ndim == 1 else (0.0,) * 4)
        if x.ndim == 1:
            lowest, highest = frequency_range(x, len(x))
            heights = box[2:] or (lowest, lowest if box[0] == box[1] else highest)
            box = box[:2] + (heights if self.name == "scalogram" else ())
        return box, partial(span, panel="whole")

    def _frame(self) -> dict[str, Any]:
        if self.x.ndim > 1:
            height = 3.4 * np.clip(self.x.shape[0] / self.x.shape[1], 0.5, 1) + 0.8
            return {"panels": [["whole", "side"], ["analysis", "result"]], "size": (8, 2 * height)}
        rows = [["whole", "whole"], ["analysis", "side"], ["result", "."], ["held", "."]]
        rows = [row[: 1 + self.study.has_side] for row in rows[: 3 + bool(self._held)]]
        first, second = {"scalogram": (2.4, 2), "denoise": (1, 1), "compress": (1, 1)}.get(
            self.name, (1, 2.4)
        )
        heights = [first, second, 1.3, 1.3][: len(rows)]
        options = {"height_ratios": heights, "width_ratios": [3.4, 1][: len(rows[0])]}
        return {
            "panels": rows,
            "size": (8, 0.85 * sum(heights) + 0.7 * len(rows)),
            "panel_options": options,
        }

    def _sounds(self) -> dict[str, Callable[..., Signal]]:
        if not is_sound(self.x) or self.name == "period":
            return {}
        versions: dict[str, Callable[..., Signal]] = {"before": lambda **_: self.x}
        if self.name == "scalogram":
            versions["the box"] = lambda view, **_: in_band(
                self.x, _heights(self.x, view), self._memo
            )
            versions["after"] = lambda band, **_: in_band(self.x, band, self._memo)
        else:
            versions["after"] = lambda **values: self._script.run(self.lines(values))["result"]
        if held := self._held:
            versions["held"] = lambda **_: held[0]

        def in_view(version: Callable[..., Signal]) -> Callable[..., Signal]:
            return lambda **values: View(self.x, values["view"]).of(version(**values))

        return {word: in_view(version) for word, version in versions.items()}

    def _memo(self, name: str, key: Any, make: Callable[[], Any]) -> Any:
        if name not in self._memos or self._memos[name][0] != key:
            self._memos[name] = key, make()
        return self._memos[name][1]

    def _draw(self, axes: Any, view: tuple[float, ...], **values: Any) -> None:
        lines = self.lines(values)
        on_view = View(self.x, view)
        self.study.draw(axes, on_view, partial(self._script.run, lines), self._memo, **values)
        if self._held:
            ax = axes.get("held", axes["analysis"])
            ax.clear()
            on_view.show(ax, *self._held, MARK)
            if self.x.ndim == 1:
                untimed(axes["result"])
        self._listener(lines)

    def lines(self, values: dict[str, Any]) -> list[str]:
        settings = {key: value for key, value in values.items() if key != "view"}
        return self.study.lines(self.x, **self._measured, **settings)

    def names(self) -> dict[str, Any]:
        """What the lines leave, with the controls as they stand."""
        return self._script.run(self.lines(self.explorer.values))

    def changed(self, carried: dict[str, Any]) -> dict[str, Any]:
        """The settings to carry on: those that the user chose, here or before."""
        return carried | {
            key: value
            for key, value in self.explorer.values.items()
            if key in carried or not np.array_equal(value, self._usual[key])
        }


def _stops(settings: Any) -> Any:
    if isinstance(settings, tuple):
        return range(settings[0], settings[1] + 1)
    return settings.values() if isinstance(settings, dict) else settings


def _heights(x: Signal, box: tuple[float, ...]) -> tuple[float, ...]:
    return box[2:] if box[2] < box[3] else frequency_range(x, len(x))
