"""Every awkward input, on every public function of analysis/ and data/ that takes one."""

import warnings
from functools import partial

import numpy as np
import pytest

import wavelab as wl
from tests.pitfalls import (
    COUNT,
    NAME,
    POSITIVE,
    REAL,
    SWITCH,
    WHOLE,
    Subject,
    arguments,
    cases,
    check,
    check_argument,
)

ANY_SHAPE = ("column", "photograph")
FRAME, PLANE = wl.HaarFrame([1, -2, 1]), wl.HaarFrame([[1, -1], [0, 2]], s=6)
OPERATOR = wl.compress_operator(np.tri(32), "db2")
WAVE = np.sin(np.pi * np.arange(32) / 16)


def burgers(x):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the solution has grown wiggles")  # x is noise
        return wl.burgers(x, "db3", viscosity=0.1, duration=1e-7, steps=1).values


def denoise(x, **options):
    with warnings.catch_warnings():
        if np.size(x) < 32:
            warnings.filterwarnings("ignore", "denoise changed nothing")
        return wl.denoise(x, **options)


def scores(**options):
    return lambda x: np.array(sorted(wl.choose_wavelet(x, N=[1, 2], **options).scores.items()))


def plain(name, call, shape=(32,), **options):
    """A function that takes real values, and answers in double precision."""
    return Subject(name, call, shape, **{"real": True, "single": False, **options})


SUBJECTS = [
    Subject("threshold", lambda x: wl.threshold(x, 99.5), skip=ANY_SHAPE),
    plain(
        "threshold value",
        lambda t: wl.threshold(np.ones(np.shape(t) or 1) * 99, t),
        skip=(*ANY_SHAPE, "int16"),
    ),
    plain("choose_threshold", lambda x: wl.choose_threshold(x, 60), skip=ANY_SHAPE),
    Subject("noise_level", wl.noise_level, single=False, skip=("photograph",)),
    Subject("denoise", denoise, skip=("photograph",)),
    Subject("denoise once", partial(denoise, invariant=False), (10, 12), skip=("photograph",)),
    Subject("denoise colour", partial(denoise, sigma=9), (6, 5, 3), skip=("photograph",)),
    Subject("compress", lambda x: wl.compress(x, keep=0.3).approximation, skip=("photograph",)),
    Subject(
        "compress colour", lambda x: wl.compress(x).approximation, (6, 5, 3), skip=("photograph",)
    ),
    Subject("psnr", lambda x: wl.psnr(x, np.zeros(np.shape(x))), single=False, skip=ANY_SHAPE),
    plain("find_period", lambda x: wl.find_period(x).scores),
    Subject("choose_wavelet", scores(), single=False),
    Subject("choose_wavelet by bound", scores(by="bound"), single=False),
    plain("HaarFrame", lambda psi: wl.HaarFrame(psi, 4).psi, (4,), skip=ANY_SHAPE),
    Subject("analyze", lambda x: FRAME.analyze(x, 3).coefficients, linear=True),
    Subject("reconstruct", lambda x: FRAME.reconstruct(FRAME.analyze(x, 3, "zero")), linear=True),
    Subject("analyze plane", lambda x: PLANE.analyze(x, 2).inverse(), (6, 5), skip=("column",)),
    plain("symbol", FRAME.symbol, skip=ANY_SHAPE),
    plain("filter_bank", wl.HaarFrame([1, 2]).filter_bank, skip=ANY_SHAPE),
    plain("element", partial(FRAME.element, 90, 0), skip=ANY_SHAPE),
    plain(
        "Projection",
        wl.project(np.sin, "db2", -12, interval=(-4e4, 4e4), tolerance=1),
        skip=ANY_SHAPE,
    ),
    Subject(
        "compress_operator",
        lambda a: wl.compress_operator(a, "db2", error=0).matrix.toarray(),
        (8, 8),
        linear=True,
        skip=ANY_SHAPE,
    ),
    Subject("CompressedOperator", OPERATOR.__matmul__, linear=True, single=False, skip=("column",)),
    Subject("burgers", burgers, real=True),
    Subject(
        "Signal",
        lambda x: wl.data.Signal(x).values,
        linear=True,
        skip=(*ANY_SHAPE, "NaN", "infinity", "masked"),
    ),
    Subject("fill_gaps", wl.data.fill_gaps, linear=True, skip=("NaN", "infinity", "masked")),
]


@pytest.mark.parametrize(("subject", "row"), cases(SUBJECTS))
def test_pitfall(subject, row):
    check(subject, row)


