import pytest

import wavelab as wl


def button(control, depth, n):
    return next(b for b in control.children[depth].children if f"({depth}, {n})" in b.tooltip)


@pytest.mark.parametrize(
    ("before", "click", "after"),
    [
        ([(0, 0)], (0, 0), [(1, 0), (1, 1)]),
        ([(0, 0)], (3, 5), [(1, 0), (3, 4), (3, 5), (2, 3)]),
        ([(1, 0), (3, 4), (3, 5), (2, 3)], (1, 1), [(1, 0), (1, 1)]),
        ([(1, 0), (3, 4), (3, 5), (2, 3)], (3, 5), [(1, 0), (2, 2), (2, 3)]),
        ([(1, 0), (3, 4), (3, 5), (2, 3)], (0, 0), [(0, 0)]),
        ([(1, 0), (2, 2), (2, 3)], (1, 0), [(2, 0), (2, 1), (2, 2), (2, 3)]),
    ],
)
def test_a_click_splits_or_merges(before, click, after):
    control = wl.explore.node_buttons(3, before)
    button(control, *click).click()
    assert list(control.value) == after
    marked = [
        b.description for row in control.children for b in row.children if "[" in b.description
    ]
    assert sorted(marked) == sorted(f"[{depth},{n}]" for depth, n in after)


def test_buttons_drive_an_explorer_and_hold_only_bases():
    tree, seen = wl.packets(range(4)), []
    control = wl.explore.node_buttons(2)
    explorer = wl.Explorer(lambda ax, nodes: seen.append(tree.basis(nodes).nodes), nodes=control)
    button(control, 0, 0).click()
    assert seen == [[(0, 0)], [(1, 0), (1, 1)]]
    assert [b.description for b in control.children[2].children] == ["2,0", "2,1", "2,3", "2,2"]
    assert [len(tree.basis(nodes).nodes) for nodes in control.trial_values] == [1, 3, 4]
    with pytest.raises(ValueError, match=r"add \(1, 1\)"):
        explorer.set(nodes=[(1, 0)])
    with pytest.raises(ValueError, match="1 to 4"):
        wl.explore.node_buttons(9)


def test_the_explorer_follows_its_controls_in_the_units_of_the_signal():
    explorer = wl.explore.packets(wl.data.sunspots(), wl.wavelet("coif1"), level=3)
    pictures = {explorer.png}
    for change in ({"basis": "deepest nodes"}, {"wavelet": "haar"}, {"level": 9}):
        explorer.set(**change)
        assert explorer.error is None
        pictures.add(explorer.png)
    assert len(pictures) == 4
    assert explorer.figure.axes[1].get_xlim() == (1700, 2009)


def test_the_shortest_signal_opens():
    assert wl.explore.packets([1, 2j]).values["level"] == 1
