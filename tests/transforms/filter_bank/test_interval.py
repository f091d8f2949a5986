import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose

import wavelab as wl
from wavelab.transforms.filter_bank._interval import deepest_level

WAVELETS = ["haar", "db2", "db3", "db4", "db5", "db6", "sym4", "sym6", "sym10"]


def order(name):
    return len(wl.wavelet(name).rec_lo) // 2


def deepest(x, name, **options):
    level = deepest_level(np.shape(x)[-1], wl.wavelet(name))
    return wl.wavedec(x, name, "interval", level, **options)


def lengths(name):
    return [*range(4 * order(name) - 1, 4 * order(name) + 3), 100, 128, 129, 171]


@pytest.mark.parametrize("name", [*WAVELETS, "db10"])
def test_any_length_gives_a_square_orthogonal_matrix(name):
    for n in lengths(name):
        matrix = deepest(np.eye(n), name, precondition=False).to_array()
        assert_allclose(matrix.T @ matrix, np.eye(n), atol=1e-14)


@pytest.mark.parametrize("name", WAVELETS)
def test_polynomials_have_no_detail_up_to_both_ends(name):
    for n in lengths(name):
        powers = np.linspace(-1, 1, n) ** np.arange(order(name) + 1)[:, None]
        details = abs(np.hstack(deepest(powers, name)[1:])).max(axis=1)
        assert details[:-1].max() < 1e-11
        assert details[-1] > 1e-8


@pytest.mark.parametrize("precondition", [True, False])
@pytest.mark.parametrize("name", WAVELETS)
def test_round_trip(name, precondition, rng):
    for n in lengths(name):
        x = rng.standard_normal(n) + 1j * rng.standard_normal(n)
        x.setflags(write=False)
        assert_allclose(deepest(x, name, precondition=precondition).inverse(), x, atol=1e-11)


def test_every_length_and_so_every_run_of_odd_and_even():
    for n in range(11, 200):
        x = np.linspace(1, 2, n) ** 2
        c = deepest(x, "db3")
        assert abs(np.hstack(c[1:])).max() < 1e-12
        assert_allclose(c.inverse(), x)


def test_away_from_the_ends_it_is_the_usual_step(rng):
    x = rng.standard_normal(64)
    theirs = pywt.dwt(x, "db4", "periodization")
    for ours, expected in zip(wl.dwt(x, "db4", "interval"), theirs, strict=True):
        assert_allclose(ours[4:-4], expected[4:-4], atol=1e-13)


def test_haar_needs_no_help(rng):
    x = rng.standard_normal(32)
    expected = np.hstack(pywt.wavedec(x, "haar", level=4))
    assert_allclose(deepest(x, "haar").to_array(), expected, atol=1e-14)


@pytest.mark.parametrize("decomposition", ["square", "rectangular"])
def test_two_dimensions(decomposition, rng):
    def transform(image, **options):
        return wl.wavedec2(image, "db3", "interval", 2, decomposition=decomposition, **options)

    y, x = np.ogrid[0:1:45j, 0:1:50j]
    assert max(abs(d).max() for d in transform(1 + x * y + (x * y) ** 2).arrays[1:]) < 1e-11
    image = rng.standard_normal((45, 50))
    assert_allclose(transform(image).inverse(), image, atol=1e-11)
    packed = transform(image, precondition=False).to_array()
    assert packed.shape == image.shape
    assert np.sum(packed**2) == pytest.approx(np.sum(image**2))


def test_a_batch_is_preconditioned_wherever_one_signal_is(rng):
    x = rng.standard_normal((2, 64))
    alone = wl.dwt(x[1], "db8", "interval").to_array()
    assert_allclose(wl.dwt(x, "db8", "interval").to_array()[1], alone, atol=1e-7)


def test_the_matrix_is_orthogonal_without_preconditioning():
    W = wl.wavedec_matrix(27, "db3", "interval", 2, precondition=False)
    assert_allclose(W @ W.T, np.eye(27), atol=1e-13)


def test_single_precision_along_any_axis(rng):
    x = rng.standard_normal((2, 37, 3), np.float32)
    c = wl.wavedec(x, "sym4", "interval", 2, axis=1)
    assert {part.dtype for part in [*c, c.inverse()]} == {np.dtype(np.float32)}
    assert_allclose(c.inverse(), x, atol=1e-5)


@pytest.mark.parametrize(
    ("shape", "name", "level", "words"),
    [
        (14, "db4", 1, "at least 15 samples"),
        (64, "db4", 4, "deepest level .* is 3"),
        (64, "coif2", 1, "vanishing moments"),
        (64, "bior2.2", 1, "orthogonal"),
        (64, "db11", 1, "N ≤ 10"),
        ((64, 64), "db10", 1, "Use 'sym10', or pass precondition=False"),
    ],
)
def test_refusals(shape, name, level, words):
    with pytest.raises(ValueError, match=words):
        wl.wavedecn(np.ones(shape), name, "interval", level)
