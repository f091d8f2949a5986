"""What a transform infers, an axis or a level or a rate, does not hang on how the samples come."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import wavelab as wl

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
seeded = settings(derandomize=True, deadline=None, max_examples=25, database=None)

OFFSETS, SCALES = st.sampled_from([0, -7, 1013, 10**5]), st.sampled_from([1, -1, 3, 10**4])
TYPES = st.sampled_from([np.float64, np.float32, np.int32, ">f8", object])
CONTAINERS = st.sampled_from([np.asarray, list, tuple, pd.Series, np.ma.array, wl.data.Signal])
ALONG_ONE_AXIS = {
    "wavedec": lambda x, **axis: wl.wavedec(x, "db2", **axis).to_array(),
    "dwt": lambda x, **axis: wl.dwt(x, "haar", **axis).to_array(),
    "swt": lambda x, **axis: wl.swt(x, "db2", **axis).to_array(),
    "walsh": wl.walsh,
    "iwalsh": wl.iwalsh,
}


def weather(rng, rows=64):
    values = np.array([15, 60, 1013, 4]) + rng.normal(size=(rows, 4))
    return pd.DataFrame(values, columns=["temp", "rh", "hpa", "wind"])


@seeded
@given(st.integers(8, 300), OFFSETS, SCALES, TYPES, CONTAINERS)
def test_levels_and_scales_depend_on_the_length_alone(n, offset, scale, dtype, container):
    plain = np.random.default_rng(n).integers(-99, 100, n)
    x = container((scale * plain + offset).astype(dtype))
    rounding = (1e-5 if dtype is np.float32 else 1e-11) * (100 * abs(scale) + abs(offset))
    for transform in wl.wavedec, wl.swt:
        ours, theirs = transform(x, "db2"), transform(plain, "db2")
        assert ours.level == theirs.level == int(np.log2(n / 3))
        assert_allclose(ours.detail(1), scale * theirs.detail(1), atol=rounding)
    assert wl.packets(x, "db2").level == int(np.log2(n / 3))
    ours, theirs = wl.cwt(x), wl.cwt(plain)
    assert_allclose(ours.scales, theirs.scales)
    assert_allclose(ours.coefficients, scale * theirs.coefficients, atol=10 * rounding)


@seeded
@given(st.integers(4, 7), st.integers(1, 9), OFFSETS, TYPES, st.sampled_from(list(ALONG_ONE_AXIS)))
def test_a_table_is_transformed_down_its_rows(power, columns, offset, dtype, name):
    values = np.random.default_rng(power).integers(0, 99, (2**power, columns)) + offset
    values, transform = values.astype(np.float64 if dtype == ">f8" else dtype), ALONG_ONE_AXIS[name]
    assert_allclose(
        transform(pd.DataFrame(values)), transform(values, axis=0), atol=1e-6 * offset + 1e-4
    )


@seeded
@given(OFFSETS, st.sampled_from([1e-9, -1, 1e9]), CONTAINERS)
def test_a_holder_exponent_ignores_offset_and_scale(offset, scale, container):
    x = scale * (abs(np.arange(1025.0) - 512) ** 0.5 + offset)
    assert wl.cwt(container(x), wavelet="mexh").holder(512) == pytest.approx(0.5, abs=0.01)


@seeded
@given(st.sampled_from([1e-150, 1e-3, -1, 1e150]), st.sampled_from(["entropy", "l1"]), CONTAINERS)
def test_the_best_basis_ignores_scale(scale, cost, container):
    x = np.sin(np.arange(64) ** 2 / 50)
    expected = wl.packets(x, "db2").best_basis(cost).nodes
    assert wl.packets(container(scale * x), "db2").best_basis(cost).nodes == expected


def test_the_default_stationary_level_is_that_of_wavedec():
    assert wl.swt(np.ones(256), "db4").level == 5
    assert "5 for 256 samples and db4" in wl.swt.__doc__


def test_the_shortest_axis_sets_the_level():
    assert wl.wavedec2(np.ones((200, 24)), "db2").level == 3
    assert wl.wavedec2(np.ones((24, 200)), "db2").level == 3


def test_a_table_keeps_its_columns_apart(rng):
    table = weather(rng).astype({"rh": "Float64", "wind": "float32"})
    for c in wl.wavedec(table, "db2"), wl.wavedecn(table, "db2"), wl.swt(table, "db2"):
        assert c.axes == (0,)
        assert_allclose(c.components()[0].mean(0), [15, 60, 1013, 4], atol=1)


def test_dates_make_a_table_of_any_shape(rng):
    wide = pd.DataFrame(rng.normal(size=(8, 20)), pd.date_range("2020", periods=8))
    assert wl.wavedec(wide, "haar").axes == (0,)


@pytest.mark.parametrize("transform", [wl.cwt, wl.packets, wl.haar_sweeps, wl.step_function])
def test_a_function_of_one_signal_takes_one_column(transform, rng):
    table = weather(rng)
    assert repr(transform(table[["rh"]])) == repr(transform(table["rh"]))
    if transform not in (wl.cwt, wl.packets):
        with pytest.raises(ValueError, match=r"table of 4 columns.*x\['temp'\]"):
            transform(table)


def test_what_is_amiss_in_a_table_is_named(rng):
    table = weather(rng).astype("Float64")
    with pytest.raises(TypeError, match=r"set_index\('day'\)"):
        wl.wavedec(table.assign(day=pd.date_range("2020", periods=64)), "db2")
    table.loc[9, "rh"] = pd.NA
    with pytest.raises(ValueError, match=r"sample \(9, 1\) is NaN"):
        wl.wavedec(table, "db2")


def test_a_doubtful_axis_warns_and_names_the_argument(rng):
    wide = pd.DataFrame(rng.normal(size=(8, 20))).add_prefix("sensor ")
    for call, settled, words in [
        (partial(wl.wavedec, np.ones((500, 8))), {"axis": 1}, "axis=0"),
        (partial(wl.wavedec2, np.ones((64, 64, 6))), {"axes": (1, 2)}, r"axes=\(0, 1\)"),
        (partial(wl.wavedec2, weather(rng)), {"axes": (0, 1)}, "mixes them"),
        (partial(wl.wavedec, wide), {"axis": 1}, "axis=0"),
    ]:
        with pytest.warns(UserWarning, match=words) as caught:
            call("haar")
        assert caught[0].filename == __file__
        call("haar", **settled)
    wl.wavedec(np.ones((500, 16)), "haar")
    wl.wavedec(np.ones((20, 8)), "haar")


@pytest.mark.parametrize("frame", [False, True])
def test_an_index_of_times_gives_the_rate_and_the_start(frame):
    x = pd.Series(np.arange(64.0), pd.to_timedelta(2000 + 10 * np.arange(64), "ms"))
    x = x.to_frame() if frame else x
    for result in wl.wavedec(x, "haar"), wl.swt(x, "haar"), wl.packets(x), wl.cwt(x):
        assert (result.sampling.fs, result.sampling.start) == pytest.approx((100, 2))
    assert wl.wavedec(x, "haar", fs=5).sampling.fs == 5


def test_the_dates_of_a_table_do_not_label_its_columns(rng):
    table = weather(rng).set_index(pd.date_range("2020", periods=64))
    assert wl.wavedec(table, "haar", axis=1).sampling.time_unit == ""
