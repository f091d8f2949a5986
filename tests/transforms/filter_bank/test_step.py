"""The fast steps are the plain sums that stand beside them."""

import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import wavelab as wl
from wavelab.transforms.filter_bank import _stationary_step, _step
from wavelab.transforms.filter_bank._boundaries import EXTENSIONS

NAMES = ["haar", "db2", "bior2.4", "sym8"]


@pytest.mark.parametrize("mode", EXTENSIONS)
@pytest.mark.parametrize("name", NAMES)
def test_the_step_and_its_inverse(name, mode, rng):
    w = wl.wavelet(name)
    for n in 2, 5, 64, 4099:
        x = rng.normal(size=n)
        assert_allclose(wl.dwt(x, w, mode), _step.analyze_plainly(x, w, mode), atol=1e-12)
        a, d = rng.normal(size=(2, _step.coefficient_count(n, w, mode)))
        back = wl.dwt(x, w, mode).with_values([a, d]).inverse()
        assert_allclose(back, _step.synthesize_plainly(a, d, w, mode, n), atol=1e-12)


@pytest.mark.parametrize("n", [37, 64, 500])
@pytest.mark.parametrize("name", NAMES)
def test_the_stationary_step(name, n, rng):
    a, w = rng.normal(size=n), wl.wavelet(name)
    c = wl.swt(a, w, level=6)
    for j in range(6):
        a, d = _stationary_step.analyze_stationary_plainly(a, w, 2**j)
        assert_allclose(c.detail(j + 1), d, atol=1e-12)
    assert_allclose(c.approximation, a, atol=1e-12)


@pytest.mark.parametrize("n", [32, 27])
@pytest.mark.parametrize("name", NAMES)
def test_every_packet_node_is_a_step_from_its_parent(name, n, rng):
    tree = wl.packets(rng.normal(size=n), name, level=4)
    for depth, k in (node for above in range(4) for node in tree.nodes(above)):
        plain = _step.analyze_plainly(tree[depth, k], tree.wavelet, "periodization")
        assert_allclose([tree[depth + 1, 2 * k], tree[depth + 1, 2 * k + 1]], plain, atol=1e-12)


def test_one_level_is_short_enough_to_read():
    w = wl.Wavelet("db2", name="in no cache yet")
    x, stack, depths = np.ones(2**16), [], {}
    wl.wavedec(x, w, level=1)

    def note(frame, event, _):
        # Only what is written with def counts: no comprehension, and no method of a dataclass.
        code, module = frame.f_code, frame.f_globals.get("__name__", "")
        if module.startswith("wavelab.") and "<" not in code.co_name + code.co_filename:
            if event == "call":
                stack.append(code)
                depths[code] = max(len(stack), depths.get(code, 0))
            elif event == "return":
                stack.pop()

    before = sys.getprofile()
    sys.setprofile(note)
    try:
        wl.wavedec(x, w, level=1)
    finally:
        sys.setprofile(before)
    assert 0 < len(depths) <= 20 and max(depths.values()) <= 6
