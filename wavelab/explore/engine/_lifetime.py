"""Closing what a cell made when that cell runs again.

ipywidgets keeps a widget alive until it is closed, and with it the figure and data behind it.
"""

from collections.abc import Iterable, Iterator
from typing import Any, Protocol

import ipywidgets as widgets
from IPython import get_ipython


class Owner(Protocol):
    """Something that owns widgets: an explorer, or the workbench."""

    @property
    def widget(self) -> widgets.Widget: ...

    def close(self) -> None: ...


# Everything open, oldest first, with the cell and the run of that cell which made it.
_open: dict[Owner, tuple[str | None, str | None]] = {}


def track(owner: Owner) -> None:
    """Note a finished `owner`, and close those that earlier runs of the same cell left."""
    kernel: Any = getattr(get_ipython(), "kernel", None)
    request: dict[str, Any] = kernel.get_parent() if hasattr(kernel, "get_parent") else {}
    cell = request.get("metadata", {}).get("cellId") or request.get("content", {}).get("code")
    run = request.get("header", {}).get("msg_id")
    _open[owner] = cell, run
    for other, (its_cell, its_run) in list(_open.items()):
        if cell is not None and its_cell == cell and its_run != run:
            other.close()


def cell_of(owner: Owner) -> str | None:
    """The id of the cell that made it, or else that cell's source."""
    return _open[owner][0]


def open_owners() -> list[Owner]:
    """All that are open, oldest first."""
    return list(_open)


def release(owner: Owner, extras: Iterable[widgets.Widget] = ()) -> None:
    """Close the widgets of `owner`, but for controls that another owner shows too."""
    _open.pop(owner, None)
    own = {part for top in (*extras, owner.widget) for part in parts_of(top)}
    for other in _open:
        theirs = set(parts_of(other.widget))
        if owner.widget not in theirs:
            own -= theirs
    for part in own:
        part.close()


def parts_of(widget: widgets.Widget) -> Iterator[widgets.Widget]:
    yield widget
    attached = [getattr(widget, name, None) for name in ("layout", "style")]
    for part in (*getattr(widget, "children", ()), *attached):
        if isinstance(part, widgets.Widget):
            yield from parts_of(part)
