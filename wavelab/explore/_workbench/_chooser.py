"""The top of the workbench: a sample, an upload or a path, and the questions that a file raises."""

import html
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import numpy as np

import wavelab as wl
from wavelab.data._limits import ChoiceError, spell
from wavelab.data._signal import Signal
from wavelab.data.readers._arrays import channels
from wavelab.data.readers._load import contents, load, uploaded

# The function of wavelab.data, the deviation of the noise that is added, and any length.
SAMPLES: dict[str, tuple[Any, ...]] = {
    "heartbeat": ("ecg", 0),
    "sunspots": ("sunspots", 0),
    "carbon dioxide": ("co2", 0),
    "flow of the Nile": ("nile", 0),
    "Doppler, with noise": ("doppler", 0.07),
    "Blocks, with noise": ("blocks", 0.4),
    "a rising tone to hear, with noise": ("chirp", 0.2, 8192),
    "grey photograph, with noise": ("camera", 20),
    "colour photograph": ("cat", 0),
}
_QUESTIONS = {
    "decimal": "read it as",
    "delimiter": "read it as",
    "dayfirst": "dates",
    "resample": "times",
    "time": "times",
}
FIELD = {"style": {"description_width": "125px"}, "layout": {"width": "380px", "max_width": "100%"}}


def row(*parts: widgets.Widget) -> widgets.Box:
    return widgets.Box(parts, layout={"flex_flow": "row wrap", "max_width": "820px"})


def say(box: widgets.HTML, text: str, alert: bool = False) -> None:
    """Show text as text, whatever a file has put into it."""
    look = "border-left:4px solid #D55E00;padding-left:12px;" * alert
    box.value = text and (
        f'<div role="{"alert" if alert else "status"}" style="{look}line-height:1.5;margin:4px 0;'
        f'max-width:800px;white-space:pre-wrap">{html.escape(text)}</div>'
    )


@contextmanager
def reporting(box: widgets.HTML) -> Iterator[list[str]]:
    """Show the lines gathered, with any warning or error, which a widget would swallow."""
    lines: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            yield lines
            faults = []
        except Exception as error:
            faults = [str(error)]
    faults += [str(each.message) for each in caught if each.category is UserWarning]
    # A sentence may begin with a file's name, whose case must stay.
    texts = (
        re.sub(r"^[a-z](?=[a-z]* )", lambda first: first[0].upper(), t) for t in lines + faults
    )
    say(box, "\n".join(texts), bool(faults))


