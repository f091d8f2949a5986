"""What a rejection says, and what it must not."""

import functools
import sys

import numpy as np
import pytest

import wavelab as wl
from tests.lessons.wrong_answers import hold_checks
from wavelab import dwt as renamed

ROWS = [np.array([1, 4]), np.array([2, 5, -3, 0])]


def advice(answer, **rule):
    exercise = wl.check(answer, "Task", **rule)
    assert exercise.status == "failed"
    return exercise.message.partition("\n")[0].removeprefix("not yet. ")


def sweep(x):
    return (x[::2] + x[1::2]) / 2, (x[::2] - x[1::2]) / 2


def test_only_the_learners_own_pass_shows_a_tick(capsys):
    wl.check(..., "Task", expected=2).confirm(2)
    assert not any(map(capsys.readouterr().out.__contains__, ["✓", "pass", "correct"]))
    wl.check(2, "Task", expected=2)
    assert "✓" in capsys.readouterr().out


def test_a_mistake_is_named_only_if_it_explains_every_case():
    rule = {"cases": [2, 3, 5], "expected": lambda n: n**3}
    rule["mistakes"] = {"Doubled.": lambda _, n: 2 * n, "Squared.": lambda _, n: n * n}
    assert advice(lambda n: n * n, **rule) == "Squared."
    assert advice(lambda n: n + n, **rule) == "Doubled."
    assert advice(lambda n: n + 2, **rule).startswith("Work this input by hand")
    rule["mistakes"] = {"Partial.": lambda _, n: {2: 4, 3: 5}[n]}
    assert advice(lambda n: n + 2, **rule) == "Partial."


def integer_output(x):
    out = np.zeros_like(x)
    out[::2], out[1::2] = sweep(x)
    return out[::2], out[1::2]


def halves_in_place(x):
    x /= 2


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda x: np.concatenate(sweep(x)), "Return a pair of arrays"),
        (lambda x: sweep(x)[0], "Return a pair"),
        (lambda x: (x, x), "Part 1 of your answer is a sequence of length 2"),
        (integer_output, "array of integers"),
        (halves_in_place, "array of integers"),
        (lambda x: np.floor(sweep(x)), "// rounds down"),
        (lambda x: sweep(x)[::-1], "reversed"),
        (lambda x: np.multiply(sweep(x), 1.001), "right to 9 digits"),
        (lambda x: sweep(x * 1.0 ^ x), "power is written **"),
        (lambda x: sweep(x ^ 2), "power is written **"),
        (lambda x: sweep(x * -(1 ** np.arange(len(x)))), "Write (-1)**k"),
        (lambda x: sweep(abs(x)), "right on 1 of 2 inputs"),
        (lambda x: sweep(x ^ (x >> 1)), "by hand"),
    ],
)
def test_slips_of_any_exercise_are_named(answer, words):
    assert words in advice(answer, cases=ROWS, expected=sweep)


def test_a_power_in_a_value_is_found_in_the_notebooks_history():
    names = {"wl": wl, "count": 8, "_ih": ["count = 2^10", "wl.check(count, ...)"]}
    assert "written **" in eval("wl.check(count, 'Task', expected=1024)", names).message


@pytest.mark.parametrize(
    ("answer", "rule", "words"),
    [
        (3.2, {"expected": 3.183, "tolerance": 1e-3}, "within 0.1%"),
        (16018, {"expected": 16002}, "must be exact"),
        (6.366, {"expected": 3.183}, "factor of 2 has gone astray"),
        (7, {"expected": 3.183}, "open the hint"),
        (7, {"expected": (1.5, 2.5)}, "Give a pair"),
        (7, {"expected": "haar"}, "should be text"),
        (7, {"verify": lambda value: False}, "each demand"),
    ],
)
def test_a_wrong_value_gets_advice_without_the_answer(answer, rule, words):
    said = advice(answer, **rule)
    assert words in said and str(rule.get("expected")) not in said


def endless(n):
    while True:
        try:
            n += 1
        except Exception:
            continue


def brute(n):
    return n < 1 or brute(n - 1) + brute(n - 1)


@pytest.mark.skipif(sys.gettrace() is not None, reason="a debugger is left in peace")
@pytest.mark.parametrize("answer", [endless, brute])
def test_a_slow_answer_is_stopped(answer):
    assert "too slow" in advice(answer, cases=[80], expected=[1], seconds=0.05)
    assert sys.gettrace() is None


def helper(x):
    return wl.dwt(x, "haar")


def dwt(x):
    return np.multiply(sweep(x), 2**0.5)


@pytest.mark.parametrize("without", [[wl.dwt], ["dwt"], "wl.dwt"])
def test_what_would_do_the_task_is_turned_away(without):
    rule = {"cases": ROWS, "expected": dwt, "without": without}
    for answer in (
        helper,
        lambda x: helper(x),
        lambda x: renamed(x, "haar"),
        lambda x: next(wl.dwt(row, "haar") for row in [x]),
        functools.partial(wl.dwt, wavelet="haar"),
    ):
        assert advice(answer, **rule).startswith("Do it without dwt")
    assert wl.check(dwt, "Task", **rule).passed and wl.check(lambda x: dwt(x), "T", **rule).passed


def test_a_lessons_function_can_be_forbidden_and_a_module_is_not_its_function():
    assert "without sweep" in advice(dwt, cases=ROWS, expected=dwt, without=[sweep])
    rule = {"cases": [2], "expected": [[0, -0.5]], "without": [np.fft.fft]}
    assert wl.check(lambda n: np.fft.fftfreq(n), "Task", **rule).passed
    with pytest.raises(TypeError, match="Drop without="):
        wl.check(1, "Task", expected=1, without=["dwt"])


def test_the_harness_finds_weak_checks(tmp_path):
    twins = {"Doubled.": lambda _, n: 2 * n, "Squared.": lambda _, n: n * n, "Same.": 8}
    names = {
        "weak": wl.check(..., "Weak", cases=[2], expected=[8], mistakes=twins),
        "leaky": wl.check(..., "Leaky", expected=601, mistakes={"It is 601.": 600}),
        "sound": wl.check(..., "Sound", cases=[2, 3], expected=[8, 27], mistakes={"Nil.": 0}),
    }
    assert hold_checks(names, "01", tmp_path) == ["there is no answers_01.py"]
    (tmp_path / "answers_01.py").write_text(
        "WRONG = {'Weak': [(lambda n: 4*n, ''), (abs, 'sign')], 'Sound': [(lambda n: n^3, '*')]}\n"
        "RIGHT = {'Weak': [abs], 'Sound': [lambda n: n * n * n], 'Gone': [1]}"
    )
    faults = [
        "Gone: answers_01.py has it",
        "Weak: the mistake 'Squared.' is told 'Doubled.'",
        "Weak: the mistake 'Same.' passes",
        "Weak: a function that always returns 8 passes",
        "Weak: WRONG[0] is not rejected",
        "Weak: WRONG[1] is told",
        "Weak: RIGHT[0] is told",
        "Leaky: the advice 'It is 601.' holds the answer",
        "Leaky: WRONG has no answer",
        "Leaky: RIGHT has no answer",
    ]
    found = hold_checks(names, "01", tmp_path)
    assert [text[: len(start)] for text, start in zip(found, faults, strict=True)] == faults
