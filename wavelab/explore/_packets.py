"""Exploring the packet bases of any signal, by menu or by clicking on the tree."""

from collections.abc import Iterable
from typing import Any

import ipywidgets as widgets
import traitlets

from wavelab._inputs import whole
from wavelab.explore._menus import Window, menu, source_of
from wavelab.explore.engine._explorer import Explorer
from wavelab.plot._packets import tiling
from wavelab.plot._signals import signal
from wavelab.plot._style import APPROXIMATION, DETAIL
from wavelab.transforms.packets import _tree
from wavelab.transforms.packets._best_basis import Node, admissible
from wavelab.transforms.packets._walsh import gray
from wavelab.wavelets._wavelet import Wavelet

_MENU = ("haar", "db4", "db10", "sym8")
_OPENING = "best by entropy"
_BASES = {
    _OPENING: lambda tree: tree.best_basis("entropy"),
    "best by l1": lambda tree: tree.best_basis("l1"),
    "best by log-energy": lambda tree: tree.best_basis("log-energy"),
    "wavelet basis": lambda tree: tree.basis("wavelet"),
    "deepest nodes": lambda tree: tree.basis(tree.level),
}


def packets(
    x: Any,
    wavelet: str | Wavelet = "db4",
    level: int | None = None,
    *,
    fs: float | None = None,
    alt: str | None = None,
) -> Explorer:
    """A signal above its time-frequency tiling, with a choice of wavelet, depth and basis.

    The arguments are those of `wavelab.packets`, and give the opening picture. Of a complex
    signal, the curve shows the real part. Beyond 16,384 samples, a slider chooses the part.

    Examples
    --------
    >>> wl.explore.packets(wl.data.chirp(512), level=4)
    Explorer(level, wavelet, basis)
    """
    source, (name, wavelets) = source_of(x, fs, real=False), menu(wavelet, _MENU)
    window = Window(source, 2**14)
    opening = _tree.packets(window(source, {}), wavelet, level).level
    deepest = max(opening, min((window.shape[0] - 1).bit_length(), 11))

    def draw(
        ax: Any, level: int = opening, wavelet: str = name, basis: str = _OPENING, **corner: int
    ) -> None:
        part = window(source, corner)
        chosen = _BASES[basis](_tree.packets(part, wavelets[wavelet], level))
        signal(part.with_values(part.values.real), ax=ax[0], lw=1)
        ax[0].set(title=f"In this basis the entropy is {chosen.cost():.3f}", xlabel="")
        tiling(chosen, colorbar=False, ax=ax[1])
        ax[1].set_title("Yellow is the strongest tile, purple 40 dB below")

    return Explorer(
        draw,
        level=list(range(1, deepest + 1)),
        wavelet=list(wavelets),
        basis=list(_BASES),
        alt=alt or f"The {source.name} above the tiles of its best {name} packet basis.",
        **window.frame(5, (1, 3)),
    )


class _NodeButtons(widgets.VBox, widgets.ValueWidget):
    value = traitlets.Tuple()

    def __init__(self, level: int, nodes: Iterable[Node]) -> None:
        self._level, rows = level, []
        self._buttons: dict[Node, widgets.Button] = {}
        for depth in range(level + 1):
            layout = {"flex": "1 1 0", "min_width": "0", "padding": "0", "margin": "1px"}
            row = {(depth, gray(place)): widgets.Button(layout=layout) for place in range(2**depth)}
            for node, button in row.items():
                button.on_click(lambda _, node=node: self._click(node))
            self._buttons |= row
            rows.append(widgets.HBox(list(row.values())))
        super().__init__(rows, layout={"width": "800px", "max_width": "100%"})
        wavelet_basis = ((level, 0), *((depth, 1) for depth in range(level, 0, -1)))
        self.trial_values = [((0, 0),), wavelet_basis, tuple((level, n) for n in range(2**level))]
        self.value = tuple(nodes)

    @traitlets.validate("value")
    def _admit(self, proposal: Any) -> tuple[Node, ...]:
        return tuple(admissible(proposal["value"], self._level))

    @traitlets.observe("value")
    def _show(self, _: object) -> None:
        for (depth, n), button in self._buttons.items():
            chosen = (depth, n) in self.value
            action = "pick" if not chosen else "split" if depth < self._level else "merge"
            # The brackets say what the colour says, for those who cannot see it.
            button.description = f"[{depth},{n}]" if chosen else f"{depth},{n}"
            button.tooltip = f"{action} node ({depth}, {n})"
            button.style.button_color = (DETAIL if n else APPROXIMATION) if chosen else None
            button.style.text_color = "white" if chosen else None

    def _click(self, node: Node) -> None:
        depth, n = node
        if node in self.value:
            depth, n = (depth + 1, 2 * n) if depth < self._level else (depth - 1, n // 2)
        kept = [(depth, n)]
        for d, m in self.value:
            shared = min(d, depth)
            if m >> (d - shared) != n >> (depth - shared):
                kept.append((d, m))
            else:
                # A node above the new one leaves behind the siblings of the path down to it.
                kept += [(e, (n >> (depth - e)) ^ 1) for e in range(d + 1, depth + 1)]
        self.value = tuple(kept)


def node_buttons(level: int, nodes: Iterable[Node] = ((0, 0),)) -> widgets.ValueWidget:
    """A packet tree of buttons, as one control of an `Explorer` whose value is a basis's nodes.

    A click splits a node of the basis, or at the greatest depth merges it with its sibling. A
    click on any other node brings it into the basis, by merging or splitting. The buttons stand
    in frequency order, and also answer to Tab and Enter.

    Parameters
    ----------
    level : int
        The greatest depth, from 1 to 4.
    nodes : list of (depth, n)
        The opening basis.

    Examples
    --------
    >>> wl.explore.node_buttons(2, [(1, 1), (1, 0)]).value
    ((1, 0), (1, 1))
    """
    level = whole(level, "level", 1, 4)
    return _NodeButtons(level, admissible(nodes, level))
