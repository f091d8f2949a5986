"""PNG, JPEG and TIFF."""

import io
import math
import sys
import warnings
from typing import Any

import numpy as np

from wavelab._inputs import Array
from wavelab.data._limits import require_size
from wavelab.data._signal import Signal
from wavelab.data.readers._roles import Request
from wavelab.data.readers._table import pick

_BITS, _PLANES = 258, 284  # tags of TIFF


def read_picture(data: bytes, request: Request) -> Signal:
    """A picture the right way up, grey or in colour, with what is transparent laid on white."""
    from PIL import Image, ImageOps

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", Image.DecompressionBombWarning)  # our limit is lower
        try:
            picture: Any = Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "TIFF"])
        except Image.DecompressionBombError:
            require_size(Image.MAX_IMAGE_PIXELS or math.inf, "values")
        except Image.UnidentifiedImageError:
            if not data.startswith((b"II", b"MM")):
                raise
            return _scientific_tiff(data, request)
    tags = getattr(picture, "tag_v2", {})
    if picture.mode == "RGB" and tags.get(_PLANES) == 2 and 16 in tags.get(_BITS, ()):
        return _scientific_tiff(data, request)
    if picture.format == "TIFF" and picture.n_frames > 1:
        pages = [*range(picture.n_frames)]
        picture.seek(pick([[""]] * len(pages), request.column, pages, "column"))
    grey = picture.mode in ("1", "L", "LA", "F") or picture.mode.startswith("I")
    require_size(picture.width * picture.height, "values" if grey else "colour pixels")
    deep = picture.mode in ("RGB", "RGBA") and ";16" in str(picture.tile[:1])
    ImageOps.exif_transpose(picture, in_place=True)
    if picture.mode[0] in "IF":
        unit = "0 to 65535" if ";16" in picture.mode or picture.format == "PNG" else ""
        return _picture(np.asarray(picture), unit)
    if deep:
        pixels = np.asarray(picture) * 256.0 + _low_bytes(data, picture.tell())
        if picture.mode == "RGBA":
            pixels = 65535 + (pixels[..., :3] - 65535) * pixels[..., 3:] / 65535
        return _picture(pixels, "0 to 65535")
    if picture.has_transparency_data:
        white = Image.new("RGBA", picture.size, "white")
        picture = Image.alpha_composite(white, picture.convert("RGBA"))
    pixels = np.asarray(picture.convert("L" if grey else "RGB"))
    picture.close()
    if pixels.ndim == 3 and (pixels[..., :2] == pixels[..., 1:]).all():
        pixels = pixels[..., 0]
    return _picture(pixels, "0 to 255")


def _picture(pixels: Array, unit: str = "") -> Signal:
    return Signal(pixels, name="picture", unit=unit)


def _low_bytes(data: bytes, page: int) -> Array:
    """Pillow keeps the high byte of 16-bit colour. Told the other byte order, it keeps the low."""
    from PIL import Image, ImageOps

    picture: Any = Image.open(io.BytesIO(data))
    picture.seek(page)
    native = "B" if sys.byteorder == "little" else "L"

    def swapped(mode: str) -> str:
        return mode[:-1] + {"B": "L", "L": "B", "N": native}[mode[-1]]

    tiles = []
    for tile in picture.tile:
        form = swapped(tile[3]) if isinstance(tile[3], str) else (swapped(tile[3][0]), *tile[3][1:])
        tiles.append(tile._replace(args=form) if hasattr(tile, "args") else (*tile[:3], form))
    picture.tile = tiles
    ImageOps.exif_transpose(picture, in_place=True)
    return np.asarray(picture)


def _scientific_tiff(data: bytes, request: Request) -> Signal:
    """The kinds of TIFF that Pillow does not know, such as 64-bit floats."""
    import tifffile

    with tifffile.TiffFile(io.BytesIO(data)) as file:
        pages = [*range(len(file.pages))]
        page: Any = file.pages[pick([[""]] * len(pages), request.column, pages, "column")]
        require_size(page.size, "values")
        pixels = page.asarray()
    if page.axes.startswith("S"):
        pixels = np.moveaxis(pixels, 0, -1)
    return _picture(pixels, "0 to 65535" * (pixels.dtype == np.uint16))
