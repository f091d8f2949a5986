"""``wavelab export site``: lessons, documents and the API reference, built by Sphinx.

nbconvert's Markdown makes the body of each page, so that it reads as it does in Jupyter. Sphinx
gets the headings as its own and the rest as HTML, and adds navigation, search and the reference.
"""

import importlib
import importlib.metadata
import inspect
import re
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from html import escape
from pathlib import Path
from textwrap import indent
from typing import Any

from bs4 import Tag
from nbformat import NotebookNode

from wavelab.course._lessons import CourseError, progress, tags
from wavelab.course._notebooks import shipped_lessons
from wavelab.course.export import _pages
from wavelab.course.export._pages import HEADING, WEB, Page, parse

_SETTINGS = {
    "extensions": ["sphinx.ext.autodoc", "sphinx.ext.napoleon", __name__],
    "smartquotes_action": "D",  # dashes only: a curled quote could not be pasted into code
    "default_role": "py:obj",
    "autodoc_typehints": "none",
    "autodoc_member_order": "bysource",
    "autodoc_inherit_docstrings": False,
    "napoleon_custom_sections": [("Attributes", "params_style")],
    "napoleon_use_param": False,
    "napoleon_use_rtype": False,
    "toc_object_entries_show_parents": "hide",
    "html_theme": "furo",
    "html_static_path": ["static"],
    "html_css_files": ["lesson.css", "site.css"],
    "html_js_files": ["lesson.js"],
    "html_copy_source": False,
    "html_use_index": False,  # the theme has no link to it
    "html_domain_indices": False,
    "html_show_copyright": False,
}

# The page of the reference for each folder of the package.
_TOPICS = {
    "wavelets": "Wavelets",
    "transforms": "Transforms",
    "analysis": "Analysis",
    "data": "Data",
    "plot": "Pictures",
    "explore": "Explorers",
    "course": "Exercises",
}

_FOR_STUDENTS = ("conventions", "data")  # the documents that are about using the library

_WELCOME = (
    "<p>An interactive course on wavelets, and the small library behind it. On these pages the "
    "explorers move through pictures drawn beforehand. To run the code, drag freely and have your "
    "answers checked, open the lessons in Jupyter.</p>"
)


def export(lessons: list[Path], out: Path, title: str = "wavelab", student: bool = False) -> None:
    """Write the site, whose front page is ``index.html``."""
    title = " ".join(title.split()) or "wavelab"
    _pages.package_folder("furo")
    with tempfile.TemporaryDirectory(prefix="wavelab-") as scratch:
        source = Path(scratch)
        _pages.copy_shared_files(source / "static")
        shutil.copy(WEB / "site.css", source / "static")
        chosen = _SETTINGS | {"project": title, "html_title": escape(title)}
        (source / "conf.py").write_text("".join(f"{k} = {v!a}\n" for k, v in chosen.items()))

        documents = [f for f in _documents(source) if not student or f.stem in _FOR_STUDENTS]
        names = {file: f"lessons/{file.stem}" for file in lessons}
        names |= {file: f"docs/{file.stem}" for file in documents}
        pages = {file.name: f"../{name}.html" for file, name in names.items()}
        for file in progress(lessons, "Site"):
            cells = Page(file, out / "lessons", pages).cells()
            blocks = [block for cell, shown in cells for block in _blocks(cell, shown)]
            _write(source, names[file], _restructured(blocks, file.stem))
        for file in documents:
            try:
                blocks = Page(file, out / "docs", pages).prose(file.read_text(encoding="utf-8"))
            except CourseError as error:
                raise CourseError(f"{file.name}: {error}") from None
            _write(source, names[file], _restructured(blocks, file.stem))
        contents = {
            "Lessons": [names[file] for file in lessons],
            "Documents": [
                names[f].replace("docs/README", "About <docs/README>") for f in documents
            ],
            "API reference": _reference(source),
        }
        _write(source, "index", _front_page(title, contents))
        _build(source, out)


def _documents(scratch: Path) -> list[Path]:
    """The README and the pages of docs/, which lie beside the shipped lessons."""
    home = shipped_lessons().parent
    readme = home / "README.md"
    if not readme.is_file():  # a wheel has it as its description
        readme = scratch / "README.md"
        text = importlib.metadata.metadata("wavelab").json.get("description", "")
        readme.write_text(str(text), encoding="utf-8")
        if (home / "docs").is_dir():
            shutil.copytree(home / "docs", scratch / "docs")
    return [readme, *sorted(home.glob("docs/*.md"))]


def _blocks(cell: NotebookNode, shown: list[Tag]) -> list[Tag]:
    if "hidden-check" in tags(cell):
        return []
    if cell.cell_type == "markdown" and "solution" not in tags(cell):
        return shown
    listing = f'<div class="highlight"><pre>{_pages.code(cell.source)}</pre></div>'
    listing = listing if cell.cell_type == "code" else ""
    if "solution" in tags(cell):
        return [_folded("Solution", listing + "".join(map(str, shown)))]
    if "check" in tags(cell):
        return shown
    explores = any("explorer" in block.get_attribute_list("class") for block in shown)
    if explores or _pages.is_folded(cell):
        comment = re.match(r"# *(.+)", cell.source)
        return [_folded(f"Code: {comment[1]}" if comment else "Code", listing), *shown]
    return [parse(listing), *shown]


