"""import-linter holds the layers and the absence of circles, and this what it cannot say."""

import ast
from pathlib import Path

import wavelab as wl


def test_an_import_inside_a_function_only_defers_a_heavy_package():
    root, deferred = Path(wl.__file__).parent, set()
    for file in [*root.glob("transforms/**/*.py"), *root.glob("wavelets/**/*.py")]:
        tree = ast.parse(file.read_text(encoding="utf-8"))
        for node in set(ast.walk(tree)) - set(tree.body):
            if isinstance(node, ast.Import | ast.ImportFrom):
                deferred.add((getattr(node, "module", None) or node.names[0].name).split(".")[0])
    assert deferred == {"scipy", "sympy", "mpmath"}
