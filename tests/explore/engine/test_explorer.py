import gc
import io
import threading
import types
import weakref

import ipywidgets
import numpy as np
import pytest
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

import wavelab as wl
from wavelab.course._notebooks import WIDGET_VIEW
from wavelab.explore.engine import _lifetime
from wavelab.explore.engine._drive import drive, trials


def wave(ax, cycles=2, height=1.0):
    t = np.linspace(0, 1, 200)
    ax.plot(t, height * np.sin(2 * np.pi * cycles * t))


def pixels(explorer):
    return np.asarray(Image.open(io.BytesIO(explorer.png)))


def changeable(ax, kind="line"):
    if kind == "image":
        ax[0].imshow(np.eye(4))
    elif kind == "bars":
        ax[0].bar(["a", "b"], [1, 2])
        ax[0].set_yticks([0, 1], [2, 4])
    else:
        ax[0].plot([1, 10, 100], label="curve")
        ax[0].set(yscale="log" if kind == "log" else "linear", xlabel=kind, ylim=(1, 200))
        ax[0].legend(loc="upper left")
    if kind == "twin":
        ax[0].twinx().plot([3, 2, 1])
    ax[1].plot([0, len(kind)])
    ax[1].set(title=kind, ylim=(0, 6))
    ax[1].text(0.5, 1, "$x^2$ over the edge", color=f"C{len(kind)}", rotation=70, clip_on=True)
    ax[1].grid(kind == "log")


def test_every_picture_equals_a_full_rendering_of_its_figure():
    kinds = ["line", "line", "line", "log", "log", "image", "image", "twin", "twin", "bars", "line"]
    explorer = wl.Explorer(changeable, kind=sorted(set(kinds)), panels=2, size=(4, 3))
    for kind in kinds:
        explorer.set(kind=kind)
        assert explorer.error is None and len(explorer.figure.axes) == 2 + (kind == "twin")
        explorer.figure.set_layout_engine(None)
        canvas = explorer.figure.canvas
        plain = FigureCanvasAgg(explorer.figure)
        plain.draw()
        explorer.figure.set_canvas(canvas)
        full = np.asarray(plain.buffer_rgba())[..., :3].astype(int)
        # Only where a tick meets the data can the order of drawing show. Kept text is off by 1.
        assert np.mean(abs(pixels(explorer) - full) > 1) < 5e-4, kind


def test_unchanged_frames_are_not_rendered_again(monkeypatch):
    explorer = wl.Explorer(wave, cycles=(1, 5))
    figure, before = explorer.figure, explorer.png
    monkeypatch.setattr(Axis, "draw", lambda *_: 1 / 0)
    explorer.set(cycles=3)
    assert explorer.error is None and explorer.png != before and explorer.figure is figure


def test_the_vertical_axis_holds_still_while_the_data_are_legible():
    explorer = wl.Explorer(wave, height=(0.0, 9.0))
    tops = []
    for height in (0.5, 2, 0.1):
        explorer.set(height=height)
        tops.append(explorer.figure.axes[0].get_ylim()[1])
    assert tops == pytest.approx([1.1, 2.2, 0.11], rel=0.01)


def test_values_that_arrive_during_a_drawing_share_one_more():
    drawn, inside, go_on = [], threading.Event(), threading.Event()

    def slow(ax, n=0):
        drawn.append(n)
        if n == 1:
            inside.set()
            go_on.wait(30)

    explorer = wl.Explorer(slow, n=(0, 9))
    first = threading.Thread(target=explorer.set, kwargs={"n": 1})
    first.start()
    inside.wait(30)
    for n in range(2, 10):
        explorer.controls["n"].value = n
    go_on.set()
    first.join()
    assert drawn == [0, 1, 9]


def test_an_exception_replaces_the_picture_until_it_is_over():
    def fragile(ax, n=1):
        if n == 0:
            raise ValueError("n < 1 is <too> small")
        ax.plot([0, n])

    explorer = wl.Explorer(fragile, n=(0, 2))
    _, message, image, _ = explorer.widget.children
    explorer.controls["n"].value = 0
    assert "ValueError: n &lt; 1 is &lt;too&gt; small" in message.value
    assert (message.layout.display, image.layout.display) == (None, "none")
    explorer.controls["n"].value = 2
    assert (message.layout.display, image.layout.display) == ("none", None)
    assert drive(explorer)["faults"] == ["at n=0: ValueError: n < 1 is <too> small"]


