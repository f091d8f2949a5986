import numpy as np

WIDE = np.resize([1, 5, 4, 6], 8004) @ np.repeat([2, -1], 4002)


def padded(x, p, filler):
    return np.append(x, [filler] * (-len(x) % p)).reshape(-1, p)


WRONG = {
    "A very wide wavelet": [(WIDE + 16, "too many"), (WIDE - 16, "too few"), (2, "drifts")],
    "Use every sample": [
        (lambda x, p: x[: len(x) - len(x) % p].reshape(-1, p).mean(0), "left out"),
        (lambda x, p: padded(x, p, 0).mean(0), "one sample fewer"),
        (lambda x, p: padded(x, p, 0).sum(0), "sums"),
        (lambda x, p: padded(x, p, 0).sum(0) / (len(x) // p), "one sample more"),
    ],
    "A lattice on a slope": [
        ([1, 1], "constant"),
        ([1, -1], "straight line"),
        ([1, -2, 1], "n²"),
        ([0, 0, 0], "not all zero"),
    ],
    "In two dimensions": [
        (lambda F, i, j, m: F[i + m, j + m] - F[i, j], "strips"),
        (lambda F, i, j, m: F[i + m, j + m] - F[i + m, j] - F[i, j + m], "twice"),
    ],
}
RIGHT = {
    "A very wide wavelet": [WIDE],
    "Use every sample": [lambda x, p: np.nanmean(padded(x, p, np.nan), axis=0)],
    "A lattice on a slope": [[1, -4, 6, -4, 1], np.array([-0.1, 0.3, -0.3, 0.1])],
    "In two dimensions": [lambda F, i, j, m: np.diff(np.diff(F), axis=0)[i:, j:][:m, :m].sum()],
}
