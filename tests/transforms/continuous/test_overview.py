"""The quick picture of a long record's transform, against the transform itself."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import wavelab as wl
from wavelab.transforms.continuous._overview import overview


@pytest.mark.parametrize("name", ["morlet", "morse3-4"])
@pytest.mark.parametrize(("first", "count"), [(0, 20_000), (7000, 3000), (19_900, 100), (0, 500)])
def test_each_column_holds_the_largest_amplitude_of_its_run(rng, name, first, count):
    x = 1e6 + rng.normal(size=20_001) + np.sin(np.arange(20_001) / 50)
    cycles, view = np.geomspace(2 / count, 0.25, 20), slice(first, first + count)
    quick = overview(x, wl.continuous_wavelet(name), cycles, view, 100)
    full = wl.cwt(x, wavelet=name, frequencies=cycles).amplitude[:, view]
    full = full.reshape(20, 100, -1).max(axis=2)
    errors = abs(quick - full) / full.max(axis=1, keepdims=True)
    # A peak at the edge of a run may show in the next one.
    assert errors.mean() < 0.02 and np.quantile(errors, 0.98) < 0.15


def test_a_tone_reads_its_amplitude_at_any_size():
    tone = 3e30 * np.cos(np.arange(50_000) / 2)
    seen = overview(
        tone, wl.continuous_wavelet("morlet"), np.array([0.25 / np.pi]), slice(9, 49_000), 50
    )
    assert_allclose(seen[0, 1:], 3e30, rtol=1e-2)
