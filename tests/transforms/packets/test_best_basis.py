from itertools import combinations

import numpy as np
import pytest
from scipy import stats

import wavelab as wl


def all_bases(level, depth=0, n=0):
    if depth == level:
        return [[(depth, n)]]
    left, right = (all_bases(level, depth + 1, 2 * n + e) for e in (0, 1))
    return [[(depth, n)]] + [a + b for a in left for b in right]


BASES = all_bases(4)

# How the library is asked for a cost, and that cost written out for all coefficients at once.
COSTS = {
    "entropy": ({"cost": "entropy"}, lambda c: stats.entropy(c**2)),
    "l1": ({"cost": "l1"}, lambda c: np.abs(c).sum()),
    "log-energy": ({"cost": "log-energy"}, lambda c: np.log(c**2).sum()),
    "threshold": ({"cost": "threshold", "threshold": 0.4}, lambda c: np.sum(abs(c) > 0.4)),
    "own, a node": ({"cost": lambda c: np.sum(abs(c) ** 0.5)}, lambda c: np.sum(abs(c) ** 0.5)),
    "own, a value": ({"cost": lambda c: -(c**4)}, lambda c: -np.sum(c**4)),
}


@pytest.mark.parametrize("name", COSTS)
@pytest.mark.parametrize("wavelet", ["haar", "db3"])
def test_the_search_equals_brute_force_over_all_677_bases(name, wavelet, rng):
    options, formula = COSTS[name]
    assert len(BASES) == 677
    for x in (rng.normal(size=64), wl.data.chirp(64) + 0.1 * rng.normal(size=64)):
        tree = wl.packets(x, wavelet, level=4)
        node = {key: tree[key] for depth in range(5) for key in tree.nodes(depth)}
        costs = [formula(np.concatenate([node[key] for key in nodes])) for nodes in BASES]
        best = tree.best_basis(**options)
        assert costs[BASES.index(best.nodes)] == pytest.approx(min(costs), rel=1e-12)
        assert best.cost(**options) == pytest.approx(min(costs), rel=1e-12)


@pytest.mark.parametrize(("wavelet", "length"), [("haar", 16), ("db2", 21)])
def test_every_admissible_basis_reconstructs(wavelet, length, rng):
    x = rng.normal(size=length)
    tree = wl.packets(x, wavelet, level=4)
    assert max(abs(tree.basis(nodes).inverse() - x).max() for nodes in BASES) < 1e-13


def test_of_all_sets_of_nodes_only_the_admissible_are_accepted():
    tree = wl.packets(range(4))
    nodes, accepted = [node for depth in range(3) for node in tree.nodes(depth)], []
    for chosen in (c for size in range(8) for c in combinations(nodes, size)):
        try:
            accepted.append(tree.basis(chosen).nodes)
        except ValueError as error:
            assert "not a basis" in str(error)
    assert sorted(accepted) == sorted(all_bases(2))


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ([(1, 0), (1, 1), (3, 5)], "(3, 5) lies inside (1, 1)"),
        ([(1, 0), (1, 1), (1, 1)], "(1, 1) is given twice"),
        ([(3, 0), (3, 7)], "add (3, 1), (2, 1), (2, 2), (3, 6)."),
        ([], "add (0, 0)."),
        (
            [(2, 0), (1, 0)],
            "(2, 0) lies inside (1, 0): keep one of each such pair. They leave a gap: add (1, 1).",
        ),
    ],
)
def test_the_nodes_at_fault_are_named(nodes, message):
    with pytest.raises(ValueError) as error:
        wl.packets(range(8)).basis(nodes)
    assert message in str(error.value)


@pytest.mark.parametrize("cost", ["entropy", "l1", "log-energy"])
@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_neither_rounding_noise_nor_units_choose_the_basis(cost, scale):
    # A constant has no details, so splitting them saves nothing.
    tree = wl.packets(np.full(64, scale), "db4", level=4)
    assert tree.best_basis(cost).nodes == tree.basis("wavelet").nodes


@pytest.mark.parametrize("cost", ["entropy", "l1", "log-energy"])
def test_silence_is_left_unsplit(cost):
    best = wl.packets(np.zeros(16)).best_basis(cost)
    assert best.nodes == [(0, 0)] and np.isfinite(best.cost(cost))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cost": "shannon entropy"}, "Did you mean 'entropy'"),
        ({"cost": "threshold"}, "threshold=0.1"),
        ({"threshold": 1}, "cost='threshold'"),
        ({"cost": "threshold", "threshold": -1}, "0 or more"),
        ({"cost": lambda c: np.nan}, "cost of a node is NaN"),
        ({"cost": lambda c: "cheap"}, "cost of a node holds text"),
    ],
)
def test_a_bad_cost_is_explained(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        wl.packets(range(8)).best_basis(**options)
