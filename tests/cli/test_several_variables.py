"""Claims in several variables, chains, and claims that can only be tested."""

import pytest

from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.reading.proving.judging import judge
from kappa_tui.writing.proofs.headlines import headline, short_verdict

ADDITION = "F(m+n) = F(m)F(n+1) + F(m-1)F(n)"
GCD = "gcd(F(m), F(n)) = F(gcd(m, n))"


@pytest.fixture(autouse=True)
def _short_trials(monkeypatch):
    monkeypatch.setattr("kappa_tui.reading.proving.trials.TRIAL_STEPS", 20_000)


def text_of(run, claim):
    return " ".join(run(f"prove '{claim}'").out.split())


@pytest.mark.parametrize(
    "claim",
    [
        ADDITION,
        "a(m+n) = kappa(n+1)a(m) + kappa(n-1)a(m-1) + kappa(n)a(m-2)",
        "F(n+k) - F(n-k) = F(n)L(k) for odd k",
        "F(n)^2 - F(n+k)F(n-k) = (-1)^(n+k) F(k)^2 for 2 <= k <= n",
        "F(n+i)F(n+j) - F(n)F(n+i+j) = (-1)^n F(i)F(j)",
        "L(m+r)L(n+s) - L(m+s)L(n+r) = (-1)^(n+s)*5*F(m-n)F(r-s)",
        "(L(n+2k+1) - L(n-2k-1))/L(n) = L(2k+1)",
        "sum(F(k), k = m..n) = F(n+2) - F(m+1) for m <= n",
        "sum(binomial(n, k) F(k+m), k = 0..n) = F(2n+m)",
        "phi^(m+n) = phi^m (F(n) phi + F(n-1))",
        "F(n-m) = F(n-m+8) (mod 3) for all integers n, m",
        "F(k*n) = F(k)F(k*n-k+1) + F(k-1)F(k*n-k) for k = 1..9",
        "L(n) = F(n-1) + F(n+1) = F(n+2) - F(n-2)",
        "gcd(F(n), F(n+1)) = 1 for n = 0..30",
    ],
)
def test_a_textbook_identity_is_proved(run, claim):
    result = run(f"prove '{claim}' --format json")
    assert (result.status, result.json["status"], result.json["holds"]) == (0, "proved", True)


@pytest.mark.parametrize(
    ("claim", "at"),
    [
        ("F(n+k) - F(n-k) = F(n)L(k)", {"n": "1", "k": "0"}),
        (f"{ADDITION} + m*n*(m-n)", {"n": "1", "m": "2"}),
        (f"{ADDITION} + binomial(m, 40) binomial(n, 30)", {"n": "30", "m": "40"}),
        (f"{ADDITION} + floor(m/500) n", {"n": "1", "m": "500"}),
        ("F(m)F(n) = 0 for m != 0", {"n": "1", "m": "1"}),
        ("sum(F(k), k = m..n) = F(n+2) - F(m+1)", {"n": "0", "m": "2"}),
        ("sum(binomial(n, k) F(k+m), k = 0..n) = F(2n+m) + m floor(n/90)", {"n": "90", "m": "1"}),
        ("abs(n - m) = n - m + floor(m/70) for m <= n", {"n": "70", "m": "70"}),
        ("F(n) = 1 for odd n", {"n": "3"}),
        ("L(n) = F(n-1) + F(n+1) = F(n+2) - F(n-2) + floor(n/7)", {"n": "7"}),
        ("isprime(n^2+n+41) = 1", {"n": "40"}),
        ("gcd(F(m), F(n)) = F(min(m, n))", {"n": "1", "m": "0"}),
    ],
)
def test_a_false_neighbour_is_refuted(run, claim, at):
    result = run(f"prove '{claim}' --format json")
    assert (result.status, result.json["status"], result.json["at"]) == (1, "refuted", at)
    assert result.json["counterexample"] == at["n"]


def test_a_rule_is_not_shortened_by_the_values_at_one_point(run):
    """At m = 0 the left side is 0, and obeys every rule."""
    assert run("prove 'F(m) binomial(n, 6) = 0' --format json").json["at"] == {"n": "6", "m": "1"}


def test_an_irregular_first_term_is_not_passed_over(run):
    sequence = "--coeffs 2 --alpha 5,2"
    assert run(f"prove 'a(m+n) = 2^(m+n)' {sequence}").status == 1
    assert run(f"prove 'a(m+n) = 2^(m+n) for n >= 1' {sequence}").status == 0


def test_the_proof_shows_its_rules_and_its_grid(run):
    text = text_of(run, "F(n+k) - F(n-k) = F(n)L(k) for odd k")
    assert "Put k = 2j + 1." in text
    assert "xⱼ = 3xⱼ₋₁ − xⱼ₋₂" in text
    assert text.endswith("n j left right 0 0 0 0 0 1 0 0 1 0 1 1 1 1 4 4")


