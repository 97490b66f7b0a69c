"""Whole definitions on the command line: files, irregular starts, money and exports."""

import shlex
import shutil
import subprocess
import sys

import pytest

from tests.terminal import APP

IRREGULAR = "--rule 'a(n) = 2a(n-1)' --alpha 5,1,2"


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("20 --rule 'a(n) = 2a(n-1) + n, with a(0) = 1'", "3145706"),
        ("5 --rule 'a_0 = 2, a_1 = -2, a_n = -2 a_{n-1} + 2 a_{n-2} for n ≥ 2'", "-152"),
        (
            "10^18 --mod 1000003 --rule 'g_k = g_{k-300} + g_{k-299}; g_k = 1 for 0 <= k <= 299'",
            "359657",
        ),
        ("3 --rule 'y(n) - y(n-1) - 2*y(n-2) - 2*n' --alpha '{y(0): -1, y(1): 1}'", "11"),
        ("10 --coeffs 1,1 --alpha 'F(1) = 1, F(2) = 1'", "55"),
        ("10 --alpha '{a(0): 2, a(1): 1}'", "123"),
        ("20 --rule 'a_{n+1} - 2a_n = 2^n; a_0 = 1'", "11534336"),
        ("10 --rule 'a_{n+1}=2a_n+1' --alpha 1", "2047"),
        ("10 --rule 'Fn = Fn-1 + Fn-2' --alpha 0,1", "55"),
        ("4 --rule 'u[n] := 3*u[n-1] + 2' --alpha 5", "485"),
        ("10 --rule 'RSolve[{f[n+1] == 2 f[n] + 1, f[0] == 0}, f[n], n]'", "1023"),
        ("11 --rule 'LinearRecurrence[{1, 1}, {2, 1}, 30]' --offset 1", "123"),
        (r"'10^{1}' --rule '$a_n = \frac{1}{2} \cdot a_{n-1} + 1,\ a_0 = 0$'", "1023/512"),
        ("4 --coeffs 2,0 --alpha 5,1", "8"),
        ("30 --rule 'G.f.: x(1+3x)/((1-x)(1-2x-x^2)).'", "411856525346"),
        ("3 --rule -x/(1-x)", "-1"),
        ("4 --rule 'a(n) = ((1+sqrt(2))^n + (1-sqrt(2))^n)/2'", "17"),
        (
            "10 --rule 'a(n) = 3a(n-1) + 2b(n-1), b(n) = a(n-1) + 2b(n-1), a(0) = 1, b(0) = 2'",
            "2097151",
        ),
        ("1 --rule 'p(n) = (2/3)p(n+1) + (1/3)p(n-1), p(0) = 0, p(3) = 1'", "4/7"),
        ("4 --rule 'B(n+1) = B(n)(1 + 0.007042) - 850' --alpha 75000 --decimal 2", "73698.94"),
        ("3 --rule 'a(n) = 2*a(n-1)*a(n-2)' --alpha 1,2", "16"),
        ("3 --rule 'a(n) = a(n-1) + a(n-2), a(0) = 2' --alpha 2,1", "4"),
    ],
)
def test_a_term_of_a_definition(run, line, value):
    assert run(f"term {line}").out == f"{value}\n"


def test_an_assumed_start_gets_a_note(run):
    result = run("term 10 --rule 'a(n)=2a(n-1)+n'")
    assert (result.out, "starts from a(0) = 1" in result.err) == ("3060\n", True)


def test_an_error_marks_the_part_at_fault(run):
    result = run("term 3 --rule 'a(n) = 1 + b(n-1)/2'")
    assert (result.status, result.err.splitlines()[1:]) == (
        2,
        ["  a(n) = 1 + b(n-1)/2", "             ^^^^^^"],
    )


def test_an_irregular_start_stays_in_every_command(run):
    assert run(f"table 0 3 {IRREGULAR} --format bfile").out == "0 5\n1 1\n2 2\n3 4\n"
    assert [row["a"] for row in run(f"table 0 2 {IRREGULAR} --mod 3 --format json").json] == [
        "2",
        "1",
        "2",
    ]
    assert run(f"term 0 {IRREGULAR} --summary --format json").json["leading"] == "5"
    assert run(f"steps 0 {IRREGULAR} --format json").json["value"] == "5"
    assert "given" in run(f"steps 0 {IRREGULAR}").out
    assert run(f"compare 0 {IRREGULAR} --format json").json["methods"][0]["value"] == "5"
    found = run(f"formulas -n 0 {IRREGULAR} --format json").json
    assert (found["numerator"], found["summary"]["leading"]) == (["5", "-9"], "5")
    assert [run(f"period --mod {m} {IRREGULAR}").out.split()[-1] for m in (7, 3)] == ["1", "0"]
    assert "no terms before" in run(f"term -1 {IRREGULAR}").err