FROM_ZERO, TABLE = (*REAL, -1), b"t,a\n0,1\n1,2\n2,5"
CHOICES = ("nonsense", "", ["nonsense"], np.nan, -1)  # where a name or a number will do
SMOOTH = {"N": (*COUNT, 0), "lipschitz": FROM_ZERO}
ARGUMENTS = [
    (wl.threshold, {"x": WAVE, "value": 1}, {"value": (-1, np.nan, "1", [1, 2]), "mode": NAME}),
    (
        wl.choose_threshold,
        {"x": WAVE, "sigma": 1},
        {"sigma": FROM_ZERO, "rule": NAME, "mode": NAME},
    ),
    (
        wl.denoise,
        {"x": WAVE},
        {
            "wavelet": NAME,
            "level": (*COUNT, 0, 10),
            "rule": CHOICES,
            "mode": (*NAME, "symmetric"),
            "sigma": (np.nan, np.inf, True, "1", 1j, -1, [1, -1], [], [[1]], [1] * 9),
            "invariant": SWITCH,
            "axes": (*WHOLE, 1),
        },
    ),
    (
        wl.compress,
        {"x": WAVE},
        {
            "mode": NAME,
            "level": (*COUNT, 0, 10),
            "keep": (*POSITIVE, 5),
            "terms": (*COUNT, 33),
            "error": FROM_ZERO,
        },
    ),
    (wl.psnr, {"x": WAVE, "approximation": -WAVE}, {"peak": POSITIVE, "approximation": ([1],)}),
    (
        wl.find_period,
        {"x": WAVE},
        {"longest": (*POSITIVE, 1), "false_alarm": (*POSITIVE, 1), "fs": POSITIVE},
    ),
    (
        wl.choose_wavelet,
        {"x": WAVE, "N": [1]},
        {"x": (None,), "N": (3, [], [0]), "level": COUNT, "threshold": FROM_ZERO},
    ),
    (
        wl.error_bound,
        {"N": 1, "n": 3, "lipschitz": 1},
        SMOOTH | {"n": WHOLE, "holder": ((1, 1),), "printed": SWITCH},
    ),
    (wl.coefficient_bound, {"N": 1, "j": 3, "lipschitz": 1}, SMOOTH | {"j": WHOLE}),
    (wl.scale_for_error, {"N": 1, "error": 1, "lipschitz": 1}, SMOOTH | {"error": POSITIVE}),
    (
        wl.project,
        {"f": np.sin, "wavelet": "haar", "j": 0},
        {"f": (WAVE,), "j": WHOLE, "interval": (1, (1, 0), (0, np.inf)), "tolerance": POSITIVE},
    ),
    (wl.HaarFrame, {"psi": [1]}, {"psi": ("haar", [0, 0]), "s": FROM_ZERO}),
    (
        FRAME.analyze,
        {"x": WAVE},
        {"scales": (*COUNT, []), "mode": NAME, "floor": POSITIVE, "fs": POSITIVE},
    ),
    (
        wl.compress_operator,
        {"matrix": np.eye(4)},
        {
            "matrix": (np.ones((64, 1)),),
            "form": NAME,
            "error": FROM_ZERO,
            "threshold": FROM_ZERO,
            "level": (*COUNT, 3),
        },
    ),
    (
        wl.derivative_matrix,
        {"n": 8},
        {"n": COUNT, "wavelet": ("haar", "meyer"), "derivative": COUNT},
    ),
    (
        wl.diagonal_preconditioner,
        {"matrix": np.eye(4)},
        {"matrix": (-np.eye(4), np.eye(5), np.eye(4) * np.nan, WAVE)},
    ),
    (
        wl.burgers,
        {"x": WAVE, "viscosity": 1, "duration": 0.01, "steps": 1},
        {"viscosity": POSITIVE, "duration": POSITIVE, "steps": COUNT, "progress": SWITCH},
    ),
    (
        wl.data.Signal,
        {"values": WAVE},
        {"fs": POSITIVE, "start": REAL, "name": (1, None), "time_unit": (1,)},
    ),
    (wl.data.fill_gaps, {"x": WAVE}, {"axis": (*WHOLE, 1)}),
    (wl.data.chirp, {}, {"n": (*COUNT, 0), "low": FROM_ZERO, "high": FROM_ZERO}),
    (
        wl.data.load,
        {"source": TABLE},
        {
            "fs": POSITIVE,
            "gaps": NAME,
            "resample": SWITCH,
            "dayfirst": ("no",),
            "decimal": NAME,
            "delimiter": (*NAME, 0),
            "encoding": (*NAME, "hex"),
        },
    ),
]


@pytest.mark.parametrize(("call", "keyword", "values"), arguments(ARGUMENTS))
def test_argument(call, keyword, values):
    check_argument(call, keyword, values)


@pytest.mark.parametrize("value", [0, 7, -1e300])
@pytest.mark.parametrize("shape", [(40,), (9, 8), (9, 8, 3)])
def test_a_constant_has_no_noise_and_loses_nothing(value, shape):
    x = np.full(shape, float(value))
    assert wl.noise_level(x) == 0
    np.testing.assert_allclose(wl.denoise(x, sigma=1), x, rtol=1e-12)
    np.testing.assert_allclose(wl.compress(x, terms=2).approximation, x, rtol=1e-12)


@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_the_choice_of_wavelet_does_not_depend_on_the_unit(size):
    assert wl.choose_wavelet(size * WAVE).scores == wl.choose_wavelet(WAVE).scores


def test_complex_noise_has_the_level_that_denoise_takes(rng):
    noise = rng.normal(size=(4096, 2)) @ [3, 4j]
    assert wl.noise_level(noise) == pytest.approx(5, rel=0.05)


def test_gaps_are_filled_along_the_axis_named():
    filled = wl.data.fill_gaps([[1, 10], [np.nan, np.nan], [3, 30]], axis=0)
    assert filled.tolist() == [[1, 10], [2, 20], [3, 30]]
