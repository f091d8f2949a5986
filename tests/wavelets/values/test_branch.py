import mpmath
import numpy as np
import pytest
import sympy

import wavelab as wl


def test_db3_at_one_is_the_published_value():
    assert float(wl.branch(1, 0, 3, exact=True)) == pytest.approx(1.2863350694256967, abs=1e-15)


@pytest.mark.parametrize("N", [2, 3])
def test_depth_1000_agrees_in_exact_precise_and_float_arithmetic(N):
    i = 2**1002 // 3 | 1
    exact = wl.branch(i, 1000, N, exact=True).evalf(60, maxn=5000)
    assert abs(wl.branch(i, 1000, N, digits=50) / exact - 1) < 1e-49
    assert wl.branch(i, 1000, N) == pytest.approx(float(exact), abs=1e-12)


def test_the_tails_keep_their_significant_digits():
    root3 = sympy.sqrt(3)
    left, right = wl.branch(1, 90, digits=30), wl.branch(3 * 2**90 - 1, 90, digits=30)
    assert abs(left / (((1 + root3) / 4) ** 90 * (1 + root3) / 2).evalf(40) - 1) < 1e-29
    assert abs(right / (((1 - root3) / 4) ** 90 * (1 - root3) / 2).evalf(40) - 1) < 1e-29
    assert float(wl.branch(3, 1, digits=30)) == 0


def test_precise_values_of_a_long_wavelet_sum_to_one():
    before = mpmath.mp.dps
    assert abs(sum(wl.branch(3 + 8 * n, 3, 6, digits=60) for n in range(11)) - 1) < 1e-58
    assert mpmath.mp.dps == before


@pytest.mark.parametrize("N", [1, 2, 3])
@pytest.mark.parametrize(("i", "k"), [(-1, 3), (0, 5), (3, 2), (4, 2), (1, -1), (41, 3), (9, 0)])
def test_every_form_agrees_at_the_ends_and_outside(i, k, N):
    forms = [
        wl.branch(i, k, N),
        wl.branch(np.int8(i), k, N, exact=True),
        wl.branch(i, k, N, digits=20),
        wl.branch_tree(i, k, N).value,
        wl.branch_tree(i, k, N, memory=False).value,
    ]
    expected = wl.wavelet(f"db{N}").phi(i / 2**k)
    assert np.array(forms, float) == pytest.approx(expected, abs=1e-14)


def test_a_deep_tree_needs_memory():
    i = 2**1002 // 3 | 1
    tree = wl.branch_tree(i, 1000)
    assert tree.value == pytest.approx(wl.branch(i, 1000), abs=1e-12)
    assert tree.evaluations <= 3 * 1000
    with pytest.raises(ValueError, match=r"e\+\d{3} evaluations.*memory=True"):
        wl.branch_tree(i, 1000, memory=False)


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        ((1.5, 2), {}, "i is 1.5"),
        ((1, 2, 0), {}, "N is 0"),
        ((1, 2, 4), {"exact": True}, "digits=50"),
        ((1, 2), {"exact": True, "digits": 9}, "one of them"),
        ((1, 2), {"digits": 0}, "digits is 0"),
    ],
)
def test_bad_arguments_name_the_cure(arguments, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        wl.branch(*arguments, **options)