def _folded(summary: str, html: str) -> Tag:
    return parse(f"<details><summary>{escape(summary)}</summary>{html}</details>")


def _restructured(blocks: list[Tag], name: str) -> Iterator[str]:
    """The page as reStructuredText, under one title and with no level of heading left out."""
    title = next((block for block in blocks if block.name == "h1"), None)
    yield _heading(name if title is None else title.text, 0)
    above: list[str] = []
    taken = set()
    for block in blocks:
        if HEADING.match(block.name) and block.text.strip():
            if block is not title:
                above = [*(level for level in above if level < block.name), block.name]
                yield _heading(block.text, len(above))
            if (anchor := _pages.anchor(block.text)) not in taken:
                taken.add(anchor)
                yield _raw(f'<span id="to-{anchor}" class="anchor"></span>')
        else:
            yield _raw(str(block))


def _heading(text: str, depth: int) -> str:
    text = re.sub(r"([\\*`|_:])|^(?=[^\w\s])", r"\\\1", " ".join(text.split()))
    return f"{text}\n{'=-~^+*#'[depth] * (2 * len(text) + 4)}\n"


def _raw(html: str) -> str:
    return ".. raw:: html\n\n" + indent(html, "   ") + "\n"


def _reference(source: Path) -> list[str]:
    """Write a page for each folder of the package, from its public names."""
    entries: dict[str, list[str]] = {topic: [] for topic in _TOPICS}
    seen = set()
    for home in ("wavelab", "wavelab.data", "wavelab.plot", "wavelab.explore"):
        module = importlib.import_module(home)
        for name in sorted(module.__all__, key=str.lower):
            thing = getattr(module, name)
            if isinstance(thing, str):
                entries["plot"].append(f".. py:data:: {home}.{name}\n   :value: {thing!r}\n")
            elif not inspect.ismodule(thing) and thing not in seen:
                seen.add(thing)
                kind = "class" if inspect.isclass(thing) else "function"
                options = "   :members:\n   :special-members: __call__\n" * (kind == "class")
                topic = thing.__module__.split(".")[1]
                entries[topic].append(f".. auto{kind}:: {home}.{name}\n{options}")
    opening = "The examples follow ``import numpy as np`` and ``import wavelab as wl``.\n"
    for topic, title in _TOPICS.items():
        _write(source, f"api/{topic}", [_heading(title, 0), opening, *entries[topic]])
    return [f"api/{topic}" for topic in _TOPICS]


def setup(app: Any) -> None:
    """Sphinx calls this, since the module is one of its extensions."""
    app.connect("autodoc-process-docstring", _keep_bars)
    app.connect("autodoc-process-signature", _hide_private)
    app.connect("html-page-context", _typeset)


def _typeset(app: Any, _page: str, _template: str, context: Mapping[str, Any], _tree: Any) -> None:
    """Load MathJax, which weighs two megabytes, only on a page that may have a formula."""
    if re.search(r"\$|\\[(\[]|\\begin", context.get("body", "")):
        app.add_js_file("tex-svg-full.js", loading_method="defer", priority=900)


def _hide_private(*event: Any) -> tuple[str, None] | None:
    """Give no signature to a result with private fields, since only the library makes one."""
    return ("", None) if re.search(r"[( ]_\w", event[-2] or "") else None


def _keep_bars(*event: Any) -> None:
    """Let |x| in a docstring be a magnitude, where reStructuredText would see a substitution."""
    lines, in_example = event[-1], False
    for k, line in enumerate(lines):
        in_example = bool(line.strip()) and (in_example or line.lstrip().startswith(">>>"))
        if not in_example:
            lines[k] = re.sub(r"(`+[^`]*`+)|\|", lambda found: found[1] or r"\|", line)


def _front_page(title: str, contents: Mapping[str, list[str]]) -> Iterator[str]:
    yield from (_heading(title, 0), _raw(_WELCOME))
    for caption, names in contents.items():
        yield f".. toctree::\n   :caption: {caption}\n   :maxdepth: 1\n"
        yield indent("\n".join(names), "   ") + "\n"


def _write(source: Path, name: str, parts: Iterable[str]) -> None:
    file = source / f"{name}.rst"
    file.parent.mkdir(exist_ok=True)
    file.write_text("\n".join(parts), encoding="utf-8")


def _build(source: Path, out: Path) -> None:
    from sphinx.cmd.build import build_main  # late, so that a missing extra is said in words

    print("Building the pages, the reference and the search index", file=sys.stderr, flush=True)
    if build_main(["-q", "-d", str(source / "trees"), str(source), str(out)]):
        raise CourseError("Sphinx could not build the site. Its message is above.")
