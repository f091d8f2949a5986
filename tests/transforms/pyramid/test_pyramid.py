import numpy as np
import pytest
import pywt
from hypothesis import given
from hypothesis import strategies as st

import wavelab as wl

pytestmark = pytest.mark.filterwarnings("ignore:Level value", "error::RuntimeWarning")

MODES = pywt.Modes.modes
SHARED = [name for name in wl.wavelet_names() if name in pywt.wavelist(kind="discrete")]
FEW = ["haar", "db2", "db3", "sym8", "bior2.2", "rbio3.5"]


def same(ours, theirs, tolerance=1e-12):
    assert np.shape(ours) == np.shape(theirs)
    assert abs(ours - np.asarray(theirs)).max() <= tolerance * max(1, abs(np.asarray(theirs)).max())


def peer(name):
    """The peer's transform with our filters, which test_catalogue holds to its tables."""
    w = wl.wavelet(name)
    return pywt.Wavelet(name, [w.dec_lo, w.dec_hi, w.rec_lo, w.rec_hi])


@pytest.mark.parametrize("name", SHARED)
def test_every_wavelet_and_mode_agrees_with_pywavelets(name, rng):
    for n in 2, 3, 45, 64:
        x = rng.normal(size=n)
        for mode in MODES:
            c = wl.dwt(x, name, mode)
            same(np.array(c), pywt.dwt(x, name, mode), 1e-9)
            same(wl.idwt(c), x, 1e-11)


# These shapes take each route through the products: windows, dense rows, chunks and columns.
ROUTES = [((4097,), 0), ((140_001,), 0), ((1500, 50), 1), ((600, 131), 1), ((2, 4100), -1)]
ROUTES += [((131, 600), 0), ((3, 70, 2), 1), ((7, 9), 0)]


@pytest.mark.parametrize(("shape", "axis"), ROUTES)
@pytest.mark.parametrize("name", ["haar", "db3", "db10"])
def test_long_signals_and_batches_agree_both_ways(name, shape, axis, rng):
    x = rng.normal(size=shape)
    for mode in MODES:
        c = wl.wavedec(x, name, mode, 2, axis=axis)
        for ours, theirs in zip(c, pywt.wavedec(x, name, mode, 2, axis=axis), strict=True):
            same(ours, theirs)
        # Coefficients that no signal gave show a fault that a round trip would hide.
        c = c.map(np.cos)
        theirs = pywt.waverec([part.copy() for part in c], name, mode, axis)
        same(wl.waverec(c), theirs.take(range(shape[axis]), axis))


@pytest.mark.parametrize("mode", MODES)
def test_images_and_volumes_agree(mode, rng):
    image, volume = rng.normal(size=(21, 34)), rng.normal(size=(9, 5, 12, 7))
    c = wl.wavedec2(image, "db2", mode, 2)
    for ours, theirs in zip(c, pywt.wavedec2(image, "db2", mode, 2), strict=True):
        same(np.array(ours), theirs)
    same(wl.waverec2(c), image)
    for axes in (3, 0, 2), (1,), None:
        c, theirs = (lib.wavedecn(volume, "db2", mode, 2, axes=axes) for lib in (wl, pywt))
        same(c.detail(1)["d" * len(c.axes)], theirs[-1]["d" * len(c.axes)])
        same(c.to_array(), pywt.coeffs_to_array(theirs, axes=axes)[0])
        same(wl.waverecn(c), volume)
        c = wl.wavedecn(volume, "db2", mode, 2, axes=axes, decomposition="rectangular")
        same(c.to_array(), pywt.fswavedecn(volume, "db2", mode, 2, axes=axes).coeffs)
        same(wl.waverecn(c), volume)


@pytest.mark.parametrize("n", [2, 5, 14, 27, 28, 1000])
def test_default_level_is_that_of_pywavelets_but_never_zero(n):
    assert wl.wavedec(np.ones(n), "db4").level == max(1, pywt.dwt_max_level(n, 8))


@pytest.mark.parametrize("name", ["db20", "bior4.4"])
def test_periodization_goes_to_full_depth_under_a_longer_filter(name, rng):
    x = rng.normal(size=16)
    c = wl.wavedec(x, name, "periodization", 4)
    same(c.to_array(), np.concatenate(pywt.wavedec(x, peer(name), "periodization", 4)))
    same(c.approximation, [x.sum() / 4])


@st.composite
def arrays(draw, multiple=1):
    shape = [multiple * n for n in draw(st.lists(st.integers(2, 13), min_size=1, max_size=3))]
    axes = draw(st.lists(st.sampled_from(range(len(shape))), min_size=1, unique=True))
    dtype = np.dtype(draw(st.sampled_from("fdFD")))
    parts = np.random.default_rng(draw(st.integers(0, 99))).normal(size=(2, 2, *shape))
    x, y = (parts[0] + 1j * parts[1] if dtype.kind == "c" else parts[0]).astype(dtype)
    kind = draw(st.sampled_from(["square", "rectangular"]))
    return x, y, {"axes": axes, "decomposition": kind}, 3000 * float(np.finfo(dtype).eps)


