"""Whether the browser's picture of a scene is matplotlib's picture of its figure."""

import base64
import io
import pickle
from pathlib import Path

import numpy as np
from PIL import Image
from scipy.ndimage import gaussian_filter

from wavelab.explore.engine._drive import trials, visit
from wavelab.explore.engine._stage import paint
from wavelab.explore.engine._view import script

# Of full contrast, after a blur that forgives a pixel. A missing line or word is well above it.
MOST_UNLIKE = 0.2

PAINT = """async packed => {
  const scene = unpack(new DataView(Uint8Array.from(atob(packed), c => c.charCodeAt(0)).buffer));
  const canvas = document.createElement('canvas');
  paint(canvas, Math.round(scene.size[0]), scene, await imagesOf(scene, new Map()), false);
  return canvas.toDataURL();
}"""


def pixels(data_url):
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(data_url.partition(",")[2]))))


def unlikeness(ours, theirs):
    """The largest difference of any colour, near any place."""
    assert np.abs(np.subtract(ours.shape[:2], theirs.shape[:2])).max() <= 1
    rows, columns = np.minimum(ours.shape[:2], theirs.shape[:2])
    difference = ours[:rows, :columns, :3] / np.float32(255) - theirs[:rows, :columns, :3] / 255
    return float(np.abs(gaussian_filter(difference, (3, 3, 0))).max())


def keep(explorers, file):
    """Write down each explorer as it stands, and at its last trial, both ways."""
    pairs = []
    for explorer in explorers:
        opening = explorer.values
        for moves in [*list(trials(explorer))[-1:], {}]:
            visit(explorer, opening, moves)
            name = f"{explorer.alt[:50]} at {list(moves)}"
            pairs.append((name, explorer._screen.view.scene, np.array(paint(explorer.figure))))
    Path(file).write_bytes(pickle.dumps(pairs))


def painted(browser, scenes):
    page = browser.new_page()
    page.add_script_tag(content=script("paint.js"))
    pictures = [pixels(page.evaluate(PAINT, base64.b64encode(s).decode())) for s in scenes]
    page.close()
    return pictures


def faults(browser, file):
    names, scenes, wanted = zip(*pickle.loads(Path(file).read_bytes()), strict=True)
    gaps = map(unlikeness, painted(browser, scenes), wanted)
    return [
        f"{name}: {gap:.2f}" for name, gap in zip(names, gaps, strict=True) if gap > MOST_UNLIKE
    ]
