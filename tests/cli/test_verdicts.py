"""A verdict covers exactly what was claimed, and its proof is valid as printed."""

import pytest


def text_of(run, arguments):
    return " ".join(run(f"prove {arguments}").out.split())


@pytest.mark.parametrize(
    ("arguments", "counterexample", "holds_from"),
    [
        ("'binomial(n-1,n) = 1'", "1", None),
        ("'binomial(n-3,n) = 0'", "0", "3"),
        ("'binomial(3, 5-n) = 0'", "2", "6"),
        ("'irem((-1)^n,2) = 1'", "1", None),
        ("'iquo(3(-1)^n,2) = 1'", "1", None),
        ("'irem(n-7,3) = mod(n-7,3)'", "0", "7"),
        ("'1/(n mod 2) = n'", "3", None),
        ("'1/(n mod 2) = 1'", None, "1"),
        ("'1/(1+1/a(n)) = a(n)/(a(n)+1)' -N 2", None, "1"),
        ("'0^(5-n) = 0'", "5", None),
        ("'(n^2-9)/(n-3) = n + 3 + 0^abs(n-3)'", None, "0"),
        ("'abs(n) = n for all integers n'", "-1", "0"),
        ("'abs(n) = n for n in Z'", "-1", "0"),
        ("'abs(n-1) = n-1 for all positive integers n'", None, "1"),
        ("'abs(k-2) = k-2 for every positive integer k'", "1", "2"),
        ("'abs(n-2) = n-2 for all positive integers n > 1'", None, "2"),
        ("'abs(n-1) = n-1, where n is a positive integer'", None, "1"),
        ("'abs(n-1) = n-1 for all positive integers.'", None, "1"),
        ("'abs(n-1) = n-1 for all nonnegative integers n' --offset 3", "0", "1"),
        ("'abs(n) = n for all non-negative integers n'", None, "0"),
        ("'abs(n-1) = n-1 for all natural numbers n'", "0", "1"),
        ("'abs(n) = -n for all negative integers n'", None, None),
        ("'abs(n+40) = n+40 for all integers n'", "-41", "-40"),
        ("'abs(n)^2 = n^2 for all integers n'", None, "0"),
        ("'sum(k, k=1..n) = n(n+1)/2 for all integers n'", "-2", "-1"),
        ("'abs(n) = -n for n < 0'", None, None),
        ("'abs(n) = n for n <= 0'", "-1", "0"),
        (r"'abs(n) = n for n \in \mathbb{Z}'", "-1", "0"),
        ("'(n-10^6)/(n-10^6) = 1'", None, "0"),
        ("'F(2n)/F(n) = 1 (mod 2)'", "3", None),
        ("'5(n+1)/(n+8) = 0 (mod 30)'", "3", None),
        ("'4^n/(n+4) = 2 (mod 6)'", "3", None),
        ("'5^n/(n+2) = 1 (mod 6)'", "5", None),
        ("'256/n = 0 (mod 2) for n = 1..256'", "256", None),
        ("'n ≡ mod(n, 2)' --mod 3", "2", None),
        ("'F(2n+6)/F(n+3) = 1 (mod 2)'", "0", None),
        ("'(4^n-4)/(2^n+2) = 1 (mod 2)'", "1", None),
        ("'(4^n-4)/(2^n+2) = 0 (mod 2)'", "0", None),
        ("'abs(n) = n for all integers n >= 0'", None, "0"),
        ("'abs(n-2) = n-2 for n != 3'", "0", "2"),
        ("'0^abs(n-3) = 0 for n != 3'", None, "0"),
        ("'n = 0 for n != 1'", "2", None),
        ("'n^2 = n for n != 2'", "3", None),
        ("'n(n-1) = 0'", "2", None),
        ("'n = abs(n-1) + 1 for n = 1, 2, 3, ...'", None, "1"),
        ("'n(n-1) = 0 for n = 0, 1'", None, "0"),
        ("'mod(n mod 6, 3) = mod(n, 3)'", None, "0"),
        ("'2^n = 0 (mod 8)'", "0", "3"),
        ("'a(n) = 0 (mod 4)' --coeffs 0,0,2 --alpha 1,1,1", "0", "6"),
        ("'sum(binomial(2,k), k=0..n) = 4'", "0", "2"),
        ("'(n mod 5)*(n mod 7) = ((n+7) mod 5)*(n mod 7)'", "1", None),
        ("'a(n)^2 = n^2 for n = 0..3'", "3", None),
        ("'2^n = 0 (mod 2^40)'", "0", "40"),
        ("'6^n + 4^n = 0 (mod 12)'", "0", None),
        ("'abs(n-5) = 0 for n = 4..5'", "4", "5"),
        ("'abs(n-5) = 0 for n = 5..6'", "6", None),
        ("'abs(n^2-19n-20) = 20+19n-n^2'", "21", None),
        ("'abs(n^2-10n-100) = 100+10n-n^2'", "17", None),
        ("'sum(0^abs(k-3)*0^abs(n-k-4), k=0..n) = 0'", "7", "8"),
        ("'sum(binomial(2,k)*binomial(3,n-k), k=0..n) = 0'", "0", "6"),
    ],
)
def test_the_first_failure_and_where_a_claim_holds(run, arguments, counterexample, holds_from):
    result = run(f"prove {arguments} --format json")
    assert result.status == (0 if counterexample is None else 1)
    assert (result.json["counterexample"], result.json["holds_from"]) == (
        counterexample,
        holds_from,
    )


