"""Arguments by dominant terms: the sign that a sequence keeps, and its roundings and roots."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from kappa_tui.engine.algebra.reals.certificates import (
    BoundTerm,
    ClassSign,
    RationalSequence,
    RootCertificate,
    RoundedRootCertificate,
    RoundingCertificate,
    SignCertificate,
)
from kappa_tui.engine.arithmetic.summary import summarise
from kappa_tui.engine.questions.proving.verdicts import Evidence
from kappa_tui.notation.building import ONE, equal, power, product, total
from kappa_tui.notation.tree import Formula, Joint, Name, NumberText, Power, Ratio, Signed, Sum
from kappa_tui.reading.proving.lemmas import Lemma, Subject
from kappa_tui.writing.formats.blocks import Block, Equation, Heading, Prose
from kappa_tui.writing.formats.maths.polynomials import linear
from kappa_tui.writing.formats.maths.symbols import general_term, index
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.proofs.phrases import value_text

_SHOWN_CLASSES = 6
_SHOWN_VALUES = 12
_PLAIN_EXPONENTS = range(-5, 10)
"""A decimal of any other size is written with a power of 10."""
_SIGN_WORDS = {1: "positive", -1: "negative"}
_SUBJECTS = {
    Subject.WHOLE: "this",
    Subject.NUMERATOR: "its numerator",
    Subject.DENOMINATOR: "its denominator",
}


def _plain(value: Decimal) -> str:
    text = f"{value:f}"
    return text.rstrip("0").removesuffix(".") if "." in text else text


def _decimal(value: Decimal) -> Formula:
    """Return a positive decimal with all its digits, but for zeros at the end."""
    if (exponent := value.adjusted()) in _PLAIN_EXPONENTS:
        return NumberText(_plain(value))
    digits = value.as_tuple().digits
    mantissa = NumberText(_plain(Decimal((0, digits, 1 - len(digits)))))
    return product(mantissa, Power(NumberText("10"), index(exponent)), joint=Joint.SPACED_DOT)


def _variable(n: str, origin: int) -> Formula:
    if origin == 0:
        return Name(n)
    return Sum((Name(n), Signed(index(origin)) if origin > 0 else index(-origin)))


def _monomial(size: Decimal, degree: int, base: Decimal | None, x: Formula) -> Formula:
    factors = [
        ONE if size == 1 else _decimal(size),
        power(x, max(degree, 0)),
        ONE if base is None else Power(_decimal(base), x),
    ]
    top = product(*factors, joint=Joint.SPACED_DOT)
    return Ratio(top, power(x, -degree)) if degree < 0 else top


def _bound(terms: Sequence[BoundTerm], x: Formula) -> Formula:
    return total(
        _monomial(size, degree, None if ratio == 1 else ratio, x) for size, degree, ratio in terms
    )


def sign_blocks(signs: SignCertificate, subject: str, n: str, opening: str = "") -> Iterator[Block]:
    """Yield why `subject`, a phrase such as "the numerator", keeps its signs in the end."""
    x = _variable(n, signs.origin)
    for residue, section in enumerate(signs.classes[:_SHOWN_CLASSES]):
        where = f"For {n} ≡ {residue} (mod {signs.period}), "
        if signs.period <= 2:
            where = "" if signs.period == 1 else f"For {'odd' if residue else 'even'} {n}, "
        yield from _class_blocks(section, subject, n, x, opening, where)
        opening = ""
    if (hidden := signs.period - _SHOWN_CLASSES) > 0:
        yield Prose(
            f"The other residue classes, {hidden:,} in all, were treated in the same way. "
            f"Each has its sign from {n} = {index_text(signs.since)} on."
        )


def _class_blocks(
    section: ClassSign, subject: str, n: str, x: Formula, opening: str, where: str
) -> Iterator[Block]:
    def sentence(text: str) -> Prose:
        text = where + text
        return Prose(f"{opening}{text[0].upper()}{text[1:]}")

    since = f"from {n} = {index_text(section.since)} on"
    if section.dominant is None:
        yield sentence(f"{subject} is 0 {since}: it obeys a rule, and enough terms in a row are 0.")
        return
    coefficient, degree, base = section.dominant
    dominant = _monomial(coefficient.copy_abs(), degree, base, x)
    word = _SIGN_WORDS[section.sign]
    if section.rest:
        yield sentence(f"{subject} is a sum over the roots of its rule. Its dominant term is about")
    else:
        yield sentence(f"{subject} is {word} {since}, as it is a single term, about")
    yield Equation(dominant if section.sign > 0 else Signed(dominant))
    if section.rest:
        yield Prose("The other terms, divided by that one, are in size at most")
        yield Equation(_bound(section.rest, x))
        yield Prose(
            f"These decimals are rounded up. The bound is below 1 at {n} = "
            f"{index_text(section.since)}, and falls from there on. So the sum stays {word}."
        )


def lemma_blocks(lemmas: Sequence[Evidence]) -> Iterator[Block]:
    """Yield why some parts of a claim obey linear rules in the end."""
    for number, lemma in enumerate(lemmas, 1):
        assert isinstance(lemma, Lemma)
        yield Heading("The lemma that this uses" if len(lemmas) == 1 else f"Lemma {number}")
        yield from _lemma_blocks(lemma)


def _lemma_blocks(lemma: Lemma) -> Iterator[Block]:
    match lemma.certificate:
        case RoundingCertificate() as rounding:
            yield from _rounding_blocks(lemma.formula, rounding, lemma.variable)
        case RootCertificate() as root:
            yield from _root_blocks(lemma.formula, root, lemma.variable)
        case RoundedRootCertificate() as rounded:
            yield from _rounded_root_blocks(lemma.formula, rounded, lemma.variable)
        case signs:
            yield Prose("A part of the claim depends on the sign of")
            yield Equation(lemma.formula)
            yield from sign_blocks(signs, _SUBJECTS[lemma.subject], lemma.variable)


def _rational_part(sequence: RationalSequence, n: str) -> Iterator[Block]:
    """Yield the definition of the sequence t."""
    values = [value_text(summarise(value)) for value in sequence.first_values]
    shown = ", ".join(values[:_SHOWN_VALUES]) + (", …" if values[_SHOWN_VALUES:] else "")
    yield Prose(f"Here t is {shown} from {n} = {index_text(sequence.first)}, and goes on by")
    rule = ((weight, general_term("t", -lag, n)) for lag, weight in enumerate(sequence.rule, 1))
    yield Equation(equal(general_term("t", 0, n), linear(rule).formula()))


def _root_blocks(formula: Formula, root: RootCertificate, n: str) -> Iterator[Block]:
    yield Prose("What stands under the root is a power:")
    yield Equation(equal(formula, power(general_term("t", 0, n), root.degree)))
    yield from _rational_part(root.root, n)
    yield Prose("The two sides obey one rule, and agree in as many terms as its order.")
    yield from sign_blocks(root.signs, "the sequence t", n)
    yield Prose(f"So from {n} = {index_text(root.signs.since)} on, the root is t.")


def _rounded_root_blocks(formula: Formula, root: RoundedRootCertificate, n: str) -> Iterator[Block]:
    low, high = ("(t − ½)", "(t + ½)") if root.offset else ("t", "(t + 1)")
    yield Prose(f"The rounded root of y is a whole number t if 0 ≤ {low} and {low}² ≤ y < {high}².")
    yield Equation(equal(general_term("y", 0, n), formula))
    yield from _rational_part(root.root, n)
    for name, signs in zip([low, f"y − {low}²", f"{high}² − y"], root.signs, strict=True):
        yield from sign_blocks(signs, f"the sequence {name}", n)
    since = index_text(max(signs.since for signs in root.signs))
    yield Prose(f"So from {n} = {since} on, the rounded root is t.")


def _rounding_blocks(formula: Formula, rounding: RoundingCertificate, n: str) -> Iterator[Block]:
    t, e = (general_term(letter, 0, n) for letter in "te")
    parts = [t, e] if rounding.irrational_period is None else [t, general_term("p", 0, n), e]
    yield Prose("Split what is rounded:")
    yield Equation(equal(formula, Sum(parts)))
    if rounding.rational_part.rule:
        yield from _rational_part(rounding.rational_part, n)
    else:
        yield Prose("Here t is 0.")
    lasting = "t"
    if rounding.irrational_period is not None:
        yield Prose(f"The part p is irrational, and has the period {rounding.irrational_period:,}.")
        lasting = "t + p"
    since = f"{n} = {index_text(rounding.since)}"
    if rounding.error:
        yield Prose("The rest, e, comes from roots inside the unit circle. In size it is at most")
        yield Equation(_bound(rounding.error, _variable(n, rounding.origin)))
        yield Prose(
            f"These decimals are rounded up. From {since} on that is below "
            f"{_plain(rounding.margin)}, too little to carry {lasting} past a jump of the rounding."
        )
    else:
        yield Prose("The rest, e, is 0.")
    if rounding.error and rounding.error_signs is not None:
        opening = f"Where {lasting} is exactly on a jump, the sign of e decides. "
        yield from sign_blocks(rounding.error_signs, "e", n, opening)
    yield Prose(
        f"So from {since} on, the rounded value is t plus a periodic part, and obeys a linear rule."
    )
