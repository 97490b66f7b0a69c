"""Claims as people write them. Each true one stands beside a false neighbour."""

import pytest

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.presets import preset_named
from kappa_tui.notation.ascii import ascii_text
from kappa_tui.reading.claims.reader import read_claim
from kappa_tui.reading.proving.judging import judge
from kappa_tui.writing.proofs.sheet import stated

ADDITION = "F(m+n) = F(m)F(n+1) + F(m-1)F(n)"
HELPER = "F(2n) = F(n)b(n), where b(n) = b(n-1) + b(n-2) for n > 1, b(0) = {}, b(1) = 1"
PELL_PAIR = "For a >= b and {} b, F(a+b) + F(a-b) = L(a)*F(b), with F = A000129 and L = A002203"


def judged(text, preset="ex2"):
    return judge(preset_named(preset).definition, text, None)


@pytest.mark.parametrize(
    ("template", "true", "false"),
    [
        ("for {} k, F(n+k) - F(n-k) = F(n)L(k)", "odd", "even"),
        ("For x {}, F(n)L(x) = F(n+x) + F(n-x)", "even", "odd"),
        ("For n == {} (mod 3): F(n) == 0 (mod 2)", "0", "1"),
        ("(-1)^n = 1 for n ≡ {} (mod 4)", "2", "3"),
        ("(-1)^n = 1 if n mod 4 = {}", "2", "3"),
        ("If {} | n, then F(n) is even.", "3", "2"),
        ("(-1)^(m+n) = 1, where m and n are {}", "odd", "positive"),
        ("abs(n) = n (n >= {})", "0", "-1"),
        ("If 6 | n then F(n) is even and {} | n", "3", "4"),
        ("F(n) >= 0 for n + {} > 0", "2", "3"),
        ("F(n) >= 0 for n > -{}/2", "3", "5"),
        ("F(n) < 5 for 9 {} 2n + 1", ">=", "<"),
        ("F(n) < 5 for 2n {} 10", "<", "<="),
        ("k^{} >= 0 for |k| <= 5", "2", "3"),
        ("F(n+{}) == F(n) mod 2", "3", "2"),
        ("F(n) is odd for n ≡ 1, {} (mod 3)", "2", "0"),
        ("F(n) is odd for n ≡ ±{} (mod 3)", "1", "3"),
        ("n^2 == 0 or {} (mod 4)", "1", "2"),
        ("F(n) = n for n = 0, 1 or {}", "5", "-1"),
        ("L(n)^2 - L(n-1)L(n+1) = ±{}", "5", "4"),
        ("F(n) = (u^n - v^n)/sqrt(5), where {} are the roots of x^2 = x + 1", "u and v", "v, u"),
        (r"L_n = \phi^n {} \hat \phi^n", "+", "-"),
        ("F(n) is the integer nearest to phi^n/sqrt({})", "5", "6"),
        ("F(n+1)/F(n) tends to {}", "phi", "2"),
        ("1 + 2 + · · · + n = n(n {} 1)/2", "+", "-"),
        (r"\forall n \in \Z_{{{} 0}}: \ds \sum_{{j \mathop = 1}}^n \paren {{2j}} > 0", ">", r"\ge"),
        ("(n + 2) mod {} == n mod 2", "2", "4"),
        ("F(n) < r^n, where r = sqrt({}", "3) = 1.7320...", "2) ≈ 1.4142"),
        ("abs(n-1) = n-1 for n a {} integer", "positive", "non-negative"),
        (r"∀n ∈ ℕ, {} \mid F_{{5n}}", "5", "3"),
        ("4^n + 6n - 1 is divisible by {}", "9", "27"),
        ("F(4n) is a multiple of {}", "3", "2"),
        ("F(3n+1) is {}", "odd", "even"),
        ("F(3n) is not {}", "odd", "even"),
        ("n(n+1)/{} is an integer", "2", "3"),
        ("2|n - 3| = |2n - {}|", "6", "5"),
        ("n^2 + n + 41 is prime for n < {}", "40", "41"),
        ("{} does not divide L(n)", "5", "7"),
        ("L(n) ≢ 0 (mod {})", "5", "7"),
        ("{} ∤ n^2 + 1", "19", "29"),
        ("(5n + 1){} ≢ 1 (mod 5)", "*2", "/(10n + 1)"),
        ("for n not divisible by {}, F(n) is odd", "3", "4"),
        ("n^2 = 1 (mod {0}) for n != 0 mod {0}", "3", "5"),
        ("(-1)^(m+n) = 1 if m + n is {}", "even", "odd"),
        ("2^m ≡ 2^n (mod 7) for m ≡ n (mod {})", "3", "2"),
        ("F(n+3) {} F(n) ≡ L(n) (mod 2)", "≡", "="),
        ("F(2n) = F(n)L(n) and {} | F(3n), L(n) = F(n-1) + F(n+1)", "2", "4"),
        ("For n > 0, F(2n) = {}F(n)L(n), L(n) = L(n)", "", "2"),
        ("For n > 0, F(2n) = {}F(n)L(n), G.f.: (x+x^2)/(1-x-x^3)", "", "2"),
        ("a(2) + a(3) + ... + a(n) = a(n+3) - {}", "3", "2"),
        ("F(m) + ... + F(n) = F(n+2) - F(m+{})", "1", "2"),
        ("a(n) = b(n) + b(n-1), where b(n) = kappa(n{})", "", "+1"),
        ("F(2n) = F(n)M(n), where M(n) is the n-th {} number", "Lucas", "Pell"),
        ("F(2n) = F(n)L(n), where L(n) is {}(n)", "A000032", "A000129"),
        (HELPER, "2", "3"),
        (PELL_PAIR, "odd", "even"),
        ("Let r = sqrt({}). Then r^(2n) = 2^n", "2", "3"),
        ("phi^2 = phi + 1, where phi {}", "is the golden ratio", "= 2"),
        ("t^2 = t + 1, where t = (1 {} sqrt(5))/2 is the golden ratio", "+", "-"),
        ("c = sqrt(2), where c is the {} root of x^2 = 2", "positive", "smallest"),
        ("c^3 = c^2 + {}, where c = 1.4655... is the real root of x^3-x^2-1", "1", "2"),
        ("F(m) = F(n)L(n), where m = {}n", "2", "3"),
        ("Show that (a + b)^2 = a^2 + {}a*b + b^2", "2", "3"),
        ("2 = root(8, {})", "3", "2"),
        ("u(n) = u(n-1) + u(n-{})", "3", "2"),
        ("L_{{m+n}} = L_{{m+1}}F_n + L_mF_{{n-{}}}", "1", "2"),
        ("fib (n+2) = fib n + fib (n+{})", "1", "2"),
        ("if(n is {}, 1, -1) = (-1)^n", "even", "odd"),
        ("G.f.: A(x) = (x + x^{})/(1-x-x^3). - A. Name, Mar 03 2011", "2", "3"),
        ("G.f.: (1 + x)*(-1 + 1/(1 - Sum_{{k>=0}} x^({}k+1)))", "3", "4"),
        ("sum(a(n) x^n, n = {}..oo) = (x+x^2)/(1-x-x^3)", "1", "2"),
        ("a(n) = a(n-1) + a(n-3), with a(0) = 0, a(1) = 1, a(2) = {}", "2", "3"),
    ],
)
def test_a_true_form_is_proved_and_its_neighbour_refuted(template, true, false):
    assert judged(template.format(true)).status == "proved"
    assert judged(template.format(false)).status == "refuted"