@pytest.mark.parametrize(
    ("arguments", "sentence"),
    [
        ("'n + 2^(-n) = n + (1/2)^n (mod 2)'", "The difference of the sides obeys a rule"),
        ("'abs(n-5) = 0 for n = 4..5'", "But it holds for n = 5. Proof."),
        ("'2^n = 0 (mod 8)'", "But it holds for every n ≥ 3. Proof. From n = 3 on"),
        ("'0^abs(n-3) = 0 for n != 3'", "holds for every n ≥ 0, except n = 3."),
        ("'1/(n mod 2) = 1'", "Count both sides as 0 where one is undefined."),
        ("'1/(n mod 2) = 1'", "n ≥ 1, where it is defined. Before n = 1, a side is undefined."),
        ("'F(2n)/F(n) = L(n) + 2 (mod 2)'", "n ≥ 1, where each divisor has an inverse."),
        ("'a(n) = a(n-1) + a(n-3) for all integers n'", "It holds for every integer n."),
        ("'abs(n)^2 = n^2 for all integers n'", "For the lower indices, put n = −m, with m ≥ 1."),
        ("'abs(n) = -n for n < 0'", "every integer n ≤ −1. Proof. Put n = −m, with m ≥ 1."),
        ("'abs(n) = -n for n < 0, n != -1'", "n ≤ −1, except n = −1. Proof."),
        ("'(n^2-1)/(n-1) = n+1'", "Cancel where one polynomial divides another."),
        ("'a(k+3) = a(k+2) + a(k)'", "every k ≥ 0. Proof. Both sides obey one rule"),
        ("'a(k+3) = a(k+2) + a(k)'", "xₖ = xₖ₋₁ + xₖ₋₃"),
        ("'a(i) = i'", "It fails at i = 3"),
    ],
)
def test_the_text_says_no_more_than_was_proved(run, arguments, sentence):
    assert sentence in text_of(run, arguments)


def test_the_json_gives_the_indices_that_were_judged(run):
    def reach(claim):
        answer = run(f"prove '{claim}' --format json").json
        return answer["first"], answer["last"], answer["only_where"]

    assert reach("n^2 = n for n <= 1") == ("0", "1", None)
    assert "no lower limit" in run("prove 'n^2 = n for n <= 1'").err
    assert reach("F(2n)/F(n) = L(n)") == ("1", None, "defined")
    assert reach("F(2n)/F(n) = L(n) + 2 (mod 2)") == ("1", None, "invertible")
    assert reach("1/min(n-1,0) = 1 (mod 2) for n <= 0") == (None, "0", "invertible")
    assert run("prove '0^abs(n-3) = 0 for n != 3' --format json").json["except"] == ["3"]
    assert reach("abs(n) = -n for n < 0") == (None, "-1", None)


