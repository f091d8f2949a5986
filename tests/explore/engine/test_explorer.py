import base64
import gc
import io
import threading
import types
import weakref

import ipywidgets
import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image, ImageFont, _util, features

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


def test_only_the_controls_of_an_update_function_spare_the_setting_up():
    calls = []

    def draw(ax, top=2, height=1):
        calls.append(top)
        (line,) = ax.plot([0, 0])
        ax.set_ylim(0, top)

        def update(height):
            line.set_ydata([0, height])
            return line

        return update

    explorer = wl.Explorer(draw, top=(1, 5), height=(0, 3))
    explorer.controls["height"].value = 2
    assert calls == [2]
    assert explorer.png == wl.Explorer(lambda ax: draw(ax, 2)(2)).png
    explorer.controls["top"].value = 4
    assert calls[-1] == 4 and list(explorer.figure.axes[0].lines[0].get_ydata()) == [0, 2]


@pytest.mark.parametrize(
    "change",
    [
        lambda ax: ax.set_xticks([0.55], ["mark"], minor=True),
        lambda ax: ax.get_xticklabels()[1].set_color("red"),
        lambda ax: ax.set_facecolor("yellow"),
        lambda ax: ax.tick_params(labelbottom=False),
        lambda ax: ax.yaxis.tick_right(),
        lambda ax: ax.set_box_aspect(1),
        lambda ax: ax.spines["left"].set_color("red"),
    ],
)
def test_a_change_of_style_comes_and_goes_with_its_tick_box(change):
    def draw(ax, on=False):
        ax.plot([0, 1])
        if on:
            change(ax)

    explorer = wl.Explorer(draw, on=False)
    before = explorer.png
    explorer.set(on=True)
    assert explorer.png != before
    explorer.set(on=False)
    assert explorer.png == before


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


def test_an_exception_is_shown_over_the_last_good_picture_until_it_is_over():
    def fragile(ax, n=1):
        if n == 0:
            raise ValueError("n < 1 is <too> small")
        ax.plot([0, n])

    explorer = wl.Explorer(fragile, n=(0, 2))
    view, good = explorer.widget.children[1], explorer.png
    explorer.controls["n"].value = 0
    assert b"ValueError: n < 1 is <too> small" in view.scene and explorer.png == good
    explorer.controls["n"].value = 2
    assert b"ValueError" not in view.scene and explorer.error is None
    assert drive(explorer)["faults"] == ["at n=0: ValueError: n < 1 is <too> small"]


def test_the_output_has_the_widget_and_a_still_with_alt_text():
    data, metadata = wl.Explorer(wave, cycles=(1, 5), alt="Two cycles.")._repr_mimebundle_()
    assert set(data) == {WIDGET_VIEW, "image/png", "text/plain"}
    assert data["text/plain"] == metadata["image/png"]["alt"] == "Two cycles."


def test_the_still_picture_has_its_note_where_pillow_lacks_freetype(monkeypatch):
    monkeypatch.setattr(ImageFont, "core", _util.DeferredError(ImportError("no _imagingft")))
    monkeypatch.setattr(features, "check", lambda _: False)
    data, _ = wl.Explorer(wave, cycles=(1, 5))._repr_mimebundle_()
    picture = Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).convert("L")
    assert np.asarray(picture)[-20:].min() < 128


def test_two_explorers_share_nothing():
    first, second = (wl.Explorer(wave, cycles=(1, 5)) for _ in range(2))
    before = second.png
    first.set(cycles=5)
    assert second.values == {"cycles": 2} and second.png == before != first.png


def test_running_a_cell_again_leaks_nothing(monkeypatch):
    shared = ipywidgets.FloatSlider(1, max=2)

    def run(number):
        request = {"metadata": {"cellId": "cell"}, "header": {"msg_id": str(number)}}
        shell = types.SimpleNamespace(kernel=types.SimpleNamespace(get_parent=lambda: request))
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
    tried = [explorer.values | trial for trial in trials(explorer)]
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


@pytest.mark.parametrize("given", [np.linspace(0, 1, 11), (0, 1)])
def test_a_slider_opens_at_a_default_that_is_a_fraction(given):
    assert wl.Explorer(lambda ax, a=0.3: None, a=given).values["a"] == pytest.approx(0.3)


def test_pairs_are_labels_and_values():
    assert wl.Explorer(lambda ax, a: None, a=[("one", 1), ("two", 2)]).values == {"a": 1}


def test_drawing_with_pyplot_is_told_to_use_the_axes():
    figures = plt.get_fignums()
    with pytest.raises(TypeError, match=r"ax\.plot"):
        wl.Explorer(lambda ax, n: plt.figure().gca().plot([0, n]), n=(0, 3))
    assert plt.get_fignums() == figures


def test_linked_handles_move_each_other_and_a_wrong_value_moves_nothing():
    explorer = wl.Explorer(
        lambda ax, x, sums: ax[0].plot(x),
        x=wl.explore.heights([1, 2, 3], 0, 9),
        sums=wl.explore.heights([1, 3, 6], 0, 27, panel=1),
        panels=2,
        links={
            "x": lambda x: {"sums": np.cumsum(x)},
            "sums": lambda sums: {"x": np.diff(sums, prepend=0)},
        },
    )
    explorer.set(x=[4, 4, 4])
    assert list(explorer.values["sums"]) == [4, 8, 12]
    explorer.set(sums=[2, 3, 9])
    assert list(explorer.values["x"]) == [2, 1, 6]
    with pytest.raises(ValueError, match="3"):
        explorer.set(x=[1, 2])
    assert list(explorer.values["x"]) == [2, 1, 6] and drive(explorer)["faults"] == []


def test_sound_keeps_one_gain_and_is_never_loud():
    tone = np.sin(2 * np.pi * np.arange(800) / 8)
    explorer = wl.Explorer(
        lambda ax, gain=1.0: None,
        gain=(0.0, 1000.0),
        sound=lambda gain: wl.data.Signal(gain * tone, fs=8000),
    )
    half, opening, huge = (explorer._sounds.play("Play", {"gain": s})[0] for s in (0.5, 1, 1000))
    assert half == pytest.approx(opening / 2, abs=1e-6)
    assert np.sqrt(np.mean(huge**2)) == pytest.approx(0.1, rel=1e-4)


def test_an_argument_named_as_a_new_option_stays_a_control():
    explorer = wl.Explorer(lambda ax, zoom=2, sound=True: None, zoom=(1, 4), sound=True)
    assert explorer.values == {"zoom": 2, "sound": True}
