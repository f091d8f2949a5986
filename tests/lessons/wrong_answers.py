"""Holds the checks of a lesson against wrong answers and right ones, in the lesson's own kernel.

Each check meets its listed mistakes, a constant, a near miss, and the answers of answers_NN.py:

    WRONG = {title: [(answer, "words that its advice must hold"), ...]}
    RIGHT = {title: [answer, ...]}
"""

import re
import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np

from wavelab.course.exercises._check import Exercise
from wavelab.course.exercises._compare import as_numbers, brief, is_sequence
from wavelab.course.exercises._rule import MISSING

PATIENCE = 2  # seconds, for a wrong answer that is meant to be too slow


def hold_checks(namespace, number, folder=Path(__file__).parent):
    """The faults of the exercises that are among the lesson's names."""
    file = folder / f"answers_{number}.py"
    if not file.exists():
        return [f"there is no {file.name}"]
    answers = runpy.run_path(str(file))
    wrong, right = answers.get("WRONG", {}), answers.get("RIGHT", {})
    exercises = {e.title: e._rule for e in list(namespace.values()) if isinstance(e, Exercise)}
    faults = [
        f"{title}: {file.name} has it, but the lesson has no such exercise"
        for title in sorted((wrong.keys() | right.keys()) - exercises.keys())
    ]
    for title, rule in exercises.items():
        found = [
            *listed_mistakes(rule),
            *constants(rule),
            *near_miss(rule),
            *wrong_answers(rule, wrong.get(title)),
            *right_answers(rule, right.get(title)),
        ]
        faults += [f"{title}: {fault}" for fault in found]
    return faults


def advice_on(rule, answer):
    """What a rejection says before its data, or None if the answer is not rejected."""
    status, message = rule.judge(answer)
    return message.partition("\n")[0].removeprefix("not yet. ") if status == "failed" else None


def giving(rule, results):
    """An answer that gives these results, one for each trial."""
    remaining = iter(results)
    return results[0] if rule.is_value else lambda *_: next(remaining)


def listed_mistakes(rule):
    for advice, mistake in rule.mistakes.items():
        results = rule.results_of(mistake)
        if all(result is None for result in results):
            yield f"the mistake {advice!r} gives a result on no case"
            continue
        rights = [right for _, right in rule.trials]
        filled = [b if a is None else a for a, b in zip(results, rights, strict=True)]
        said = advice_on(rule, giving(rule, filled))
        if said is None:
            yield f"the mistake {advice!r} passes"
        elif said != advice.partition("\n")[0] and not any(r is MISSING for r in filled):
            yield f"the mistake {advice!r} is told {said!r}. Add a case that tells them apart"
        yield from leaks(rule, advice)


def constants(rule):
    right = rule.trials[0][1]
    if rule.is_value:
        if right is MISSING and advice_on(rule, 0) is None:
            yield "the value 0 passes"
        return
    for constant in [0] if right is MISSING else [0, right]:
        if advice_on(rule, giving(rule, [constant] * len(rule.trials))) is None:
            yield f"a function that always returns {brief(constant)} passes"


def near_miss(rule):
    misses = [nudged(right, max(2 * rule.tolerance, 1e-4)) for _, right in rule.trials]
    if any(miss is None for miss in misses):
        return
    said = advice_on(rule, giving(rule, misses))
    if said is None:
        yield "a near miss passes"
    elif said in rule.mistakes and rule.tolerance < 0.02:
        yield f"a near miss is told {said!r}. Tighten the tolerance, or add a case"


def nudged(value, share):
    """The numbers of `value`, each moved by a share of the largest; None if it holds no numbers."""
    if value is MISSING or isinstance(value, bool | np.bool_):
        return None
    if (array := as_numbers(value)) is not None:
        return np.real_if_close(array) + share * (np.abs(array).max(initial=0) or 1)
    parts = [nudged(part, share) for part in value] if is_sequence(value) else [None]
    return None if any(part is None for part in parts) else parts


def wrong_answers(rule, answers):
    if not answers:
        yield "WRONG has no answer to it"
    for k, (answer, words) in enumerate(answers or ()):
        said = advice_on(replace(rule, seconds=min(rule.seconds, PATIENCE)), answer)
        if said is None:
            yield f"WRONG[{k}] is not rejected"
        elif words.lower() not in said.lower():
            yield f"WRONG[{k}] is told {said!r}, without the words {words!r}"
        else:
            yield from leaks(rule, said)


def right_answers(rule, answers):
    if not answers:
        yield "RIGHT has no answer to it"
    for k, answer in enumerate(answers or ()):
        status, message = rule.judge(answer)
        if status != "passed":
            yield f"RIGHT[{k}] is told {message!r}"


def leaks(rule, advice):
    """Advice that holds the value asked for. A small whole number may stand there by chance."""
    right = as_numbers(rule.trials[0][1]) if rule.is_value else None
    if right is None or right.ndim or (abs(right) <= 10 and right == np.round(right)):
        return
    for number in re.findall(r"\d+(?:\.\d+)?", advice):
        if abs(float(number) - abs(right)) <= max(rule.tolerance, 1e-3) * abs(right):
            yield f"the advice {advice!r} holds the answer"
