"""The manual's commands run, and its tables match the code."""

import doctest
import re
from pathlib import Path

import pytest

from kappa_tui import engine
from kappa_tui.ui.dialogs.help import PAGES, page_text
from kappa_tui.ui.keys import REMAPPABLE

ROOT = Path(__file__).parent.parent
FILES = [ROOT / "README.md", *sorted((ROOT / "kappa_tui" / "docs").glob("*.md"))]


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_commands_run(run, file):
    text = file.read_text()
    assert text.startswith("# ")
    for command, value in re.findall(r"^kappa-tui (.+?)(?: +# (\S+))?$", text, re.MULTILINE):
        result = run(command)
        assert (result.status, result.out.strip() if value else "") == (0, value), command


def anchors(file):
    """Return the anchors of a page's headings, as GitHub spells them."""
    prose = re.sub(r"^```.*?^```", "", file.read_text(), flags=re.MULTILINE | re.DOTALL)
    headings = re.findall(r"^#+ (.+)$", prose, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_links_lead_somewhere(file):
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", file.read_text()):
        target = file.parent / path if path else file
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    readme, *pages = FILES
    assert [page.name for page in pages if f"/{page.name})" not in readme.read_text()] == []


def test_the_python_page_is_true_and_complete():
    page = ROOT / "kappa_tui" / "docs" / "python.md"
    assert doctest.testfile(str(page), module_relative=False).failed == 0
    assert [name for name in engine.__all__ if f"`{name}" not in page_text("python")] == []


def test_the_glossary_points_at_files_that_exist():
    paths = re.findall(r"`(\w+/\w+\.py)`", page_text("glossary"))
    assert paths
    assert [path for path in paths if not (ROOT / "kappa_tui" / "engine" / path).exists()] == []


def test_every_action_is_in_the_manual():
    assert [name for name in REMAPPABLE if f"`{name}`" not in page_text("remote")] == []


def test_the_app_shows_every_page_for_users():
    assert {file.stem for file in FILES} - set(PAGES) == {"README", "development"}


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"^python3 .*pytest$", (ROOT / "README.md").read_text(), re.MULTILINE)
    assert command in (ROOT / ".ci" / "run").read_text()
