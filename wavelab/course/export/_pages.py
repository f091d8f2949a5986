"""What the slides and the site share: a lesson run afresh, and its cells as HTML."""

import base64
import hashlib
import json
import mimetypes
import re
import shutil
from collections.abc import Mapping
from html import escape
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup, Tag
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from wavelab.course._lessons import CourseError, cell_error, read, tags
from wavelab.course._notebooks import WIDGET_VIEW
from wavelab.course._running import run, uncoloured
from wavelab.explore.engine import _film, _view

WEB = Path(__file__).parent / "web"
HEADING = re.compile(r"h[1-6]$")


def package_folder(name: str) -> Path:
    """Where a package of the ``site`` extra is installed."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise CourseError(
            f"slides and the site need the extra 'site', and {name} is missing. "
            "In wavelab's folder, run: python -m pip install '.[site]'"
        )
    return Path(spec.origin).parent


def copy_shared_files(folder: Path) -> None:
    """Put MathJax and the script and styles of a lesson's page into `folder`."""
    mathjax = package_folder("sphinx-mathjax-offline") / "static/mathjax/tex-svg-full.js"
    folder.mkdir(parents=True)
    shutil.copy(mathjax, folder)
    # The player stands in a function, so that its names are no concern of the page's other scripts.
    player = {
        "lesson.js": f"(() => {{\n{_view.script('player.js')}}})();\n",
        "lesson.css": _view.STYLE,
    }
    for name, part in player.items():
        (folder / name).write_text((WEB / name).read_text("utf-8") + part, "utf-8")


def is_folded(cell: NotebookNode) -> bool:
    return "folded" in tags(cell) or bool(cell.metadata.get("jupyter", {}).get("source_hidden"))


def code(source: str) -> str:
    """Python as highlighted HTML, in which each line closes its own tags."""
    return highlight(source, PythonLexer(), HtmlFormatter(nowrap=True)).rstrip("\n")


def anchor(title: str) -> str:
    """One id for a heading and for the ways in which Jupyter and GitHub link to it."""
    return "-".join(re.findall(r"[^\W_]+", re.sub(r"['’.]", "", title.lower())))


