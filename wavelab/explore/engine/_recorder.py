"""A matplotlib renderer that writes down paths, for the browser to paint at its own resolution.

Coordinates are the figure's pixels, from the bottom left. ``view/paint.js`` paints the steps.
"""

import io
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.cm import ScalarMappable
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.image import AxesImage
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D
from PIL import Image

from wavelab.explore.engine._scene import Layer

# Beyond these, matplotlib's pixels are both smaller and quicker.
_MOST_SHAPES = 20_000
_MOST_POINTS = 300_000
_MOST_CELLS = 1_100_000


class Unrecordable(Exception):
    """The picture holds something that only matplotlib itself can paint."""


class Recorder(RendererBase):
    """Gives the `Layer` of any artist. Text is measured as Agg does, so that layouts agree."""

    on_screen = True

    def __init__(self, width: float, height: float, dpi: float) -> None:
        super().__init__()
        self.width, self.height, self.dpi = width, height, dpi
        self._ruler = RendererAgg(1, 1, dpi)
        self._layer = Layer()
        self._letters = lru_cache(1024)(self._spell)
        self._is_mapped: bool | None = None

    def record(self, artist: Artist) -> Layer:
        self._layer = Layer()
        # Colours that stand for numbers must stay as they are in a dark theme.
        is_mapped = isinstance(artist, ScalarMappable) and artist.get_array() is not None
        self._is_mapped = is_mapped or None
        if not (isinstance(artist, AxesImage) and self._draw_cells(artist)):
            artist.draw(self)
        artist.stale = False
        return self._layer

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def points_to_pixels(self, points: Any) -> Any:
        return points * self.dpi / 72

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> Any:
        return self._ruler.get_text_width_height_descent(s, prop, ismath)

    def option_image_nocomposite(self) -> bool:
        return True

    def _refuse(self, *_: Any, **__: Any) -> None:
        raise Unrecordable

    draw_gouraud_triangles = draw_tex = start_filter = stop_filter = _refuse

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        is_line = rgbFace is None and gc.get_hatch() is None
        paper = (-10, -10, self.width + 10, self.height + 10) if is_line else None
        simplify = is_line and path.should_simplify
        path = path.cleaned(transform, True, paper, simplify=simplify, curves=True)
        self._layer.add(path=self._shape(path.vertices, path.codes), **self._ink(gc, rgbFace))

    def draw_markers(
        self,
        gc: Any,
        marker_path: Any,
        marker_trans: Any,
        path: Any,
        trans: Any,
        rgbFace: Any = None,
    ) -> None:
        places = trans.transform(path.vertices)
        if len(places) > _MOST_SHAPES:
            raise Unrecordable
        shape = self._shape(marker_trans.transform(marker_path.vertices), _codes(marker_path))
        self._layer.add(path=shape, at=self._layer.floats(places), **self._ink(gc, rgbFace))

    def draw_path_collection(
        self,
        gc: Any,
        master_transform: Any,
        paths: Any,
        all_transforms: Any,
        offsets: Any,
        offset_trans: Any,
        facecolors: Any,
        edgecolors: Any,
        linewidths: Any,
        linestyles: Any,
        antialiaseds: Any,
        urls: Any,
        offset_position: Any,
        **later: Any,
    ) -> None:
        if not len(paths):
            return
        if max(len(paths), len(offsets)) > _MOST_SHAPES:
            raise Unrecordable
        if len(hatching := later.get("hatchcolors", ())):
            gc.set_hatch_color(tuple(hatching[0]))
        points = np.concatenate([path.vertices for path in paths])
        matrices = None
        if len(all_transforms):
            each = master_transform.get_matrix() @ np.asarray(all_transforms)
            matrices = self._layer.floats(each[:, :2].swapaxes(1, 2))
        else:
            points = master_transform.transform(points)
        places = offset_trans.transform(np.ma.filled(offsets, np.nan)) if len(offsets) else [0, 0]
        self._layer.add(
            paths=self._shape(points, np.concatenate([_codes(path) for path in paths])),
            ends=self._layer.floats(np.cumsum([len(path.vertices) for path in paths])),
            matrices=matrices,
            at=self._layer.floats(places),
            fills=self._layer.floats(facecolors),
            strokes=self._layer.floats(edgecolors),
            widths=self._layer.floats(self.points_to_pixels(np.asarray(linewidths))),
            dashes=[self._dash(*style) for style in linestyles],
            seamless=None if np.all(antialiaseds) else True,
            **self._pen(gc),
        )

    def draw_quad_mesh(self, gc: Any, transform: Any, width: int, height: int, *rest: Any) -> None:
        if width * height > _MOST_SHAPES // 10:
            raise Unrecordable
        self._is_mapped = True
        super().draw_quad_mesh(gc, transform, width, height, *rest)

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
        letters, outlines = self._letters(s, prop.copy(), ismath)
        self._layer.arrays |= outlines
        place = [round(float(number), 2) for number in (x, y, angle)]
        self._layer.add(letters=letters, place=place, fill=_colour(gc.get_rgb()), **self._clip(gc))

    def _spell(self, s: str, prop: FontProperties, ismath: bool) -> tuple[Any, dict[str, bytes]]:
        """Each letter's outline, place and size, and the outlines by name."""
        # Hinting changes the width of small text, and the layout has allowed for that.
        smooth = text_to_path.get_text_width_height_descent(s, prop, ismath)[0]
        hinted = self.get_text_width_height_descent(s, prop, ismath)[0]
        stretch = np.clip(hinted / self.points_to_pixels(smooth or 1), 0.9, 1.1)
        if ismath:
            placed, shapes, rules = text_to_path.get_glyphs_mathtext(prop, s)
            bars: list[Any] = [
                (np.multiply(corners, (stretch, 1)), codes) for corners, codes in rules
            ]
        else:
            font = get_font(findfont(prop))
            if not all(font.get_char_index(ord(letter)) for letter in s):
                raise Unrecordable  # it needs a second font
            font.set_size(text_to_path.FONT_SCALE, text_to_path.DPI)
            placed, shapes, bars = text_to_path.get_glyphs_with_font(font, s)
        layer = Layer()
        unit = self.points_to_pixels(prop.get_size_in_points()) / text_to_path.FONT_SCALE
        names = {key: layer.keep(_path_bytes(*shape)) for key, shape in shapes.items()}
        rows = [(names[key], x * stretch, y, size) for key, x, y, size in placed]
        rows += [(layer.keep(_path_bytes(*bar)), 0, 0, 1) for bar in bars]
        letters = [[name, *(round(float(unit * n), 3) for n in rest)] for name, *rest in rows]
        return letters, layer.arrays

    def draw_image(self, gc: Any, x: float, y: float, im: Any, transform: Any = None) -> None:
        self._add_image(gc, im[::-1], Affine2D().scale(1, -1).translate(x, y + len(im)), True)

    def _draw_cells(self, image: AxesImage) -> bool:
        """Send an image cell for cell, for the browser to scale, if that gives the same picture."""
        cells, kind, axes = image.get_array(), image.get_interpolation(), image.axes
        is_usual = type(image).draw is AxesImage.draw and image.get_agg_filter() is None
        if not (is_usual and image.get_visible() and image.get_transform().is_affine):
            return False
        if cells is None or axes is None or np.asarray(image.get_alpha()).ndim > 0:
            return False
        rows, columns = cells.shape[:2]
        if not 0 < rows * columns <= _MOST_CELLS:
            return False
        left, right, bottom, top = image.get_extent()
        first, last = (top, bottom) if image.origin == "upper" else (bottom, top)
        scale = Affine2D().scale((right - left) / columns, (last - first) / rows)
        place = scale.translate(left, first) + image.get_transform()
        zoom = np.hypot(*place.get_matrix()[:2, :2])
        is_sharp = kind in ("nearest", "none")
        if zoom.min() < 0.4 or not (is_sharp or kind in ("auto", "antialiased")):
            return False
        gc: Any = self.new_gc()
        if image.get_clip_on():
            gc.set_clip_rectangle(image.get_clip_box())
            gc.set_clip_path(image.get_clip_path())
        gc.set_alpha(image.get_alpha())
        colours = image.to_rgba(cells, bytes=True)
        self._add_image(gc, colours, place, not is_sharp and zoom.min() <= 3, zoom.max() < 2)
        return True

    def _add_image(self, gc: Any, rgba: Any, place: Any, smooth: bool, small: bool = True) -> None:
        if rgba.size:
            self._layer.add(
                image=self._layer.keep(encode(rgba, lossy=small)),
                matrix=[float(number) for number in place.get_matrix()[:2].T.ravel()],
                smooth=bool(smooth),
                alpha=float(gc.get_alpha()),
                **self._clip(gc),
            )

    def _shape(self, points: Any, codes: Any) -> str:
        if len(points) > _MOST_POINTS:
            raise Unrecordable
        return self._layer.keep(_path_bytes(points, codes))

    def _ink(self, gc: Any, face: Any) -> dict[str, Any]:
        if face is not None and (gc.get_forced_alpha() or len(face) == 3):
            face = (*face[:3], gc.get_alpha())
        return {
            "fill": None if face is None else _colour(face),
            "stroke": _colour(gc.get_rgb()) if gc.get_linewidth() else None,
            "width": round(float(self.points_to_pixels(gc.get_linewidth())), 3),
            "dash": self._dash(*gc.get_dashes()),
            **self._pen(gc),
        }

    def _dash(self, offset: float, pattern: Any) -> list[float] | None:
        if pattern is None:
            return None
        return [float(self.points_to_pixels(length)) for length in (offset or 0, *pattern)]

    def _pen(self, gc: Any) -> dict[str, Any]:
        if gc.get_sketch_params() is not None:
            raise Unrecordable
        hatch = None
        if (lines := gc.get_hatch_path()) is not None:
            hatch = {
                "path": self._shape(lines.vertices * self.dpi, _codes(lines)),
                "tile": self.dpi,
                "colour": _colour(to_rgba(gc.get_hatch_color())),
                "width": self.points_to_pixels(gc.get_hatch_linewidth()),
            }
        ends = {"cap": gc.get_capstyle(), "join": gc.get_joinstyle(), "snap": gc.get_snap()}
        return {**ends, "hatch": hatch, "mapped": self._is_mapped, **self._clip(gc)}

    def _clip(self, gc: Any) -> dict[str, Any]:
        box, (path, transform) = gc.get_clip_rectangle(), gc.get_clip_path()
        return {
            "box": None if box is None else np.round(box.get_points(), 2).ravel().tolist(),
            "mask": path and self._shape(transform.transform(path.vertices), _codes(path)),
        }


def encode(rgba: Any, lossy: bool) -> bytes:
    """A PNG; or, for a photograph whose pixels are too small to tell, a JPEG of high quality."""
    picture, file = Image.fromarray(np.ascontiguousarray(rgba)), io.BytesIO()
    if lossy and rgba.size > 80_000 and rgba[..., 3].min() == 255 and not picture.getcolors(16):
        picture.convert("RGB").save(file, "jpeg", quality=95, subsampling=0)
    else:
        picture.save(file, "png", compress_level=1)
    return file.getvalue()


def _codes(path: Path) -> Any:
    if path.codes is not None:
        return path.codes
    codes = np.full(len(path), Path.LINETO, np.uint8)
    codes[:1] = Path.MOVETO
    return codes


def _path_bytes(points: Any, codes: Any) -> bytes:
    """The points as pairs of float32, and then matplotlib's code for each."""
    with np.errstate(over="ignore"):
        return np.asarray(points, "<f4").tobytes() + np.asarray(codes, np.uint8).tobytes()


def _colour(rgba: Any) -> list[float] | None:
    return [round(float(part), 3) for part in rgba] if rgba[3] else None
