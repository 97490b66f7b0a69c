import re
import shutil
import subprocess

import pytest
from gmpy2 import fib

from kappa_tui.engine import Recurrence
from kappa_tui.engine.reports.formulas import formulas
from kappa_tui.engine.reports.plans import plan
from kappa_tui.engine.reports.steps import steps
from kappa_tui.engine.squaring.powering import PoweringOrder
from kappa_tui.notation.tree import Chain
from kappa_tui.writing.formats.blocks import Equation
from kappa_tui.writing.formats.maths.terminal import unicode_text
from kappa_tui.writing.formulas.sections import formula_blocks
from kappa_tui.writing.steps.derivation import Derivation

needs_latex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs LaTeX and Poppler"
)


def printed(source, folder):
    """Return the text on the pages, once it is clear that nothing ran over their edges."""
    (folder / "a.tex").write_text(source)
    for command in ("pdflatex -halt-on-error a.tex", "pdftotext -layout a.pdf"):
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True, input=b"")
    assert "Overfull" not in (folder / "a.log").read_text(errors="replace")
    return (folder / "a.txt").read_text()


@needs_latex
def test_every_digit_of_a_table_is_on_a_page(run, tmp_path):
    text = printed(run("table 150000 150000 -N 2 --format latex").out, tmp_path)
    assert "".join(re.findall(r"\d{7,}", text)) == f"{fib(150000)}" * 2 + f"{fib(150001)}"


@needs_latex
@pytest.mark.parametrize(
    "line",
    [
        "table -965 -950 -N 2",
        "steps 10^6 -N 5 --product",
        "formulas -n 300 -N 40 --product",
        "formulas -n 99 --coeffs 7^300,-7^300,1 --alpha 7^300,1/7^300,3",
    ],
)
def test_nothing_runs_off_the_page(run, tmp_path, line):
    source = run(f"{line} --format latex").out
    digits = re.sub(r"\D", "", printed(source, tmp_path))
    assert all(stretch in digits for stretch in re.findall(r"\d{20}", source))


def says_something_twice(chain):
    """Long numbers are told by their first digits, since they may be shortened differently."""
    sides = [re.sub(r"[()\s]", "", unicode_text(side)) for side in chain.sides]
    sides = [side[:6] if re.match(r"−?\d{6}[\d…‹›]*(digits)?$", side) else side for side in sides]
    return len(set(sides)) < len(sides)


@pytest.mark.parametrize("n", [1, 16, -16, 300])
@pytest.mark.parametrize(
    ("rule", "alpha"),
    [([2, 1], [0, 1]), ([2, 1], [0, -1]), ([1, 1], [0, 0]), ([2], [1]), ([1, 0, 0, 1], [1] * 4)],
)
def test_no_equation_says_a_thing_twice(rule, alpha, n):
    sequence = Recurrence(rule, alpha)
    planned = plan(sequence, n, None, PoweringOrder.PAPER)
    chains = [Derivation(planned, 70).chain(step) for step in steps(planned, 0, 99, 16)]
    chains += [b.formula for b in formula_blocks(formulas(sequence, n)) if isinstance(b, Equation)]
    for chain in chains:
        assert not (isinstance(chain, Chain) and says_something_twice(chain))
