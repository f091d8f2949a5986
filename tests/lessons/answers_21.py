"""Wrong and right answers to the exercises of lesson 21."""

import numpy as np

WRONG = {
    "How wide is the band?": [
        (lambda N: 2 * N + 1, "one derivative earlier"),
        (lambda N: N, "Both wavelets"),
        (lambda N: 2 * N - 1, "One short"),
        (lambda N: -2 * N, "positive"),
    ],
    "There and back": [
        (lambda Q, S, f: S @ S @ Q @ f, "still coefficients"),
        (lambda Q, S, f: Q.T @ S @ Q @ f, "only once"),
        (lambda Q, S, f: Q @ S @ S @ Q.T @ f, "other way round"),
        (lambda Q, S, f: Q.T @ S**2 @ Q @ f, "entry by entry"),
    ],
}

RIGHT = {
    "How wide is the band?": [lambda N: N + N],
    "There and back": [lambda Q, S, f: np.linalg.solve(Q, S @ S @ Q @ f)],
}