@pytest.mark.parametrize(
    ("conditions", "firsts", "link_count"),
    [
        ("for n, m >= 1", {"n": 1, "m": 1}, 0),
        ("for all integers m, n", {"n": None, "m": None}, 0),
        ("for all integers m", {"n": 0, "m": None}, 0),
        ("for positive integers m and n", {"n": 1, "m": 1}, 0),
        ("for n > 0, m >= 3", {"n": 1, "m": 3}, 0),
        ("for 2 <= m <= n", {"n": 0, "m": 2}, 1),
        ("for m = 1..n", {"n": 0, "m": 1}, 1),
        ("for m = 1, 2, ..., n - 1", {"n": 0, "m": 1}, 1),
        ("for m = 1, ..., n", {"n": 0, "m": 1}, 1),
        ("for m = 1, 2, ..., n > 2", {"n": 3, "m": 1}, 0),
        ("for odd m and n >= 4", {"n": 4, "m": 1}, 0),
        ("for n odd and 3 | n + 1", {"n": 5, "m": 0}, 0),
        ("for n^2 > 10", {"n": 0, "m": 0}, 1),
        ("if m is prime", {"n": 0, "m": 2}, 1),
        ("if m divides n", {"n": 0, "m": 0}, 1),
    ],
)
def test_each_condition_goes_to_its_own_variable(conditions, firsts, link_count):
    for text in (f"{ADDITION} {conditions}", f"{conditions}, {ADDITION}"):
        claim, _ = read_claim(preset_named("ex2").definition, text, None)
        assert {each.name: each.first for each in claim.domain.variables} == firsts
        assert (len(claim.links), len(claim.domain.conditions)) == (1, link_count)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("F(n) ≡ 0 for n ≡ 0 (mod 3)", "may be meant for"),
        ("(-1)^n = 1 for n = 0 (mod 2)", "may be meant for"),
        ("F(n+3) ≡ F(n) and L(n+3) ≡ L(n) (mod 2)", "may be meant for"),
        ("F(3n) = 0 (mod 2) and F(5n) = 0 (mod 5)", "a second modulus"),
        ("F(n) = F(n) for n > 0 and L(n) = 7 for n > 1", "may be claimed"),
        ("For n > 0, F(n) = 7. If n > 3, then L(n) = L(n)", "may be claimed"),
        ("for n > 0, n^2 > 30, F(n) > n", "may be claimed"),
        ("F(m+n) > 0 for 1 <= m, n <= 5", "one letter or both"),
        ("F(m+n) > 0 for odd m, n >= 1", "one letter or both"),
        ("F(n) is even or 3 | n", "not understood"),
        ("F(n) is even iff 3 | n and n > 5", "one relation on each side"),
        ("F(n) > 0 and F(n) is even iff 3 | n", "one relation on each side"),
        ("iff 3 | n", "one relation on each side"),
        ("F(n) > 0 iff", "needs something after it"),
        ("x + y = 1, where x and y are the roots of t^3 - t - 1", "is not quadratic"),
        ("x + y + z = 0, where x, y, z are the roots of t^2 - 2", "more than two subjects"),
        ("F(m) <= F(n) for m = 1, 3, ..., n", "does not count by 1"),
        ("F(n) is coprime", "needs two subjects"),
        ("F(n) ≡ 0, 1 (mod 2)", "every residue"),
        ("G.f.: Q(0), where Q(k) = 1 + x/Q(k+1)", "continued fraction"),
        ("hypergeom([1/2], [1], 1/2) > 1", "hypergeom"),
        ("F(n) >= 0 and n is even", "may be claimed"),
        ("if F(n) is even then 3 | n, n < 10", "may be claimed"),
        ("F(n) > 1 for n > 2. n > 7.", "may be claimed"),
        ("F(3n) is divisible by 2, n", "may be claimed"),
        ("n, F(3n) are even", "is not an equation"),
        ("F(n) > 2 for n > 5 and for n > 1", "a second case"),
        ("F(m*n) is even if 3 | n, and if m is even", "a second case"),
        ("F(n+3) ≡ F(n) mod 2n", "does not end with its modulus"),
        ("F(n) < r^n, where r = (1+sqrt(5))/2 = 1.617...", "does not agree"),
        ("F(n) = n for some n", "not understood"),
        ("3 | n => 2 | F(n)", "may mean"),
        ("F(n) = F(n) for all large n", "is not a range"),
        ("F(n) = F(n) for all even terms", "name a letter"),
        ("F(n) = F(n), where x = 3", "is not used"),
        ("F(n) = 1, where F(n) = 1", "defines nothing"),
        ("F(n) = b(n), where b(n) = b(n-1) + b(n-2)", "give its first values"),
        ("x = y, where x = y + 1 and y = x - 1", "is circular"),
        ("sum(m, k = 0..n) = 0, where m = 2k", "variable of a sum"),
        ("c^2 = 2, where c = 1.414...", "is not exact"),
        ("c = 1, where c is the real root", "is not expected"),
        ("a(n) = b(n)", "is not known"),
        ("(-1)^n -> -1 for odd n", "a limit over every n"),
        ("a(n+1)/a(n) -> A092526", "give its value"),
        ("a(2n) = A002478(n)", "where A002478"),
    ],
)
def test_what_could_be_misread_is_refused(text, cause):
    with pytest.raises(KappaError, match=cause):
        judged(text)


