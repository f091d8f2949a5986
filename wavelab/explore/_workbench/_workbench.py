"""From a file to a saved result without writing code, and then the code that does the same."""

import html
import inspect
import os
from typing import Any

import ipywidgets as widgets
import numpy as np

from wavelab.data._limits import spell
from wavelab.data._save import save, wav
from wavelab.data._signal import Sampling, Signal
from wavelab.data.readers._load import contents
from wavelab.explore._menus import source_of
from wavelab.explore._workbench._chooser import FIELD, Chooser, reporting, row
from wavelab.explore._workbench._studies import LABELS, PICTURES, SIGNALS, Study
from wavelab.explore.engine import _lifetime
from wavelab.explore.engine._explorer import Explorer

_SHORTEST = 16
_AUDIBLE = 3000  # the lowest rate, in Hz, that browsers play
_CODE = "line-height:1.4;padding:8px 12px;margin:4px 0;background:#8882;white-space:pre-wrap"


def workbench(
    source: Any = None, *, fs: float | None = None, alt: str | None = None, **options: Any
) -> "Workbench":
    """Upload a file or pick a sample; decompose, denoise or compress it; hear and save the result.

    A signal also has a scalogram, a best packet basis and a search for its period. An upload is
    copied into the folder ``uploads``, so that the lines of Python shown can read it again. No
    file is ever overwritten.

    Parameters
    ----------
    source : path, bytes, array or Signal, optional
        What to open with; by default some seconds of an electrocardiogram.
    fs : float, optional
        The sampling rate, if not that of `source`.
    alt : str, optional
        What the opening picture shows, for a reader who cannot see it.
    **options
        For `wavelab.data.load`, if `source` is a file.

    Returns
    -------
    Workbench
        End a cell with it to show it. Its `signal` is the chosen range, its `result` what would
        be saved, and its `code` the lines that give that result.

    Examples
    --------
    >>> print(wl.explore.workbench().code)
    import wavelab as wl
    <BLANKLINE>
    x = wl.data.ecg()
    x = x[8280:10328]
    c = wl.wavedec(x, 'sym4', level=5)
    result = x.with_values(c.components()[0])
    """
    return Workbench(source, options if fs is None else {"fs": fs, **options}, alt)


