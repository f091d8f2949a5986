from importlib.resources import files

import numpy as np
import pytest
import pywt
import skimage.data
from numpy.testing import assert_allclose, assert_array_equal

import wavelab as wl


@pytest.mark.parametrize("name", ["ecg", "sunspots", "nile", "co2", "el_nino", "camera", "cat"])
def test_every_sample_has_its_source_and_credit(name):
    sample = getattr(wl.data, name)()
    assert sample.source and sample.credit and np.isfinite(sample).all()


def test_the_files_stay_small():
    assert sum(len(f.read_bytes()) for f in (files("wavelab.data") / "files").iterdir()) < 1.5e6


def test_the_ecg_has_the_statistics_that_scipy_documents():
    ecg = wl.data.ecg()
    assert (np.mean(ecg), np.std(ecg)) == pytest.approx((-0.16510875, 0.5992473991177294))


def test_photographs_and_dates_match_their_sources():
    assert_array_equal(wl.data.camera(), skimage.data.camera())
    assert_array_equal(wl.data.cat(), skimage.data.chelsea())
    assert (wl.data.sunspots().times[-1], wl.data.nile().times[-1]) == (2008, 1970)
    assert wl.data.co2().times[-1] == pytest.approx(2001 + 362 / 365, abs=0.005)


@pytest.mark.parametrize("name", ["Blocks", "Bumps", "HeaviSine", "Doppler"])
def test_formulas_agree_with_pywavelets(name):
    # The peer samples at 1/n, ..., 1, and halves a jump that falls on a sample.
    ours, theirs = getattr(wl.data, name.lower())(1023), pywt.data.demo_signal(name, 1023)
    assert_allclose(ours.values[1:], theirs[:1022], atol=1e-9)


def test_a_slice_keeps_its_place_in_time_and_arithmetic_gives_an_array():
    signal = wl.data.Signal([1, 5, 4, 6], fs=2, start=10)
    assert_array_equal(signal[1::2].times, [10.5, 11.5])
    assert signal[1] == 5 and type(signal + 1) is np.ndarray


def test_a_signal_neither_shares_nor_locks_the_users_array():
    values = np.zeros(3)
    signal = wl.data.Signal(values)
    values[0] = 1
    assert signal[0] == 0 and not signal.values.flags.writeable


def test_masked_samples_are_gaps():
    assert_array_equal(wl.data.fill_gaps(np.ma.array([1, 99, 3], mask=[0, 1, 0])), [1, 2, 3])


def test_a_long_signal_is_thinned_but_keeps_its_spikes():
    x = np.zeros(10**6 + 7)
    x[[123_457, -3]] = 5, -4
    times, values = wl.plot.signal(x).lines[0].get_data()
    assert len(values) < 2100 and times[values.argmax()] == 123_457 and values.min() == -4


def test_steps_and_stems_use_a_signals_own_time():
    nile = wl.data.nile()[:2]
    steps, stems = wl.plot.steps(nile), wl.plot.stems(nile)
    assert_array_equal(steps.lines[-1].get_xdata(), [1871, 1872, 1872, 1873])
    assert_array_equal(stems.lines[-1].get_xdata()[::3], [1871, 1872])
    assert steps.get_xlabel() == stems.get_xlabel() == "time (year)"