def test_a_negative_lower_limit_is_not_cut_off_at_the_start():
    assert judged("k >= 0 for -n <= k <= n").counterexample.at == {"n": 1, "k": -1}


def test_a_list_of_residues_is_not_taken_for_a_list_of_indices():
    assert judged("n^2 = 3n - 2 for n ≡ 1, 2 (mod 3)").counterexample.at == {"n": 4}


def test_a_letter_that_is_a_remainder_takes_no_other_value():
    assert judged("for r = n mod 3, F(r) <= 1").status != "refuted"


def test_a_guessed_letter_is_stated_with_the_claim_and_a_companion_is_not_guessed():
    assert "where T(n) = a(n)" in ascii_text(stated(judged("T(n) = T(n-1) + T(n-3)")))
    with pytest.raises(KappaError, match="A002203"):
        judged("Q(2n) = 2Q(n)(Q(n) + Q(n-1))", "pell")


@pytest.mark.parametrize(
    ("template", "true", "false"),
    [
        ("F(n) is even if and only if n is divisible by {}", "3", "6"),
        ("for n > 0, F(n) ≡ 0 (mod 5) iff {} | n", "5", "1"),
        ("for m, n > {}: m | n iff F(m) | F(n)", "2", "1"),
        ("F(n) is even iff n = {} mod 3", "0", "1"),
        ("F(n) = 1 iff n = 1 or {}", "2", "3"),
        ("F(n) and F(n+{}) are relatively prime", "2", "3"),
        ("5F(n)^2 {} 4(-1)^n is a perfect square", "+", "-"),
        ("gcd(F(n), L(n)) = 1 or {}", "2", "3"),
        ("F(n) = hypergeom([(1-n)/2, (2-n)/2], [1-n], {}) for n >= 2", "-4", "4"),
    ],
)
def test_a_true_form_is_not_refuted_and_its_neighbour_is(template, true, false):
    assert judged(template.format(true)).status != "refuted"
    assert judged(template.format(false)).status == "refuted"