class Workbench:
    """What `workbench` returns."""

    def __init__(self, source: Any, options: dict[str, Any], alt: str | None) -> None:
        self.signal: Signal | None = None
        self.result: Signal | None = None
        self.code = ""
        self._whole: Signal | None = None
        self._explorer: Explorer | None = None
        self._line, self._arranging, self._alt = "", False, alt
        self._chooser = Chooser(self._receive)
        self._assemble()
        try:
            self._begin(source, options)
        except Exception:
            self.close()
            raise
        self._alt = None  # it was of the opening picture
        _lifetime.track(self)

    def _assemble(self) -> None:
        wide = {**FIELD, "layout": {"width": "764px", "max_width": "100%"}}
        self._ranges = [widgets.IntRangeSlider(continuous_update=False, **wide) for _ in range(2)]
        self._task = widgets.ToggleButtons(options=[*SIGNALS], style={"button_width": "122px"})
        self._name = widgets.Text("result", description="file name", **FIELD)
        self._format = widgets.Dropdown(layout={"width": "80px"})
        self._save = widgets.Button(description="Save", icon="save")
        self._listen = widgets.Button(description="Listen", icon="volume-up")
        self._players = [widgets.Audio(format="wav", autoplay=False, loop=False) for _ in range(2)]
        words = map(widgets.Label, ["before", "after"])
        self._sound = row(*map(widgets.HBox, zip(words, self._players, strict=True)))
        self._notice, self._saved, self._shown = (widgets.HTML() for _ in range(3))
        self._stage = widgets.VBox()
        keeping = row(self._name, self._format, self._save, self._listen)
        below = [self._notice, self._stage, keeping, self._saved, self._sound, self._shown]
        self._bench = widgets.VBox([*self._ranges, self._task, *below])
        self.widget = widgets.VBox([self._chooser.widget, self._bench])
        self.widget.add_class("wavelab-workbench")
        for control in (*self._ranges, self._task):
            control.observe(self._study, "value")
        self._save.on_click(self._write)
        self._listen.on_click(self._play)

    def _begin(self, source: Any, options: dict[str, Any]) -> None:
        if isinstance(source, str | os.PathLike):
            self._chooser.open(source, **options)
        elif isinstance(source, bytes | widgets.FileUpload) or hasattr(source, "read"):
            self._chooser.take(*contents(source), **options)
        elif stray := [name for name in options if name != "fs" or source is None]:
            raise TypeError(f"{stray[0]} is for a file, and source is not one. Leave it out.")
        elif source is None:
            self._chooser.sample.label = "heartbeat"
        else:
            x = source_of(source, options.get("fs"), pictures=True)
            line = "# x is your signal"
            if options or not isinstance(source, Signal):
                fields = {key: vars(x)[key] for key in ("fs", "time_unit", "start", "name", "unit")}
                told = {key: value for key, value in fields.items() if value != vars(Signal)[key]}
                given = ", ".join(filter(None, ["x", spell(told)]))
                line = f"x = wl.data.Signal({given})  # x holds your samples"
            self._chooser.offer(x, line)

    def _receive(self, x: Signal | None, line: str) -> None:
        """Fit the controls to another signal."""
        resized = x is None or self._whole is None or x.shape != self._whole.shape
        self._whole, self._line, self._arranging = x, line, True
        self._bench.layout.display = "none" if x is None else None
        if x is not None:
            names = ["samples"] if x.ndim == 1 else ["rows", "columns"]
            self._ranges[1].layout.display = "none" if x.ndim == 1 else None
            for slider, name, n in zip(self._ranges, names, x.shape, strict=False):
                slider.description, slider.max = name, n
                if resized:
                    slider.value = (8280, 10328) if line == "x = wl.data.ecg()" else (0, n)
            task, tasks = self._task.value, [*(SIGNALS if x.ndim == 1 else PICTURES)]
            self._task.options = tasks
            self._task.value = task if task in tasks else tasks[0]
            sound = x.ndim == 1 and x.time_unit == "s" and x.fs >= _AUDIBLE
            self._listen.layout.display = None if sound else "none"
            self._format.options = [".png"] if x.ndim > 1 else [".wav"] * sound + [".csv"]
            self._format.index = 0
        self._arranging = False
        self._study()

    def _study(self, change: Any = None) -> None:
        """Put up the explorer for this range and task."""
        if self._arranging:
            return
        old, self._explorer, self.signal = self._explorer, None, None
        moved = old is not None and change is not None and change["owner"] is not self._task
        settings = old.values if old and moved else {}
        self._show(None, "")
        with reporting(self._notice) as lines:
            if self._whole is not None:
                self._explorer = self._explore(self._whole, settings, lines)
        self._stage.children = [self._explorer.widget] if self._explorer else []
        if old is not None:
            old.close()

    def _explore(self, whole: Signal, settings: dict[str, Any], lines: list[str]) -> Explorer:
        study: Study = (SIGNALS if whole.ndim == 1 else PICTURES)[self._task.value]
        cuts = []
        for slider in self._ranges[: whole.ndim]:
            first, last = slider.value
            if last - first < _SHORTEST:
                raise ValueError(
                    f"the range holds {last - first} {slider.description}, and the workbench "
                    f"needs at least {_SHORTEST}. Widen it, or call the library on so few."
                )
            if last - first > study.longest:
                last = first + study.longest
                lines.append(
                    f"So that the controls keep up, this is of {slider.description} {first:,} to "
                    f"{last:,} only. Move the range, or run the code below on all of it."
                )
            cuts.append(slice(first, last))
        x = self.signal = whole[tuple(cuts)]
        cut = f"x = x[{', '.join(f'{each.start}:{each.stop}' for each in cuts)}]\n"
        head = f"import wavelab as wl\n\n{self._line}\n{cut * (x.shape != whole.shape)}"

        def draw(axes: Any, **values: Any) -> None:
            self._show(None, "")  # if this fails, an older result must not be saved for it
            result, extra = study.compute(x, **values)
            study.draw(axes, x, result, extra)
            code = head + study.code(values).rstrip()
            self._show(result, "import numpy as np\n" * ("np." in code) + code)

        # An explorer takes its opening values from the signature of its drawing function.
        controls, kind = study.controls(x), inspect.Parameter.POSITIONAL_OR_KEYWORD
        openings = [inspect.Parameter("axes", kind)]
        for name, (choices, opening) in controls.items():
            allowed = range(choices[0], choices[1] + 1) if isinstance(choices, tuple) else choices
            allowed = allowed.values() if isinstance(allowed, dict) else allowed
            opening = settings[name] if settings.get(name) in allowed else opening
            openings.append(inspect.Parameter(name, kind, default=opening))
        vars(draw)["__signature__"] = inspect.Signature(openings)
        tall = {"panels": 2, "size": (8, 5.2), "panel_options": {"height_ratios": study.heights}}
        frame: dict[str, Any] = tall if x.ndim == 1 else {"panels": (1, 2), "size": (8, 4.2)}
        return Explorer(
            draw,
            alt=self._alt
            or f"The workbench, set to {self._task.value}, and its result for the {x.name}.",
            labels={name: LABELS[name] for name in controls if name in LABELS},
            **frame,
            **{name: choices for name, (choices, _) in controls.items()},
        )

    def _show(self, result: Signal | None, code: str) -> None:
        self.result, self.code, self._saved.value = result, code, ""
        self._sound.layout.display = "none"
        for player in self._players:
            player.value = b""
        if code or self.signal is None:  # else it is about to be replaced, and would flicker
            self._shown.value = code and f'<pre style="{_CODE}">{html.escape(code)}</pre>'

    def _finished(self) -> tuple[Signal, Signal]:
        if self.signal is None or self.result is None:
            raise ValueError("these settings give no result. Change them first.")
        return self.signal, self.result

    def _write(self, _: object) -> None:
        with reporting(self._saved) as lines:
            name = self._name.value.strip().removesuffix(self._format.value) or "result"
            path = save(self._finished()[1], name + self._format.value)
            lines.append(f"Saved {path}. To download it, right-click it in the file browser.")

    def _play(self, _: object) -> None:
        with reporting(self._saved):
            both = self._finished()
            # One gain for both, so that they can be compared, and neither is clipped.
            peak = max(1.0, *(float(np.abs(each).max()) for each in both))
            for player, each in zip(self._players, both, strict=True):
                player.value = wav(each / peak, Sampling(round(each.fs)))
            self._sound.layout.display = None

    def close(self) -> None:
        """Free the data and the widgets. Running the cell again does this for you."""
        self._receive(None, "")
        self._chooser.close()
        _lifetime.release(self)

    def _repr_mimebundle_(self, **_: Any) -> Any:
        if self.widget.comm is None:
            return {"text/plain": repr(self)}
        still: Any = self._explorer._repr_mimebundle_() if self._explorer else ({}, {})
        data, metadata = still
        live = {**self.widget._repr_mimebundle_(), "text/plain": data.get("text/plain", repr(self))}
        return data | live, metadata

    def __repr__(self) -> str:
        return f"Workbench({'empty' if self.signal is None else self.signal})"
