import numpy as np
import pytest

import wavelab as wl


def test_the_verdict_follows_the_controls():
    explorer = wl.explore.haar_frame([1, -1, 0])
    for values, words in [
        ({}, "A frame"),
        ({"s": 2.0}, "needs s = 3"),
        ({"psi": (1, 1, 1), "s": 4.0}, "1 + z + z² divides"),
        ({"psi": (0, 0, 0)}, "zero everywhere"),
    ]:
        explorer.set(**values)
        assert explorer.error is None
        assert words in explorer.figure.axes[0].get_title()
    explorer.close()


@pytest.mark.parametrize(("x", "opening"), [(np.tile([1, 5, 4, 6, 2], 9), 5), (np.ones(8), 2)])
def test_cycles_open_at_the_period_and_reach_both_ends(x, opening):
    explorer = wl.explore.period(x)
    assert explorer.values == {"period": opening}
    for end in (0, -1):
        explorer.controls["period"].index = range(len(explorer.controls["period"].options))[end]
        assert explorer.error is None
    explorer.close()
