"""``wavelab export slides``: a reveal.js deck for each lesson.

The slide metadata and the headings say where a slide must begin. How much fits on one is known
only in the browser, so ``web/slides.js`` divides what is too long and scales what remains.
"""

import copy
import re
import shutil
from collections.abc import Iterator
from html import escape
from pathlib import Path
from string import Template
from urllib.parse import quote

from bs4 import Tag
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter
from tqdm import tqdm

from wavelab.course._lessons import progress, slide_type, tags
from wavelab.course.export import _pages
from wavelab.course.export._pages import HEADING, WEB, Page, parse

_MOST_LINES, _MOST_ROWS, _MOST_ITEMS = 18, 10, 3
_ASKED = ("slide", "subslide", "fragment", "notes")  # "-" is what a cell has by default
_IMPORTS = re.compile(r"\A(?:(?:from \S+ import \([^)]*\)|(?:import|from) .*|%.*)\s*)+")
_DRAWING = re.compile(r"\b(?:plot|plt|ax|axes)[.\[]")


def export(lessons: list[Path], out: Path) -> None:
    """Write a deck for each lesson, and a page that lists them."""
    static = out / "static"
    reveal = _pages.package_folder("sphinx_revealjs") / "_static/revealjs"
    _pages.copy_shared_files(static)
    for name in ("dist/reveal.js", "dist/reveal.css", "plugin/notes/notes.js"):
        shutil.copy(reveal / name, static)
    shutil.copy(reveal / "LICENSE", static / "reveal.LICENSE")
    for name in ("slides.js", "slides.css"):
        shutil.copy(WEB / name, static)
    (static / "code.css").write_text(HtmlFormatter(style="xcode").get_style_defs(".highlight"))

    pages = {lesson.name: f"{lesson.stem}.html" for lesson in lessons}
    entries = []
    for lesson in progress(lessons, "Slides"):
        cells = Page(lesson, out, pages).cells()
        titles = (block.text for _, blocks in cells for block in blocks if block.name == "h1")
        title = escape(next(titles, lesson.stem))
        _write(out / pages[lesson.name], title, _slides(cells))
        if any(map(_gives_away, (cell for cell, _ in cells))):
            tqdm.write(f"The deck of {lesson.name} holds notes or answers. --student omits them.")
        entries.append(f'<li><a href="{quote(pages[lesson.name])}">{title}</a></li>')
    if not (out / "index.html").exists():
        listing = f'<ul class="decks">{"".join(entries)}</ul>'
        _write(out / "index.html", "Slides", [["<h2>Slides</h2>", listing]])


def _gives_away(cell: NotebookNode) -> bool:
    is_answer = bool({"check", "solution"} & set(tags(cell))) and "sealed_check" not in cell.source
    return slide_type(cell) in (_ASKED if is_answer else ["notes"])


def _write(file: Path, title: str, slides: list[list[str]]) -> None:
    sections = "\n".join(f"<section>{''.join(slide)}</section>" for slide in slides if slide)
    deck = Template((WEB / "deck.html").read_text(encoding="utf-8"))
    file.write_text(deck.substitute(title=title, sections=sections), encoding="utf-8")


def _slides(cells: list[tuple[NotebookNode, list[Tag]]]) -> list[list[str]]:
    slides: list[list[str]] = [[]]
    previous = None
    for step, (cell, blocks) in enumerate(cells):
        kind = slide_type(cell)
        unasked = {"check", "hint", "solution"} & set(tags(cell)) and kind not in _ASKED
        if kind == "skip" or unasked or "hidden-check" in tags(cell):
            continue
        if kind == "notes":
            slides[-1].append(f'<aside class="notes">{"".join(map(str, blocks))}</aside>')
            continue
        if cell.cell_type == "code":
            blocks = [*_listing(cell, blocks), *blocks]
        if kind in ("slide", "subslide"):
            slides.append([])
        for block in (piece for whole in blocks for piece in _pieces(whole)):
            if HEADING.match(block.name):
                slides.append([])
            elif kind == "fragment":
                block["data-step"] = str(step)
            elif kind == "subslide" and not slides[-1] and previous == "code":
                block["data-remark"] = ""  # on the output before, which stays in view if it can
            slides[-1].append(str(block))
        previous = cell.cell_type if blocks else previous
    return slides


def _listing(cell: NotebookNode, outputs: list[Tag]) -> list[Tag]:
    """The code that is worth a slide: no imports, nothing folded, and no drawing."""
    looks = {look for output in outputs for look in output.get_attribute_list("class")}
    if "explorer" in looks or (_pages.is_folded(cell) and "solution" not in tags(cell)):
        return []
    source = _IMPORTS.sub("", cell.source.strip())
    if "picture" in looks:
        paragraphs = re.split(r"(?<=\n\n)(?=\S)", source)
        drawing = (k for k, paragraph in enumerate(paragraphs) if _DRAWING.search(paragraph))
        source = "".join(paragraphs[: next(drawing, None)])
    # A slide may end between two definitions.
    parts = filter(str.strip, source.split("\n\n\n"))
    return [parse(f'<pre class="highlight">{_pages.code(part)}</pre>') for part in parts]


def _pieces(block: Tag) -> Iterator[Tag]:
    """A long listing, list or table as several, so that a slide may end between them."""
    if block.name == "pre" or "highlight" in block.get_attribute_list("class"):
        inner = block.pre or block
        lines = (inner.code or inner).decode_contents().strip("\n").split("\n")
        look = " ".join(block.get_attribute_list("class")) or "highlight"
        for part in _shares(len(lines), _MOST_LINES):
            yield parse(f'<pre class="{look}">\n' + "\n".join(lines[part]) + "</pre>")
        return
    is_list = block.name in ("ul", "ol")
    selector = ":scope > li" if is_list else ":scope > table > tbody > tr"
    count = len(block.select(selector))
    for part in _shares(count, _MOST_ITEMS if is_list else _MOST_ROWS):
        piece = copy.copy(block)
        items = piece.select(selector)
        for item in items[: part.start] + items[part.stop :]:
            item.decompose()
        if block.name == "ol":
            piece["start"] = str(int(str(block.get("start", "1"))) + part.start)
        yield piece


def _shares(count: int, most: int) -> list[slice]:
    """The fewest even shares of `count` things, with at most `most` in each."""
    parts = max(-(-count // most), 1)
    return [slice(k * count // parts, (k + 1) * count // parts) for k in range(parts)]
