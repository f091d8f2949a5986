import numpy as np
import pytest

import wavelab as wl


def sine(n):
    return np.sin(2 * np.pi * np.arange(n) / n)


def test_the_mean_is_conserved_and_the_energy_falls():
    flow = wl.burgers(0.3 + sine(128), viscosity=0.02, duration=0.3, steps=30)
    np.testing.assert_allclose(flow.values.mean(axis=1), 0.3, atol=1e-12)
    assert np.all(np.diff((flow.values**2).sum(axis=1)) < 0)


def test_a_faint_wave_obeys_the_heat_equation():
    flow = wl.burgers(1e-7 * sine(96), viscosity=0.1, duration=0.25, steps=50, tolerance=0)
    np.testing.assert_allclose(
        flow.values[-1], 1e-7 * np.exp(-0.1 * np.pi**2) * sine(96), atol=1e-11
    )
    assert flow.active.all()


@pytest.mark.parametrize("value", [0, 2])
def test_a_constant_stays(value):
    flow = wl.burgers(np.full(16, value, np.float32), viscosity=1, duration=1, steps=3)
    assert flow.values.dtype == np.float32
    np.testing.assert_allclose(flow.values, value, atol=1e-6)


def test_a_shock_thinner_than_the_grid_brings_a_warning():
    with pytest.warns(RuntimeWarning, match="more samples"):
        wl.burgers(sine(32), viscosity=1e-4, duration=0.4, steps=40)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (sine(100 + 1), {}, "such as 128"),
        (sine(64), {"wavelet": "db2"}, "too rough"),
    ],
)
def test_bad_input_is_explained(x, options, message):
    with pytest.raises(ValueError, match=message):
        wl.burgers(x, **{"viscosity": 0.1, "duration": 1, **options})
