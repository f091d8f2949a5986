"""Wrong and right answers to the exercise of lesson 0."""

import numpy as np

WRONG = {
    "An average": [
        (lambda a, b: a + b, "the sum"),
        (lambda a, b: a + b / 2, "brackets"),
        (lambda a, b: (a + b) // 2, "rounds down"),
        (lambda a, b: 3, ""),
    ],
}

RIGHT = {"An average": [lambda a, b: np.mean([a, b]), lambda a, b: a / 2 + b / 2]}
