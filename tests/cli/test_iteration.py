"""Rules that are not linear with constant coefficients, in the commands."""

import subprocess
import sys
from math import factorial

import pytest

from kappa_tui.engine.basics.progress import listening
from kappa_tui.engine.questions.direct_columns.column import ColumnValues
from kappa_tui.engine.questions.direct_columns.outcomes import Obstacle
from kappa_tui.engine.questions.direct_columns.reach import Reach
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.iteration.columns import rule_column
from kappa_tui.reading.iteration.reader import read_linear
from kappa_tui.reading.iteration.refusal import OnlyIteratedError
from kappa_tui.writing.table.formats import TABLE_FORMATS
from tests.terminal import APP

VARYING = "--rule 'a(0)=2, a(n)=n*a(n-1)+1'"
SQUARING = "--rule 'a(0)=1, a(n)=a(n-1)^2+1'"
HALVING = "--rule 'T(1)=1, T(n)=3T(n/2)+n'"
LOGISTIC = "--rule 'x(0)=0.5, x(n+1)=3.7x(n)(1-x(n))'"
COLLATZ = "a(0)=27, a(n+1)=a(n)/2 if a(n) is even, else 3a(n)+1"


def values_of(text, steps=10**6, bits=2**23):
    with pytest.raises(OnlyIteratedError) as caught:
        read_linear(text, Given())
    return ColumnValues(rule_column(caught.value.rule, text), Reach(steps, bits))


