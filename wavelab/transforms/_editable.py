"""What the results of transforms share: their coefficients can be changed, and then inverted."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Self

from wavelab._inputs import Array, admit, frozen, require_memory


class Editable:
    """Changed copies of a frozen dataclass that keeps its coefficients in one array."""

    coefficients: Array

    def to_array(self) -> Array:
        """All coefficients in a new array, which you may change."""
        return self.coefficients.copy()

    def from_array(self, array: Any) -> Self:
        """A copy with other coefficients, laid out as by `to_array`."""
        new = replacement(array, self.coefficients.shape, "array")
        return replace(self, coefficients=new)  # type: ignore[type-var]

    def map(self, f: Callable[[Array], Any]) -> Self:
        """A copy with ``f(to_array())`` as its coefficients, to be drawn or inverted."""
        return self.from_array(mapped(f, self.coefficients))


def replacement(given: Any, shape: tuple[int, ...], name: str) -> Array:
    """A read-only copy of what is to stand in for coefficients of this shape."""
    new = admit(given, name=name, scalar=True)
    if new.shape != shape:
        raise ValueError(
            f"{name} has shape {new.shape}, in place of {shape}. Keep the shape, and set the "
            "coefficients that you do not want to zero."
        )
    return frozen(new.copy())


def mapped(f: Callable[[Array], Any], coefficients: Array) -> Any:
    """What `f` makes of a copy of the coefficients, which it is free to change."""
    if not callable(f):
        raise TypeError(
            f"f is of type {type(f).__name__}. Give a function from an array to an array, or "
            "pass new coefficients to from_array."
        )
    cure = "Transform a shorter stretch, with fewer scales or levels, or in float32."
    require_memory((2, coefficients.size), coefficients.itemsize, "the two copies of map", cure)
    if (new := f(coefficients.copy())) is None:
        raise TypeError("f returned nothing. End it by returning the new coefficients.")
    return new
