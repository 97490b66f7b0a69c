"""The `limit` command, infinite sums, claims about both, and `find --below`."""

from fractions import Fraction

import pytest

PAIR = "((1+2i)^n + (1-2i)^n)"
"""Its roots are a complex pair, whose ratio is no root of unity."""
LOAN = "--rule 'b(0)=5000, b(n)=1.01b(n-1)-400'"


def text_of(result):
    return " ".join(result.out.split())


@pytest.mark.parametrize(
    ("arguments", "limit", "polynomial", "decimal"),
    [
        ("--of 'a(n+1)/a(n)'", None, "-1 0 -1 1", "1.4655712319"),
        ("--of 'L(n)/F(n)' --decimal 20", "sqrt(5)", "-5 0 1", "2.23606797749978969641"),
        ("--of 'lim_{k->oo} F(k)/F(k+1)'", "(sqrt(5) - 1)/2", "-1 1 1", "0.6180339887"),
        ("--of '(0-F(n))/phi^n' --decimal 3", "-sqrt(5)/5", "-1 0 5", "-0.447"),
        ("--of 'F(n) - phi^n/sqrt(5)' --decimal 0", "0", "0 1", "0"),
        ("--of 'sum(a(k)/2^k, k = 0..n)' --decimal 1", "2", "-2 1", "2.0"),
        ("--of 'sum(1/(k(k+2)), k = 1..n)' --decimal 1", "3/4", "-3 4", "0.8"),
        ("--of '(n^3*(1-phi)^n + 3n*phi^n)/(n*L(n))' --decimal 0", "3", "-3 1", "3"),
        ("--of '(sqrt(1 + 1/n) - 1)^0' --decimal 0", "1", "-1 1", "1"),
        ("--of 'floor(n/3)/n' --decimal 2", "1/3", "-1 3", "0.33"),
        ("--of 'n/(n + 10^50)' --decimal 0", "1", "-1 1", "1"),
        (f"--of '{PAIR}/3^n' --decimal 0", "0", "0 1", "0"),
        ("--of 'i + 1/n' --decimal 1", "sqrt(-1)", "1 0 1", "0.0 + 1.0*I"),
        ("--rule 'u(n+1) = 0.8u(n) + 3, u(0) = 50' --decimal 0", "15", "-15 1", "15"),
        ("--of '2^n + 3' --mod 8", "3", "-3 1", "3.0000000000"),
        ("--product -N 2 --alpha 1/2,1/3 --decimal 0", "0", "0 1", "0"),
    ],
)
def test_a_finite_limit(run, arguments, limit, polynomial, decimal):
    result = run(f"limit {arguments} --format json")
    assert result.status == 0
    assert result.json == {
        "status": "converges",
        "limit": limit,
        "polynomial": polynomial.split(),
        "decimal": decimal,
        "sign": None,
    }


@pytest.mark.parametrize(
    ("arguments", "status", "sign"),
    [
        ("", "infinite", 1),
        ("--of '10^9 - n'", "infinite", -1),
        ("--of '(1 + 10^-60)^n'", "infinite", 1),
        ("--of '3*5^n + (3+4i)^n + (3-4i)^n'", "infinite", 1),
        ("--product -N 2 --alpha 2,3", "infinite", 1),
        ("--of '(-1)^n'", "diverges", None),
        ("--of '(-2)^n'", "diverges", None),
        ("--of '1 + 10^-60*(-1)^n'", "diverges", None),
        ("--of '((3+4i)/5)^n + ((3-4i)/5)^n'", "diverges", None),
        (f"--of '{PAIR}'", "diverges", None),
        ("--coeffs 2,-5 --alpha 2,2 --of 'a(n+1)/a(n)'", "diverges", None),
        ("--of '1/(1 + (-1)^n)'", "diverges", None),
        ("--of '1/(1 + 1/(2^n + (-2)^n))'", "diverges", None),
        ("--mod 10", "diverges", None),
        ("--of 'log(a(n))/n'", "undecided", None),
        (f"--of '1/{PAIR}'", "undecided", None),
        ("--of '2*5^n + (3+4i)^n + (3-4i)^n'", "undecided", None),
    ],
)
def test_no_finite_limit(run, arguments, status, sign):
    result = run(f"limit {arguments} --format json")
    assert result.status == {"infinite": 0, "diverges": 1, "undecided": 3}[status]
    nothing = {"limit": None, "polynomial": None, "decimal": None}
    assert result.json == {"status": status, "sign": sign, **nothing}