def test_an_exponential_generating_function_is_a_claim():
    text = "E.g.f.: (exp(2x) - exp(-x))/3"
    assert judged(text, "jacobsthal").status == "proved"
    assert judged(text, "fibonacci").counterexample.at == {"n": 3}


def test_a_claim_for_real_numbers_is_never_called_proved():
    judgement = judged("(-1)^(2x) = 1 for real x")
    assert judgement.status == "tested"
    assert "only its whole values" in judgement.notes[0]
    assert judged(r"x^2 = x for x \in \mathbb{R}").status == "refuted"


def test_the_usual_letter_and_the_variable_a_are_noted():
    judgement = judged("P_{a + b} = P_aP_{b + 1} + P_{a - 1}P_b", "pell")
    assert (judgement.status, len(judgement.notes)) == ("proved", 2)
    assert judged("F(n) = a(n)", "pell").status == "refuted"


def test_a_definition_fails_at_the_first_term_that_differs():
    assert judged("G.f.: (x + x^2 + x^40)/(1-x-x^3)").failing_index == 40
    assert judged("G.f.: 1 + (3-2x)/(1-x-x^3)", "p").failing_index == 0
    tribonacci = "a(n) = 2*a(n-1) - a(n-4), with a(0)=a(1)=0, a(2)=a(3)={}"
    assert judged(tribonacci.format(1), "tribonacci").status == "proved"
    assert judged(tribonacci.format(2), "tribonacci").failing_index == 2


def test_a_series_with_a_range_for_x_is_no_formal_one():
    text = "sum(F(n) x^n, n = 0..oo) = x/(1-x-x^2)"
    assert judged(text).status == "proved"
    claim, _ = read_claim(preset_named("ex2").definition, f"{text} for x > 5", None)
    assert "x" in claim.links[0].names


def test_a_proof_says_what_the_names_stand_for():
    judgement = judged("F(2n) = F(n)L(n), with F = A000129 and L = A002203")
    assert ascii_text(stated(judgement)).endswith("where F = A000129, L = A002203")