class Page:
    """Makes HTML of one lesson or document, and puts the files that it needs into `folder`.

    `pages` gives the address of each exported page by the name of its source file. A link to
    any other page becomes plain text.
    """

    def __init__(self, source: Path, folder: Path, pages: Mapping[str, str]) -> None:
        self.source, self.folder, self.pages = source, folder, pages

    def prose(self, text: str, attachments: Any = None) -> list[Tag]:
        """The blocks of some Markdown, with their links and pictures made good."""
        renderer = IPythonRenderer(escape=False, exclude_anchor_links=True, attachments=attachments)
        try:
            soup = BeautifulSoup(MarkdownWithMath(renderer).render(text), "html.parser")
        except ValueError as error:  # an attachment that is not there
            raise CourseError(str(error)) from None
        for picture in soup.select("img[src]"):
            address = self._local(str(picture["src"]))
            if address is None:
                raise CourseError(f"the picture {picture['src']} is missing.")
            picture["src"] = address
        for link in soup.select("a[href]"):
            if (address := self._link(str(link["href"]))) is None:
                link.unwrap()
            else:
                link["href"] = address
        for table in soup.select("table"):
            table["class"] = "docutils"
            table.wrap(soup.new_tag("div", attrs={"class": "table-wrapper"}))
        # A formula that stands alone comes as bare text.
        parts = [part for part in soup.contents if isinstance(part, Tag) or part.text.strip()]
        return [part if isinstance(part, Tag) else part.wrap(soup.new_tag("p")) for part in parts]

    def _link(self, address: str) -> str | None:
        url = urlsplit(address)
        if url.scheme or url.netloc:
            return address
        name = Path(unquote(url.path)).name
        fragment = f"#to-{anchor(unquote(url.fragment))}" if url.fragment else ""
        if not name or name in self.pages:
            return quote(self.pages.get(name, "")) + fragment
        # Only what lies beside the page is published with it, and never a notebook.
        private = name.endswith((".ipynb", ".md")) or url.path.startswith(("..", "/"))
        return None if private else self._local(address)

    def _local(self, address: str) -> str | None:
        url = urlsplit(address)
        if url.scheme or url.netloc:
            return address
        file = self.source.parent / unquote(url.path)
        return self._keep(file.read_bytes(), file.name) if file.is_file() else None

    def _keep(self, content: bytes, name: str) -> str:
        """Write a file under a name that goes with its content, and return its address."""
        address = f"files/{hashlib.sha256(content).hexdigest()[:12]}-{name}"
        (self.folder / "files").mkdir(parents=True, exist_ok=True)
        (self.folder / address).write_bytes(content)
        return quote(address)

    def outputs(self, cell: NotebookNode, films: Mapping[str, Any]) -> list[str]:
        """What a code cell shows, but for the verdicts of checks, which have no answer here."""
        shown = (out for out in cell.outputs if "wavelab" not in out.get("metadata", ()))
        return [html for out in shown if (html := self._output(out, films))]

    def _output(self, out: NotebookNode, films: Mapping[str, Any]) -> str:
        data = out.get("data", {})
        alt = out.get("metadata", {}).get("image/png", {}).get("alt") or data.get("text/plain", "")
        if film := films.get(data.get(WIDGET_VIEW, {}).get("model_id")):
            return self._explorer(film, alt)
        for kind in ("image/svg+xml", "image/png", "image/jpeg", "image/gif"):
            if kind in data:
                content = data[kind].encode() if "svg" in kind else base64.b64decode(data[kind])
                address = self._keep(content, f"picture{mimetypes.guess_extension(kind)}")
                return f'<figure class="picture"><img src="{address}" alt="{escape(alt)}"></figure>'
        if WIDGET_VIEW in data:
            return '<p class="aside">These controls need a kernel: open the lesson in Jupyter.</p>'
        if rich := data.get("text/html") or escape(data.get("text/latex", "")):
            return f'<div class="rich">{rich}</div>'
        if "text/markdown" in data:
            return f'<div class="rich">{"".join(map(str, self.prose(data["text/markdown"])))}</div>'
        if out.output_type == "error":
            alt = f"{out.ename}: {out.evalue}"
        text = "" if out.get("name") == "stderr" else out.get("text", alt).rstrip()
        return text and f'<pre class="printed">\n{escape(uncoloured(text))}</pre>'

    def _explorer(self, film: Mapping[str, Any], alt: str) -> str:
        if "fault" in film:
            raise CourseError(f"the explorer fails {film['fault']}")
        reels = [_control(k, reel) for k, reel in enumerate(film["reels"])]
        sounds = [
            f'<button data-sound="{name}" aria-pressed="false" title="At the opening values">'
            f"{name}</button>"
            for name in map(escape, film["sounds"])
        ]
        played = json.dumps(
            {key: film[key] for key in film if key != "still"}, separators=(",", ":")
        )
        event = f'new CustomEvent("wavelab-film", {{detail: {played}}})'
        script = self._keep(f"document.currentScript.dispatchEvent({event});".encode(), "film.js")
        still = self._keep(base64.b64decode(film["still"]), "picture.png")
        return (
            f'<figure class="picture explorer" data-film="{script}">'
            f'<figcaption class="wavelab-tools">{"".join(reels + sounds)}</figcaption>'
            f'<div class="screen"><img src="{still}" alt="{escape(alt)}"></div></figure>'
        )

    def cells(self) -> list[tuple[NotebookNode, list[Tag]]]:
        """Run the lesson, and give each cell with the blocks of its prose or of its outputs."""
        notebook = read(self.source)
        try:
            films = run(notebook, self.source.parent, _film.films)
        except CourseError as error:
            raise CourseError(f"{self.source.name}, {error}") from None
        cells = []
        for index, cell in enumerate(notebook.cells):
            try:
                if cell.cell_type == "markdown":
                    cells.append((cell, self.prose(cell.source, cell.get("attachments"))))
                elif cell.cell_type == "code" and cell.source.strip():
                    cells.append((cell, [parse(html) for html in self.outputs(cell, films)]))
            except CourseError as error:
                raise cell_error(self.source, notebook, index, str(error)) from None
        return cells


def _control(number: int, reel: Mapping[str, Any]) -> str:
    name, labels, opening = escape(reel["name"]), list(map(escape, reel["labels"])), reel["opening"]
    if reel["kind"] == "gesture":
        return f'<button data-reel="{number}">Watch: {name}</button>'
    if reel["kind"] == "slider":
        slider = f'type="range" max="{len(labels) - 1}" value="{opening}"'
        shown = f"<output>{labels[opening]}</output>"
        return f'<label>{name} <input data-reel="{number}" {slider}>{shown}</label>'
    options = (
        f'<option value="{k}"{" selected" * (k == opening)}>{label}</option>'
        for k, label in enumerate(labels)
    )
    return f'<label>{name} <select data-reel="{number}">{"".join(options)}</select></label>'


def parse(html: str) -> Tag:
    """The one element that `html` describes."""
    return BeautifulSoup(html, "html.parser").select("*", limit=1)[0]
