"""The page of tilings, and its handout."""

import re
import shutil
import subprocess

import pytest

from kappa_tui.engine.reports.tilings.report import tilings_of
from kappa_tui.engine.sequences.recurrence import Recurrence
from kappa_tui.writing.formats.blocks import block_lines
from kappa_tui.writing.formats.charset import ascii_only
from kappa_tui.writing.formats.latex.documents import latex_text
from kappa_tui.writing.tilings.documents import tiling_blocks
from kappa_tui.writing.tilings.screen import Screen, tiling_lines

PAPER = [1, 0, 1]
RULES = [PAPER, [1, 1], [1, *[0] * 10, 1], [1], [2, 1], [0, 2], [1] * 6, [40, 1], [2, -1]]
LENGTHS = [-5, 0, 1, 2, 3, 9, 16, 33, 60, 61, 500, 10**100]
SIZES = [(74, 13), (64, 31), (214, 49)]


def report_of(coefficients, n, modulus=None):
    return tilings_of(Recurrence(coefficients, [1] * len(coefficients)), n, modulus)


def page(report, size=SIZES[0], *, plain=False, hidden=False):
    return list(map(str, tiling_lines(report, Screen(*size, plain, str), hidden=hidden)))


def drawings(lines, n):
    """Return the different strips of length n in a page that is in ASCII."""
    words = " ".join(lines).split()
    return {word for word in words if len(word) == n and re.fullmatch(r"(#|\[=*\])+", word)}


@pytest.mark.parametrize("coefficients", RULES)
def test_every_page_fits_its_width_and_a_plain_one_has_no_d(coefficients):
    for n in LENGTHS:
        report = report_of(coefficients, n, 7)
        for size, in_ascii in zip(SIZES, (False, True, False), strict=True):
            with ascii_only(in_ascii):
                lines = page(report, size, plain=True)
            text = "\n".join(lines)
            assert max(map(len, lines)) <= size[0], text
            assert not re.search("[Dκδ]|squaring|None", text), text
            assert not in_ascii or (text.isascii() and "?" not in text), text


@pytest.mark.parametrize("size", SIZES)
def test_the_default_page_opens_on_the_diagonal_and_draws_every_tiling(size):
    with ascii_only():
        lines = page(report_of(PAPER, 16), size)
    marked = re.findall(r"\[(\d+)\]", "\n".join(lines[: size[1]]))
    assert marked == ["6", "70", "120", "66", "14", "1"]
    assert len(drawings(lines, 16)) == 277
    in_view = lines[: size[1]]
    assert len(drawings(in_view, 16)) == 277 or "all 277." in " ".join(in_view)
    assert "D(16) = 169 + 54 + 54 = 277" in lines


def test_a_page_with_too_many_tilings_says_where_all_are_drawn():
    for n in (17, 60):
        assert "up to n = 16" in " ".join(page(report_of(PAPER, n))[:13])


@pytest.mark.parametrize("n", [16, 100])
def test_a_hidden_answer_leaves_no_number_but_the_lengths(n):
    report = report_of(PAPER, n, 1000)
    handout = map(str, block_lines(tiling_blocks(report, hidden=True), 80))
    for lines in (page(report, hidden=True), handout):
        assert set(re.findall("[0-9]+", " ".join(lines))) == {"3", str(n)}


def test_a_handout_draws_all_of_a_few_tilings():
    with ascii_only():
        lines = list(map(str, block_lines(tiling_blocks(report_of(PAPER, 8)), 88)))
    assert len(drawings(lines, 8)) == 13
    assert re.findall(r"\[(\d+)\]", " ".join(lines)) == ["6", "6", "1"]


@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="needs pdflatex")
def test_handouts_compile_with_no_overfull_line(tmp_path):
    reports = [report_of(rule, n) for rule in (PAPER, [2, 1]) for n in (-1, 0, 5, 60, 10**100)]
    source = "".join(latex_text(block for each in reports for block in tiling_blocks(each)))
    assert "[U+" not in source
    (tmp_path / "tilings.tex").write_text(source)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "tilings.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout
    assert "Overfull" not in run.stdout
