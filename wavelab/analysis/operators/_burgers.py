"""Burgers' equation u_t + u u_x = ν u_xx, of period 1 (Jawerth and Sweldens, §14.2).

With the derivatives D₁ and D₂ of a wavelet basis, a Crank–Nicolson step from u to v is

    v + (Δt/2) (D₁(u v) − ν D₂ v) = u + (Δt/2) ν D₂ u,

where u v stands for (u² + v²)/2: that keeps second order, and makes the step linear. It is
solved by Galerkin's method on the active wavelets alone, which are those with a large
coefficient, their neighbours and their children. Products are taken on the finest grid, so
adaptivity shrinks the linear system, while the work of a step still grows with the grid.
"""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, frozen, positive, require_memory, switch, whole
from wavelab.analysis.operators._galerkin import (
    derivative_matrix,
    halvings,
    orthogonal_wavelet,
    sparse_basis,
)
from wavelab.wavelets._wavelet import Wavelet


@dataclass(frozen=True, eq=False, repr=False)
class BurgersSolution:
    """What `burgers` returns.

    Attributes
    ----------
    times, grid : ndarray
        The times from 0 to the end, and the n places k/n.
    values : ndarray
        The solution, ``values[step, place]``.
    active : ndarray of bool
        The wavelets that each step was solved on, ``active[step, wavelet]``.
    levels, places : ndarray
        Each wavelet's level (1 is the finest, and 0 marks a scaling function) and centre.
    """

    times: Array
    grid: Array
    values: Array
    active: Array
    levels: Array
    places: Array

    def __repr__(self) -> str:
        return (
            f"BurgersSolution({len(self.times) - 1} steps to t = {self.times[-1]:g}, "
            f"at most {self.active.sum(axis=1).max()} of {len(self.grid)} wavelets active)"
        )


def burgers(
    x: Any,
    wavelet: str | Wavelet = "sym6",
    *,
    viscosity: float,
    duration: float,
    steps: int = 200,
    tolerance: float = 1e-6,
    progress: bool = True,
) -> BurgersSolution:
    """Solve u_t + u u_x = ν u_xx with period 1, on wavelets that follow the shock.

    A warning tells of a grid or a time step that is too coarse for the shock.

    Parameters
    ----------
    x : array_like
        u at time 0 and the places k/n, where n is a small multiple of a power of two.
    wavelet : str or Wavelet
        Orthogonal, with at least three vanishing moments.
    viscosity, duration : float
        ν, and the time at which to stop.
    steps : int
        The number of time steps. Twice as many leave a quarter of the error.
    tolerance : float
        A coefficient is large above this share of the norm of `x`. With 0 all are active.
    progress : bool
        Whether a run of more than two seconds shows a progress bar.

    Examples
    --------
    >>> start = np.sin(2 * np.pi * np.arange(256) / 256)
    >>> flow = wl.burgers(start, viscosity=0.01, duration=0.3, steps=30)
    >>> flow.values.shape, round(float(flow.values[-1].max()), 2)
    ((31, 256), 0.84)
    """
    from scipy import sparse

    from wavelab._progress import Progress

    start, w = admit(x, ndim=1, real=True), orthogonal_wavelet(wavelet)
    viscosity, steps = positive(viscosity, "viscosity"), whole(steps, "steps", 1)
    times = np.linspace(0, positive(duration, "duration"), steps + 1)
    u, n, half = start.astype(float), len(start), times[1] / 2
    large = positive(tolerance, "tolerance", zero=True) * np.linalg.norm(u)
    require_memory((steps + 1, n), 9, "the solution", "Give fewer steps or samples.")
    depth = halvings(n, "x")
    basis = sparse_basis(n, w, depth)
    slope = half * derivative_matrix(n, w)
    diffusion = half * viscosity * derivative_matrix(n, w, 2)
    implicit = sparse.eye_array(n) - diffusion

    values, active = np.empty((steps + 1, n), start.dtype), np.empty((steps + 1, n), bool)
    values[0] = start
    quiet = not switch(progress, "progress")
    for step in Progress(range(1, steps + 1), "Burgers", disable=quiet):
        active[step] = _with_neighbours(np.abs(basis @ u) >= large, depth)
        rows = basis[np.flatnonzero(active[step])]
        require_memory([rows.shape[0]] * 2, 32, "the linear system", "Raise the tolerance.")
        system = rows @ (implicit + slope.multiply(u)) @ rows.T
        values[step] = u = rows.T @ np.linalg.solve(system.toarray(), rows @ (u + diffusion @ u))
    active[0] = active[1]
    _warn_of_wiggles(values)

    counts = n >> np.array([depth, *range(depth, 0, -1)])
    levels = np.repeat([0, *range(depth, 0, -1)], counts)
    grid = np.arange(n) / n
    places = np.angle(basis.power(2) @ np.exp(2j * np.pi * grid)) / (2 * np.pi) % 1
    return BurgersSolution(*map(frozen, (times, grid, values, active, levels, places)))


def _with_neighbours(large: Array, depth: int) -> Array:
    """Add what may be large after one more step: a shock moves sideways, and it sharpens."""
    n = len(large)
    coarse, *levels = np.split(large, n >> np.arange(depth, 0, -1))
    parents = np.ones_like(coarse)
    active = [parents]
    for level in levels:
        near = level | parents
        active.append(near | np.roll(near, 1) | np.roll(near, -1))
        parents = np.repeat(level, 2)
    return np.concatenate(active)


def _warn_of_wiggles(values: Array) -> None:
    # The total variation of the true solution never grows.
    variation = np.array([np.abs(u - np.roll(u, 1)).sum() for u in values])
    if not variation.max() <= 1.05 * variation[0] + 1e-6 * np.abs(values[0]).sum():
        warnings.warn(
            "the solution has grown wiggles that the true one cannot have. Give more samples, "
            "more steps or a smaller tolerance, or raise the viscosity.",
            RuntimeWarning,
            stacklevel=3,
        )