def _keep(data: bytes, name: str) -> Path:
    """Put an upload where the code shown can read it, beside any other file of that name."""
    plain = Path(re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", name).strip(". ")[-100:] or "upload")
    Path("uploads").mkdir(exist_ok=True)
    for copy in count(1):
        path = Path("uploads", plain.stem + f"-{copy}" * (copy > 1) + plain.suffix)
        if not path.exists():
            with path.open("xb") as file:
                file.write(data)
        if path.is_file() and path.read_bytes() == data:
            break
    return path


class Chooser:
    """Tells `listener` the signal chosen and the line that loads it, or None if there is none."""

    def __init__(self, listener: Callable[[Signal | None, str], None]) -> None:
        self._listener = listener
        self._source: Any = None
        self._name, self._given = "", dict[str, Any]()
        self.sample = widgets.Dropdown(options=SAMPLES, value=None, description="sample", **FIELD)
        self.upload = widgets.FileUpload(description="Upload a file", layout={"width": "160px"})
        self.path = widgets.Text(
            placeholder="or type a path", continuous_update=False, layout={"width": "216px"}
        )
        self.rate = widgets.FloatText(1, description="rate (Hz)", **FIELD)
        self.questions, self.message = row(), widgets.HTML()
        top = row(self.sample, self.upload, self.path)
        self.widget = widgets.VBox([top, self.message, self.questions, self.rate])
        self.sample.observe(self._take_sample, "value")
        self.upload.observe(self._take_upload, "value")
        self.path.observe(self._take_path, "value")
        self.rate.observe(lambda _: self._source is None or self._read(), "value")

    def open(self, source: Any, name: str = "", **given: Any) -> None:
        """Begin with a path, or with the bytes of a file of this name."""
        if not name:
            source = name = str(source).strip("\"' ")  # Windows copies a path with its quotes
        self._reset()
        self.sample.value = None
        self._source, self._name, self._given = source, name, given
        self._read()

    def take(self, data: Any, name: str, **given: Any) -> None:
        """Begin with the contents of a file."""
        name = name or "upload"
        with suppress(OSError, ValueError):  # a read-only folder, or too large: reading will tell
            data = name = _keep(contents(data)[0], name).as_posix()
        self.open(data, name, **given)

    def close(self) -> None:
        self._source = None

    def offer(self, x: Signal, line: str) -> None:
        """Begin with a signal that needs no reading."""
        self._reset()
        say(self.message, f"{x!r}\n{x.source} {x.credit}".strip())
        self._listener(x, line)

    def _reset(self) -> None:
        self._source = None
        self._forget(0)
        self.rate.value, self.rate.layout.display = 1, "none"

    def _take_sample(self, change: Any) -> None:
        if not change["new"]:
            return
        name, noise, *length = change["new"]
        x, line = getattr(wl.data, name)(*length), f"x = wl.data.{name}({str(length)[1:-1]})"
        if noise:
            x = x.with_values(x + np.random.default_rng(0).normal(0, noise, x.shape))
            line += f"\nx = x.with_values(x + np.random.default_rng(0).normal(0, {noise}, x.shape))"
        self.path.value = ""
        self.offer(x, line)

    def _take_path(self, change: Any) -> None:
        if change["new"]:
            self.open(change["new"])

    def _take_upload(self, change: Any) -> None:
        for file in uploaded(change["new"]):
            self.path.value = ""
            if isinstance(change["new"], tuple):
                self.upload.value = ()  # so that the same file can come again
            self.take(file["content"], file["name"])

    def _forget(self, kept: int) -> None:
        menus = self.questions.children
        self.questions.children = menus[:kept]
        for menu in menus[kept:]:
            for part in (menu.layout, menu.style, menu):
                part.close()

    def _ask(self, choices: dict[str, dict[str, Any]], opening: int | None) -> None:
        argument = next(iter(next(iter(choices.values()))), "channel")
        label = _QUESTIONS.get(argument, argument)
        menu = widgets.Dropdown(
            options=[*choices.items()], index=opening, description=label, **FIELD
        )
        self.questions.children += (menu,)
        place = len(self.questions.children)

        def answered(_: object) -> None:
            self._forget(place)  # later questions were about another reading
            self._read()

        menu.observe(answered, "index")

    def _arguments(self) -> dict[str, Any]:
        arguments = dict(self._given)
        for menu in self.questions.children:
            arguments |= menu.value or {}
        return arguments | ({"fs": self.rate.value} if self.rate.value != 1 else {})

    def _load(self) -> Signal:
        arguments = self._arguments()
        try:
            x = load(self._source, **arguments)
        except ChoiceError as error:
            # Any column makes a fair start. Any other answer could be a silent mistake.
            first = next(iter(error.choices.values()), {})
            harmless = len(error.choices) > 1 and first.keys() <= {"column", "sheet"}
            if all(menu.value is not None for menu in self.questions.children) and error.choices:
                self._ask(error.choices, 0 if harmless else None)
            if not harmless or self._arguments() == arguments:
                raise ValueError(f"{error.cause} Choose below how to go on.") from None
            return self._load()
        mixed = re.fullmatch(r"sound, mean of (\d+) channels", x.name)
        if mixed and not self.questions.children:
            picks = {name: {"column": name} for name in channels(int(mixed[1]))}
            self._ask({"the mean of all": {}, **picks}, 0)
        return x

    def _read(self) -> None:
        x = None
        with reporting(self.message) as lines:
            x = self._load()
            lines.append(f"{x!r}\n{x.source}")
            if x.ndim == 1 and x.fs == 1 and not x.time_unit:
                self.rate.layout.display = None
        arguments = ", ".join(filter(None, [repr(self._name), spell(self._arguments())]))
        self._listener(x, f"x = wl.data.load({arguments})")
