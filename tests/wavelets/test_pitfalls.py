"""Every awkward input, on every public function of wavelets/ that it can touch."""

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

DB3, SPLINE, HAT = wl.wavelet("db3"), wl.wavelet("chui-wang3"), wl.continuous_wavelet("mexh")

# Functions of a real variable, which take their points in any shape.
FUNCTIONS = {
    "phi": DB3.phi,
    "psi": DB3.psi,
    "psi, spline": SPLINE.psi,
    "response": DB3.response,
    "response, spline": SPLINE.response,
    "psi, continuous": HAT.psi,
    "spectrum": HAT.spectrum,
    "DyadicValues": wl.cascade(DB3, 2),
    "phi_hat": partial(wl.phi_hat, DB3),
    "psi_hat": partial(wl.psi_hat, "meyer"),
    "riesz_function": partial(wl.riesz_function, SPLINE),
}


class Points(Subject):
    def sample(self, shape=None):
        """Whole numbers that lie in every support."""
        return super().sample(shape) % 4


# Every function of a bare filter reads it in one and the same way.
FILTER = {"shape": (4,), "real": True, "single": False}
SUBJECTS = [
    *(
        Points(name, f, (6,), real=True, skip=("column", "photograph"))
        for name, f in FUNCTIONS.items()
    ),
    Subject("bare filter", partial(wl.moments, count=3), **FILTER),
    Subject("reproduce_polynomial", lambda A: wl.reproduce_polynomial("db6", A).coef, **FILTER),
]


@pytest.mark.parametrize(("subject", "row"), cases(SUBJECTS))
def test_pitfall(subject, row):
    check(subject, row)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_points_keep_their_shape_and_are_not_taken_for_samples(name):
    function = FUNCTIONS[name]
    assert np.shape(function(np.ones((3, 2)))) == (*np.shape(function(1)), 3, 2)
    refused(lambda: function(np.nan), r"^(x|omega) is NaN. Give a finite number")
    refused(lambda: function([0, np.inf]), r"^(x|omega)\[1\] is infinite .* Give finite numbers")


W, SIDE = {"wavelet": "db2"}, {"wavelet": NAME, "dual": SWITCH}
VALUE = {"dual": SWITCH, "derivative": (*COUNT, 9)}
POINT = {"i": WHOLE, "j": (*WHOLE, 10**12), "N": (*COUNT, 0, 39)}

ARGUMENTS = [
    (wl.wavelet, {"name": "db2"}, {"name": (*NAME, None, "db0", "mexh")}),
    (wl.continuous_wavelet, {"name": "mexh"}, {"name": (*NAME, None, "morlet0", "gaus9")}),
    (wl.Wavelet, {"rec_lo": DB3.rec_lo}, {"tolerance": POSITIVE, "rec_lo": (None, "db0", 1, [])}),
    (DB3.phi, {"x": 1}, VALUE),
    (DB3.psi, {"x": 1}, VALUE),
    (SPLINE.phi, {"x": 1}, VALUE),
    (HAT.box.at, {"scale": 2}, {"scale": (*REAL, 0), "shift": REAL}),
    (wl.branch, {"i": 1, "j": 1}, POINT | {"exact": SWITCH, "digits": (*COUNT, 0)}),
    (wl.branch_tree, {"i": 1, "j": 1}, POINT | {"memory": SWITCH}),
    (wl.cascade, W | {"steps": 1}, SIDE | {"steps": COUNT, "start": NAME}),
    (wl.dyadic_values, W | {"j": 1}, SIDE | {"j": COUNT, "method": NAME}),
    (wl.moments, W | {"count": 2}, SIDE | {"count": (*COUNT, 0), "of": NAME, "about": REAL}),
    (wl.phi_hat, W | {"omega": 1}, SIDE),
    (wl.psi_hat, W | {"omega": 1}, SIDE),
    (wl.riesz_function, W | {"omega": 1}, SIDE | {"of": NAME}),
    (wl.riesz_bounds, W, SIDE | {"of": NAME}),
    (wl.approximation_order, W, SIDE),
    (wl.sobolev_exponent, W, SIDE),
    (wl.properties, W, {"wavelet": (*NAME, None, [1, np.nan], [1, -1])}),
]


@pytest.mark.parametrize(("call", "keyword", "values"), arguments(ARGUMENTS))
def test_a_bad_argument_is_refused(call, keyword, values):
    check_argument(call, keyword, values)