@given(arrays(), st.sampled_from(FEW), st.sampled_from(MODES), st.integers(1, 3))
def test_reconstruction_and_linearity(case, name, mode, level):
    x, y, options, tolerance = case
    level = min(level, (min(x.shape) - 1).bit_length())
    cx, cy, both = (wl.wavedecn(v, name, mode, level, **options) for v in (x, y, x - 2 * y))
    assert cx.inverse().dtype == cx.to_array().dtype == x.dtype
    same(cx.inverse(), x, tolerance * abs(cx.to_array()).max())
    same(both.to_array(), cx.to_array() - 2 * cy.to_array(), tolerance)


@given(arrays(multiple=4), st.sampled_from(FEW[:4]), st.sampled_from(["periodization", "zero"]))
def test_parseval(case, name, mode):
    x, _, options, tolerance = case
    c = wl.wavedecn(x, name, mode, 2, **options)
    assert np.linalg.norm(c.to_array()) == pytest.approx(np.linalg.norm(x), rel=tolerance)


def test_energy_depends_on_the_mode():
    for mode, energy in (None, 219.2), ("periodization", 204):
        c = wl.wavedec(np.arange(1, 9), "db2", mode)
        assert np.sum(c.to_array() ** 2) == pytest.approx(energy, abs=0.05)


def test_the_matrix_is_the_transform(rng):
    x, W = rng.normal(size=24), wl.wavedec_matrix(24, "db3", level=3)
    same(W @ x, np.concatenate(pywt.wavedec(x, "db3", "periodization", 3)))
    same(W @ W.T, np.eye(24))
    with pytest.raises(MemoryError, match=r"wl\.wavedec"):
        wl.wavedec_matrix(10**6, "haar")


def test_small_integers_do_not_overflow():
    same(np.ravel(wl.dwt(np.uint8([200, 250]), "haar")), np.array([450, -50]) / np.sqrt(2))
    same(np.ravel(wl.dwt(np.int16([-32768, -32768]), "haar")), [-32768 * np.sqrt(2), 0])


def test_haar_details_of_equal_neighbours_are_exactly_zero(rng):
    assert not wl.dwt(np.repeat(rng.normal(size=50), 2), "haar").detail(1).any()


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize("name", ["haar", "db4", "rbio1.5", "meyer"])
def test_one_gap_anywhere_is_named(name, bad):
    for n, index in (33, 0), (33, 32), (9000, 4412), (9001, 9000):
        x = np.ones(n)
        x[index] = bad
        for transform in wl.wavedec, wl.swt:
            with pytest.raises(ValueError, match=f"sample {index} is .*fill_gaps"):
                transform(x, name, level=2)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: wl.wavedec(np.ones((64, 1)), "haar"), ValueError, "axis=0"),
        (lambda: wl.wavedec(np.ones((64, 2)), "haar"), ValueError, "axis=0"),
        (lambda: wl.wavedec2(np.ones((64, 64, 3)), "haar"), ValueError, r"axes=\(0, 1\)"),
        (lambda: wl.wavedecn(np.ones((64, 64, 3)), "haar"), ValueError, r"axes=\(0, 1\)"),
        (lambda: wl.swt2(np.ones((64, 64, 4)), "haar"), ValueError, r"axes=\(0, 1\)"),
        (lambda: wl.wavedec2(np.ones(8), "haar"), ValueError, "needs 2 axes"),
        (lambda: wl.wavedec2(np.ones((8, 8)), "haar", axes=(0, -2)), ValueError, "different"),
        (lambda: wl.wavedec(np.ones(8), "haar", axis=1), ValueError, "from -1 to 0"),
        (lambda: wl.wavedec([1], "haar"), ValueError, "at least 2"),
        (lambda: wl.wavedec(np.ones(8), "haar", "symetric"), ValueError, "mean 'symmetric'"),
        (lambda: wl.wavedec(np.ones(8), "haar", 3), ValueError, "level=3"),
        (lambda: wl.wavedec(np.ones(8), "haar", level=10), ValueError, "8 samples is 3"),
        (lambda: wl.wavedec2(np.ones((64, 8)), "haar", level=10), ValueError, "8 samples is 3"),
        (lambda: wl.wavedec(np.ones(8), "haar", level=0), ValueError, "at least 1"),
        (lambda: wl.wavedec(np.ones(8), "meyer", "zero"), ValueError, "periodization"),
        (lambda: wl.wavedecn(np.ones([2] * 8), "db38"), MemoryError, "shorter wavelet"),
        (lambda: wl.waverec([np.ones(2), np.ones(2)]), TypeError, "with_values"),
        (lambda: wl.waverec(wl.packets([1, 2])), TypeError, "Call its inverse"),
    ],
)
def test_bad_input_names_the_cure(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_short_axis_that_is_asked_for_is_transformed():
    assert wl.dwt(np.ones((64, 2)), "haar", axis=-1).approximation.shape == (64, 1)
