import numpy as np
import scipy.linalg


def by_qr(F, c):
    Q, R = np.linalg.qr(F[np.isfinite(c)])
    return np.linalg.solve(R, Q.T @ c[np.isfinite(c)])


WRONG = {
    "Rebuild from what arrives": [
        (lambda F, c: np.nansum(c * F.T, axis=1), "undo S"),
        (lambda F, c: np.linalg.inv(F.T @ F) @ np.nansum(c * F.T, axis=1), "not 0"),
        (lambda F, c: np.linalg.inv(F.T @ F) @ F.T @ c, "drop them"),
        (lambda F, c: np.linalg.lstsq(F[c == c], c[c == c])[0], "without"),
    ],
    "Lose an arrow": [((1.5, 0.5), "first"), ((0.707, 1.225), "root"), ((1, 1), "perpendicular")],
    "Make it tight": [
        (lambda F: F @ np.linalg.inv(F.T @ F), "dual frame"),
        (lambda F: F @ scipy.linalg.sqrtm(F.T @ F), "inverse"),
        (lambda F: F @ (1 / np.sqrt(F.T @ F)), "entry by entry"),
    ],
}
RIGHT = {
    "Rebuild from what arrives": [by_qr],
    "Lose an arrow": [np.linalg.eigvalsh([[1, -0.5], [-0.5, 1]])],
    "Make it tight": [lambda F: scipy.linalg.polar(F)[0]],
}
