"""Slides and site from the installed wheel, in Chromium with no network.

They are made from lesson 00 and an edited lesson, or from all the shipped lessons and the
edited one if WAVELAB_ALL_LESSONS=1.
"""

import functools
import http.server
import re
import shutil
import subprocess
import threading
from html.parser import HTMLParser
from types import SimpleNamespace
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from PIL import Image

import wavelab as wl
from tests.browser import lab
from tests.course.folders import EVERY_LESSON, contents
from wavelab.course._cli import main

SHIPPED = "*.ipynb" if EVERY_LESSON else "00-*.ipynb"
EDITED = "week 2 é"


def slide(kind):
    return {"metadata": {"slideshow": {"slide_type": kind}}}


def edit(notebook):
    """Keep the opening of a lesson, with stale outputs, and add what is hard to lay out."""
    notebook.cells = notebook.cells[:2]
    notebook.cells[1].source = "import wavelab as wl\nprint(open('data/word.txt').read())"
    notebook.cells[1].outputs = [nbformat.v4.new_output("stream", text="stale")]
    rows = "\n".join(f"| row{k} | $x_{{{k}}}$ |" for k in range(40))
    notebook.cells += [
        new_markdown_cell("## Long\n\n" + "\n".join(f"{k}. item{k}" for k in range(1, 31))),
        new_markdown_cell(f"| name | value |\n|---|---|\n{rows}"),
        new_markdown_cell("#### 1. A *deep* `heading_` on $a<b$\n\n" + "endless " * 500),
        new_markdown_cell("$$" + " + ".join(f"a_{{{k}}}" for k in range(40)) + r"\tag{1}$$"),
        new_markdown_cell("![A tall bar.](tall.png) [Back](#Long), [gone](gone.ipynb)"),
        new_code_cell("for k in range(60):\n    print(f'<line{k}>', '-' * 3 * k)"),
        new_code_cell("open('litter.txt', 'w').close()", **slide("skip")),
        new_markdown_cell(f"## Why\n\n{'so ' * 200}\n\n<details>{'because ' * 90}</details>"),
        new_markdown_cell("## Steps\n\nAt once."),
        new_markdown_cell("Afterwards.", **slide("fragment")),
        new_markdown_cell("Whisper.", **slide("notes")),
        new_code_cell("def draw(ax, w='a'):\n    ax.set_title(w)", **slide("skip")),
        new_code_cell("wl.Explorer(draw, w=['a', 'b'], size=(7, 5), alt='An a.')"),
        new_markdown_cell("remark " * 40 + "ends.", **slide("subslide")),
    ]
    return notebook


@pytest.fixture(scope="module")
def made(browser, installed, tmp_path_factory):
    root = tmp_path_factory.mktemp("course")
    source, shipped = root / "source", installed.site / "wavelab/notebooks"
    (source / "data").mkdir(parents=True)
    for lesson in shipped.glob(SHIPPED):
        shutil.copy(lesson, source)
    original = nbformat.read(shipped / "01-haar-sweeps.ipynb", 4)
    nbformat.write(edit(original), source / f"{EDITED}.ipynb")
    (source / "data/word.txt").write_text("quokka")
    Image.new("RGB", (300, 2000)).save(source / "tall.png")

    before = contents(source)
    commands = [
        [*installed.command, "export", kind, "--from", source, "--out", root / "deep" / kind]
        for kind in ("slides", "site")
    ]
    options = {"cwd": root, "env": installed.env, "stderr": subprocess.PIPE, "text": True}
    with (
        subprocess.Popen(commands[0], **options) as a,
        subprocess.Popen(commands[1], **options) as b,
    ):
        log = a.communicate()[1] + b.communicate()[1]
    assert (a.returncode, b.returncode) == (0, 0), log
    assert contents(source) == before
    stems = sorted(lesson.stem for lesson in source.glob("*.ipynb"))
    folders = {kind: root / "deep" / kind for kind in ("slides", "site")}
    return SimpleNamespace(root=root, source=source, stems=stems, log=log, **folders)


@pytest.fixture
def page(browser):
    """A page that fails the test if a script or a request fails, or if it reaches outside."""
    page, faults = browser.new_page(), []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    page.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), refuse)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda note: note.type == "error" and faults.append(note.text))
    yield page
    page.close()
    assert faults == []


