"""The widget that shows scenes, and the script behind it, which is the modules of ``view/``."""

import re
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import numpy as np
import traitlets
from matplotlib.axes import Axes

_FOLDER = Path(__file__).with_name("view")
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.M)
STYLE = (_FOLDER / "view.css").read_text(encoding="utf-8")


@cache
def script(entry: str) -> str:
    """A module and all that it imports as one text, since a widget or a file:// page loads one."""
    texts: dict[str, str] = {}

    def add(name: str) -> None:
        text = (_FOLDER / name).read_text(encoding="utf-8")
        for needed in _IMPORT.findall(text):
            if needed not in texts:
                add(needed)
        text = re.sub(r"(?s)/\*\*.*?\*/", "", _IMPORT.sub("", text))
        texts[name] = re.sub(r"(?m)^export (?!default)", "", text)

    add(entry)
    return "\n".join(texts.values())


class View(anywidget.AnyWidget):
    """Shows `scene`. What the learner does comes back as messages: see ``view/widget.js``."""

    _esm = traitlets.Unicode(script("widget.js")).tag(sync=True)
    _css = traitlets.Unicode(STYLE).tag(sync=True)
    scene = traitlets.Bytes().tag(sync=True)


def view_of(widget: Any) -> dict[str, Any]:
    """The data of an output that shows a widget, which ipywidgets 7 does not hand out."""
    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    return {"application/vnd.jupyter.widget-view+json": view}


def geometry(ax: Axes) -> dict[str, Any]:
    """For x and y, the pixels at the panel's ends, and its values at even steps between them."""
    facts = {}
    for name, pixels in zip("xy", ax.bbox.get_points().T, strict=True):
        axis = getattr(ax, f"{name}axis")
        values, scale = np.array(axis.get_view_interval()), axis.get_transform()
        if axis.get_scale() not in ("linear", "log"):
            low, high = scale.transform(values)
            values = scale.inverted().transform(np.linspace(low, high, 257))
        is_log = axis.get_scale() == "log"
        facts[name] = {"pixels": pixels.tolist(), "values": values.tolist(), "log": is_log}
    return facts