@pytest.mark.parametrize(
    ("value", "decimal"),
    [
        ("1/2 - 10^-80 + i*sqrt(2)", "0 + 1*I"),
        ("1/2 + i*sqrt(2)", "1 + 1*I"),
        ("sqrt(2) - 5i/2", "1 - 3*I"),
        ("sqrt(2) - (5/2 - 10^-80)*i", "1 - 2*I"),
    ],
)
def test_each_part_of_a_complex_limit_is_rounded_correctly(run, value, decimal):
    assert run(f"limit --of '{value} + 1/n' --decimal 0 --format json").json["decimal"] == decimal


def test_the_text_gives_the_reason(run):
    assert "n ≡ 1 tends to −1" in text_of(run("limit --of '(-1)^n'"))
    assert "which prove nothing: n = 10" in text_of(run("limit --of 'log(a(n))/n'"))
    assert r"\to \infty" in text_of(run("limit --format latex"))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("limit --of 'foo(n)'", "is not known"),
        ("limit --mod 5 --decimal 3", "does not go with"),
        ("term 0 --of 'sum(F(k), k = 0..oo)'", "diverges"),
        ("prove '1 + sum(2^k, k = 0..oo) = 0'", "diverges"),
        ("prove 'sum(n^k, k = 0..oo) = 1/(1-n)'", "diverges: its terms do not tend to 0, at n = 1"),
        ("prove 'sum(1/((k-500)(k-499)), k = 0..oo) = -1/500'", "undefined"),
        ("prove 'sum(1/(2^k + (-2)^k), k = 0..oo) = 1'", "undefined"),
        ("prove 'sum(1/k^2, k = 1..oo) < 2'", "is not decided"),
        ("prove 'sum(1/k, k = 1..oo) = oo'", "is not decided"),
        ("prove 'F(n+1)/F(n) = phi as n -> oo'", "has to state a limit"),
        ("prove 'F(n) > 100, n -> oo'", "has to state a limit"),
        ("prove '2^n -> 0 for n <= 0'", "no upper end"),
        ("prove 'a(n) -> phi^n'", "depends on n"),
        ("prove 'lim_{n->0} n = 0'", "is not a limit as an index grows"),
        ("find --above --below 1", "not allowed with"),
    ],
)
def test_a_refusal_names_its_cause(run, line, cause):
    result = run(line)
    assert result.status == 2
    assert cause in result.err


@pytest.mark.parametrize(
    ("start", "true", "false"),
    [
        ("sum(Lucas(k)/3^k, k = 0..oo) =", "3", "3 + 10^-90"),
        ("Sum_{n>=0} F(n)/2^n =", "2", "1"),
        (r"\sum_{k=1}^\infty \frac{k}{2^k} =", "2", "3"),
        ("Sum_{k>n} 1/2^k =", "1/2^n", "2/2^n"),
        ("Sum_{k>=n+2} 1/phi^k =", "1/phi^n", "1/phi^(n+1)"),
        ("sum(F(n+k)/2^k, k = 0..infinity) =", "2F(n+2)", "2F(n+1)"),
        ("sum(F(k), k = 0..oo) =", "oo", "-1"),
        ("Sum_{k>=1} 1/(F(k)F(k+2)) =", "1", "1 + 10^-90"),
        ("Sum_{k>=1} (-1)^(k+1)/(F(k)F(k+1)) =", "1/phi", "phi"),
        ("Sum_{n>=1} 1/(pell(2n+1) - 1/pell(2n+1)) =", "1/4", "1/5"),
        ("sum(1/F(k), k = 1..oo) <", "3.359886", "3.359885"),
        ("F(n+1)/F(n) ->", "phi", "1 - phi"),
        ("F(n+1)/F(n) →", "(1 + sqrt(5))/2", "pi"),
        (r"a(n+1)/a(n) \to", "rootof(x^3 - x^2 - 1)", "phi"),
        (r"\lim_{n\to\infty} L(n)/F(n) =", "sqrt(5)", "-sqrt(5)"),
        ("sqrt(F(n+2)/F(n)) ->", "phi", "-phi"),
        ("abs(1 - L(n)/F(n)) ->", "sqrt(5) - 1", "1 - sqrt(5)"),
        (
            "A000073(n+1)/A000073(n) ->",
            "(1 + cbrt(19 + 3sqrt(33)) + cbrt(19 - 3sqrt(33)))/3",
            "(1 + cbrt(19 + 3sqrt(33)) - cbrt(19 - 3sqrt(33)))/3",
        ),
        ("limit(1/n, n = oo) =", "0", "10^-90"),
        ("1/n ->", "0, n -> oo", "1, n → ∞."),
        ("1/n ->", "0 (n -> oo)", "1 (n -> oo)"),
        ("1 - a(n) ->", "-∞ as n -> oo", "oo"),
    ],
)
def test_a_claim_and_its_false_neighbour(run, start, true, false):
    assert run(f"prove '{start} {true}'").status == 0
    assert run(f"prove '{start} {false}'").status == 1


