"""An explorer's side of the talk with its view. ``view/widget.js`` is the other.

The kernel never starts anything. It sets the view's scene after each drawing, and answers:

========  ====================================================================================
move      handles were moved or clicked, the view was zoomed, or reset was pressed
ahead     a scene for the next stop of a slider, which changes nothing here
settle    the fetching ahead is over
sound     the samples of one version of the sound
ratio     the screen's pixel ratio, for pictures that must go as pixels
========  ====================================================================================
"""

import contextlib
import time
import warnings
import weakref
from collections.abc import Iterable
from typing import Any

import numpy as np
from IPython import get_ipython

from wavelab.explore.engine._controls import stops_of, value_at
from wavelab.explore.engine._drawing import Drawn
from wavelab.explore.engine._scene import Layer, join, pack
from wavelab.explore.engine._view import View, geometry

# A real request may have to wait for one picture that is being drawn ahead, so these must be quick.
_SLOWEST_AHEAD = 0.15  # seconds of the processor's time

_in_use: "weakref.WeakSet[Screen]" = weakref.WeakSet()


class Screen:
    def __init__(self, explorer: Any) -> None:
        self._explorer = explorer
        self.view = View()
        self.view.on_msg(self._receive)
        self._era = 0  # scenes of one era differ only in the stops of sliders and menus
        self._turn: str | None = None  # the last move that has been answered
        self._is_astray = self._is_slow = False

    def scene(self, drawn: Drawn, values: dict[str, Any], **more: Any) -> tuple[Layer, Any]:
        """The steps of a picture, and the facts that go with them."""
        explorer, picture, layer = self._explorer, drawn.picture, Layer()
        handles = [
            {"name": name, "panel": index, **explorer.controls[name]._describe(layer, values[name])}
            for name, index in explorer._panels.items()
        ]
        used = {*explorer._panels.values(), *drawn.homes}
        facts = {
            "size": list(map(float, picture.figure.bbox.size)),
            "alt": explorer.alt,
            "panels": {i: geometry(picture.panels[i]) | {"home": drawn.homes.get(i)} for i in used},
            "handles": handles,
            "sounds": list(explorer._sounds.versions),
            "pixels": picture.is_pixels,
        }
        return join([picture.recording, layer]), facts | more

    def show(self) -> None:
        """Send the explorer's picture, or its last good one and the error."""
        explorer = self._explorer
        if explorer._drawn is None:
            return
        error = explorer.error and _words(explorer.error)
        more = {"era": self._era, "turn": self._turn, "error": error, "sliders": self._sliders()}
        self.view.scene = pack(*self.scene(explorer._drawn, explorer.values, **more))
        self._is_astray = False

    def _sliders(self) -> list[dict[str, Any]]:
        """The controls whose stops can be fetched ahead, and where each stands."""
        explorer, found = self._explorer, []
        for name, control in explorer.controls.items():
            if name not in explorer._links and (stops := stops_of(control)):
                stop = float(getattr(control, stops["trait"]))
                found.append({"name": name, "model": control.model_id, "stop": stop, **stops})
        return found

    def note(self, moved: Iterable[str]) -> None:
        """Hear that these controls have moved, as a rule in the browser."""
        _watch_cells(self)
        if set(moved) - {slider["name"] for slider in self._sliders()}:
            self._era += 1

    def forget(self) -> None:
        """Trust nothing that was drawn before, since what `draw` reads may have changed."""
        self._era += 1
        if self._explorer._drawn is not None:
            self._explorer._drawn.update = None

    def close(self) -> None:
        _in_use.discard(self)
        self.view.on_msg(self._receive, remove=True)
        self.view.close()
        self.view.scene = b""

    def _receive(self, _: object, message: dict[str, Any], buffers: list[Any]) -> None:
        explorer = self._explorer
        _watch_cells(self)
        with explorer._busy:
            match message["kind"]:
                case "move":
                    self._turn, self._era = message["turn"], self._era + 1
                    explorer._follow(lambda: self._move(message, buffers))
                case "ahead":
                    self._ahead(message["name"], message["stop"])
                case "settle":
                    self._settle()
                    explorer._drawing.stage.prepare()
                case "sound":
                    self._sound(message["version"], message["turn"])
                case "ratio":
                    explorer._drawing.stage.pixel_ratio = float(np.clip(message["ratio"], 1, 3))
                    self.forget()
                    explorer._follow(lambda: None)
        explorer._follow()  # whatever another thread has moved meanwhile

    def _move(self, message: dict[str, Any], buffers: list[Any]) -> None:
        explorer = self._explorer
        if message.get("reset"):
            self.forget()
            explorer._drawing.zooms.clear()
            explorer._drawn.picture.heights.clear()
            explorer._place(explorer._opening)
        for index, shown in message.get("zooms", {}).items():
            self.forget()
            explorer._drawing.zooms[explorer._drawn.homes[int(index)]] = tuple(shown)
        for name, numbers in message.get("handles", {}).items():
            numbers = buffers[numbers] if isinstance(numbers, int) else numbers
            explorer._move({name: explorer.controls[name]._receive(numbers, explorer.values)})

    def _ahead(self, name: str, stop: float) -> None:
        explorer, scenes = self._explorer, []
        if not self._is_slow and explorer._drawing.is_plain():
            start, self._is_astray = time.process_time(), True
            # If this stop fails or warns, that is for when the learner really goes there.
            with contextlib.suppress(Exception), warnings.catch_warnings(action="ignore"):
                values = explorer.values | {name: value_at(explorer.controls[name], stop)}
                sliders = [s | {"stop": stop} if s["name"] == name else s for s in self._sliders()]
                drawn = explorer._drawing.make(values, explorer._drawn)
                scenes = [pack(*self.scene(drawn, values, era=self._era, sliders=sliders))]
            self._is_slow = time.process_time() - start > _SLOWEST_AHEAD
        self.view.send({"kind": "ahead"}, scenes)

    def _settle(self) -> None:
        """Call `draw` with the present values last, in case it keeps notes of its own."""
        if self._is_astray:
            self._is_astray, drawing = False, self._explorer._drawing
            with contextlib.suppress(Exception):
                drawing.call(drawing.stage.blank(), self._explorer.values)

    def _sound(self, version: str, turn: str) -> None:
        answer = {"kind": "sound", "turn": turn}
        try:
            samples, rate = self._explorer._sounds.play(version, self._explorer.values)
        except Exception as error:
            self.view.send(answer | {"error": _words(error)})
        else:
            self.view.send({**answer, "rate": rate}, [samples.tobytes()])


def _words(error: Exception) -> str:
    return f"{type(error).__name__}: {error}"


def _watch_cells(screen: Screen) -> None:
    _in_use.add(screen)
    shell = get_ipython()
    if shell is not None and _before_cell not in shell.events.callbacks["pre_run_cell"]:
        shell.events.register("pre_run_cell", _before_cell)
        shell.events.register("post_run_cell", _after_cell)


def _before_cell(_: object = None) -> None:
    for screen in list(_in_use):
        with screen._explorer._busy:
            screen._settle()


def _after_cell(_: object = None) -> None:
    while _in_use:
        screen = _in_use.pop()
        screen.forget()
        screen.view.send({"kind": "forget"})
