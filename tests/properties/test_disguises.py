"""A linear rule in disguise has the terms that plain Python steps out, and reads back the same."""

from itertools import islice
from math import comb

from gmpy2 import mpq

from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.reading.definitions.canonical_text import whole_text
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.reader import read_definition
from tests.properties.grammar import draws

_LENGTH = 90


def fibonacci(n):
    low, high = 0, 1
    for _ in range(n):
        low, high = high, low + high
    return low


FORMULAS = {
    "0": lambda _: 0,
    "3": lambda _: 3,
    "N": lambda n: n,
    "2^N": lambda n: mpq(2) ** n,
    "(-1)^N*N": lambda n: -n if n % 2 else n,
    "abs(N - 4)": lambda n: abs(n - 4),
    "if(N == 5, 1, 0)": lambda n: int(n == 5),
}
PERIODIC = {
    "1": lambda _: 1,
    "(-1)^N": lambda n: -1 if n % 2 else 1,
    "mod(N, 3)": lambda n: n % 3,
    "if(N < 6, 2, -1)": lambda n: 2 if n < 6 else -1,
}
KERNELS = {**FORMULAS, **PERIODIC, "Fibonacci(N + 2)": lambda n: fibonacci(n + 2)}


def pick(draw, table, variable):
    text = draw.one_of(*table)
    return f"({text.replace('N', f'({variable})')})", table[text]


def assert_steps_out(rule, values, first, step):
    """`step(a, n)` gives the term n from the dictionary `a` of the earlier ones."""
    a = dict(enumerate(values, first))
    text = ", ".join([rule, *(f"a({n}) = {value}" for n, value in a.items())])
    for n in range(first + len(values), first + _LENGTH):
        a[n] = step(a, n)
    definition = read_definition(text, Given()).definition
    terms = islice(kind_of(definition.recurrence).terms_from(first, None), _LENGTH)
    assert list(terms) == list(a.values()), text
    assert read_definition(whole_text(definition), Given()).definition == definition, text


def _by_residue(draw):
    period, order, first = draw.integer(2, 4), draw.integer(1, 3), draw.integer(-2, 2)
    weights = [[draw.one_of(0, 0, 1, -1, 2, 3) for _ in range(order)] for _ in range(period)]
    weights[0][-1] = draw.nonzero()
    added = [draw.integer() for _ in range(period)]

    def right(r, index):
        terms = (f"({w})*a({index} - {lag})" for lag, w in enumerate(weights[r], 1))
        return f"{' + '.join(terms)} + ({added[r]})*({index})"

    residues = range(period)
    rule = draw.one_of(
        "; ".join(f"a(n) = {right(r, 'n')} if n mod {period} = {r}" for r in residues),
        "; ".join(f"a(n) = {right(r, 'n')} for n = {r} (mod {period})" for r in residues),
        ", ".join(f"a({period}n + {r}) = {right(r, f'{period}n + {r}')}" for r in residues),
        "a(n) = " + " + ".join(f"[n%{period} == {r}]*({right(r, 'n')})" for r in residues),
    )

    def step(a, n):
        r = n % period
        return sum(w * a[n - lag] for lag, w in enumerate(weights[r], 1)) + added[r] * n

    assert_steps_out(rule, [draw.integer() for _ in range(order + draw.one_of(0, 2))], first, step)


def test_rules_by_residue():
    for draw in draws("residues", 16):
        _by_residue(draw)


def _with_periodic_coefficients(draw):
    (p, of_p), (q, of_q), (f, of_f) = (pick(draw, t, "n") for t in (PERIODIC, PERIODIC, FORMULAS))
    assert_steps_out(
        f"(2 + (-1)^n)*a(n+1) = {p}*a(n) + {q}*a(n-1) + {f}",
        [draw.integer(), draw.integer()],
        draw.integer(-1, 2),
        lambda a, n: (
            mpq(of_p(n - 1) * a[n - 1] + of_q(n - 1) * a[n - 2] + of_f(n - 1)) / (3 if n % 2 else 1)
        ),
    )


