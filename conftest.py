"""Settings for every test, docstring example and lesson."""

import os

# Tests run side by side, so BLAS threads would only fight over the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import matplotlib
import numpy as np
import pytest
from hypothesis import settings
from matplotlib import pyplot

import wavelab as wl

pytest_plugins = ["tests.explorer_cell"]
matplotlib.use("agg")
settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_make_parametrize_id(val, argname):
    # Workers must agree on every test's name, and a file's bytes may hold the time of its making.
    return argname if isinstance(val, bytes) else None


@pytest.fixture(autouse=True)
def _names_and_figures(doctest_namespace):
    doctest_namespace.update(np=np, wl=wl)
    yield
    pyplot.close("all")


@pytest.fixture
def rng():
    return np.random.default_rng(0)
