"""Answers to lesson 19 that its checks must turn away, with the advice due, or accept."""

import bz2

import numpy as np

import wavelab as wl


def bands(picture):
    return wl.wavedec2(picture, "bior4.4", "periodization", level=4)


def mosaic(picture):
    return bands(picture).to_array()


def counts(values, step):
    return np.trunc(values / step + 0.35 * np.sign(values))


def write(numbers, step):
    flat = numbers.ravel().astype(int)
    body = flat.clip(-127, 127).astype("i1").tobytes()
    body += flat[abs(flat) >= 127].astype("<i4").tobytes()
    return np.array([*numbers.shape, step], "<f4").tobytes() + bz2.compress(body)


def read(file):
    rows, columns, step = np.frombuffer(file, "<f4", 3)
    body, shape = bz2.decompress(file[12:]), (int(rows), int(columns))
    flat = np.frombuffer(body, "i1", shape[0] * shape[1]).astype(float)
    flat[abs(flat) == 127] = np.frombuffer(body[flat.size :], "<i4")
    return flat.reshape(shape), float(step)


def coefficients(file):
    numbers, step = read(file)
    return numbers * step


def as_bands(values):
    return bands(0 * values).from_array(values)


def dropped(c):
    return np.sqrt(np.cumsum(np.sort(c**2)))


def fewest_by_loop(c, allowed):
    left = sorted(c, key=abs)
    while np.linalg.norm(left) > allowed:
        left.pop()
    return len(c) - len(left)


SIGNS = np.array([[1, 1, 1, 1], [1, 1, -1, -1], [1, -1, 1, -1], [1, -1, -1, 1]])

WRONG = {
    "Four pixels": [
        (lambda *four: SIGNS @ four / 4, "not by 4"),
        (lambda *four: SIGNS @ four, "Now divide"),
        (lambda *four: SIGNS[[0, 2, 1, 3]] @ four / 2, "swap"),
        (
            lambda *four: wl.wavedec2(np.reshape(four, (2, 2)), "haar").to_array().T.ravel(),
            "wavedec2",
        ),
    ],
    "Assemble the encoder": [
        (lambda f, step: write(counts(f, step), step), "Transform the picture first"),
        (lambda f, step: write(np.round(mosaic(f) / step), step), "nearest step"),
        (lambda f, step: write(step * counts(mosaic(f), step), step), "counts of steps"),
        (lambda f, step: write(counts(mosaic(f), step), 1), "hold the step"),
        (lambda f, step: counts(mosaic(f), step), "bytes"),
    ],
    "Assemble the decoder": [
        (lambda file: as_bands(read(file)[0]).inverse(), "too dark"),
        (coefficients, "still the mosaic"),
        (lambda file: as_bands(coefficients(file)), "inverted"),
        (lambda file: as_bands(10 * read(file)[0]).inverse(), "not the picture"),
    ],
    "The fewest terms": [
        (lambda c, allowed: np.sum(dropped(c) >= allowed), "exactly the error allowed"),
        (lambda c, allowed: np.sum(abs(c) > allowed), "add up"),
        (lambda c, allowed: np.sum(dropped(c) ** 2 > allowed), "square root"),
        (lambda c, allowed: np.sum(dropped(c) > allowed) - 1, "Too few"),
    ],
    "The price of a bit": [
        (lambda step: 20 * np.log10(510 / step), "largest error"),
        (lambda step: 20 * np.log(255 * 12**0.5 / step), "base 10"),
        (lambda step: 20 * np.log10(255 * 12 / step**2), "Take its root"),
    ],
    "A ball in a scanner": [
        (lambda d: 1 / (d - 1), "squared error"),
        (lambda d: 1 / (2 * d), "surface"),
    ],
}
RIGHT = {
    "Four pixels": [lambda *four: SIGNS @ four / 2],
    "Assemble the encoder": [lambda f, step: write(counts(mosaic(f), step), step)],
    "Assemble the decoder": [
        lambda file: as_bands(coefficients(file)).inverse().round().clip(0, 255).astype(np.uint8)
    ],
    "The fewest terms": [fewest_by_loop],
    "The price of a bit": [lambda step: 10 * np.log10(12 * 255**2 / step**2)],
    "A ball in a scanner": [lambda d: 0.5 / (d - 1)],
}
