import numpy as np
import pytest
import pywt

import wavelab as wl

MODES = ["hard", "soft", "garrote"]


@pytest.mark.parametrize("mode", MODES)
def test_thresholds_give_the_numbers_of_pywavelets(mode, rng):
    x = rng.normal(size=(7, 9))
    np.testing.assert_allclose(wl.threshold(x, 0.7, mode), pywt.threshold(x, 0.7, mode), atol=1e-15)


@pytest.mark.parametrize("mode", MODES)
def test_a_threshold_of_zero_changes_nothing(mode):
    assert wl.threshold([0, 1, -2], 0, mode).tolist() == [0, 1, -2]


def test_a_complex_value_keeps_its_phase():
    assert wl.threshold(3 + 4j, 1) == pytest.approx(2.4 + 3.2j)
    assert wl.threshold(3 + 4j, 1, "garrote") == pytest.approx((3 + 4j) * 24 / 25)


@pytest.mark.parametrize("mode", MODES)
def test_a_value_at_the_threshold_becomes_zero(mode):
    assert wl.threshold([2, -2], 2, mode).tolist() == [0, 0]


def test_each_coefficient_may_have_its_own_threshold():
    assert wl.threshold([[3, 3], [5, 1]], [1, 2]).tolist() == [[2, 1], [4, 0]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2], -1), "0 or more"),
        (([1, 2], [1, 2, 3]), "one for each"),
        (([1, 2], 1, "garotte"), "Did you mean 'garrote'"),
    ],
)
def test_bad_input_is_explained(arguments, message):
    with pytest.raises(ValueError, match=message):
        wl.threshold(*arguments)


def steins_risk(d, t, sigma, mode):
    """Stein's formula as it stands, with the derivative by differences."""
    shrunk = pywt.threshold(d, t, mode)
    inward = d * (1 - 1e-7)
    slope = (shrunk - pywt.threshold(inward, t, mode)) / (d - inward)
    return np.sum((shrunk - d) ** 2 + sigma**2 * (2 * slope - 1))


@pytest.mark.parametrize("mode", ["soft", "garrote"])
def test_sure_is_the_minimum_of_steins_formula(mode, rng):
    d = rng.laplace(size=200) * (rng.random(200) < 0.3) * 8 + 2 * rng.normal(size=200)
    best = min(abs(d), key=lambda t: steins_risk(d, t, 2, mode))
    assert wl.choose_threshold(d, 2, mode=mode) == best


@pytest.mark.parametrize("mode", MODES)
def test_sure_comes_close_to_the_best_threshold(mode, rng):
    clean = rng.laplace(size=20_000) * (rng.random(20_000) < 0.1) * 5
    d = clean + rng.normal(size=20_000)

    def loss(t):
        return np.mean((wl.threshold(d, t, mode) - clean) ** 2)

    least = min(map(loss, np.linspace(0, 5, 51)))
    assert loss(wl.choose_threshold(d, 1, mode=mode)) < 1.1 * least


def test_universal_and_bayes_follow_their_formulas():
    d = [5, -5, 5, -5]
    assert wl.choose_threshold(d, 3, "universal") == pytest.approx(3 * np.sqrt(2 * np.log(4)))
    assert wl.choose_threshold(d, 3, "bayes") == pytest.approx(9 / 4)
    assert wl.choose_threshold(d, 6, "bayes") == 5  # nothing but noise: all go


@pytest.mark.parametrize("rule", ["universal", "sure", "bayes"])
def test_without_noise_nothing_is_removed(rule):
    assert wl.choose_threshold([1, 0, 2], 0, rule) == 0