def test_the_output_has_the_widget_and_a_still_with_alt_text():
    data, metadata = wl.Explorer(wave, cycles=(1, 5), alt="Two cycles.")._repr_mimebundle_()
    assert set(data) == {WIDGET_VIEW, "image/png", "text/plain"}
    assert data["text/plain"] == metadata["image/png"]["alt"] == "Two cycles."


def test_two_explorers_share_nothing():
    first, second = (wl.Explorer(wave, cycles=(1, 5)) for _ in range(2))
    before = second.png
    first.set(cycles=5)
    assert second.values == {"cycles": 2} and second.png == before != first.png


def test_running_a_cell_again_leaks_nothing(monkeypatch):
    shared = ipywidgets.FloatSlider(1, max=2)

    def run(number):
        request = {"metadata": {"cellId": "cell"}, "header": {"msg_id": str(number)}}
        shell = types.SimpleNamespace(parent_header=request)
        monkeypatch.setattr(_lifetime, "get_ipython", lambda: shell)
        bank = wl.explore.sliders([1, 2], 0, 3)
        return [
            wl.Explorer(wave, cycles=(1, 5), height=shared, play="cycles", size=(2, 2)),
            wl.Explorer(lambda ax, x: ax.plot(x), x=bank, size=(2, 2)),
        ]

    old = run(1)
    count, figure = len(ipywidgets.widgets.widget._instances), weakref.ref(old[0].figure)
    new = run(2)
    gc.collect()
    assert len(ipywidgets.widgets.widget._instances) == count and figure() is None
    assert shared.comm is not None and all(explorer.png for explorer in new)


def test_controls_from_their_descriptions():
    def draw(ax, a=2, b=0.5, c=4, d="y", e=True, f=abs, g=()): ...

    options = {"d": ["x", "y"], "e": False, "f": {"least": min, "size": abs}}
    bank = wl.explore.sliders([1, 2], 0, 3)
    explorer = wl.Explorer(draw, a=(0, 4), b=(0, 1.0), c=[1, 4, 16], **options, g=bank)
    assert list(explorer.values.values()) == [2, 0.5, 4, "y", True, abs, (1, 2)]
    assert all(explorer.controls[name].description == name for name in "abcdef")
    tried = list(trials(explorer))
    assert {t["a"] for t in tried} == {0, 2, 4} and {t["f"] for t in tried} == {min, abs}
    bank.children[1].value = 3
    assert explorer.values["g"] == (1, 3)
    assert drive(explorer)["faults"] == ["no control changes the picture"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"cycles": 3}, "describes no control"),
        ({"cycles": (5, 1)}, "must rise"),
        ({"cycles": (3, 9)}, "outside 3 to 9"),
        ({"cycles": [1, 3]}, "not an option"),
        ({"cycels": (1, 5)}, r"draw\(ax, cycels\)"),
        ({"cycles": (1, 5), "play": "cycle"}, "Did you mean 'cycles'"),
        ({"height": (0.0, 5.0), "play": "height"}, "cannot play"),
    ],
)
def test_a_bad_declaration_names_its_cause(arguments, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        wl.Explorer(wave, **arguments)


def test_names_that_differ_only_in_case_are_two_controls():
    explorer = wl.Explorer(lambda ax, n, N: None, n=(0, 5), N=(0, 5))
    explorer.set(n=1, N=2)
    assert explorer.values == {"n": 1, "N": 2}


def test_a_changed_frame_leaves_the_others_alone(monkeypatch):
    explorer = wl.Explorer(lambda ax, top: ax[1].set_ylim(0, top), top=(1, 5), panels=2)
    drawn = []
    monkeypatch.setattr(Axis, "draw", lambda axis, _: drawn.append(axis.axes))
    explorer.set(top=2)
    explorer.set(top=2)
    assert drawn == [explorer.figure.axes[1]] * 2  # its two axes, once