def test_guess_hands_on_every_term_that_it_read(run):
    definition = run("guess 5,1,2,4,8,16,32 --format json").json["definition"]
    command = run("guess 5,1,2,4,8,16,32").out.split("kappa-tui ")[1]
    for options in (f"--rule {shlex.quote(definition)}", command):
        assert run(f"table 0 2 --format bfile {options}").out == "0 5\n1 1\n2 2\n"


def test_long_input_comes_from_files(run, tmp_path):
    (tmp_path / "rule").write_bytes("a(n) = a(n-1)\r\n + a(n-2)\r\n".encode("utf-16"))
    (tmp_path / "alpha").write_text("# a b-file\n3 2\n4 3\n")
    (tmp_path / "coeffs").write_text("1\n1\n")
    for rule in (f"--rule @{tmp_path}/rule", f"--coeffs @{tmp_path}/coeffs"):
        assert run(f"term 10 {rule} --alpha @{tmp_path}/alpha").out == "55\n"
    assert "cannot read" in run(f"term 1 --rule @{tmp_path}/none").err
    done = subprocess.run(
        [*APP, "term", "9", "--rule", "@-"], input=b"a(n) = n^2", capture_output=True
    )
    assert done.stdout == b"81\n"


def test_decimals(run):
    assert run("table 0 1 --coeffs 1/8 --alpha -1 --decimal 2 --format csv").out.endswith(
        "1,-0.13,1.00,0.13\n"
    )
    assert "does not go with --mod" in run("term 3 --decimal 2 --mod 7").err


def test_a_preset_keeps_its_definition_and_modulus(run):
    run("presets --save mine --rule 'x(n) = 2x(n-1) + 1' --alpha 0 --mod 100")
    (found,) = run("presets mine --format json").json
    assert (found["definition"], found["mod"]) == ("x(n) = 2*x(n-1) + 1, x(0) = 0", "100")
    assert (
        run("term 7 --preset mine").out,
        run("term 7 --preset mine --alpha 1 --mod 999").out,
    ) == ("27\n", "255\n")


SHARED = [
    "--preset pell",
    "--preset p",
    IRREGULAR,
    "--coeffs 1/2,-3 --alpha 1,2/3 --offset -2",
    "--preset ex3",
    "-N 30",
]


def first_terms(run, options):
    fields = dict(
        line.split(":", 1) for line in run(f"formulas {options} --format oeis").out.splitlines()
    )
    first, terms = int(fields["Offset"]), fields["Data"].split(",")
    rows = run(f"table {first} {first + len(terms) - 1} {options} --format json").json
    assert [row["a"] for row in rows] == [each.strip() for each in terms]
    return first, [row["a"] for row in rows]


@pytest.mark.parametrize("options", SHARED[:4])
def test_the_lines_for_an_oeis_entry_read_back(run, options):
    (first, terms), lines = first_terms(run, options), run(f"formulas {options} --format oeis").out
    series, call = (
        next(line[13:] for line in lines.splitlines() if mark in line)
        for mark in ("G.f.", "Linear")
    )
    for rule in (f"'{series}'", f"'{call}' --offset {first}"):
        rows = run(f"table {first} {first + len(terms) - 1} --rule {rule} --format json").json
        assert [row["a"] for row in rows] == terms
    assert f"https://oeis.org/search?q={terms[0]}," in lines


@pytest.mark.parametrize("options", SHARED)
@pytest.mark.parametrize(
    ("form", "program"), [("python", [sys.executable, "-"]), ("gp", ["gp", "-q", "-f"])]
)
def test_the_exported_programs_run(run, options, form, program):
    if not shutil.which(program[0]):
        pytest.skip("PARI/GP is not installed")
    source = run(f"formulas {options} --format {form}").out
    done = subprocess.run(program, input=source, capture_output=True, text=True, check=True)
    assert done.stdout.strip("[]\n").split(", ") == first_terms(run, options)[1]


def test_a_rule_may_give_way_to_another_on_the_next_range(run):
    rules = "a(n) = 2a(n-1) for {}<=n<=4, a(n) = a(n-1) + 1 for n >= 5"
    assert run(f"term 7 --rule 'a(0) = 1, {rules.format(1)}'").out == "19\n"
    assert run(f"term 7 --rule 'a(0) = 1, {rules.format(3)}'").status == 2