# Whatever is wrong with the pictures, formulas and explorers under `root`.
FAULTS = """async root => {
  await MathJax.startup.promise;
  const faults = [], all = selector => [...root.querySelectorAll(selector)];
  for (const image of all('img')) {
    await image.decode().catch(() => faults.push(`broken picture ${image.src}`));
    if (!image.alt) faults.push(`no alt text for ${image.src}`);
  }
  for (const bad of all('[data-mjx-error], mjx-container svg [fill=red]'))
    faults.push(`bad formula ${bad.closest('mjx-container').textContent}`);
  const words = root.cloneNode(true);
  words.querySelectorAll('pre, code, mjx-container').forEach(part => part.remove());
  faults.push(...words.textContent.match(/.{0,30}(\\$|\\\\[a-z]{2}).{0,30}/g) ?? []);
  for (const figure of all('.explorer')) {
    const pause = () => new Promise(resolve => setTimeout(resolve, 30)), seen = new Set();
    const look = () => seen.add(figure.querySelector('canvas').toDataURL());
    figure.querySelector('figcaption').click();  // which loads the film
    while (!figure.querySelector('canvas')) await pause();
    for (const control of figure.querySelectorAll('[data-reel]')) {
      const isGesture = control.matches('button');
      for (const k of isGesture ? [] : [0, (control.length ?? +control.max + 1) - 1]) {
        control.value = k;
        control.dispatchEvent(new Event('input', {bubbles: true}));
        await pause();
        look();
      }
      if (isGesture) control.click();
      for (let k = 0; k < 90 && isGesture && seen.size < 2; k++) await pause(), look();
    }
    if (seen.size < 2) faults.push(`still: ${figure.textContent}`);
  }
  return faults;
}"""

# What is cut off on any slide, or shown too small.
CUT_OFF = """() => Reveal.getSlides().flatMap((slide, k) => {
  Reveal.slide(k);
  slide.querySelectorAll('details').forEach(box => box.open = true);
  const edge = slide.querySelector('.sheet').getBoundingClientRect();
  const parts = slide.querySelectorAll('header > *, .content > *, img, table, mjx-container > svg');
  const outside = [...parts].filter(part => {
    const box = part.getBoundingClientRect();
    const spills = part.matches('.content > *') && part.scrollWidth > part.clientWidth + 2;
    const tiny = part.matches('img') && part.naturalHeight < 600
      && box.width < 0.8 * part.naturalWidth * Reveal.getScale();
    const beyond = box.left < edge.left || box.right > edge.right || box.bottom > edge.bottom;
    return tiny || spills || beyond;
  });
  return outside.map(part => `slide ${k + 1}: ${part.outerHTML.slice(0, 80)}`);
})"""


def open_sound_deck(page, made, stem):
    page.goto((made.slides / f"{stem}.html").as_uri())
    page.wait_for_function("Reveal.isReady()", polling=200, timeout=120_000)
    deck = page.locator(".slides")
    assert page.evaluate(CUT_OFF) == [], stem
    assert deck.evaluate(FAULTS) == [], stem
    assert deck.locator(".explorer").count() >= count_explorers(made.source / f"{stem}.ipynb")
    assert not any(word in deck.text_content() for word in ("_solution", "wl.Explorer("))
    return deck


def count_explorers(lesson):
    cells = nbformat.read(lesson, 4).cells
    return sum(cell.source.count("wl.Explorer(") for cell in cells if cell.cell_type == "code")


def test_every_lesson_is_announced_and_sphinx_has_no_complaint(made):
    assert all(made.log.count(f"{stem}.ipynb") == 2 for stem in made.stems)
    assert "WARNING" not in made.log and "ERROR" not in made.log, made.log


def attributes(file):
    """Those of each element of a page."""
    parser, found = HTMLParser(), []
    parser.handle_starttag = lambda _, pairs: found.append(dict(pairs))
    parser.feed(file.read_text("utf-8"))
    return found


def test_no_link_or_anchor_is_broken_or_tied_to_a_place(made):
    files = [*made.site.rglob("*.html"), *made.slides.glob("*.html")]
    tags = {file: attributes(file) for file in files}
    ids = {file: {tag.get("id") for tag in tags[file]} for file in files}
    for file in files:
        assert str(made.root) not in file.read_text("utf-8")
        for tag in (tag for tag in tags[file] if {"href", "src"} & set(tag)):
            url = urlsplit(tag.get("href") or tag.get("src") or "")
            if url.scheme:
                continue
            target = (file.parent / unquote(url.path)).resolve() if url.path else file
            assert target.is_file() and not url.path.startswith("/"), (file.name, tag)
            if url.fragment and made.site in file.parents:
                assert unquote(url.fragment) in ids[target], (file.name, tag)


