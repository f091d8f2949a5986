"""From a file to a saved result without writing code, and then the code that does the same."""

import html
import os
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import numpy as np

from wavelab.data._limits import spell
from wavelab.data._save import new_file, save
from wavelab.data._signal import Signal
from wavelab.data.readers._load import contents
from wavelab.explore._menus import source_of
from wavelab.explore._workbench._chooser import FIELD, Chooser, reporting, row
from wavelab.explore._workbench._script import Script, progress
from wavelab.explore._workbench._studies import PICTURES, SIGNALS
from wavelab.explore._workbench._task import Task
from wavelab.explore._workbench._view import SHORTEST, cuts_of, is_sound
from wavelab.explore.engine import _lifetime
from wavelab.explore.engine._explorer import Explorer
from wavelab.explore.engine._view import view_of

_OF_ONE_RECORD = ("view", "band", "cuts")  # settings that mean nothing for another
_CODE = "line-height:1.4;padding:8px 12px;margin:4px 0;background:#8882;white-space:pre-wrap"


def workbench(
    source: Any = None, *, fs: float | None = None, alt: str | None = None, **options: Any
) -> "Workbench":
    """Upload a file or pick a sample; decompose, denoise or compress it; hear and save the result.

    A signal also has a scalogram, a best packet basis and a search for its period. The whole record
    is analysed and saved. A box dragged on it is shown closer and can be heard, or extracted. An
    upload is copied into the folder ``uploads``, so that the lines of Python shown can read it
    again. No file is ever overwritten.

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
        End a cell with it to show it. Its `signal` is what is analysed, its `result` what would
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
        self._whole: Signal | None = None
        self._cuts: tuple[slice, ...] = ()
        self._script: Script | None = None
        self._current: Task | None = None
        self._held: tuple[Signal, str] | None = None
        self._carried: dict[str, Any] = {}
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

    @property
    def result(self) -> Signal | None:
        """What would be saved: the result for all of `signal`, whatever part is on view."""
        return self._current.names()["result"] if self._current and self.code else None

    @property
    def code(self) -> str:
        """The lines that give `result`."""
        if self._current is None or self._current.explorer.error:
            return ""
        return self._spelt(self._current.lines(self._current.explorer.values))

    @property
    def _explorer(self) -> Explorer | None:
        return self._current.explorer if self._current else None

    def _assemble(self) -> None:
        def button(words: str, tooltip: str, action: Any) -> widgets.Button:
            made = widgets.Button(description=words, tooltip=tooltip)
            made.on_click(lambda _: action())
            return made

        self._task = widgets.ToggleButtons(options=[*SIGNALS], style={"button_width": "104px"})
        self._task.observe(lambda _: self._study(), "value")
        self._extract = button("Extract the box", "Analyse only what is in the box", self._narrow)
        self._widen = button("Whole record", "Undo all extracts", lambda: self._cut(()))
        self._hold = widgets.ToggleButton(
            description="Hold to compare", tooltip="Show this result beside the next ones"
        )
        self._hold.observe(self._compare, "value")
        self._bar = widgets.IntProgress(layout={"visibility": "hidden"})
        self._name = widgets.Text("result", description="file name", **FIELD)
        self._format = widgets.Dropdown(layout={"width": "170px"})
        self._save = button("Save result", "Write the whole result to a new file", self._write)
        self._notice, self._saved, self._shown = (widgets.HTML() for _ in range(3))
        self._stage = widgets.VBox()
        above = [self._task, row(self._extract, self._widen, self._hold, self._bar), self._notice]
        below = [row(self._name, self._format, self._save), self._saved, self._shown]
        self._bench = widgets.VBox([*above, self._stage, *below])
        self.widget = widgets.VBox([self._chooser.widget, self._bench])
        self.widget.add_class("wavelab-workbench")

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
        """Fit the controls to another signal. Another column of one table keeps its extract."""
        is_alike = x is not None and self._whole is not None and x.shape == self._whole.shape
        self._whole, self._line, self._arranging = x, line, True
        self._bench.layout.display = "none" if x is None else None
        if x is not None:
            task, tasks = self._task.value, [*(SIGNALS if x.ndim == 1 else PICTURES)]
            self._task.options = tasks
            self._task.value = task if task in tasks else tasks[0]
        self._arranging = False
        beats = (slice(8280, 10328),) if line == "x = wl.data.ecg()" else ()
        self._cut(self._cuts if is_alike else beats)

    def _narrow(self) -> None:
        with reporting(self._notice):
            if (
                self._current is None
                or len({*(box := self._current.explorer.values["view"])[:2]}) < 2
            ):
                raise ValueError("there is no box. Drag one in the top panel.")
            inner = cuts_of(self._current.x, box)
            starts = [cut.start for cut in self._cuts] or [0] * len(inner)
            cuts = [
                slice(a + cut.start, a + cut.stop) for a, cut in zip(starts, inner, strict=True)
            ]
            has_band = self._current.name == "scalogram" and box[2] < box[3]
            self._cut(tuple(cuts), {"band": box[2:]} if has_band else {})

    def _cut(self, cuts: tuple[slice, ...], settings: dict[str, Any] | None = None) -> None:
        """Analyse this part of the record, or all of it."""
        self._put_away()
        self._carried = {k: v for k, v in self._carried.items() if k not in _OF_ONE_RECORD}
        self._carried |= settings or {}
        self._cuts, self._widen.disabled = cuts, not cuts
        self.signal = self._whole[cuts] if cuts and self._whole is not None else self._whole
        self._script = None if self.signal is None else Script(self.signal, self._bar)
        self._held, self._arranging, self._hold.value = None, True, False
        self._arranging = False
        self._study()

    def _compare(self, change: Any) -> None:
        self._held = None
        if change["new"] and self._current and (result := self.result) is not None:
            settings = self._current.changed({})
            settings |= self._current.explorer.values  # those that were chosen come first
            words = [f"{k} {v}" for k, v in settings.items() if type(v) in (str, int, float)]
            self._held = result, ", ".join([f"Held: {self._current.name}", *words[:2]])
        self._study()

    def _put_away(self) -> None:
        old, self._current = self._current, None
        if old is not None:
            self._carried, self._stage.children = old.changed(self._carried), []
            old.explorer.close()

    def _study(self) -> None:
        """Put up the explorer for this task."""
        if self._arranging:
            return
        self._put_away()
        self._saved.value = self._shown.value = ""
        with reporting(self._notice):
            if self._script is not None:
                self._current = self._open(self._task.value, self._script)
                self._stage.children = [self._current.explorer.widget]

    def _open(self, task: str, script: Script) -> Task:
        x = script.x
        if (n := min(x.shape[:2])) < SHORTEST:
            raise ValueError(
                f"the record has {n} samples along an axis, and the workbench needs at least "
                f"{SHORTEST}. Call the library on so few."
            )
        formats = [".png"] if x.ndim > 1 else [".wav"] * is_sound(x) + [".csv"]
        options = [(suffix, suffix) for suffix in formats]
        options += [("coefficients, .npz", ".npz")] * bool(SIGNALS[task].coefficients)
        chosen, self._format.options = self._format.value, options
        self._format.value = chosen if chosen == ".npz" == options[-1][1] else formats[0]
        self._hold.disabled = task == "period"
        alt = self._alt or f"The workbench, set to {task}, and its result for the {x.name}."
        return Task(task, script, self._carried, self._held, self._show, alt)

    def _spelt(self, lines: list[str]) -> str:
        cuts = ", ".join(f"{cut.start}:{cut.stop}" for cut in self._cuts)
        code = "\n".join([self._line, *[f"x = x[{cuts}]"] * bool(cuts), *lines])
        return "import numpy as np\n" * ("np." in code) + f"import wavelab as wl\n\n{code}"

    def _show(self, lines: list[str]) -> None:
        shown = f'<pre style="{_CODE}">{html.escape(self._spelt(lines))}</pre>'
        if shown != self._shown.value:
            self._shown.value, self._saved.value = shown, ""

    def _write(self) -> None:
        with reporting(self._saved) as lines:
            if (result := self.result) is None or self._current is None:
                raise ValueError("these settings give no result. Change them first.")
            suffix, coefficients = self._format.value, self._current.study.coefficients
            path = Path((self._name.value.strip().removesuffix(suffix) or "result") + suffix)
            with progress(self._bar, 1, result) as begin:
                begin("saving")
                if suffix == ".npz" and coefficients:
                    with new_file(path.expanduser()) as file:
                        np.savez(file, **coefficients(self._current.names()))
                else:
                    save(result, path)
            lines.append(f"Saved {path}. To download it, right-click it in the file browser.")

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
        return {"text/plain": repr(self)} | data | view_of(self.widget), metadata

    def __repr__(self) -> str:
        return f"Workbench({'empty' if self.signal is None else self.signal})"
