"""Film a drag in lesson 00 for the README: ``python -m tests.browser.record_readme``."""

import io
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from tests.browser import lab

FILM = Path(__file__).parents[2] / "docs/lesson-00.gif"
POINTER = np.array([(0, 0), (0, 17), (4, 13), (7, 19), (10, 18), (7, 12), (12, 12)])


def frames(box):
    """The picture while a hand draws a hill, and then two steps over it."""
    picture, mouse = box.locator(".wavelab-picture"), box.page.mouse
    corner = np.array([picture.bounding_box()[key] for key in "xy"])
    times = np.linspace(0, 63, 22)
    hill = np.c_[times, 0.1 - 0.75 * np.cos(times * np.pi / 31.5)]
    steps = [(t, 0.6 if 16 <= t < 32 else -0.5) for t in sorted([*times[::2], 15, 16, 31, 32])]
    for stroke in hill, steps[::-1]:
        for k, point in enumerate(stroke):
            mouse.move(*(place := lab.spot(box, 0, *point)), steps=3)
            if k == 0:
                mouse.down()
            box.page.wait_for_timeout(300)
            frame = Image.open(io.BytesIO(picture.screenshot())).convert("RGB")
            ImageDraw.Draw(frame).polygon([*map(tuple, POINTER + place - corner)], "black", "white")
            yield frame, 1400 if k == len(stroke) - 1 else 90
        mouse.up()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, lab.serve(folder) as server, lab.chromium() as b:
        notebook = server.open(b, "00-start-here.ipynb")
        notebook.run_all()
        box = notebook.reveal(notebook.page.locator(lab.EXPLORER))
        notebook.page.wait_for_timeout(1000)
        pictures, durations = zip(*frames(box), strict=True)
    palette = pictures[0].quantize(64, Image.Quantize.MAXCOVERAGE)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
    first.save(FILM, save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)