def test_the_site_has_every_public_name_and_every_document(made, installed):
    reference = "".join(file.read_text("utf-8") for file in made.site.glob("api/*.html"))
    for module in (wl, wl.data, wl.plot, wl.explore):
        for name in set(module.__all__) - {"data", "plot", "explore"}:
            homes = [module, wl] if getattr(wl, name, None) is getattr(module, name) else [module]
            assert any(f'id="{home.__name__}.{name}"' in reference for home in homes), name
    documents = {file.stem for file in installed.site.glob("wavelab/docs/*.md")} | {"README"}
    assert {file.stem for file in made.site.glob("docs/*.html")} == documents


def test_every_page_is_whole_and_fits_a_phone(made, page):
    page.set_viewport_size({"width": 360, "height": 740})
    for file in [made.site / "index.html", *sorted(made.site.glob("*/*.html"))]:
        page.goto(file.as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(box => box.open = true)")
        assert page.locator("article").evaluate(FAULTS) == [], file.name
        assert page.evaluate("document.documentElement.scrollWidth") == 360, file.name
        # The theme hides what spills out of the article, so that nobody could scroll to it.
        assert page.locator("article").evaluate("box => box.scrollWidth") <= 360, file.name
        if file.parent.name == "lessons":
            explorers = count_explorers(made.source / f"{file.stem}.ipynb")
            assert page.locator(".explorer").count() >= explorers, file.name


def test_search_solutions_and_controls_work_from_files_and_from_a_sub_path(made, page):
    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    (made.root / "favicon.ico").touch()
    handler = functools.partial(Quiet, directory=made.root)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            for home in (made.site.as_uri(), f"http://127.0.0.1:{server.server_port}/deep/site"):
                page.goto(f"{home}/index.html")
                page.get_by_placeholder("Search").fill("interference")
                page.keyboard.press("Enter")
                page.locator("ul.search a", has_text="Start here").first.click()
                page.wait_for_url("**/00-start-here.html*")
                solution = page.locator("details", has_text="def average_solution")
                assert not solution.locator("pre").is_visible()
                solution.locator("summary").click()
                assert solution.locator("pre").is_visible()
                figure = page.locator(".explorer").first
                figure.scroll_into_view_if_needed()
                with lab.repainting(figure):
                    figure.locator("input").first.press("ArrowRight")
                with lab.repainting(figure):
                    figure.get_by_role("button", name="Watch: your drawing").click()
        finally:
            server.shutdown()


def test_no_slide_is_cut_off_broken_or_holds_a_solution(made, page):
    for stem in made.stems:
        if stem != EDITED:  # the next test has that
            open_sound_deck(page, made, stem)


def test_an_edited_lesson_is_run_afresh_divided_and_follows_its_metadata(made, page):
    deck = open_sound_deck(page, made, EDITED)
    text = deck.text_content()
    assert "quokka" in text and "stale" not in text and "litter" not in text
    assert "word.txt" in text and "import wavelab" not in text
    for word, count in (("item{}", 30), ("row{}", 39), ("<line{}>", 59)):
        assert all(word.format(k) in text for k in range(1, count + 1))
        assert deck.locator("section", has_text=word[:3].strip("{")).count() >= 3
    assert deck.locator("ol").last.get_attribute("start") == "28"
    steps = deck.locator("section", has_text="At once.")
    assert steps.locator(".fragment").text_content() == "Afterwards."
    assert steps.locator("aside.notes").text_content() == "Whisper."
    assert deck.locator(".wrapped", has_text="<line59>").count() == 1
    assert deck.locator(".beside", has_text="remark").locator(".explorer").count() == 1
    site = (made.site / "lessons" / f"{EDITED}.html").read_text("utf-8")
    assert "quokka" in site and "stale" not in site and "gone.ipynb" not in site


@pytest.mark.parametrize(
    ("kind", "cell", "problem"),
    [
        ("slides", new_code_cell("1 / 0"), "(1 / 0): ZeroDivisionError"),
        ("site", new_markdown_cell("![A cat.](cat.png)"), "the picture cat.png is missing"),
    ],
)
def test_a_fault_names_its_lesson_and_cell(kind, cell, problem, tmp_path, capsys):
    lesson, out = tmp_path / "mine.ipynb", tmp_path / "out"
    nbformat.write(nbformat.v4.new_notebook(cells=[new_markdown_cell("# Mine"), cell]), lesson)
    assert main(["export", kind, "--from", str(lesson), "--out", str(out)]) == 1
    message = capsys.readouterr().err
    assert "mine.ipynb, cell 2" in message and problem in message and not out.exists()
