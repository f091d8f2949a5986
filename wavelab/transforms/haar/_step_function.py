"""The step function of a sample: f = Σ s_j φ[t_j, t_{j+1}), equation (1) of Afshari."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, admit_points, frozen
from wavelab.data._signal import step_edges
from wavelab.transforms.haar._sweeps import admit_exact


@dataclass(frozen=True, eq=False, repr=False)
class StepFunction:
    """The function that is ``values[j]`` on ``[edges[j], edges[j + 1])``, and 0 outside."""

    values: Array
    edges: Array

    def __call__(self, t: Any) -> Any:
        step = np.searchsorted(self.edges, admit_points(t, "t"), "right")
        zero = 0 * self.values[:1]
        return np.concatenate([zero, self.values, zero])[step]

    def __repr__(self) -> str:
        return f"StepFunction({len(self.values)} steps on [{self.edges[0]:g}, {self.edges[-1]:g}))"


def step_function(x: Any, times: Any = None) -> StepFunction:
    """Hold each sample until the next one.

    Parameters
    ----------
    x : array_like or Signal
    times : array_like, optional
        Rising times, even or not: one for each sample and then the end of the last step. If the
        end is left out, the last step is as wide as the one before. By default a `Signal` keeps
        its own times, and other samples divide [0, 1) evenly.

    Examples
    --------
    >>> f = wl.step_function([1, 5, 4], times=[0, 0.1, 0.5, 1])
    >>> f([0, 0.1, 0.49, 0.5, 1])
    array([1., 5., 5., 4., 0.])
    """
    values = admit_exact(x).copy()
    count = len(values)
    if times is None:
        times = step_edges(x)
    edges = admit(times, name="times", ndim=1, real=True).astype(float)
    if len(edges) == count > 1:
        edges = np.append(edges, 2 * edges[-1] - edges[-2])
    if len(edges) != count + 1:
        raise ValueError(
            f"times has length {len(edges)}, and x has length {count}. Give {count + 1} times: one "
            "for each sample, and the end."
        )
    if (falls := np.flatnonzero(np.diff(edges) <= 0)).size:
        raise ValueError(
            f"times[{falls[0] + 1}] is not later than the one before. "
            "Sort the samples by time, and keep one for each time."
        )
    return StepFunction(frozen(values), frozen(edges))
