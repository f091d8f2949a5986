"""Wrong and right answers to the exercises of lesson 17."""

import numpy as np

WEIGHTS = np.array([1, -29, 147, -303, 303, -147, 29, -1])

WRONG = {
    "The quadratic Chui–Wang wavelet": [
        (abs(WEIGHTS), "alternate their signs"),
        (-WEIGHTS, "Begin with +1"),
        (WEIGHTS / 480, "Scale it"),
        (np.convolve([1, -3, 3, -1], [1, 26, 66, 26, 1]), "after the convolution"),
    ],
    "Shop for a wavelet": [
        ("db10", "not symmetric"),
        ("chui-wang4", "endless"),
        ("bior3.9", "on the border"),
        ("bior2.8", "too little"),
        (4, "one name"),
    ],
}

RIGHT = {"The quadratic Chui–Wang wavelet": [list(WEIGHTS)], "Shop for a wavelet": ["bior6.8"]}
