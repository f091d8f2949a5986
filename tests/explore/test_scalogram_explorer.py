import numpy as np
import pytest

import wavelab as wl


def test_the_opening_wavelet_joins_the_menu(rng):
    explorer = wl.explore.scalogram(rng.random(8), "haar", part="real")
    assert "Real part of the haar" in explorer.figure.axes[1].get_title()
    explorer.set(wavelet="morlet24", part="phase")
    assert explorer.error is None
    assert "Phase of the morlet24" in explorer.figure.axes[1].get_title()
    explorer.close()


def test_a_long_signal_is_seen_a_stretch_at_a_time_at_its_true_times():
    explorer = wl.explore.scalogram(np.ones(10**6, np.float32), fs=1000)
    explorer.set(samples=1024, position=100)
    assert explorer.figure.axes[1].get_xlim() == pytest.approx((998.976, 1000), abs=1e-3)
    explorer.close()


def veiled(ax, time, frequency):
    (veil,) = ax.patches
    return veil.get_path().contains_point((time, frequency))


@pytest.mark.parametrize(
    ("n", "name", "position"),
    [(309, "morlet", 50), (309, "mexh", 100), (20_000, "gaus1", 0), (20_000, "morlet", 75)],
)
def test_zooming_shows_a_part_of_the_whole_records_transform(rng, n, name, position):
    x = rng.normal(size=n).cumsum()
    explorer = wl.explore.scalogram(x, name, part="real")
    explorer.set(samples=64, position=position)
    ax = explorer.figure.axes[1]
    first = round(ax.get_xlim()[0] + 0.5)
    assert abs(first - position / 100 * (n - 64)) <= 1
    frequencies = np.geomspace(2 / min(n, 8192), 0.5, 96)[::19]
    whole = wl.cwt(x, wavelet=name, frequencies=frequencies).coefficients.real
    miss = np.abs(ax.images[0].get_array()[::19] - whole[:, first : first + 64])
    assert np.all(miss.max(axis=1) < 1e-3 * np.abs(whole).max(axis=1))
    explorer.close()


def test_only_the_ends_of_the_record_have_a_cone():
    explorer = wl.explore.scalogram(wl.data.sunspots())
    # Morlet's wavelet for eleven years holds 99% of its energy within 19 years of its centre.
    for position, expected in (0, [True, False]), (50, [False, False]), (100, [False, True]):
        explorer.set(samples=64, position=position)
        ax = explorer.figure.axes[1]
        assert [veiled(ax, year, 1 / 11) for year in np.add(ax.get_xlim(), [5, -5])] == expected
    explorer.close()
