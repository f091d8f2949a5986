from functools import reduce

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, sparse

import wavelab as wl

ORDERS = ["paley", "sequency", "hadamard"]


def signs(size, order):
    """The Walsh functions as rows, each order from its own definition."""
    rows = linalg.hadamard(size)
    if order == "sequency":
        return rows[np.argsort(np.count_nonzero(np.diff(rows), axis=1))]
    if order == "paley":
        digits = size.bit_length() - 1
        return rows[[int(f"{n:0{digits}b}"[::-1], 2) for n in range(size)]]
    return rows


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("size", [2, 8, 16, 32, 256, 512, 1024])
def test_it_is_the_product_with_the_walsh_matrix(order, size, rng):
    x = rng.normal(size=size)
    assert_allclose(wl.walsh(x, order), signs(size, order) @ x / np.sqrt(size), atol=1e-13)


@pytest.mark.parametrize("order", ORDERS)
def test_a_long_signal_comes_back(order, rng):
    x = rng.normal(size=2**15)
    assert_allclose(wl.iwalsh(wl.walsh(x, order), order), x, atol=1e-13)


@pytest.mark.parametrize("order", ORDERS)
def test_any_axis_of_a_complex_array(order, rng):
    x = rng.normal(size=(3, 64, 5)) + 1j * rng.normal(size=(3, 64, 5))
    assert_allclose(wl.walsh(x, order, axis=1), signs(64, order) @ x / 8, atol=1e-13)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: wl.walsh(np.ones(1000)), "1000.*512.*1024.*wl.packets"),
        (lambda: wl.iwalsh([1, 2], "sequence"), "Did you mean 'sequency'"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("size", [2, 4, 64])
def test_the_factors_are_sparse_and_multiply_to_the_transform(size):
    factors = wl.walsh_factors(size)
    assert all(isinstance(f, sparse.csr_array) and f.nnz <= 2 * size for f in factors)
    product = reduce(lambda a, b: a @ b, factors).toarray()
    assert_allclose(product, signs(size, "paley") / np.sqrt(size), atol=1e-15)


def test_factors_too_large_for_memory_are_refused():
    with pytest.raises(MemoryError, match="GiB"):
        wl.walsh_factors(2**30)
