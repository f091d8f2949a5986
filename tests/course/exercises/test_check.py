from fractions import Fraction

import numpy as np
import pytest
import sympy

import wavelab as wl

CASES = [np.array([1.0, 5, 4, 6]), np.array([1.0, 5])]
ROOT_TWO = {"You divided by √2; a sweep averages.": lambda right, x: np.multiply(right, 2**0.5)}


def averages(function):
    return wl.check(function, "Averages", cases=CASES, expected=[[3, 5], [3]], mistakes=ROOT_TWO)


def documented(x):
    """Still to do."""


def raises_not_implemented(x):
    raise NotImplementedError


@pytest.mark.parametrize(
    "starter", [..., lambda x: ..., lambda x: (..., ...), documented, raises_not_implemented]
)
def test_a_starter_is_not_attempted(starter, capsys):
    assert averages(starter).status == "not attempted"
    assert "not attempted yet" in capsys.readouterr().out


def test_the_smallest_failure_is_shown_with_its_usual_mistake():
    lines = averages(lambda x: (x[::2] + x[1::2]) / 2**0.5).message.splitlines()
    assert lines[0] == "not yet. You divided by √2; a sweep averages."
    assert [line.split(None, 1)[1] for line in lines[1:]] == [
        "<lambda>([1, 5])",
        "[3]",
        "[4.24264]",
    ]


def forgets_to_return(x):
    np.mean(x)


@pytest.mark.parametrize(
    ("answer", "advice"),
    [
        (lambda x: x[::2] + x[1::2], "twice"),
        (lambda x: -(x[::2] + x[1::2]) / 2, "sign"),
        (lambda x: (x[::2] + x[1::2])[::-1] / 2, "reversed"),
        (lambda x: x, "length 2, and should be a sequence of length 1"),
        (lambda x: x[:1] * np.nan, "NaN"),
        (lambda x: x[7], "IndexError in the line"),
        (lambda: 1, "TypeError"),
        (forgets_to_return, "return missing"),
        (lambda x: "three", "'three'"),
        (3, "asks for a function"),
    ],
)
def test_wrong_answers_get_advice_and_never_raise(answer, advice):
    exercise = averages(answer)
    assert exercise.status == "failed" and advice in exercise.message


def test_a_function_that_changes_its_input_cannot_spoil_the_cases():
    def in_place(x):
        x[::2] += x[1::2]
        return x[::2] / 2

    assert averages(in_place).passed and averages(in_place).passed


@pytest.mark.parametrize(
    ("answer", "expected", "passes"),
    [
        (Fraction(1, 2), 0.5, True),
        (sympy.sqrt(2) / 2, 0.5**0.5, True),
        ((1, 2), np.array([1.0, 2]), True),
        (([1], [2, 3]), ([1], [2, 3]), True),
        (([1], [2, 4]), ([1], [2, 3]), False),
        ([(1, 0), (2, 2)], {(2, 2), (1, 0)}, True),
        ([(1, 0), (1, 0)], {(2, 2), (1, 0)}, False),
        (" Haar", "haar", True),
        (0, 1e-17, True),
        (0, 1e-7, False),
        (3, [3, 3], False),
        (np.nan, 1.0, False),
        (np.inf, np.inf, True),
        (None, 0, False),
    ],
)
def test_values_compare_by_meaning(answer, expected, passes):
    assert wl.check(answer, "Value", expected=expected).passed is passes


def test_a_wrong_value_does_not_give_the_answer_away():
    assert "677" not in wl.check(26, "Bases", expected=677).message


def test_a_property_may_give_advice():
    def is_unit(v):
        return bool(np.isclose(np.linalg.norm(v), 1)) or "Its length is not 1."

    assert wl.check([0.6, 0.8], "Unit", verify=is_unit).passed
    assert "length is not 1" in wl.check([1, 1], "Unit", verify=is_unit).message
    assert "not of the form" in wl.check("one", "Unit", verify=is_unit).message


def test_a_wrong_solution_or_declaration_is_the_authors_error():
    with pytest.raises(AssertionError, match="worked solution of 'Averages' fails"):
        averages(...).confirm(lambda x: x)
    with pytest.raises(TypeError, match="nothing to check"):
        wl.check(1, "Empty")
    with pytest.raises(ValueError, match="2 cases and 1 expected"):
        wl.check(abs, "Uneven", cases=[1, 2], expected=[1])


def test_a_mistake_that_gives_nan_is_named_and_a_large_input_is_told_by_its_shape(capsys):
    slip = {"An empty row has no mean.": lambda right, x: np.nan}
    wl.check(lambda x: np.nan, "Mean", cases=[np.ones((20, 30))], expected=[1], mistakes=slip)
    said = capsys.readouterr().out
    assert "An empty row has no mean." in said and "an array of shape (20, 30)" in said
