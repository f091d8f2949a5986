"""The packet functions: W_0 = φ, and

    W_{2n}(t) = √2 Σ h_k W_n(2t − k),    W_{2n+1}(t) = √2 Σ g_k W_n(2t − k),

which is (11) of Luhanga and Luhanga. Unrolled, one filter for each binary digit of n, this
writes W_n as a finite sum of narrow copies of φ, whose values are known exactly.
"""

from typing import Any

import numpy as np

from wavelab._inputs import admit_points, require_memory, whole
from wavelab.wavelets import _catalogue
from wavelab.wavelets._pointwise import expansion, masks, refine
from wavelab.wavelets._wavelet import Wavelet


def packet_function(n: int, t: Any, wavelet: str | Wavelet = "haar") -> Any:
    """The packet function W_n at the points `t`. W_0 is φ and W_1 is ψ.

    Node (depth, n) of a packet tree holds the coefficients of shifted copies of W_n. For Haar,
    W_n is the n-th Walsh function in Paley order. The wavelet must have finite filters.

    Examples
    --------
    >>> wl.packet_function(3, [0, 0.25, 0.5, 0.75])
    array([ 1., -1., -1.,  1.])
    """
    n, w = whole(n, "n", 0), _catalogue.wavelet(wavelet)
    points = admit_points(t, "t")
    digits = n.bit_length()
    require_memory((2**digits, len(w.rec_lo)), 24, f"W_{n}", "Give a smaller n.")
    weights = np.ones(1)
    for digit in range(digits):
        weights = refine(weights, masks(w, False)[n >> digit & 1])
    return expansion(w, "phi", weights, points, j=digits)
