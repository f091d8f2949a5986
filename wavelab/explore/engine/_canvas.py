"""A canvas for many pictures in a row, which keeps the pixels of text that recurs."""

import struct
import zlib
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from PIL import Image

Stamp = tuple[int, int, Any]  # left, bottom, and the rows of pixels from the bottom up


def cut_out(sheet: RendererAgg) -> Stamp:
    """What has been drawn on a clear sheet."""
    pixels = np.asarray(sheet.buffer_rgba())
    left, top, right, bottom = Image.fromarray(pixels).getbbox() or (0, 0, 1, 1)
    return left, len(pixels) - bottom, pixels[top:bottom, left:right][::-1].copy()


class _Renderer(RendererAgg):
    """Text takes longer to render than most data, and most of it is the same in every picture."""

    def __init__(self, width: float, height: float, dpi: float) -> None:
        super().__init__(width, height, dpi)
        self._before: dict[tuple[Any, ...], Stamp | None] = {}
        self._now: dict[tuple[Any, ...], Stamp | None] = {}

    def turn_page(self) -> None:
        """Forget the text that the last picture did not have."""
        self._before, self._now = self._now, {}

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        text = gc, x, y, s, prop, angle, ismath, mtext
        clip = gc.get_clip_rectangle()
        ink = gc.get_rgb(), gc.get_antialiased(), clip and clip.bounds
        key = x, y, s, hash(prop), angle, ismath, ink
        if key not in self._before or gc.get_clip_path()[0] is not None:
            self._now[key] = None
            super().draw_text(*text)
            return
        stamp = self._before[key]
        if stamp is None:
            sheet = RendererAgg(self.width, self.height, self.dpi)
            sheet.draw_text(*text)
            stamp = cut_out(sheet)
        self._now[key] = stamp
        self.paste(stamp)

    def paste(self, stamp: Stamp) -> None:
        self.draw_image(self.new_gc(), *stamp)


class Canvas(FigureCanvasAgg):
    """Call `turn_page` before each picture."""

    renderer: Any = None

    def get_renderer(self) -> Any:
        size = *self.get_width_height(physical=True), self.figure.dpi
        old = self.renderer
        if old is None or (old.width, old.height, old.dpi) != size:
            self.renderer = _Renderer(*size)
        return self.renderer

    def turn_page(self) -> None:
        self.get_renderer().turn_page()

    def png(self) -> bytes:
        """The picture as a PNG with no row filters, choosing which is most of Pillow's time."""
        picture = Image.fromarray(np.asarray(self.buffer_rgba())).convert("RGB")
        rows = np.pad(np.asarray(picture).reshape(picture.height, -1), [(0, 0), (1, 0)])
        header = struct.pack("!2I5B", *picture.size, 8, 2, 0, 0, 0)  # 8-bit RGB
        chunks = [b"IHDR" + header, b"IDAT" + zlib.compress(rows.data, 1), b"IEND"]
        return b"\x89PNG\r\n\x1a\n" + b"".join(
            struct.pack("!I", len(chunk) - 4) + chunk + struct.pack("!I", zlib.crc32(chunk))
            for chunk in chunks
        )