def test_coefficients_that_repeat():
    for draw in draws("coefficients", 12):
        _with_periodic_coefficients(draw)


def _with_sum(draw):
    first, lag = draw.integer(-1, 2), draw.integer(1, 3)
    low, is_reversed = first + draw.one_of(0, 0, 2), draw.one_of(True, False)
    index, difference = ("n - k", "k") if is_reversed else ("k", "n - k")
    limits = f"{lag}..n - ({low})" if is_reversed else f"{low}..n - {lag}"
    (g, of_g), (w, of_w) = pick(draw, KERNELS, difference), pick(draw, PERIODIC, index)
    (p, of_p), (f, of_f) = pick(draw, PERIODIC, "n"), pick(draw, FORMULAS, "n")

    def step(a, n):
        total = sum(of_g(n - k) * of_w(k) * a[k] for k in range(low, n - lag + 1))
        return a[n - 1] + of_p(n) * total + of_f(n)

    rule = f"a(n) = a(n-1) + {p}*sum({g}*{w}*a({index}), k = {limits}) + {f}"
    assert_steps_out(rule, [draw.integer() for _ in range(draw.integer(1, 3))], first, step)


def test_sums_over_all_earlier_terms():
    for draw in draws("history", 24):
        _with_sum(draw)


SERIES = {
    "exp(Cx)": lambda c, n: c**n,
    "e^(Cx)": lambda c, n: c**n,
    "sinh(Cx)": lambda c, n: c**n * (n % 2),
    "cosh(Cx)": lambda c, n: c**n * (1 - n % 2),
    "sin(Cx)": lambda c, n: c**n * (0, 1, 0, -1)[n % 4],
    "cos(Cx)": lambda c, n: c**n * (1, 0, -1, 0)[n % 4],
    "(C + x^2)": lambda c, n: {0: c, 2: 2}.get(n, 0),
}


def test_exponential_generating_functions():
    """Their product is the binomial convolution of their sequences."""
    indices = range(40)
    for draw in draws("exponential", 12):
        factors, terms = [], [int(n == 0) for n in indices]
        for _ in range(draw.integer(1, 3)):
            text, c = draw.one_of(*SERIES), draw.one_of(draw.nonzero, mpq(1, 2))
            factors.append(text.replace("C", f"({c})"))
            terms = [
                sum(comb(n, k) * terms[k] * SERIES[text](c, n - k) for k in range(n + 1))
                for n in indices
            ]
        sequence = read_definition(f"E.g.f.: {'*'.join(factors)}", Given()).definition.recurrence
        assert list(islice(kind_of(sequence).terms_from(0, None), len(terms))) == terms, factors


def _with_modulus(draw):
    p, q, modulus = draw.integer(), draw.nonzero(), draw.integer(1, 12)
    (f, of_f), first = pick(draw, FORMULAS, "n"), draw.integer(0, 2)
    assert_steps_out(
        f"a(n) = (({p})*a(n-1) + ({q})*a(n-2) + {f}) mod {modulus}",
        [draw.integer(-20, 40) for _ in range(draw.integer(2, 4))],
        first,
        lambda a, n: (p * a[n - 1] + q * a[n - 2] + of_f(n)) % modulus,
    )


def test_a_modulus_in_the_rule():
    for draw in draws("moduli", 16):
        _with_modulus(draw)


def _with_helpers(draw):
    (f, of_f), lag = pick(draw, FORMULAS, "n"), draw.integer(0, 3)
    ratio, start, weight = draw.nonzero(), draw.integer(), draw.nonzero()

    def step(a, n):
        return weight * a[n - 1] + of_f(n - lag) * (start * ratio**n + 1) ** 2

    helpers = f"m(n) = 1*{f}, c(n) = (b(n) + 1)^2, b(n) = ({ratio})*b(n-1), b(0) = {start}"
    rule = f"a(n) = ({weight})*a(n-1) + m(n - {lag})*c(n), where {helpers}"
    assert_steps_out(rule, [draw.integer()], draw.integer(0, 2), step)


def test_helper_sequences():
    for draw in draws("helpers", 8):
        _with_helpers(draw)
