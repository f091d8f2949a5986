import numpy as np
from scipy.special import zeta


def by_division(psi, p):
    return not np.polynomial.polynomial.polydiv(psi, np.ones(p))[1].any()


WRONG = {
    "The fastest tone": [(16 * zeta(3), "not every scale"), (16, "alone"), (4.21, "square")],
    "The theorem without division": [
        (lambda psi, p: sum(psi[::p]) * p == sum(psi), "compare them all"),
        (lambda psi, p: all(sum(psi[k::p]) == 0 for k in range(p)), "not zero"),
    ],
    "Tighter than Haar": [
        ([1, -1], "B/A is 1.517"),
        ([1, 0, -1], "not a frame"),
        ([2, -1.5, -0.25], "add up to 0"),
        ([0, 0], "not all zero"),
    ],
}
RIGHT = {
    "The fastest tone": [round(14 * zeta(3), 2)],
    "The theorem without division": [by_division],
    "Tighter than Haar": [[6, -5, -1], np.array([-0.6, 0.5, 0.1])],
}
