"""The gallery of families."""

import numpy as np
import pytest

import wavelab as wl
from wavelab.explore._families import _PREFIXES, _curves, _member, _summary


@pytest.mark.parametrize("prefix", _PREFIXES.values())
@pytest.mark.parametrize("dual", [False, True])
def test_first_and_last_members_are_centred_and_described(prefix, dual):
    names = wl.wavelet_names(prefix)[:8]
    for name in names[0], names[-1]:
        for x, y in _curves(name, dual)[1]:
            assert abs(np.average(x, weights=y**2)) < 0.7
        assert "orthogonal" in _summary(name, dual)


def test_each_kind_of_dual_is_drawn():
    gallery, pictures = wl.explore.families("meyer"), set()
    for family in "Meyer", "Biorthogonal, quadratic splines", "Deslauriers–Dubuc":
        gallery.set(family=family, member=1, dual=True)
        assert gallery.error is None
        pictures.add(gallery.png)
    gallery.close()
    assert len(pictures) == 3


def test_a_member_is_picked_by_the_number_in_its_name():
    picked = [_member(family, 4) for family in ("Symlets", "Deslauriers–Dubuc", "Meyer")]
    assert picked == ["sym4", "deslauriers-dubuc4", "meyer"]
