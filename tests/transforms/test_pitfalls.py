"""Every awkward input, on every public function of transforms/ that it can touch."""

from contextlib import suppress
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
    refused,
)

X = np.arange(32.0) ** 2 % 7
BOTH_SIGNS = np.outer([-1, 1], [0.5, 0.2, 0.05]).ravel()

# Each transform with the shape of a good input. Its inverse is tried along with it.
TRANSFORMS = {
    "dwt": (partial(wl.dwt, wavelet="haar"), wl.idwt, (32,)),
    "wavedec": (partial(wl.wavedec, wavelet="db2"), wl.waverec, (32,)),
    "wavedec, long": (partial(wl.wavedec, wavelet="db2", level=1), wl.waverec, (4100,)),
    "wavedec, meyer": (partial(wl.wavedec, wavelet="meyer"), wl.waverec, (32,)),
    "wavedec, interval": (partial(wl.wavedec, wavelet="db2", mode="interval"), wl.waverec, (32,)),
    "wavedec2": (partial(wl.wavedec2, wavelet="db2"), wl.waverec2, (12, 10)),
    "wavedecn": (partial(wl.wavedecn, wavelet="haar"), wl.waverecn, (4, 6, 5)),
    "swt": (partial(wl.swt, wavelet="db2"), wl.iswt, (32,)),
    "swt2": (partial(wl.swt2, wavelet="db2"), wl.iswt2, (12, 10)),
    "packets": (lambda x: wl.packets(x).basis(1), wl.PacketBasis.inverse, (32,)),
    "packets, db2": (
        lambda x: wl.packets(x, "db2").basis("wavelet"),
        wl.PacketBasis.inverse,
        (32,),
    ),
    "cwt": (partial(wl.cwt, wavelet="mexh"), wl.icwt, (32,)),
    "haar_sweeps": (wl.haar_sweeps, wl.HaarSweeps.inverse, (32,)),
    "analyze": (lambda x: wl.HaarFrame([1, -1]).analyze(x, 2), wl.HaarTransform.inverse, (32,)),
}
RESULTS = ["wavedec", "packets", "cwt", "haar_sweeps", "analyze"]


def there_and_back(name, x):
    forward, inverse, _ = TRANSFORMS[name]
    back = inverse(result := forward(x))
    assert back.shape == np.shape(x)
    assert abs(back - np.asarray(x)).max() <= 1e3 * np.finfo(back.dtype).eps * abs(back).max()
    return np.append(result.to_array(), back)


def changed_copy(name):
    """It takes one shape only, so the rows that bring another cannot touch it."""
    result = TRANSFORMS[name][0](X)
    return Subject(
        f"{name}.from_array",
        lambda array: result.from_array(array).to_array(),
        result.to_array().shape,
        linear=True,
        skip=("column", "photograph", *(f"length {n}" for n in (1, 2, 3, 5))),
    )


SUBJECTS = [
    *(
        Subject(name, partial(there_and_back, name), shape, linear=True)
        for name, (_, _, shape) in TRANSFORMS.items()
    ),
    *map(changed_copy, RESULTS),
    Subject("cwt, morlet", lambda x: wl.cwt(x, frequencies=BOTH_SIGNS).coefficients, linear=True),
    Subject("best_basis", lambda x: wl.packets(x).best_basis().inverse(), linear=True),
    Subject("component", lambda x: wl.packets(x).component(1, 1), linear=True),
    Subject("components", lambda x: wl.wavedec(x, "db2").components(), linear=True),
    Subject("series of", lambda x: wl.packets(x, "db2").basis(1).series([0.3]), linear=True),
    Subject("walsh", wl.walsh, linear=True),
    Subject("iwalsh", wl.iwalsh, linear=True),
    Subject("inverse_haar_sweeps", wl.inverse_haar_sweeps, linear=True),
    Subject("step_function", lambda x: wl.step_function(x).values, linear=True),
    *(
        Subject(name, function, real=True, skip=("column", "photograph"), single=single)
        for name, function, single in [
            ("StepFunction", lambda t: wl.step_function(X, 8 * np.arange(33))(t), False),
            ("series", wl.packets(X, "db2").basis(1).series, False),
            ("packet_function", partial(wl.packet_function, 3, wavelet="db2"), True),
        ]
    ),
    Subject(
        "scales",
        lambda a: wl.cwt(X, a).coefficients,
        (4,),
        real=True,
        single=False,
        refuses={"booleans": "above 0", "int16": "above 0"},
    ),
]


