"""Awkward signals, on every ready-made explorer that takes one."""

import inspect

import numpy as np
import pytest
from matplotlib.text import Text

import wavelab as wl
from tests.pitfalls import POSITIVE, Subject, check, refused
from wavelab.explore.engine._stage import Stage

pytestmark = pytest.mark.filterwarnings("error")

NAMES = ["compression", "denoising", "packets", "period", "scalogram", "wavedec", "workbench"]


@pytest.fixture
def explore(name, monkeypatch):
    """Opens the explorer, and runs its drawing function without rendering the pixels."""
    monkeypatch.setattr(Stage, "finish", lambda *_: None)
    made = []

    def opened(x, **options):
        made.append(getattr(wl.explore, name)(x, **options))
        return made[-1]._explorer if name == "workbench" else made[-1]

    yield opened
    for each in made:
        each.close()


@pytest.mark.parametrize("name", NAMES)
def test_what_is_not_one_signal_is_refused(name, explore):
    for row in "NaN", "infinity", "masked", "empty", "text", "column":
        check(Subject(name, explore), row)
    for fs in POSITIVE:
        refused(lambda fs=fs: explore(np.ones(16), fs=fs), "fs is")


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("x", [[0] * 16, np.full(17, 250, np.uint8)], ids=["zero", "constant"])
def test_a_flat_signal_opens_with_its_rate_and_alt_text(name, explore, x):
    explorer = explore(x, fs=8, alt="Flat.")
    assert explorer.alt == "Flat."
    assert "time (s)" in labels(explorer)
    assert not any("nan" in ax.get_title() for ax in explorer.figure.axes)


@pytest.mark.parametrize("name", NAMES[:-1])
def test_a_very_short_signal_opens_or_is_told_its_length(name, explore):
    for n in 1, 3:
        try:
            assert explore(np.arange(n)).error is None
        except ValueError:
            refused(lambda n=n: explore(np.arange(n)), rf"\b{n}\b")


@pytest.mark.parametrize("name", NAMES)
def test_a_loaded_signal_lends_its_units_and_its_names_stay_text(name, explore):
    rows = "".join(f"{100 + i / 4},{i % 3}\n" for i in range(32))
    explorer = explore(wl.data.load((r"time ($\a$),$\b$ ($\c$)" + f"\n{rows}").encode()))
    assert {r"time (\$\a\$)", r"\$\b\$ (\$\c\$)"} <= labels(explorer)
    texts = explorer.figure.findobj(Text)
    assert not any("$" in text.get_text().replace(r"\$", "") for text in texts)


def labels(explorer):
    return {label for ax in explorer.figure.axes for label in (ax.get_xlabel(), ax.get_ylabel())}


@pytest.mark.parametrize("name", ["families", "haar_frame"])
def test_the_others_take_alt_text_too(name):
    assert "alt" in inspect.signature(getattr(wl.explore, name)).parameters