@pytest.mark.parametrize(
    ("claim", "why"),
    [
        (GCD, "has no known rule in m"),
        ("b+c+f+g+h+j+k = k+j+h+g+f+c+b", "has 7 variables, and a proof has up to 6"),
        ("(k+m+n)^30 = (n+m+k)^30", "needs 29,791 points, and a grid has up to 20,000"),
        ("sin(n)^2 + cos(n)^2 = 1", "agree to 30 places"),
    ],
)
def test_a_tested_claim_says_why_and_never_reads_as_proved(run, claim, why):
    text = text_of(run, claim)
    assert "? It is only tested, and may be false." in text
    assert why in text
    assert "✓" not in text
    assert "Proof" not in text


def test_the_json_of_a_tested_claim_says_how_far(run):
    result = run(f"prove '{GCD}' --format json")
    fields = result.json
    assert (result.status, fields["status"], fields["holds"]) == (3, "tested", None)
    assert (fields["holds_from"], fields["at"]) == (None, None)
    assert fields["checked"] == (int(fields["tested_to"]) + 1) ** 2


def test_a_tested_claim_notes_what_its_letters_are_taken_for(run):
    assert "F is taken for Fibonacci" in run(f"prove '{GCD}'").err


def test_a_range_that_was_not_tried_to_its_end_is_not_proved(run):
    assert run("prove 'gcd(F(n), F(n+1)) = 1 for n = 0..5000'").status == 3


def test_sides_that_only_agree_to_many_places_are_not_proved_equal(run):
    assert run("prove 'sin(1)^2 + cos(1)^2 = 1'").status == 3
    assert run("prove 'sin(1)^2 + cos(1)^2 = 1 + 10^(-60)'").status == 1


def test_one_tested_link_leaves_a_chain_tested(run):
    assert run("prove '1 = abs(F(n+1)F(n-1) - F(n)^2) = gcd(F(n), F(n+1))'").status == 3


@pytest.mark.parametrize("claim", ["F(m+n) = foo(n)", "1 = 1 + sum(foo(k, m), k = 5..n)"])
def test_an_unknown_name_is_refused_and_not_tested(run, claim):
    result = run(f"prove '{claim}'")
    assert (result.status, "foo has no rule here" in result.err) == (2, True)


def test_a_failure_that_recurs_is_told_from_one_at_the_start(run):
    assert "fails at infinitely many n" in text_of(run, "a(n+1) = a(n) + a(n-1)")
    assert "infinitely" not in text_of(run, "abs(n - 5) = n - 5")


@pytest.mark.parametrize(
    "condition", ["-n <= k <= n", "k = -n..n", "|k| <= n", "k > -3/2", "k + 5 > 0", "k > -pi"]
)
def test_a_lower_bound_before_the_start_takes_its_place(run, condition):
    failure = run(f"prove 'abs(k) = k for {condition}' --format json").json["at"]
    assert int(failure["k"]) < 0


@pytest.mark.parametrize("condition", ["k <= n", "k <= n + 1", "n >= 2k"])
def test_an_upper_bound_on_one_letter_leaves_the_start_of_the_other(run, condition):
    assert run(f"prove 'abs(n) + abs(k) = n + k for {condition}'").status == 0


def test_a_fraction_in_a_ball_is_not_passed_over_as_undefined(run):
    """At n = 5 the left side is 5/3, which is 1 modulo 2."""
    result = run("prove 'sqrt(n)^2/3 + 0*isprime(n) = 0 (mod 2) for n = 4..5' --format json")
    assert (result.json["status"], result.json["only_where"]) == ("tested", None)


def test_an_odd_degree_in_a_ball_gives_no_false_counter_example(run):
    assert run("prove 'root(-8*isprime(n), sqrt(3)^2) = -2*isprime(n) for n = 0..2'").status == 3


def test_a_chain_was_tested_only_as_far_as_all_its_links():
    def reach(claim):
        return judge(DEFAULT.definition, claim, None).reach

    costly, other = "sum(isprime(k), k = 0..n^3) >= 0", "isprime(m + n) <= 1"
    both = judge(DEFAULT.definition, f"{costly} and {other}", None)
    (_, last_n), (_, last_m) = reach(costly)["n"], reach(other)["m"]
    assert last_n < last_m
    assert headline(both).endswith(f"for n = 0 to {last_n} and m = 0 to {last_m}.")


def test_the_mark_of_a_test_with_no_lowest_value_gives_both_ends():
    judgement = judge(DEFAULT.definition, "isprime(n) = 0 for n <= -3", None)
    assert short_verdict(judgement).remark == "only tested, n = −1003 to −3"


def test_a_conditional_beyond_proof_is_tested_and_not_refused(run):
    assert run("prove 'if(n > m + 3, 1, 0) = 0' --format json").json["at"] == {"n": "4", "m": "0"}
    assert run("prove 'if(isprime(n) = 1, n, 2) >= 2'").status == 3
    assert "foo has no rule" in run("prove 'if(n > m, 1, foo(n)) = 0'").err


def test_an_exception_is_set_apart_from_the_next_range(run):
    assert "n ≥ 0 (except n = 4) and every m ≥ 0." in text_of(run, f"{ADDITION} for n != 4")


def test_a_conditional_may_compare_two_variables(run):
    result = run("prove 'if(m<n,F(m),F(n)) = F(min(m,n))'")
    assert (result.status, "only tested" in result.out) == (3, True)
