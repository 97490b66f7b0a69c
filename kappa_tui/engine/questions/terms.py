"""The functions of the Python API.

The notation and "the paper" are introduced in `sequences/__init__.py`.
"""

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.limits import MAX_DIGITS, Limits, check_index, check_order
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.questions.routes import Route
from kappa_tui.engine.sequences.recurrence import Recurrence, auxiliary, fundamental


def term(
    recurrence: Recurrence,
    n: int,
    *,
    method: str = "kappa",
    modulus: int | None = None,
    max_digits: int = MAX_DIGITS,
) -> Number:
    """Return a_n exactly, as an mpz or an mpq, or its residue if `modulus` is given.

    `method` is "kappa", "iteration", "floor", "matrix", "roots" or "chebyshev".
    KappaError is raised if it does not apply, if the term is undefined, or if it would have more
    than `max_digits` digits.

    >>> term(Recurrence.lagged([0, 1]), 40), term(Recurrence.lagged([0, 1]), 10**100, modulus=1000)
    (mpz(102334155), mpz(875))
    """
    return Route(method, recurrence, n, modulus).value(Limits(max_digits))


def kappa(recurrence: Recurrence, n: int) -> Number:
    """Return κ_n. For the paper's family it is the coefficient of δ^(N−1) in (δ^(N−1) + 1)^n.

    >>> kappa(Recurrence.lagged([0, 1, 2]), 16)
    mpz(189)
    """
    return term(auxiliary(recurrence), n)


def d_term(recurrence: Recurrence, n: int) -> Number:
    """Return D_n = κ_{n+1}, which for n ≥ 0 is the coefficient of x^n in 1/(1 − Σ A_u x^u).

    >>> d_term(Recurrence.lagged([0, 1, 2]), 16)
    mpz(277)
    """
    return term(fundamental(recurrence), n)


def term_summary(recurrence: Recurrence, n: int) -> Summary:
    """Return a_n's sign, length, and leading and trailing digits, without the digits between.

    >>> summary = term_summary(Recurrence.lagged([0, 1]), 10**9)
    >>> summary.digits, summary.leading, summary.trailing
    (208987640, '795231787455468346', '172326981560546875')
    """
    check_index(n)
    check_order(recurrence.order)
    return kind_of(recurrence).summary(int(n))