@pytest.mark.parametrize(
    ("text", "n", "value"),
    [
        ("a(n) = binomial(2n,n)/(n+1)", 20, "6564120420"),
        ("a(0)=1, (n+1)a(n) = (4n-2)a(n-1)", 20, "6564120420"),
        ("C(0)=1, C(n+1)=sum(C(k)C(n-k), k=0..n)", 20, "6564120420"),
        ("x(0)=1, x(n+1)=5-4/(x(n)+1)", 6, "377/89"),
        ("T(1)=1, T(n)=3T(n/2)+n", 64, "2059"),
        ("T(1)=1, T(n)=3T(n/2)+n", 2**3000, str(3**3001 - 2**3001)),
        ("a(1)=1, a(2n)=2a(n)-1, a(2n+1)=2a(n)+1", 2**200 + 9, "19"),
        ("Q(1)=Q(2)=1, Q(n)=Q(n-Q(n-1))+Q(n-Q(n-2))", 1000, "502"),
        ("a(0)=2, a(n)=1+prod(a(k), k=0..n-1)", 5, "3263443"),
        (COLLATZ, 77, "9232"),
        ("a(0)=27, a(n+1)=a(n)/2 if a(n) mod 2 = 0, 3a(n)+1 if a(n) mod 2 = 1", 111, "1"),
        ("a(1)=0, a(n)=1+a(n/2) if n is even, else 1+a(3n+1)", 27, "111"),
        ("a(1)=0, a(n)=a(n-1)+1 if n is prime, else a(n-1)", 100, "25"),
        ("a(0)=3, a(n+1)=7 if a(n) = 1, else a(n)-1", 4, "6"),
        ("a(1)=1, 1/a(n+1) = 1/a(n) + 2", 5, "1/9"),
        ("x(n+1) = g(x(n)), g(t) = t/2 + 1/t, x(0) = 1", 3, "577/408"),
        ("a(0)=1, a(n)=a(n-1)+n if a(n-1)>2 and n>4, else a(n-1)+1", 6, "16"),
        ("a(0)=1, a(n)=a(n-1)+n if n>4 and a(n-1)>2, else a(n-1)+1", 6, "16"),
        ("a(n) = product(1 + 1/k, k = 1..n)", 9, "10"),
        ("a(n) = floor(n*sqrt(2))", 1000, "1414"),
        ("a(n) = Fibonacci(n^2)", 4, "987"),
        ("f(n) = n-10 if n>100, else f(f(n+11))", -5, "91"),
        ("p(0)=1, q(0)=1, p(n+1)=p(n)^2+2q(n)^2, q(n+1)=2p(n)q(n)", 3, "577"),
        ("a_0=1, a_n = n a_n-1 + 1", 4, "65"),
        ("a(n) = r*n*a(n-1), r = 2, starting 1", 4, "384"),
        ("d(1)=0, d(2)=1, d(n)=(n-1)(d(n-1)+d(n-2)) for n > 2", 10, "1334961"),
        ("a(0)=a(1)=a(2)=a(3)=1, a(n)a(n-4) = a(n-1)a(n-3) + a(n-2)^2", 11, "8209"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_known_terms(text, n, value):
    assert str(values_of(text).exact(n, None)) == value


@pytest.mark.parametrize(
    ("arguments", "value"),
    [
        (f"8 {VARYING}", "149921"),
        (f"100 {SQUARING} --mod 1000", "677"),
        (f"77 --rule '{COLLATZ}' --mod 1000", "232"),
        ("5 --rule 'a(n)=n*a(n-1)' --alpha 1 --offset 1", "120"),
        ("30 --rule 'a(n) = n!' --of 'a(n+1)/a(n)'", "31"),
        ("40 --rule 'x(0)=1, x(n+1)=(x(n)+2/x(n))/2' --decimal 15", "1.414213562373095"),
        ("200 --rule 'a(0)=1, a(n)=cos(a(n-1))'", "0.739085133215"),
    ],
)
def test_term_says_that_it_iterates(run, arguments, value):
    result = run(f"term {arguments}")
    assert (result.status, result.out) == (0, f"{value}\n")
    assert "the κ method does not apply: '" in result.err


def test_a_linear_rule_is_not_iterated(run):
    result = run("term 10^100 --mod 7 --rule 'a(0)=1, a(n)=2a(n-1)+n'")
    assert (result.status, result.err) == (0, "")


@pytest.mark.parametrize("name", TABLE_FORMATS)
def test_each_format_has_the_terms_and_no_kappa(run, name):
    result = run(f"table 0 8 {VARYING} --format {name}")
    assert result.status == 0
    assert "149921" in result.out.replace(",", "").replace("\\", "")
    assert not {"κ", "kappa", "D"} & {*result.out, *result.out.replace('"', " ").split()}


def test_a_table_has_gaps_and_columns(run):
    result = run(f"table 2 4 {HALVING} --column 'T(n)/n' --format csv")
    assert result.out.splitlines() == ["n,a,T(n)/n", "2,5,5/2", "3,,", "4,19,19/4"]


def test_a_rule_is_a_column_beside_the_main_sequence(run):
    rules = ["b(0)=2, b(n)=n*b(n-1)+1", "b(0)=3, b(n)=2b(n-1)", "c(0)=1, c(n)=c(n-1)*a(n)"]
    result = run("table 4 4 --format json" + "".join(f" --column '{each}'" for each in rules))
    assert [result.json[0][each] for each in rules] == ["89", "48", "12"]
    assert result.err.count("The rule is iterated") == 2


def test_find_tries_one_term_after_another(run):
    assert run(f"find --below 2 --rule '{COLLATZ}'").out == "111\n"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (f"term 100 {SQUARING}", "got as far as a(19)"),
        (f"table 0 100 {SQUARING} --format csv", "would end near a(28)"),
        (f"term 50 {LOGISTIC}", "--decimal"),
        (f"term 10^100 {VARYING} --mod 7", "at most 10,000,000"),
        (f"term 12 {HALVING}", "needs T(3/2)"),
        (f"table 1 4 {HALVING} --format bfile", "a(3) has no value"),
        (f"term 5 {VARYING} --method floor", "leave out --method"),
        (f"roots {VARYING}", "term, table and find still"),
        (f"prove 'a(n) > 0' {VARYING}", "term, table and find still"),
        ("term 5 --rule 'a(n)=n*a(n-1)'", "needs a start value"),
        ("term 5 --rule 'a(0)=1, a(n)=n*a(n-1)+a(n-2)'", "as in a(1) = 1"),
        ("term 5 --rule 'a(0)=1, a(n)=a(n)^2+1'", "depend on itself"),
        ("term 5 --rule 'a(0)=b(0)=1, a(n)=b(n)^2, b(n)=n*a(n)+1'", "depends on itself"),
        ("term 5 --rule 'a(0)=1, a(n)=n*a(n-1)+foo(n)'", "foo has no rule"),
        ("term 5 --rule 'a(0)=1, a(n)=n*a(n-1) = n! + 1'", "contradicts"),
        ("term 5 --rule 'a(0)=1, a(2)=5, a(n)=n*a(n-1) for n > 0'", "contradicts the value"),
        ("term 5 --rule 'a(0)=1, a(n)=sum(a(n-1)^2, n=1..3)'", "another letter"),
        ("term 5 --rule 'T(1)=1, T(n)=2T(n/2)+O(n)'", "a definite cost"),
        ("term 5 --rule 'a(0)=1, a(n)=2a(n-1) if a(n-1) > 2'", "after the word else"),
        ("term 5 --rule 'A(x) = 1/sqrt(1-4x)'", "may be a generating function"),
    ],
)
def test_a_refusal_says_why(run, arguments, words):
    result = run(arguments)
    assert result.status == 2
    assert words in result.err


def test_a_chain_with_no_end_is_cut_off():
    assert values_of("a(1)=1, a(n)=a(2n)+1", bits=2**16).exact(2, None) is Obstacle.TOO_MUCH_WORK


def test_fixed_lags_keep_few_terms_and_can_go_back():
    # These terms take 10 MB in all, and this run may keep 2 MB.
    source = values_of("a(0)=1, a(n)=n*a(n-1)", bits=2**20)
    assert (source.exact(4000, None), source.exact(5, None)) == (factorial(4000), 120)


def test_progress_rises():
    shares = []
    with listening(lambda _, share: shares.append(share)):
        values_of(COLLATZ).exact(1500, None)
    assert len(shares) > 3
    assert shares == sorted(shares)
    assert 0 < shares[0] < shares[-1] <= 1


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce this cap")
def test_growth_is_refused_under_a_memory_cap():
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))

    command = [*APP, "term", "33", "--rule", "a(0)=1, a(n)=a(n-1)^2+1"]
    done = subprocess.run(command, preexec_fn=cap, capture_output=True, text=True)
    assert done.returncode == 2
    assert "too long to hold" in done.stderr
