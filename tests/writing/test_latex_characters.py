import shutil
import subprocess
import sys
import unicodedata

import pytest
from pylatexenc.latexencode import get_builtin_uni2latex_dict

from kappa_tui.storage import tour_edits, tours
from kappa_tui.writing.formats.latex import text as latex
from kappa_tui.writing.formats.latex.characters import with_note

needs_latex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs LaTeX and Poppler"
)


def compiled(source, folder):
    """Return the text on the pages, once it is clear that every character had a glyph."""
    (folder / "a.tex").write_text(source, "ascii")
    for command in ("pdflatex -halt-on-error a.tex", "pdftotext a.pdf"):
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True, input=b"")
    assert "Missing character" not in (folder / "a.log").read_text(errors="replace")
    return unicodedata.normalize("NFC", (folder / "a.txt").read_text("utf-8"))


def handout(run, folder, caption):
    tour_edits.append(str(folder / "tour.toml"), tours.Entry(caption=caption))
    result = run(f"tour {folder}/tour.toml -o {folder}/handout.tex")
    return (folder / "handout.tex").read_text("ascii"), result.err


@needs_latex
def test_a_caption_is_typeset(run, tmp_path):
    source, notes = handout(run, tmp_path, "Erdős Dvořák λ β ∞")
    assert "Erdős Dvořák λ β ∞" in compiled(source, tmp_path)
    assert not notes


@needs_latex
def test_every_character_of_the_table_compiles_in_text_and_in_a_formula(tmp_path):
    characters = [chr(code) for code in get_builtin_uni2latex_dict() if code > 127] + [*"ȘșȚț"]
    body = [f"{latex.quote(each)} ${latex.math('x' + each)}$\n\n" for each in characters]
    assert "∀" in compiled("".join(latex.document(body)), tmp_path)


@needs_latex
def test_a_columns_heading_is_typeset_from_its_tree(run, tmp_path):
    entry = tours.Entry(screen="--column '(-1)^(n^2)*a(n+1)/a(n)'")
    tour_edits.append(str(tmp_path / "tour.toml"), entry)
    run(f"tour {tmp_path}/tour.toml -o {tmp_path}/handout.tex")
    source = (tmp_path / "handout.tex").read_text("ascii")
    assert r"$\frac{(-1)^{n^{2}}\cdot a_{n+1}}{a_{n}}$" in source
    compiled(source, tmp_path)


def test_an_accent_may_be_typed_apart_from_its_letter():
    assert latex.quote("o\u030b") == latex.quote("ő") == r"{\H{o}}"


def test_characters_that_cannot_be_typeset_get_one_note(run, tmp_path):
    source, notes = handout(run, tmp_path, "Ж ☃ Ж é")
    assert r"\mbox{[U+0416]} \mbox{[U+2603]}" in source
    assert notes.count("\n") == 1
    assert "lack Ж (U+0416), ☃ (U+2603), so" in notes


def test_a_code_that_the_user_typed_gets_no_note():
    pieces = [latex.quote(r"[U+0416] \mbox{[U+0416]}")]
    assert list(with_note(pieces)) == pieces


@pytest.mark.parametrize("command", ["formulas", "table 0 0 --column '{0}(n)'"])
@pytest.mark.parametrize(("name", "source"), [("λ", r"\lambda"), ("ж", "[U+0436]")])
def test_the_name_of_a_sequence_is_typeset_or_noted(run, command, name, source):
    line = command + " --rule '{0}(n) = 2{0}(n-1), {0}(0) = 1' --format latex"
    result = run(line.format(name))
    assert result.out.isascii()
    assert source in result.out
    assert ("U+" in result.err) == (name == "ж")


def test_the_table_is_loaded_only_for_a_character_that_needs_it():
    script = "import sys; from kappa_tui.writing.formats.latex.text import quote; quote('κ₁');"
    script += "print('pylatexenc' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
