import base64
import json

import ipywidgets as widgets
import pytest

import wavelab as wl
from wavelab.explore.engine._controls import make_control
from wavelab.explore.engine._film import MOST_FRAMES, film, films, stops


@pytest.mark.parametrize(
    ("description", "opening", "labels"),
    [
        ((1, 4), 3, ["1", "2", "3", "4"]),
        ((0, 0.3, 0.1), 0.3, ["0.0", "0.1", "0.2", "0.3"]),
        ((0, 10, 5), 7, ["0", "5", "7", "10"]),
        ([0.5, 2, 8], 2, ["0.5", "2", "8"]),
        ({"one": (1, 1), "none": (0, 0)}, (0, 0), ["one", "none"]),
        (True, True, ["off", "on"]),
    ],
)
def test_a_short_control_keeps_every_stop_and_opens_where_it_stood(description, opening, labels):
    pairs, place = stops(make_control("n", description, opening, "n"))
    assert [label for label, _ in pairs] == labels
    assert pairs[place][1] == opening


@pytest.mark.parametrize("ends", [(0, 0.95, 0.05), (0, 0.3, 0.1), (-0.7, 0.7, 0.1)])
def test_rounding_carries_no_stop_beyond_the_ends(ends):
    pairs, _ = stops(make_control("n", ends, 0, "n"))
    assert (pairs[0][1], pairs[-1][1]) == ends[:2]


@pytest.mark.parametrize("description", [(0, 1000), list(range(1001))])
def test_a_long_slider_keeps_its_ends_and_its_opening(description):
    pairs, place = stops(make_control("n", description, 7, "n"))
    values = [value for _, value in pairs]
    assert (values[0], values[place], values[-1]) == (0, 7, 1000)
    assert values == sorted(values) and len(values) == MOST_FRAMES + 1


def test_frames_are_the_live_pictures_and_the_explorer_is_left_as_it_was():
    explorer = wl.Explorer(
        lambda ax, n=2, sign=1: ax.set(title=f"{sign * n}"), n=(1, 3), sign={"up": 1, "down": -1}
    )
    made = films()[explorer.widget.model_id]
    assert explorer.values == {"n": 2, "sign": 1}
    assert base64.b64decode(made["still"]) == explorer.png
    assert [reel["labels"] for reel in made["reels"]] == [["1", "2", "3"], ["up", "down"]]
    for reel, place, values in [(0, 2, {"n": 3}), (1, 1, {"n": 2, "sign": -1})]:
        frame = made["frames"][made["reels"][reel]["frames"][place]]
        explorer.set(**values)
        live = [json.loads(step) for step in explorer._drawn.picture.recording.steps]
        assert [made["steps"][k] for k in frame["steps"]] == live
    explorer.close()


def test_a_custom_control_is_a_menu_and_a_failing_stop_is_named():
    row = wl.explore.sliders([1, 2], 0, 3)
    assert [label for label, _ in stops(row)[0]] == ["[0, 0]", "[0, 3]", "[3, 3]", "[1, 2]"]
    explorer = wl.Explorer(lambda ax, n: ax.plot([1 // n]), n=widgets.IntSlider(1, max=2))
    assert film(explorer)["fault"].startswith("at n = 0: ZeroDivisionError")
    explorer.close()
