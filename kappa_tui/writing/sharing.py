"""A sequence for use elsewhere: in an OEIS entry, and as short programs."""

from collections.abc import Iterator, Sequence
from urllib.parse import quote

from gmpy2 import mpz

from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.questions.kinds import kind_of
from kappa_tui.engine.reports.sharing import Sharing, sharing
from kappa_tui.engine.sequences.generating import denominator
from kappa_tui.engine.sequences.recurrence import Recurrence, lags
from kappa_tui.engine.sequences.starts import head_of
from kappa_tui.notation.ascii import ascii_text
from kappa_tui.notation.building import multiple, power, product, total
from kappa_tui.notation.tree import Brackets, Formula, Name, Ratio, Signed
from kappa_tui.reading.definitions.canonical_text import rule_text
from kappa_tui.reading.lists import list_text

_X = Name("x")
_MOST_SPELLED_OUT = 20
"""A rule with more terms becomes a loop over its coefficients."""


def _polynomial(coefficients: Sequence[Number]) -> Formula:
    terms = enumerate(coefficients)
    return total(multiple(value, power(_X, degree)) for degree, value in terms if value)


def series_text(report: Sharing) -> str:
    """Write the generating function in which x^n has a(n)."""
    top = product(power(_X, report.first), _polynomial(report.numerator))
    bottom = Brackets(_polynomial(report.denominator))
    if isinstance(top, Signed):
        return ascii_text(Signed(Ratio(top.operand, bottom)))
    return ascii_text(Ratio(top, bottom))


def search_address(report: Sharing) -> str:
    """Return the address of a search in the OEIS for the first terms."""
    return "https://oeis.org/search?q=" + quote(list_text(report.terms[:12], ","), safe=",")


def oeis_text(report: Sharing) -> Iterator[str]:
    """Yield the lines of an OEIS entry."""
    sequence, last = report.sequence, report.first + len(report.values) - 1
    signature = list_text(sequence.coefficients, ",")
    rule = f"{rule_text(sequence.coefficients, product=sequence.product)} for n > {last}."
    lines = [("Data", list_text(report.terms)), ("Offset", str(report.first)), ("Formula", rule)]
    if report.numerator:
        lists = ", ".join(
            f"{{{list_text(each)}}}" for each in (sequence.coefficients, report.values)
        )
        call = f"LinearRecurrence[{lists}, {len(report.values) + 30}]"
        lines += [
            ("Formula", f"G.f.: {series_text(report)}."),
            ("Index", f"linear recurrences with constant coefficients, signature ({signature})."),
            ("Mathematica", call),
        ]
    yield from (
        f"{label + ':':<13}{text}\n" for label, text in [*lines, ("Search", search_address(report))]
    )


def python_text(report: Sharing) -> Iterator[str]:
    """Yield a Python program that iterates the rule, and prints the first terms."""
    sequence, numbers = report.sequence, [*report.values, *report.sequence.coefficients]
    kind = kind_of(sequence)
    needs_fractions = kind.divides_by_terms or not all(isinstance(each, mpz) for each in numbers)

    def literal(value: Number) -> str:
        return f'Fraction("{value}")' if needs_fractions else str(value)

    earlier = [(f"terms[-{lag}]", weight) for lag, weight in lags(sequence)]
    if not kind.is_c_finite:
        following = " * ".join(name if w == 1 else f"{name} ** {w}" for name, w in earlier)
    elif len(earlier) <= _MOST_SPELLED_OUT:
        following = " + ".join(name if w == 1 else f"{literal(w)} * {name}" for name, w in earlier)
    else:
        weights = ", ".join(map(literal, sequence.coefficients))
        following = f"sum(w * t for w, t in zip([{weights}], reversed(terms)))"
    if needs_fractions:
        yield "from fractions import Fraction\n\n\n"
    yield f"""\
def a(n):
    \"\"\"Return a(n), for n >= {report.first}.\"\"\"
    if n < {report.first}:
        raise ValueError("the sequence starts at n = {report.first}")
    terms = [{", ".join(map(literal, report.values))}]
    while len(terms) <= n{_minus(report.first)}:
        terms.append({following.replace("+ -", "- ")})
    return terms[n{_minus(report.first)}]


if __name__ == "__main__":
    print(*(a(n) for n in range({report.first}, {report.first + len(report.terms)})), sep=", ")
"""


def _minus(value: int) -> str:
    """Write what subtracts an integer from the expression before it."""
    if value == 0:
        return ""
    return f" - {value}" if value > 0 else f" + {-value}"


def gp_text(report: Sharing) -> Iterator[str]:
    """Yield a PARI/GP program that computes any term, and prints the first ones.

    It reduces x^(n − offset) modulo the characteristic polynomial, as the κ method does. The
    coefficients of the remainder are the weights of the initial values in a(n) or, under a product
    rule, their exponents.
    """
    sequence, offset = report.sequence, report.sequence.offset
    modulus = ascii_text(_polynomial(denominator(sequence)[::-1]))
    if kind_of(sequence).is_c_finite:
        combined = "sum(k = 1, #v, v[k]*polcoeff(p, k - 1))"
    else:
        combined = "prod(k = 1, #v, v[k]^polcoeff(p, k - 1))"
    remainder = f"lift(Mod(x, {modulus})^(n{_minus(offset)}))"
    body = f"my(v = [{list_text(sequence.alpha)}], p = {remainder}); {combined}"
    if head := head_of(sequence):
        body = f"if(n < {offset}, return([{list_text(head)}][n{_minus(report.first - 1)}])); {body}"
    yield f"a(n) = {body};\n"
    yield f"print(vector({len(report.terms)}, k, a(k{_minus(1 - report.first)})))\n"


SHARED_FORMATS = {"oeis": oeis_text, "python": python_text, "gp": gp_text}
"""The writer of each format, by its name on the command line."""


def shared_text(recurrence: Recurrence, form: str) -> Iterator[str]:
    """Write a sequence in one of the `SHARED_FORMATS`."""
    return SHARED_FORMATS[form](sharing(recurrence))
