"""A test that docs/papers.md cites uses the functions that its row names."""

import ast
import re
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[2]


@cache
def definitions(file_name):
    """The names that each function or constant of a test file mentions."""
    found = {}
    for file in (ROOT / "tests").rglob(file_name):
        for node in ast.parse(file.read_text(encoding="utf-8")).body:
            mentioned = {getattr(n, "attr", None) or getattr(n, "id", "") for n in ast.walk(node)}
            if isinstance(node, ast.FunctionDef):
                found[node.name] = mentioned | {arg.arg for arg in node.args.args}
            for target in getattr(node, "targets", ()):
                found |= {n.id: mentioned for n in ast.walk(target) if isinstance(n, ast.Name)}
    return found


def reached_by(file_name, test):
    names, waiting = set(), {test}
    while waiting:
        names |= waiting
        waiting = set().union(*(definitions(file_name).get(name, ()) for name in waiting)) - names
    return names


def test_each_function_in_the_map_is_used_by_a_test_in_its_row():
    lines = (ROOT / "docs/papers.md").read_text(encoding="utf-8").splitlines()
    rows = [row for line in lines if len(row := re.split(r"(?<!\\)\|", line)) == 7]
    unused = []
    for _, item, _, _, functions, tests, _ in rows:
        used = set().union(*(reached_by(*t) for t in re.findall(r"`(\w+\.py)::(\w+)`", tests)))
        named = re.findall(r"`(\w[\w.]*)", functions)
        unused += [(item, name, tests) for name in named if name.split(".")[-1] not in used]
    assert rows and unused == []