@pytest.mark.parametrize(("subject", "row"), cases(SUBJECTS))
def test_pitfall(subject, row):
    check(subject, row)


@pytest.mark.parametrize("name", TRANSFORMS)
def test_a_result_is_read_only_and_shares_nothing_with_its_input(name, rng):
    forward, inverse, shape = TRANSFORMS[name]
    result = forward(x := rng.normal(size=shape))
    before, x[...] = x.copy(), 0
    np.testing.assert_allclose(inverse(result), before, atol=1e-11)
    arrays = result.arrays if isinstance(result, wl.Coefficients) else [result.coefficients]
    assert not any(array.flags.writeable for array in arrays)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("transform", [TRANSFORMS["swt"][0], wl.packets, wl.walsh, wl.cwt])
def test_overflow_is_an_error(transform):
    with pytest.raises(OverflowError, match=r"float32. Scale x down"):
        transform(np.full(8, 3e38, np.float32))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("pattern", ["constant", "alternating", "impulse", "random"])
@pytest.mark.parametrize("name", TRANSFORMS)
def test_values_near_the_largest_float_are_right_or_refused(name, pattern, dtype, rng):
    forward, inverse, shape = TRANSFORMS[name]
    x = {
        "constant": np.ones(shape),
        "alternating": (-1.0) ** np.indices(shape).sum(0),
        "impulse": np.indices(shape).sum(0) == 3,
        "random": rng.choice([-1, 1], shape),
    }[pattern].astype(dtype)
    huge, plain = dtype(0.95) * np.finfo(dtype).max, forward(x)
    with suppress(OverflowError):
        result = forward(huge * x)
        np.testing.assert_allclose(result.to_array() / huge, plain.to_array(), atol=1e-4)
        np.testing.assert_allclose(inverse(result) / huge, x, atol=1e-4)
    # Coefficients that are in range may stand for samples that are not.
    signs = plain.map(np.sign)
    with suppress(OverflowError):
        back = inverse(signs.map(lambda c: huge * c))
        kept = inverse(signs.map(np.zeros_like))
        np.testing.assert_allclose(back / huge, inverse(signs) - kept, atol=1e-4)


@pytest.mark.parametrize("name", TRANSFORMS)
def test_a_mask_inside_a_list_is_seen(name):
    forward, _, shape = TRANSFORMS[name]
    x = np.ma.array(np.ones(shape))
    x[(1,) * x.ndim] = -9999
    x = np.ma.masked_equal(x, -9999)
    refused(lambda: forward(list(x)), "is masked")
    refused(lambda: forward(tuple(x)), "is masked")


def test_the_scales_given_are_not_locked():
    scales = np.array([2.0, 3.0])
    assert not wl.cwt(X, scales).scales.flags.writeable and scales.flags.writeable


@pytest.mark.parametrize("name", RESULTS)
def test_changed_copies_are_made_alike(name):
    result = TRANSFORMS[name][0](X)
    before = result.to_array()

    def double(array):
        array *= 2
        return array

    for changed in result.map(f=double), result.from_array(array=2 * before):
        np.testing.assert_array_equal(changed.to_array(), 2 * before)
        # What the coefficients do not hold, a trend or a mean, stays as it was.
        kept = result.map(np.zeros_like).inverse()
        np.testing.assert_allclose(changed.inverse(), 2 * X - kept, atol=1e-12)
    np.testing.assert_array_equal(result.to_array(), before)
    refused(lambda: result.map(before), "from_array")
    refused(lambda: result.map(lambda array: None), "returned nothing")
    refused(lambda: result.map(np.sum), "Keep the shape")
    refused(lambda: result.map(lambda array: array * np.nan), "NaN")
    refused(lambda: result.from_array(before[1:]), "Keep the shape")


