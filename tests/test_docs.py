"""What the manual points at exists."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PAPERS = (ROOT / "docs/papers.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_map_of_the_papers_names_real_tests():
    tests = {
        f"{file.name}::{name}"
        for file in (ROOT / "tests").rglob("test_*.py")
        for name in re.findall(r"^def (test_\w+)", file.read_text(encoding="utf-8"), re.M)
    }
    cited = set(re.findall(r"`(\w+\.py::\w+)`", PAPERS))
    assert cited and cited - tests == set()


def test_the_map_of_the_papers_names_public_functions():
    listed = (ROOT / "tests/public_names.txt").read_text(encoding="utf-8")
    rows = [re.split(r"(?<!\\)\|", row) for row in PAPERS.splitlines()]
    cited = {name for row in rows if len(row) == 7 for name in re.findall(r"`(\w[\w.]*)", row[4])}
    assert cited and cited - set(re.findall(r"^wl\.([\w.]+)", listed, re.M)) == set()


def test_the_readme_lists_every_lesson_and_its_example_runs():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert all(lesson.name in readme for lesson in (ROOT / "notebooks").glob("*.ipynb"))
    exec(re.search(r"```python\n(.*?)```", readme, re.S)[1], {})
