"""What the code of a cell does, as far as can be told without running it."""

import ast
import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

_SCOPES = (ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


def python(source: str) -> str:
    """A cell as plain Python, with its magics as calls."""
    from IPython.core.inputtransformer2 import TransformerManager

    # These two only watch the cell run, and would hide all of it in a string.
    source = re.sub(r"\A\s*%%(time|capture)\b.*", "", source)
    try:
        with warnings.catch_warnings(action="ignore"):
            return TransformerManager().transform_cell(source)
    except (SyntaxError, ValueError, RuntimeError, MemoryError):
        return source


def statements(source: str) -> list[ast.stmt]:
    """The statements of a code cell, magics included; none if it is not valid Python."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(python(source)).body
    except (SyntaxError, ValueError, RuntimeError, MemoryError):
        return []


def binds(node: ast.AST) -> set[str]:
    """The names of the notebook that a statement sets or deletes."""
    if isinstance(node, DEFINITIONS):
        return {node.name}
    if isinstance(node, ast.alias):
        return {(node.asname or node.name).partition(".")[0]}
    if isinstance(node, ast.Name):
        return set() if isinstance(node.ctx, ast.Load) else {node.id}
    children = () if isinstance(node, _SCOPES) else ast.iter_child_nodes(node)
    return set().union(*map(binds, children))


def reads(node: ast.AST) -> set[str]:
    """The names of the notebook that a statement, or a function in it, reads."""
    if isinstance(node, ast.Name):
        return {node.id} if isinstance(node.ctx, ast.Load) else set()
    names = set().union(*map(reads, ast.iter_child_nodes(node)))
    if isinstance(node, ast.AugAssign):
        return names | binds(node.target)
    if isinstance(node, (*DEFINITIONS, *_SCOPES)):
        arguments = getattr(node, "args", None)
        names -= set().union(*map(binds, ast.iter_child_nodes(node)))
        if arguments is not None:
            names -= {arg.arg for arg in ast.walk(arguments) if isinstance(arg, ast.arg)}
            names |= reads(arguments)  # the defaults
    return names


class Check(NamedTuple):
    """A call of ``wl.check``. The title is empty unless it is written out."""

    answer: str
    title: str
    call: ast.Call


def checks(*nodes: ast.AST) -> Iterator[Check]:
    for call in (inner for node in nodes for inner in ast.walk(node)):
        if isinstance(call, ast.Call) and re.search(r"(^|\.)check$", ast.unparse(call.func)):
            given = dict(zip(("answer", "title"), call.args, strict=False))
            given |= {option.arg or "**": option.value for option in call.keywords}
            if {"answer", "title"} <= given.keys() and given.keys() & {"expected", "verify", "**"}:
                title = getattr(given["title"], "value", "")
                answer = ast.unparse(given["answer"])
                yield Check(answer, title if isinstance(title, str) else "", call)


def is_confirm(node: ast.AST) -> bool:
    return isinstance(node, ast.Call) and getattr(node.func, "attr", None) == "confirm"
