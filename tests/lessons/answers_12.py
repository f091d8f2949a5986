import numpy as np

WRONG = {
    "Tune a wavelet": [
        (28.3, "radians"),
        (0.0045, "seconds"),
        (6.37, "Mexican hat"),
        (0.222, "upside down"),
    ],
    "Frequency from phase": [
        (lambda row, fs: np.angle(row[1] / row[0]) * fs, "radians"),
        (lambda row, fs: np.angle(row[1] / row[0]) / (2 * np.pi), "Use fs"),
        (lambda row, fs: np.mean(np.diff(np.angle(row))) * fs / (2 * np.pi), "jumps"),
        (lambda row, fs: np.ptp(np.unwrap(np.angle(row))) / len(row) * fs / (2 * np.pi), "steps"),
        (lambda row, fs: np.fft.fftfreq(len(row), 1 / fs)[abs(np.fft.fft(row)).argmax()], "FFT"),
    ],
}
RIGHT = {
    "Tune a wavelet": [4.5, 10 * 2**0.5 / np.pi],
    "Frequency from phase": [
        lambda row, fs: np.median(np.diff(np.angle(row))) * fs / (2 * np.pi),
        lambda row, fs: (
            np.polyfit(np.arange(len(row)) / fs, np.unwrap(np.angle(row)), 1)[0] / (2 * np.pi)
        ),
    ],
}
