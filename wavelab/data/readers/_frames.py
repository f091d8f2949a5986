"""A pandas DataFrame or Series as a table, so that any format that pandas reads will do."""

from typing import Any

import numpy as np

from wavelab.data._index import moments_of
from wavelab.data.readers._table import Column, Table, named_column


def frame_table(data: Any) -> Table:
    """The columns, after the index unless that merely counts the rows."""
    frame = data.to_frame("" if data.name is None else data.name) if data.ndim == 1 else data
    if frame.empty:
        raise ValueError("the table is empty. Give one with at least a row of numbers.")
    index = frame.index
    counts = index.nlevels == 1 and index.name is None and type(index).__name__ == "RangeIndex"
    parts = [index.get_level_values(i) for i in range(0 if counts else index.nlevels)]
    parts += [frame.iloc[:, i] for i in range(frame.shape[1])]
    return Table([_column(part) for part in parts], np.arange(len(frame)))


def _column(part: Any) -> Column:
    labels = part.name if isinstance(part.name, tuple) else [part.name]
    name = " ".join(label for label in labels if isinstance(label, str))
    if part.dtype.kind in "biufc":
        kind = complex if part.dtype.kind == "c" else float
        return named_column(part.to_numpy(kind, na_value=np.nan), "number", [name])
    if (moments := moments_of(getattr(part, "array", part))) is None:
        cells = zip(part, part.isna(), strict=True)
        text = "\n".join("NA" if gap else " ".join(str(cell).split()) for cell, gap in cells)
        return named_column(text, None, [name])
    if moments.dtype.kind == "m":
        return Column(moments / np.timedelta64(1, "s"), "number", name or "time", "s")
    return named_column(moments, "date", [name])
