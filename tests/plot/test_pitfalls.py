"""Awkward signals and wrong arguments, on every picture. Only a few are rendered, to be quick."""

import inspect

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import wavelab as wl
from tests.pitfalls import Subject, cases, check, refused

pytestmark = pytest.mark.filterwarnings("error")

PICTURES = {name: f for name in wl.plot.__all__ if inspect.isfunction(f := getattr(wl.plot, name))}
OF_SIGNALS = {
    **dict.fromkeys(["signal", "steps", "stems"], lambda x: x),
    **dict.fromkeys(["coefficients", "components"], lambda x: wl.wavedec(x, "db2")),
    **dict.fromkeys(["stages", "expansion"], wl.haar_sweeps),
    "packet_tree": wl.packets,
    "tiling": lambda x: wl.packets(x).best_basis(),
    "scalogram": wl.cwt,
    "haar_transform": lambda x: wl.HaarFrame([1, -1]).analyze(x, 3),
    "period": lambda x: wl.find_period(np.tile(x, 4) if len(x) < 8 else x),
    "decay": wl.compress,
    "image": lambda x: np.outer(x, x),
    "mosaic": lambda x: wl.wavedec2(np.outer(x, x), "haar"),
}
WITHOUT_TIME = {"stages", "expansion", "packet_tree", "decay", "image", "mosaic"}
AX = Figure().subplots()


def samples_drawn(picture):
    def call(x):
        before = set(AX.get_children())
        picture(x, ax=AX)
        drawn = np.nan_to_num(AX.images[-1].get_array() if AX.images else AX.lines[-1].get_ydata())
        for artist in set(AX.get_children()) - before:
            artist.remove()
        return drawn

    return call


REAL = {"real": True, "single": False}
SUBJECTS = [
    Subject("signal", samples_drawn(wl.plot.signal), skip=("NaN", "infinity", "masked"), **REAL),
    Subject("steps", samples_drawn(wl.plot.steps), **REAL),
    Subject("stems", samples_drawn(wl.plot.stems), **REAL),
    Subject("image", samples_drawn(wl.plot.image), (5, 4), skip=("column", "photograph"), **REAL),
]


@pytest.mark.parametrize(("subject", "row"), cases(SUBJECTS))
def test_pitfall(subject, row):
    check(subject, row)


@pytest.mark.parametrize("name", OF_SIGNALS)
def test_silence_a_constant_and_two_samples_get_finite_axes(name):
    ax = Figure().subplots()
    for x in np.zeros(8), np.full(8, 7.0), np.array([1.0, 3.0]):
        PICTURES[name](OF_SIGNALS[name](x), ax=ax)
        assert np.isfinite(ax.axis()).all() and ax.has_data()
        assert all(np.isfinite(image.get_array()).all() for image in ax.images)


@pytest.mark.parametrize("name", sorted(OF_SIGNALS.keys() - WITHOUT_TIME))
def test_a_loaded_signal_lends_its_time_and_its_names_stay_text(name):
    rows = "".join(f"{100 + i / 4},{i % 3}\n" for i in range(64))
    x = wl.data.load((r"time ($\a$),$\b$ ($\c$)" + f"\n{rows}").encode())
    ax = PICTURES[name](OF_SIGNALS[name](x), ax=Figure().subplots())
    assert ax.get_xlabel().endswith(r"(\$\a\$)")
    # The coefficients of a mirrored signal reach a little beyond its ends.
    assert name == "period" or ax.get_xlim() == pytest.approx((100, 116), abs=5)
    assert not any("$" in text.get_text().replace(r"\$", "") for text in ax.findobj(Text))


@pytest.mark.parametrize("name", sorted(PICTURES.keys() - {"panels", "show"}))
def test_the_first_argument_is_named_for_its_kind_and_no_other_is_taken(name):
    first = next(iter(inspect.signature(PICTURES[name]).parameters))
    wrong = {"x": "text", "wavelet": "nonsense", "frame": np.ones(8), "result": np.ones(8)}[first]
    refused(lambda: PICTURES[name](wrong), "text|unknown|the result of")


def test_the_wrong_number_of_axes_is_explained():
    refused(lambda: wl.plot.signal([1, 2], ax=[AX, AX]), "one Axes")
    refused(lambda: wl.plot.filters("haar", ax=AX), "3 Axes")
