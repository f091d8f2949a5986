"""A key that is equal for two axes (x or y) only if they look alike, found without drawing them.

Making and measuring ticks is most of matplotlib's time, and most pictures of an explorer have the
same ones. The key is made of all the plain attributes of the axis and its parts, whatever their
names, so no setting can be missed. This is the one place that looks inside matplotlib's objects.
What it does not understand gives no key, and is then drawn anew each time.
"""

from collections.abc import Hashable
from enum import Enum
from types import NoneType
from typing import Any

import numpy as np
from matplotlib.axis import Axis, Tick
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Patch
from matplotlib.text import Text

_PLAIN = {NoneType, bool, int, float, str, np.float64, np.int64, np.bool_}
_SIDES = ("left", "right", "bottom", "top")
_PARTS = (Tick, Text, Line2D, Patch, MarkerStyle)
_KEYED = (list, tuple, dict, Enum, str, np.generic, np.ndarray, FontProperties, *_PARTS)


class _Opaque(Exception):
    pass


def forget_ticks(axis: Axis) -> None:
    """Drop the ticks of a blank axis, which makes it several times quicker to copy and to key.

    matplotlib makes them again when it needs them. Should it rename them, they merely stay.
    """
    for name in ("majorTicks", "minorTicks"):
        vars(axis).pop(name, None)


def look_of(axis: Axis) -> Hashable | None:
    axes: Any = axis.axes
    spines = [spine.get_position() for spine in axes.spines.values() if spine.spine_type in _SIDES]
    # A spine that has left the edge may stand at a value of the other axis.
    is_moved = any(place != ("outward", 0.0) for place in spines)
    view = np.asarray(axes.viewLim.get_points() if is_moved else axis.get_view_interval())
    try:
        return _key(spines), view.tobytes(), axis.get_scale(), _ticks(axis), _attributes(axis)
    except _Opaque:
        return None


def _ticks(axis: Axis) -> Any:
    """The rules that place and word the ticks; or their results, if the rules are not plain."""
    rules = [axis.get_major_locator(), axis.get_minor_locator()]
    wordings = [axis.get_major_formatter(), axis.get_minor_formatter()]
    if axis.get_scale() == "linear" and all(map(_is_plain, [*rules, *wordings])):
        return tuple((type(rule), _attributes(rule)) for rule in [*rules, *wordings])
    places = [list(axis.get_majorticklocs()), list(axis.get_minorticklocs())]
    words = [rule.format_ticks(at) for rule, at in zip(wordings, places, strict=True)]
    scaled = axis.get_transform().transform(np.array([*places[0], *axis.get_view_interval()]))
    return _key([places, words, wordings[0].get_offset(), scaled])


def _is_plain(rule: object) -> bool:
    has_function = any(map(callable, vars(rule).values()))
    return type(rule).__module__ == "matplotlib.ticker" and not has_function


def _attributes(part: object) -> Hashable:
    # Other objects are references upwards (the figure, the axes) or are derived from the rest.
    return tuple(
        [
            value if type(value) in _PLAIN else _key(value)
            for value in vars(part).values()
            if type(value) in _PLAIN or isinstance(value, _KEYED)
        ]
    )


def _key(value: Any) -> Hashable:
    if type(value) in _PLAIN or isinstance(value, Enum | str | np.generic):
        return value
    if isinstance(value, list | tuple):
        return tuple([_key(item) for item in value])
    if isinstance(value, dict):
        return tuple([(name, _key(item)) for name, item in value.items()])
    if isinstance(value, np.ndarray):
        return value.tobytes()
    if isinstance(value, FontProperties):
        return hash(value)
    if isinstance(value, _PARTS):
        if getattr(value, "get_agg_filter", type(None))() is not None:
            raise _Opaque
        return _attributes(value)
    raise _Opaque
