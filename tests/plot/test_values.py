import numpy as np
import pytest

import wavelab as wl


@pytest.mark.parametrize("name", ["haar", "db4", "bior4.4", "meyer"])
def test_functions_draws_two_curves_of_the_right_area(name):
    areas = [np.trapezoid(*ax.lines[-1].get_data()[::-1]) for ax in wl.plot.functions(name)]
    assert areas == pytest.approx([1, 0], abs=0.02)


def test_functions_shares_one_axes():
    ax = wl.plot.panels()
    assert wl.plot.functions("db3", derivative=1, ax=ax) is ax
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["φ′", "ψ′"]


@pytest.mark.parametrize(("i", "k", "labels"), [(13, 3, 9 + 13), (2**40 + 1, 40, 0), (1, 0, 1)])
def test_tree_labels_every_node_and_branch_while_they_fit(i, k, labels):
    ax = wl.plot.branch_tree(wl.branch_tree(i, k))
    ax.figure.canvas.draw()
    assert sum(len(words.get_paths()) for words in ax.collections[1::2]) == labels


def test_projection_draws_f_and_its_steps():
    f, steps = wl.plot.projection(wl.project(lambda x: x, "haar", 1)).lines
    assert np.abs(f.get_ydata() - steps.get_ydata()).max() == pytest.approx(0.25)


def test_ranking_marks_the_winner():
    ranking = wl.choose_wavelet(derivatives=dict.fromkeys([1, 2, 3], 1))
    assert list(wl.plot.ranking(ranking).lines[1].get_xdata()) == [3]
