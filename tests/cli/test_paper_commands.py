"""`formulas`, `roots` and `paper`, and LaTeX from every command that writes it."""

import shutil
import subprocess

import pytest

from kappa_tui.engine.squaring.bounded_rings import BoundedRing
from kappa_tui.engine.squaring.exact_ring import ExactRing

SEQUENCES = [
    "",
    "-N 2 --mod 7",
    "-N 5",
    "-N 30",
    "--alpha 0,0",
    "--alpha 1,1,0,-1,-1",
    "--preset ex3",
    "--coeffs -3/2 --offset -4",
    "--coeffs 2,1,-2,-1 --alpha 1e30,-1/7,0,2 --offset 10^20",
]


def test_the_sheet_for_example_2(run):
    text = run("formulas").out
    for formula in (
        "1 − x − x³",
        "aₙ = Dₙ₋₁ + Dₙ₋₂ = κₙ + κₙ₋₁",
        "(3 − 2xₖ)·xₖⁿ",
        "δ = ∛(√93/18 + ½) − ∛(√93/18 − ½)",
        "6pₙ₊₁ + 4pₙ + 7pₙ₋₁ + 9pₙ₋₂",
        "6·664 + 4·453 + 7·309 + 9·211",
        "for n ≥ 8, where ε is the real root of x³ − x² − 1",
    ):
        assert formula in text


@pytest.mark.parametrize(
    ("options", "formula"),
    [
        ("-N 2 -n 40", "a₄₀ = F₄₀ = 102334155"),
        ("-N 4", "here 1 of 4"),
        ("-n 7", "makes no claim"),
        ("--coeffs 4,-4 --alpha 1,6", "aₙ = (1 + 2n)·2ⁿ"),
        ("--alpha 1,1,0,-1,-1", "cancel a factor"),
        ("--preset ex3", "a₁₆ = 2^60 · 3^129"),
        ("-N 2000", "N of at most 1,000"),
    ],
)
def test_the_sheet_follows_the_sequence(run, options, formula):
    assert formula in run(f"formulas {options}").out


def test_formulas_as_json(run):
    fields = run("formulas --format json").json
    assert (fields["numerator"], fields["denominator"]) == (["0", "1", "1"], ["1", "-1", "0", "-1"])
    assert [each["weight"] for each in fields["floor"]["weights"]] == ["6", "4", "7", "9"]
    fields = run("formulas --coeffs 5,-6 --alpha 1,2 --format json").json
    assert fields["lowest_terms"] == {"numerator": ["1"], "denominator": ["1", "-2"]}


@pytest.mark.parametrize("sequence", SEQUENCES)
def test_every_sheet_fits_and_has_an_ascii_form(run, sequence):
    for command in ("formulas", "formulas -n 1e50", "roots --digits 9"):
        result = run(f"{command} {sequence} --ascii")
        assert (result.status, result.out.isascii(), "?" in result.out) == (0, True, False)
        assert max(map(len, run(f"{command} {sequence}").out.splitlines())) <= 88


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles(run, tmp_path):
    lines = [f"formulas {sequence}" for sequence in SEQUENCES]
    lines += [
        "steps 15",
        "steps -1e12 -N 9",
        "steps 9 --preset ex3 --mod 7",
        "table 990 999 --alpha 1/2,-3",
    ]
    documents = [run(f"{line} --format latex").out for line in lines]
    assert all(document.isascii() for document in documents)
    start, end = "\\begin{document}", "\\end{document}\n"
    bodies = [document.partition(start)[2].removesuffix(end) for document in documents]
    (tmp_path / "all.tex").write_text(
        documents[0].partition(start)[0] + start + "".join(bodies) + end
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "all.tex"],
        cwd=tmp_path,
        input="",
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-900:]
    assert "\\frac{6p_{n+1} + 4p_{n} + 7p_{n-1} + 9p_{n-2}}{31}" in bodies[0]


def test_roots(run):
    first, *_ = run("roots --format json").json["roots"]
    assert (first["re"], first["im"], first["multiplicity"]) == (
        "0.682327803828019327369483739711",
        "0",
        1,
    )
    assert "(1 − x + x²) (1 − x² − x³)" in run("roots -N 5").out
    assert len(run("roots -N 1000 --digits 3 --format json").json["roots"]) == 1000
    assert "at most 1,000" in run("roots -N 1001").err


def test_products_on_the_command_line(run):
    assert run("term 16 --product").out == run("term 16 --preset ex3").out == f"{2**60 * 3**129}\n"
    assert "2^60 · 3^129" in run("term 16 --preset ex3 --summary").out
    assert run("steps 16 --preset ex3 --format json").json["value"] == str(2**60 * 3**129)
    assert run("table 0 5 --preset ex3 --format bfile").out.split()[1::2] == [
        "1",
        "2",
        "3",
        "3",
        "6",
        "18",
    ]
    assert "3^27201" in run("table 30 30 --preset ex3 --summary").out
    assert "divides by zero" in run("term -2 --product --alpha 1,0").err


def test_closed_forms_join_the_comparison(run):
    found = run("compare 100 --method roots --method chebyshev --format json").json["methods"]
    assert len({each["value"] for each in found}) == 1
    assert [each["status"] for each in found] == ["agrees"] * 5


def test_the_matrix_joins_the_comparison(run):
    *_, matrix = run("compare 16 --method matrix --format json").json["methods"]
    assert (matrix["name"], matrix["status"], matrix["value"]) == ("matrix", "agrees", "318")
    assert matrix["operations"]["squaring"] == "4"
    assert "as N grows" in run("compare 16 --method matrix").out


def test_the_paper_checks_out(run):
    result = run("paper --format json")
    assert (result.status, {check["ok"] for check in result.json["checks"]}) == (0, {True})
    assert len(result.json["checks"]) >= 15


@pytest.mark.parametrize(
    ("ring", "casualty"), [(BoundedRing, "κₙ obeys the rule"), (ExactRing, "Example 2: powers")]
)
def test_a_wrong_engine_fails_the_paper(run, monkeypatch, ring, casualty):
    right = ring.shift
    monkeypatch.setattr(ring, "shift", lambda self, x, way: right(self, right(self, x, way), way))
    result = run("paper")
    assert result.status == 1
    assert f"✗ {casualty}" in result.out


def test_a_wrong_plain_algorithm_fails_the_paper(run, monkeypatch):
    monkeypatch.setattr("kappa_tui.engine.squaring.algorithm.times", lambda left, right: left)
    assert "✗ Example 2: a₁₆" in run("paper").out


@pytest.mark.parametrize(
    ("command", "option"), [("steps 40", "--order left-to-right"), ("roots", "--reciprocal")]
)
def test_an_option_shared_with_the_app_counts_before_the_command_too(run, command, option):
    assert run(f"{option} {command}").out == run(f"{command} {option}").out != run(command).out