def test_a_rule_is_said_to_run_backwards_only_if_it_does(run):
    assert "backwards" in text_of(run, "'a(n) = a(n-1) + a(n-3)'")
    for claim in ("abs(n) = n", "sum(k, k=1..n) = n(n+1)/2", "(2^n mod 4) = (6^n mod 4)"):
        assert "backwards" not in text_of(run, f"'{claim}'")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("'abs(n) = n for n = ..., 0, 1'", "what the dots stand for"),
        ("'abs(n) = n for n = oo..5'", "is not a run"),
        ("'n = 1 for n = 1 % 2'", "it has a modulus"),
        ("'a(n+7) = a(n) for n >= 5 (mod 2)'", "it has a modulus"),
        ("'n = 1 for n = 5..1'", "is claimed for no n"),
        ("'abs(n) = n for n = 2, n = -2'", "is claimed for no n"),
        ("'1/floor(n/9) = 7 for n = 0..8'", "both sides are defined"),
    ],
)
def test_what_cannot_be_decided_is_refused(run, arguments, cause):
    result = run(f"prove {arguments}")
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("'(4^n-4)/(2^n+2) = 0 (mod 2) for n > 0'", "has an inverse"),
        ("'binomial(n/2, n/2) = 1'", "not always whole"),
        ("'a(n) = 2^n + 4*0^n for all integers n' --coeffs 2 --alpha 5,2", "claim it for n >= "),
    ],
)
def test_what_cannot_be_proved_is_tested_and_says_why(run, arguments, cause):
    result = run(f"prove {arguments}")
    assert result.status == 3
    assert cause in " ".join(result.out.split())


@pytest.mark.parametrize(
    ("claim", "n"),
    [
        ("4/2^n = 0 (mod 2)", 2),
        ("sum(1/(k mod 2), k=1..n) = 1", 0),
        ("sum((k^2-9)/(k-3), k=0..n) = 0", 0),
        ("sum(binomial(n-k, k), k=0..n) = 0", 0),
    ],
)
def test_what_has_no_rule_may_still_be_refuted(run, claim, n):
    assert f" at n = {n}: " in text_of(run, f"'{claim}'")


def test_a_residue_class_in_a_definition_is_not_taken_for_one_index(run):
    rule = "--rule 'a(n) = n if n ≡ 0 (mod 3), a(n) = 7 otherwise'"
    assert [run(f"term {n} {rule}").out for n in (0, 3, 4)] == ["0\n", "3\n", "7\n"]


@pytest.mark.parametrize(
    ("claim", "holds"),
    [
        ("256/n = 0 (mod 2)", None),  # It fails at n = 256.
        ("256/n = 0 (mod 2) for n = 1..5000", None),
        ("256/n = 0 (mod 2) for n < 0", None),
        ("256/min(n, 1) = 0 (mod 2) for all integers n", None),  # At n = −256.
        ("256/max(n, 1) = 0 (mod 2) for all integers n", None),
        ("256/n = 0 (mod 2) for n = 1..256", False),
        ("256/n = 0 (mod 2) for n = 1..255", True),
        ("F(2n)/F(n) = L(n) (mod 2)", True),
        ("256/(2n+1) = 0 (mod 2)", True),
        ("1/n = 1 (mod 2)", True),
        ("L(n+1)/L(n) = 3 (mod 5)", True),
    ],
)
def test_a_congruence_with_a_quotient_holds_only_if_no_n_can_refute_it(run, claim, holds):
    result = run(f"prove '{claim}' --format json")
    assert result.json["holds"] is holds
    assert result.status == {True: 0, False: 1, None: 3}[holds]
    text = text_of(run, f"'{claim}'")
    assert ("✓" in text) == (holds is True)
    assert ("only partly proved" in text) == (holds is None)


@pytest.mark.parametrize(
    ("claim", "shown"),
    [
        ("phi^n = F(n)*phi + F(n-1)", "1 ≈1.618034 ≈1.618034"),
        ("(1-phi)^n = 0 for n >= 301", "the left side is ≈−1.243713e−63,"),
        ("I^n = 1", "the left side is ≈1.000000i,"),
        ("(1-sqrt(-3))^n = 1", "the left side is ≈1.000000 − 1.732051i,"),
        ("cos(pi*n/7) = 1", "the left side is ≈0.9009689,"),
        ("sqrt(2) = sqrt(2) + 10^(-20)", "is ≈1.414214, and the right is ≈1.414214."),
    ],
)
def test_an_irrational_value_is_shown_rounded(run, claim, shown):
    text = text_of(run, f"'{claim}'")
    assert shown in text
    assert "was compared exactly" in text
