import numpy as np
import pytest
import pywt

import wavelab as wl


def test_sparsity_of_a_signal_is_the_count_of_pywavelets():
    x = np.array(wl.data.ecg()[:2048])
    ranking = wl.choose_wavelet(x, level=5, threshold=0.0501)
    for N, score in ranking.scores.items():
        details = np.concatenate(pywt.wavedec(x, f"db{N}", "periodization", 5)[1:])
        assert score == (abs(details) > 0.0501).sum()
    assert list(ranking.scores.values()) == sorted(ranking.scores.values())


def test_a_parabola_needs_three_moments_and_no_more():
    ranking = wl.choose_wavelet(np.square, n=4, N=range(1, 6), threshold=1e-9)
    assert (ranking.best, ranking.scores[3]) == (wl.wavelet("db3"), 0)


@pytest.mark.parametrize("x", [np.full(256, 7.0), np.full(256, 7, np.float32), lambda x: 7])
def test_rounding_is_not_counted_as_detail(x):
    assert set(wl.choose_wavelet(x, N=[1, 2, 3]).scores.values()) == {0}


def test_estimated_bounds_are_near_the_true_ones_for_a_sine():
    samples = np.sin(6 * np.arange(1024) / 2**9)
    of_function = wl.choose_wavelet(lambda x: np.sin(6 * x), by="bound", n=6, N=[1, 2, 3])
    of_signal = wl.choose_wavelet(samples, by="bound", level=3, N=[1, 2, 3])
    expected = {N: wl.error_bound(N, 6, derivatives={N: 6**N}) for N in (3, 2, 1)}
    assert dict(of_function.scores) == pytest.approx(expected, rel=1e-3)
    assert dict(of_signal.scores) == pytest.approx(expected, rel=1e-3)


def test_rounding_does_not_pass_for_a_high_derivative():
    ranking = wl.choose_wavelet(lambda x: np.sin(40 * x), by="bound")
    assert ranking.scores[10] == pytest.approx(
        wl.error_bound(10, 8, derivatives={10: 40.0**10}), rel=0.05
    )


@pytest.mark.parametrize(
    ("x", "options", "words"),
    [
        (None, {}, "Give a signal"),
        ([1, np.nan, 3], {}, "sample 1 is NaN"),
        (np.ones((64, 1)), {}, "axis"),
        (np.ones(64), {"n": 3}, "a signal takes level"),
        (np.ones(64), {"by": "sparse"}, "Did you mean 'sparsity'"),
        (np.ones(4), {"by": "bound"}, "too few"),
        (np.sin, {"by": "sparsity", "lipschitz": 1}, "by='bound'"),
    ],
)
def test_bad_input_names_the_cure(x, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        wl.choose_wavelet(x, **options)


def test_the_default_threshold_is_a_tenth_of_the_deviation():
    x = 40 * wl.data.ecg().values[:1024] + 7
    assert wl.choose_wavelet(x).scores == wl.choose_wavelet(x, threshold=x.std() / 10).scores
    # A sine of amplitude 5 has the deviation 5/√2, and scale 6 adds the factor 1/8.
    ranking = wl.choose_wavelet(lambda t: 5 * np.sin(2 * np.pi * t), n=6, N=[1])
    assert float(ranking.measure.split()[-1]) == pytest.approx(5 / 2**0.5 / 80, rel=0.01)
