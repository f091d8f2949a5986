"""What crosses to the browser: drawing steps as JSON, and the arrays that they name as bytes.

A scene is the length of its JSON in four bytes, the JSON, and then the arrays, each on a multiple
of four. An array is named by its digest, so a letter that recurs is sent once, and the browser
knows what it has already decoded. ``view/scene.js`` reads this.
"""

import hashlib
import json
import struct
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

to_json = json.JSONEncoder(separators=(",", ":")).encode


@dataclass
class Layer:
    """The drawing steps of one artist, or of a whole picture."""

    steps: list[str] = field(default_factory=list)
    arrays: dict[str, bytes] = field(default_factory=dict)

    def add(self, **step: Any) -> None:
        self.steps.append(to_json({key: item for key, item in step.items() if item is not None}))

    def keep(self, data: bytes) -> str:
        """Take these bytes along, and return their name."""
        name = hashlib.sha1(data, usedforsecurity=False).hexdigest()[:12]
        self.arrays[name] = data
        return name

    def floats(self, values: Any) -> str:
        with np.errstate(over="ignore"):
            return self.keep(np.asarray(values, "<f4").tobytes())


def join(layers: Iterable[Layer]) -> Layer:
    whole = Layer()
    for layer in layers:
        whole.steps += layer.steps
        whole.arrays |= layer.arrays
    return whole


def pack(layer: Layer, facts: Mapping[str, Any]) -> bytes:
    """The scene of these steps, with whatever else the view must know in `facts`."""
    sizes = [[name, len(data)] for name, data in layer.arrays.items()]
    head = to_json({**facts, "arrays": sizes})[:-1] + f',"steps":[{",".join(layer.steps)}]}}'
    parts = [head.encode(), *layer.arrays.values()]
    padded = [piece for part in parts for piece in (part, bytes(-len(part) % 4))]
    return b"".join([struct.pack("<I", len(parts[0])), *padded])