def test_a_proof_shows_why_a_sum_converges_or_does_not(run):
    assert "inside the unit circle" in text_of(run("prove 'sum(L(k)/3^k, k = 0..oo) = 3'"))
    assert "unit circle. So" in text_of(run("prove 'sum(floor(phi^k)/2^k, k = 0..oo) = 14/3'"))
    refuted = run("prove 'sum((-1)^k, k = 0..oo) = 1/2'")
    assert refuted.status == 1
    assert "its terms do not tend to 0" in text_of(refuted)
    assert "→ −∞" in text_of(run("prove 'sum(5 - k, k = 0..oo) = -oo'"))


@pytest.mark.parametrize(("value", "places"), [("pi^2/6", "3 decimal"), ("1.7", "one decimal")])
def test_partial_sums_neither_prove_nor_refute(run, value, places):
    result = run(f"prove 'sum(1/k^2, k = 1..oo) = {value}'")
    assert result.status == 3
    assert f"agree to {places}" in text_of(result)


def test_sides_that_do_not_agree_at_all_are_not_called_tested(run):
    result = run("prove 'sum(1/k^2, k = 1..oo) = 2'")
    assert (result.status, result.out) == (2, "")
    assert "agree to no decimal place" in result.err


def test_a_verdict_on_a_limit_does_not_speak_of_an_unused_modulus(run):
    result = run("prove '2^n -> 0' --mod 8")
    assert "no modulus is used" in result.err
    assert "It fails: the left side is +∞" in text_of(result)


def test_an_infinite_sum_is_a_column_and_a_definition(run):
    assert run("term 3 --of 'sum(k/2^k, k = n..oo)'").out == "1\n"
    assert run("term 5 --rule 'b(n) = Sum_{k>=0} F(n+k)/2^k'").out == "26\n"


def test_formulas_state_a_limit(run):
    assert "aₙ → 15" in run("formulas --rule 'u(n+1) = 0.8u(n) + 3, u(0) = 50'").out
    assert run("formulas --format json").json["limit"] is None
    assert run("formulas --of 'L(n)/F(n)' --format json").json["limit"]["limit"] == "sqrt(5)"


def test_the_first_term_below_a_value(run):
    balance, n = Fraction(5000), 0
    while balance >= 0:
        balance, n = balance * Fraction(101, 100) - 400, n + 1
    assert run(f"find --below 0 {LOAN}").out == f"{n}\n"


@pytest.mark.parametrize(
    ("arguments", "indices"),
    [
        ("0", []),
        ("0 --of '10^30 - n'", [str(10**30 + 1)]),
        ("1/1024 --of '1/2^n'", ["11"]),
        ("0 --of '1/2^n'", []),
        ("0 --of '100 + (-2)^n'", ["7"]),
        ("1 --of 'a(n+1)' --mod 9", ["19"]),
        ("1.4 --of 'a(n+1)/a(n)'", ["2"]),
    ],
)
def test_a_search_below_is_complete(run, arguments, indices):
    answer = run(f"find --below {arguments} --format json").json
    assert (answer["indices"], answer["complete"]) == (indices, True)


def test_a_sum_with_a_variable_is_explained_inside_the_claims_range(run):
    result = run("prove 'For x > phi, Sum_{n>=0} F(n)/x^n = x/(x^2 - x - 1)'")
    assert result.status == 3
    assert "infinite sum at x = 2" in text_of(result)