ONE, TWO = {"x": X, "wavelet": "db2"}, {"x": X.reshape(4, 8), "wavelet": "db2"}
STEP = {"wavelet": NAME, "mode": NAME, "precondition": SWITCH}
LEVEL = {"level": (*COUNT, 0, 10)}
AXIS, AXES = {"axis": (*WHOLE, 1, -2), "fs": POSITIVE}, {"axes": (*WHOLE, (), (0, 0), (0, 2))}
C, TREE, T, SWEEPS = wl.wavedec(X, "db2"), wl.packets(X), wl.cwt(X), wl.haar_sweeps(X)
NODE = {"depth": (*COUNT, 6), "n": (*COUNT, 2)}

ARGUMENTS = [
    (wl.dwt, ONE, STEP | AXIS),
    (wl.wavedec, ONE, STEP | LEVEL | AXIS),
    (wl.wavedec2, TWO, STEP | LEVEL | AXES | {"decomposition": NAME}),
    (wl.wavedecn, TWO, STEP | LEVEL | AXES | {"decomposition": NAME}),
    (wl.wavedec_matrix, {"n": 8, "wavelet": "db2"}, STEP | LEVEL | {"n": (*COUNT, 1)}),
    (wl.swt, ONE, {"wavelet": NAME} | LEVEL | AXIS),
    (wl.swt2, TWO, {"wavelet": NAME} | LEVEL | AXES),
    (C.detail, {"level": 1}, LEVEL),
    (C.times, {}, LEVEL),
    (C.band, {}, LEVEL),
    (C.map_details, {"f": abs}, {"levels": LEVEL["level"]}),
    (C.with_values, {"values": C}, {"values": (None, 1, X, "abcd")}),
    (wl.packets, ONE, LEVEL | {"wavelet": NAME, "fs": POSITIVE}),
    (TREE.band, {"depth": 1, "n": 1}, NODE | {"fs": POSITIVE}),
    (TREE.component, {"depth": 1, "n": 1}, NODE),
    (TREE.coefficients, {"depth": 1}, {"depth": NODE["depth"], "order": NAME}),
    (TREE.nodes, {"depth": 1}, {"depth": NODE["depth"], "order": NAME}),
    (TREE.basis, {"nodes": 1}, {"nodes": (*COUNT, *NAME, 6, [])}),
    (TREE.best_basis, {"cost": "threshold", "threshold": 1}, {"threshold": (*REAL, -1)}),
    (TREE.basis(1).cost, {}, {"cost": NAME, "threshold": (1,)}),
    (wl.packet_function, {"n": 1, "t": 0}, {"n": COUNT, "wavelet": (*NAME, "meyer")}),
    (wl.walsh, {"x": X}, {"order": NAME, "axis": AXIS["axis"]}),
    (wl.walsh_factors, {"n": 4}, {"n": (*COUNT, 1, 12)}),
    (wl.cwt, {"x": X}, {"wavelet": NAME, "mode": NAME, "fs": POSITIVE}),
    (wl.cwt, {"x": X}, dict.fromkeys(["scales", "frequencies"], (0, -1, np.nan, 1j, "1", []))),
    (wl.icwt, {"t": T}, {"t": (X, C), "trend": SWITCH}),
    (
        T.holder,
        {"time": 16, "scales": (2, 8)},
        {"time": (*REAL, -1), "scales": (2, (0, 8), (8, 2))},
    ),
    (wl.haar_sweeps, {"x": X}, {"layout": NAME}),
    (wl.inverse_haar_sweeps, {"coefficients": X}, {"layout": NAME}),
    (wl.sweep_in_place, {"x": np.ones(4)}, {"inverse": SWITCH}),
    (SWEEPS.averages, {"sweep": 0}, {"sweep": (*COUNT, 6)}),
    (SWEEPS.details, {"sweep": 1}, {"sweep": (*COUNT, 0, 6)}),
    (SWEEPS.formula, {}, {"latex": SWITCH}),
    (wl.step_function, {"x": [1, 2]}, {"times": (1, [0], [0, np.nan], [1, 0], "ab")}),
]


@pytest.mark.parametrize(("call", "keyword", "values"), arguments(ARGUMENTS))
def test_a_bad_argument_is_refused(call, keyword, values):
    check_argument(call, keyword, values)
