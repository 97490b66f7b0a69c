"""Single terms, with every limit checked first. The Python API is built from these."""

from gmpy2 import mpz

from kappa_tui.engine.calculation import Calculation, calculation
from kappa_tui.engine.errors import KappaError, LimitError, TooLargeError
from kappa_tui.engine.far import summaries
from kappa_tui.engine.limits import MAX_DIGITS, Limits, check_index
from kappa_tui.engine.numbers import Number
from kappa_tui.engine.products import product_summary
from kappa_tui.engine.recurrence import Recurrence, auxiliary, fundamental
from kappa_tui.engine.summary import Summary, summarise


def prepare(
    recurrence: Recurrence, n: int, method: str, modulus: int | None, limits: Limits
) -> Calculation:
    """Set up a method whose value is a_n and within the limits, or raise with the reason."""
    prepared = calculation(method, recurrence, n, modulus)
    if prepared.holds_from is not None:
        raise KappaError(
            f"the floor formula holds from n = {mpz(prepared.holds_from)} for this sequence; "
            "below that, use the kappa method"
        )
    for size in prepared.sizes():
        limits.check(size)
    return prepared


def term(
    recurrence: Recurrence,
    n: int,
    *,
    method: str = "kappa",
    modulus: int | None = None,
    max_digits: int = MAX_DIGITS,
) -> Number:
    """Return a_n exactly, as an mpz or an mpq, or its residue if `modulus` is given.

    >>> term(Recurrence.lagged([0, 1]), 40), term(Recurrence.lagged([0, 1]), 10**100, modulus=1000)
    (mpz(102334155), mpz(875))
    """
    return prepare(recurrence, n, method, modulus, Limits(max_digits)).value()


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
    """Return the sign, length and ends of a_n, without computing the digits between them.

    >>> summary = term_summary(Recurrence.lagged([0, 1]), 10**9)
    >>> summary.digits, summary.leading, summary.trailing
    (208987640, '795231787455468346', '172326981560546875')
    """
    check_index(n)
    if recurrence.product:
        return product_summary(recurrence, int(n))
    return summaries(recurrence, int(n), 1)[0]


def summary_by(
    recurrence: Recurrence, n: int, method: str, modulus: int | None, limits: Limits
) -> Summary:
    """Summarise a term. Only the κ method can do that without computing all of it."""
    if method == "kappa" and modulus is None:
        return term_summary(recurrence, n)
    try:
        return summarise(prepare(recurrence, n, method, modulus, limits).value())
    except TooLargeError as error:
        raise LimitError(f"{error}; only the kappa method can summarise without it") from None
