"""Single terms, with every limit checked first. The Python API is built from these."""

from dataclasses import replace

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.conversion import with_text
from kappa_tui.engine.arithmetic.summary import Summary, summarise
from kappa_tui.engine.basics.errors import KappaError, LimitError, TooLargeError
from kappa_tui.engine.basics.limits import MAX_DIGITS, Limits, check_index, rough
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.methods.far_terms import summaries
from kappa_tui.engine.questions.products import product_summary
from kappa_tui.engine.questions.routes import calculation
from kappa_tui.engine.sequences.recurrence import Recurrence, auxiliary, fundamental, is_lagged

_DAY = 86_400
_SECOND_LOOK_ORDER = 24
_SECOND_LOOK_DIGITS = 50


def evaluate(
    recurrence: Recurrence,
    n: int,
    method: str,
    modulus: int | None,
    limits: Limits,
    *,
    as_text: bool = False,
) -> Number:
    """Return a_n, or raise with the reason. `as_text` leaves room for converting it too."""
    work = calculation(method, recurrence, n, modulus)
    if work.holds_from is not None:
        raise KappaError(
            f"the floor formula holds from n = {mpz(work.holds_from)} for this sequence; "
            "below that, use the kappa method"
        )
    *parts, size = work.sizes()
    size = with_text(size) if as_text else size
    if method == "kappa" and modulus is None and limits.objection(size):
        # The estimate is an upper bound. It is far off only where roots cancel, as in 2^n + (−2)^n.
        may_cancel = recurrence.order <= _SECOND_LOOK_ORDER and not is_lagged(recurrence)
        if may_cancel or size.digits < limits.digits + _SECOND_LOOK_DIGITS:
            summary = term_summary(recurrence, n)
            if summary.digits is not None and summary.digits <= limits.digits:
                if summary.value is not None:
                    return summary.value
                limits = replace(limits, digits=limits.digits + _SECOND_LOOK_DIGITS)
    for each in (*parts, size):
        if (reason := limits.objection(each)) and modulus is not None:
            raise LimitError(
                f"this method needs the whole term, but {reason}; use the kappa method"
            )
        limits.check(each)
    if method != "kappa" and work.seconds() > _DAY:
        raise LimitError(
            f"this would take about {rough(work.seconds() // _DAY)} days; use the kappa method"
        )
    return work.value()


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
    return evaluate(recurrence, n, method, modulus, Limits(max_digits))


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
        return summarise(evaluate(recurrence, n, method, modulus, limits))
    except TooLargeError as error:
        raise LimitError(f"{error}; only the kappa method can summarise without it") from None
