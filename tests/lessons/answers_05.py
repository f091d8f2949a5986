import math

import numpy as np


def by_polynomial(level, leaves):
    """The coefficient of z^leaves, where a new level turns the polynomial p into z + p²."""
    counts = np.array([0, 1])
    for _ in range(level):
        counts = np.convolve(counts, counts)
        counts[1] += 1
    return counts[leaves] if leaves < len(counts) else 0


def sizes(level):
    yield 1
    if level:
        yield from (a + b for a in sizes(level - 1) for b in sizes(level - 1))


WRONG = {
    "Complete a basis": [
        ([(3, 3), (2, 2)], "gap"),
        ([(1, 0), (2, 2)], "under another leaf"),
        ([(3, 0), (3, 1), (3, 3), (2, 2)], "merged"),
        ([(0, 2), (3, 3), (2, 2)], "level comes first"),
        ((2, 0), "list of pairs"),
    ],
    "Search by hand": [(24, "best below"), (25, "mix levels"), (27, "whole row")],
    "A signal for a given tree": [
        (np.arange(4, 20, 2), "when it is split"),
        ([1, 1, 0, 0, 0, 0, 0, 0], "too early"),
        ([1, -1], "eight"),
    ],
    "Count the small bases": [
        (lambda level, leaves: math.comb(2 * leaves - 2, leaves - 1) // leaves, "too deep"),
        (lambda level, leaves: sum(size == leaves for size in sizes(level)), "too slow"),
    ],
}
RIGHT = {
    "Complete a basis": [[[2, 2], [2, 0], [3, 3]]],
    "Search by hand": [2 + 2 + 6 + 7 + 1 + 4],
    "A signal for a given tree": [[0, 0, 0, 0, 1, -1, -1, 1]],
    "Count the small bases": [by_polynomial],
}
