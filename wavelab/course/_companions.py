"""The files beside a lesson that it needs, and no others: its folder may hold answers and marks."""

import ast
import re
import shutil
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path
from urllib.parse import unquote

from nbformat import NotebookNode

from wavelab.course._source import statements
from wavelab.course.exercises._seal import unsealed

_BLANK, _GLOB = "\0", "\1"  # a part of a path that is filled in at run time; the start of a pattern
_JOINS = {"Path", "PurePath", "join", "joinpath"}
_LISTINGS = {"iterdir", "listdir", "scandir"}
_LINK = r"""\]\(\s*<?([^)>"\n]+)|\b(?:src|href)=["']([^"'\n]+)|^\[.*\]: *(\S+)"""


def hidden(path: Path) -> bool:
    return any(part.startswith((".", "__MACOSX", "__pycache__")) for part in path.parts)


def companions(notebook: NotebookNode, folder: Path) -> set[Path]:
    """The data, pictures and modules in `folder` that the notebook names, as relative paths.

    A blank, as in ``f"data/{name}.csv"``, stands for a number or for any text that the code
    spells out. To name a folder brings nothing, unless the code lists it, as ``glob`` does.
    """
    paths: set[str] = set()
    words: set[str] = set()
    known: dict[str, str] = {}
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            links = re.findall(_LINK, cell.source, re.M)
            paths |= {unquote("".join(link).strip()).partition("#")[0] for link in links}
        for statement in statements(unsealed(cell.source)) if cell.cell_type == "code" else ():
            for node in ast.walk(statement):
                paths.add(path := _spell(node, known))
                if isinstance(node, ast.Constant):
                    words.add(path)
                elif isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
                    name, value = node.targets[0].id, _spell(node.value, known)
                    known[name] = value if known.get(name, value) == value else _BLANK
    words = {word for word in words if len(word) < 200} - {_BLANK}
    filling = "|".join([r"\d+", *(re.escape(part) for word in words for part in word.split("/"))])
    files = {
        file.relative_to(folder)
        for path in paths
        if len(path) < 250 and path.strip(f"{_BLANK}/") and not path.startswith("/")
        for file in _matches(folder, [p for p in path.split("/") if p not in ("", ".")], filling)
    }
    return {file for file in files if file.suffix != ".ipynb" and not hidden(file)}


def _spell(node: ast.AST, known: dict[str, str]) -> str:
    """The path that an expression would be, if it is one."""
    match node:
        case ast.Constant(value=str(text)):
            return text.replace("\\", "/")
        case ast.Name(id=name):
            return known.get(name, _BLANK)
        case ast.alias(name=module) | ast.ImportFrom(module=str(module)):
            return f"{module.replace('.', '/')}.py"
        case ast.JoinedStr(values=pieces):
            return "".join(_spell(part, known) for part in pieces)
        case ast.FormattedValue(value=value):
            return _spell(value, known)
        case ast.BinOp(left=left, op=ast.Div() | ast.Add() as sign, right=right):
            between = "/" * isinstance(sign, ast.Div)
            path = _spell(left, known) + between + _spell(right, known)
            return path if path.strip(f"{_BLANK}/") else _BLANK
        case ast.BinOp(left=left, op=ast.Mod()):
            return re.sub(r"%[\d.]*[sdg]", _BLANK, _spell(left, known))
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=arguments):
            owner = _spell(getattr(node.func, "value", node.func), known)
            parts = [owner] * (owner != _BLANK) + [_spell(a, known) for a in arguments]
            if name == "cwd":
                return "."
            if name == "format":
                return re.sub(r"\{[^}]*\}", _BLANK, owner)
            if name in _JOINS and parts:
                return "/".join(parts)
            if name in _LISTINGS and parts:
                return f"{parts[0]}/{_GLOB}*"
            if name in ("glob", "iglob", "rglob") and arguments:
                parts[-1:] = ["**"] * (name == "rglob") + parts[-1].split("/")
                return "/".join(_GLOB * bool(re.search(r"[*?[]", p)) + p for p in parts)
    return _BLANK


def _matches(place: Path, parts: list[str], filling: str) -> Iterator[Path]:
    if not parts:
        yield from [place] * place.is_file()
        return
    part, *rest = parts
    if not place.is_dir() or part == "..":
        return
    if part == f"{_GLOB}**":
        found = list(place.glob("**"))
    elif part.startswith(_GLOB):
        found = [path for path in place.iterdir() if fnmatch(path.name, part[1:])]
    else:
        pattern = f"(?:{filling})".join(map(re.escape, part.split(_BLANK)[:5]))
        found = [path for path in place.iterdir() if re.fullmatch(pattern, path.name)]
    for path in found:
        yield from _matches(path, rest, filling)


def copy_companions(notebook: NotebookNode, folder: Path, out: Path) -> list[Path]:
    """Copy what the notebook needs to `out`, and return what that was."""
    paths = sorted(companions(notebook, folder))
    for path in paths:
        (out / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(folder / path, out / path)
    return paths
