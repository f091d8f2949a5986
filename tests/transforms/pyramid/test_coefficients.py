import numpy as np
import pytest
import pywt

import wavelab as wl

MAKERS = {
    "signal": lambda x: wl.wavedec(x[0], "db2", level=2),
    "batch": lambda x: wl.wavedec(x, "bior2.2", "periodization", 2, axis=0),
    "square": lambda x: wl.wavedec2(x, "db2", level=2),
    "rectangular": lambda x: wl.wavedec2(x, "db2", level=2, decomposition="rectangular"),
    "any axes": lambda x: wl.wavedecn(x, "haar", level=2, axes=(1, 0)),
    "stationary": lambda x: wl.swt2(x, "db2", level=2),
    "interval": lambda x: wl.wavedec2(x, "haar", "interval", 2),
    "infinite": lambda x: wl.wavedec2(x, "meyer", level=2),
}


@pytest.fixture(params=MAKERS)
def case(request, rng):
    x = rng.normal(size=(13, 18))
    c = MAKERS[request.param](x)
    return (x if len(c.shape) == 2 else x[0]), c


def test_changed_copies_invert_and_leave_the_original(case):
    x, c = case
    doubled = c.map(lambda array: 2 * array)
    for copy in doubled, c.from_array(2 * c.to_array()), c.with_values(list(doubled)):
        np.testing.assert_allclose(copy.inverse(), 2 * x, atol=1e-12)
        assert not any(array.flags.writeable for array in copy.arrays)
    np.testing.assert_allclose(c.inverse(), x, atol=1e-12)


def test_components_sum_to_the_input_and_the_last_is_level_one(case):
    x, c = case
    parts = c.components()
    np.testing.assert_allclose(parts.sum(0), x, atol=1e-12)
    np.testing.assert_allclose(c.map_details(np.zeros_like, 1).inverse(), x - parts[-1], atol=1e-12)
    np.testing.assert_allclose(c.map_details(np.zeros_like).inverse(), parts[0], atol=1e-12)


def test_components_are_those_of_pywavelets(rng):
    x = rng.normal(size=100)
    expected = pywt.mra(x, "db3", 3, transform="dwt", mode="symmetric")
    np.testing.assert_allclose(wl.wavedec(x, "db3", level=3).components(), expected, atol=1e-13)


def test_a_copy_neither_keeps_nor_locks_the_users_arrays():
    c, mine = wl.dwt([1, 5, 4, 6], "haar"), np.zeros(2)
    copy = c.with_values([mine, mine])
    mine[0] = 1
    assert not copy.inverse().any()


def test_real_and_complex_arrays_may_be_mixed():
    c = wl.dwt([1, 5, 4, 6], "haar").map_details(lambda d: 1j * d)
    np.testing.assert_allclose(c.inverse(), [3 - 2j, 3 + 2j, 5 - 1j, 5 + 1j])


def test_rectangular_blocks_are_transforms_of_transforms(rng):
    x = rng.normal(size=(16, 32))
    c = wl.wavedec2(x, "haar", level=3, decomposition="rectangular")
    rows = pywt.wavedec(x, "haar", level=3, axis=0)[1]
    np.testing.assert_allclose(c[1, -1], pywt.wavedec(rows, "haar", level=3)[-1], atol=1e-14)


@pytest.mark.parametrize("mode", ["symmetric", "periodization"])
@pytest.mark.parametrize("name", ["haar", "db8", "sym5", "bior2.2", "meyer", "battle-lemarie3"])
@pytest.mark.parametrize("level", [1, 3, 6])
def test_times_are_the_centres_of_the_matrix_rows(name, mode, level):
    n, mode = 2 ** (level + 5), mode if wl.wavelet(name).compact else None
    c = wl.wavedec(np.zeros(n), name, mode, level)
    # The row of the matrix that makes a coefficient is what the dual pair synthesises from it.
    dual = {"bior2.2": "rbio2.2"}.get(name, name)
    blank = wl.wavedec(np.zeros(n), dual, mode, level)
    for which, times in enumerate([c.times(), c.times(level)]):
        arrays = [array.copy() for array in blank]
        middle = len(times) // 2
        arrays[which][middle] = 1
        centre = np.average(np.arange(n), weights=blank.with_values(arrays).inverse() ** 2)
        assert times[middle] == pytest.approx(centre, abs=0.005 * 2**level)


def test_an_impulse_is_found_at_its_own_time():
    x = np.eye(256)[128]
    for c in wl.wavedec(x, "db8", level=3), wl.swt(x, "db8", level=3):
        assert abs(c.times(3)[abs(c.detail(3)).argmax()] - 128) <= 4


def test_times_and_bands_are_in_the_signals_units():
    x = wl.data.Signal(np.zeros(8), fs=128, start=10, time_unit="s")
    c = wl.wavedec(x, "haar", level=2)
    np.testing.assert_allclose(c.times(1), 10 + np.array([0.5, 2.5, 4.5, 6.5]) / 128)
    assert [c.band(), c.band(2), c.band(1)] == [(0, 16), (16, 32), (32, 64)]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda c: c.from_array(np.ones(3)), r"in place of \(8, 8\)"),
        (lambda c: c.with_values(list(c)[:2]), "Give 3"),
        (lambda c: c.with_values([c[0], c[1][:2], c[2]]), "triple"),
        (lambda c: c.with_values([c[0], None, c[2]]), "triple"),
        (lambda c: c.map_details(abs, levels=[3]), "from 1 to 2"),
        (lambda c: c.detail(0), "from 1 to 2"),
        (lambda c: c.times(1), "one axis"),
    ],
)
def test_misuse_is_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call(wl.wavedec2(np.ones((8, 8)), "haar", level=2))


def test_a_rectangular_block_counts_at_the_finest_of_its_levels(rng):
    x = rng.normal(size=(8, 8))
    c = wl.wavedec2(x, "haar", level=3, decomposition="rectangular")
    means = np.kron(x.reshape(4, 2, 4, 2).mean((1, 3)), np.ones((2, 2)))
    np.testing.assert_allclose(c.map_details(np.zeros_like, 1).inverse(), means, atol=1e-14)
