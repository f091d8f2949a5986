"""What a lecturer may draw, painted by the browser and by matplotlib."""

import numpy as np
import pytest
from matplotlib import patches, patheffects

import wavelab as wl
from tests.browser import likeness
from wavelab.explore.engine._stage import paint

X = np.linspace(0.1, 6, 60)
GRID = np.outer(np.sin(X[::3]), np.cos(X[::2]))
DRAWINGS = {
    "lines": lambda ax: [
        ax.plot(X, k * np.sin(X), s) for k, s in enumerate(["-", "--", ":", "o-."])
    ],
    "gaps": lambda ax: ax.plot(X, np.where(X % 2 < 1, X, np.nan), "s-", lw=4),
    "stems": lambda ax: (ax.stem(X[::4], np.sin(X[::4])), ax.grid()),
    "bars": lambda ax: ax.bar(["a", "b"], [1, 2], hatch="//", fc="w", ec="k", yerr=0.2),
    "scatter": lambda ax: ax.figure.colorbar(ax.scatter(X, X**2, 30 * X, X)),
    "area": lambda ax: ax.fill_between(X, np.sin(X), where=X > 2, alpha=0.4),
    "image": lambda ax: ax.imshow(GRID, origin="lower"),
    "photograph": lambda ax: wl.plot.image(wl.data.camera(), ax=ax),
    "smooth image": lambda ax: ax.imshow(GRID, interpolation="bicubic"),
    "mesh": lambda ax: ax.pcolormesh(GRID),
    "shaded mesh": lambda ax: ax.pcolormesh(GRID, shading="gouraud"),
    "contours": lambda ax: (ax.contourf(GRID), ax.clabel(ax.contour(GRID, 3, colors="k"))),
    "arrows": lambda ax: ax.quiver(GRID[::3, ::3], GRID[::-3, ::3]),
    "logarithms": lambda ax: (ax.loglog(X, X**3, label="cube"), ax.legend()),
    "formulas": lambda ax: ax.set(title=r"$\sqrt{2}\sum_k h_k\,\varphi(2x-k)$", ylabel="ψ ≤ ½"),
    "notes": lambda ax: ax.annotate("it", (0.2, 0.2), (0.6, 0.7), arrowprops={}, rotation=30),
    "outlines": lambda ax: ax.text(0.3, 0.5, "halo", size=30, path_effects=[patheffects.Stroke()]),
    "clipping": lambda ax: ax.imshow(GRID).set_clip_path(
        ax.add_patch(patches.Circle((9, 9), 7, fill=0))
    ),
    "twins": lambda ax: (ax.plot(X), ax.twinx().plot(-X, "r")),
    "insets": lambda ax: ax.inset_axes((0.5, 0.5, 0.4, 0.4)).plot(X),
    "noise": lambda ax: wl.plot.signal(np.random.default_rng(0).normal(size=50_000), ax=ax),
    "scalogram": lambda ax: wl.plot.scalogram(wl.cwt(wl.data.sunspots()), ax=ax),
}


@pytest.mark.parametrize("name", DRAWINGS)
def test_the_browser_paints_what_matplotlib_does(browser, name, tmp_path):
    explorer = wl.Explorer(lambda ax: [DRAWINGS[name](ax)], size=(5, 3), alt=name)
    likeness.keep([explorer], tmp_path / "scenes")
    explorer.close()
    assert likeness.faults(browser, tmp_path / "scenes") == []


def test_the_comparison_notices_a_missing_line_or_word(browser):
    def draw(ax, line=True, word="one"):
        ax.plot(X, np.sin(X), visible=line)
        ax.set(title=word, xlim=(0, 6), ylim=(-1, 1))

    explorer = wl.Explorer(draw, line=True, word=["one", "one more"])
    (shown,) = likeness.painted(browser, [explorer._screen.view.scene])
    for change in ({"line": False}, {"line": True, "word": "one more"}):
        explorer.set(**change)
        assert likeness.unlikeness(shown, paint(explorer.figure)) > likeness.MOST_UNLIKE
    explorer.close()
