"""Rules as people write them, such as a(n) = 2a(n−1) + n² or Fₙ₊₂ = Fₙ₊₁ + Fₙ."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from flint import fmpq_poly

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import check_order
from kappa_tui.engine.basics.numbers import exact, from_flint, from_polynomial, to_flint
from kappa_tui.engine.sequences.forcing import Rule
from kappa_tui.reading.expressions import MAX_NESTING, Allowance, parse_number
from kappa_tui.reading.lists import parse_list
from kappa_tui.reading.text import LEVEL, LOWERED, normalised, quoted

_MAX_DEGREE = 100
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_TOKEN = re.compile(r"\s*(\d+\.\d+|\.\d+|\d+|[^\W\d_]+|\*\*|\S)")
_FIRST_TERM = re.compile(
    r"(?<![^\W\d_])([^\W\d_]+)\s*(?:_\s*[({\[]?|[({\[])\s*(?:\d+\s*\+\s*)?([a-zA-Z])\b"
)


@dataclass(frozen=True)
class _Linear:
    """Σ weight · a(n + shift), over `terms`, plus a polynomial in n."""

    polynomial: fmpq_poly = field(default_factory=fmpq_poly)
    terms: dict[int, fmpq_poly] = field(default_factory=dict)

    @property
    def is_constant(self) -> bool:
        return not self.terms and self.polynomial.degree() < 1

    @property
    def bits(self) -> int:
        parts = (self.polynomial, *self.terms.values())
        return sum(len(p) * p.numer().height_bits() + p.denom().bit_length() for p in parts)

    def times(self, factor: fmpq_poly) -> _Linear:
        return _Linear(self.polynomial * factor, {k: w * factor for k, w in self.terms.items()})


def _added(parts: list[_Linear]) -> _Linear:
    terms: dict[int, fmpq_poly] = {}
    for part in parts:
        for shift, weight in part.terms.items():
            terms[shift] = terms.get(shift, fmpq_poly()) + weight
    total = sum((part.polynomial for part in parts), fmpq_poly())
    return _Linear(total, {shift: weight for shift, weight in terms.items() if weight})


class _Parser:
    def __init__(self, text: str, name: str, variable: str) -> None:
        self._text, self._name, self._variable = text, name, variable
        self._position = self._depth = 0
        self._allowance = Allowance()

    def _peek(self) -> str:
        match = _TOKEN.match(self._text, self._position)
        return match[1] if match else ""

    def _take(self, *tokens: str) -> str | None:
        match = _TOKEN.match(self._text, self._position)
        if match is None or (tokens and match[1] not in tokens):
            return None
        self._position = match.end()
        return match[1]

    def _fault(self, start: int, reason: str) -> KappaError:
        return KappaError(f"{quoted(self._text[start : self._position], 40)} {reason}")

    def _unexpected(self) -> KappaError:
        rest = self._text[self._position :].strip()
        hint = "; initial values go in α" * rest.startswith((",", ";"))
        return KappaError(
            f"{quoted(rest)} is not expected{hint}" if rest else "the rule is unfinished"
        )

    def equation(self) -> _Linear:
        left = self._sum()
        if not self._take("="):
            raise self._unexpected()
        right = self._sum()
        if self._peek():
            raise self._unexpected()
        return _added([left, right.times(fmpq_poly([-1]))])

    def _nested(self, parse: Callable[[], _Linear]) -> _Linear:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise KappaError(f"the rule nests more than {MAX_NESTING} deep")
        value = parse()
        self._depth -= 1
        return value

    def _sum(self) -> _Linear:
        parts = [self._product()]
        while self._peek() in ("+", "-"):
            parts.append(self._product())
        return _added(parts)

    def _product(self) -> _Linear:
        sign = -1 if self._take("+", "-") == "-" else 1
        start, value = self._position, self._power()
        while (token := self._peek()) in ("*", "/", "(") or token in (self._name, self._variable):
            divides = self._take("*", "/") == "/"
            other = self._power()
            if divides and not (other.is_constant and other.polynomial):
                raise self._fault(start, "divides by something other than a nonzero constant")
            if divides:
                other = _Linear(fmpq_poly([1 / other.polynomial[0]]))
            value = self._multiplied(value, other, start)
        return value.times(fmpq_poly([sign]))

    def _multiplied(self, left: _Linear, right: _Linear, start: int) -> _Linear:
        if left.terms and right.terms:
            raise self._fault(
                start, "multiplies terms; first choose --product, or multiply in the app"
            )
        if right.terms:
            left, right = right, left
        if left.terms and not right.is_constant:
            raise self._fault(start, f"has a coefficient that depends on {self._variable}")
        if left.polynomial.degree() + right.polynomial.degree() > _MAX_DEGREE:
            raise self._fault(start, f"has a degree above {_MAX_DEGREE}")
        self._allowance.spend(left.bits + right.bits * (1 + len(left.terms)))
        return left.times(right.polynomial)

    def _power(self) -> _Linear:
        if sign := self._take("+", "-"):
            return self._nested(self._power).times(fmpq_poly([-1 if sign == "-" else 1]))
        start, base = self._position, self._atom()
        if not self._take("^", "**"):
            return base
        exponent = self._nested(self._power)
        if not exponent.is_constant:
            raise self._fault(start, f"is not a polynomial in {self._variable}")
        power = exponent.polynomial[0]
        if base.terms and power != 1:
            raise self._fault(start, "is a power of a term, so it is not linear")
        if base.is_constant:
            return self._number(f"({base.polynomial[0]})^({power})", start)
        if power.q != 1 or not 0 <= power <= _MAX_DEGREE:
            raise self._fault(start, f"is not a polynomial of degree {_MAX_DEGREE} or less")
        result = _Linear(fmpq_poly([1]))
        for _ in range(int(power)):
            result = self._multiplied(result, base, start)
        return result

    def _number(self, text: str, start: int) -> _Linear:
        try:
            return _Linear(fmpq_poly([to_flint(parse_number(text, self._allowance))]))
        except KappaError as error:
            raise self._fault(start, f"cannot be worked out: {error}") from None

    def _bracketed(self) -> _Linear | None:
        if (opener := self._take(*_CLOSERS)) is None:
            return None
        value = self._nested(self._sum)
        if not self._take(_CLOSERS[opener]):
            raise self._unexpected()
        return value

    def _atom(self) -> _Linear:
        start, token = self._position, self._peek()
        if (value := self._bracketed()) is not None:
            return value
        if not (token[:1].isalnum() or token[1:2].isdigit()):
            raise self._unexpected()
        self._take()
        if token == self._name:
            return self._term(start)
        if token == self._variable:
            return _Linear(fmpq_poly([0, 1]))
        if token.isalpha():
            raise self._fault(
                start, f"is neither the sequence {self._name} nor its index {self._variable}"
            )
        return self._number(token, start)

    def _term(self, start: int) -> _Linear:
        subscript = self._take("_")
        index = self._bracketed()
        if index is None and subscript:
            index = self._nested(self._atom)
            # In a_n-1 the 1 may belong to the index or not, and the two give different sequences.
            if re.match(r"[-+]\d+(?!\s*[\w(*.])", self._text[self._position :]):
                raise self._fault(
                    start,
                    f"is ambiguous here: write {self._name}_{{{self._variable}-1}}, or add a space",
                )
        if (
            index is None
            or index.terms
            or index.polynomial.degree() != 1
            or index.polynomial[1] != 1
            or index.polynomial[0].q != 1
        ):
            raise self._fault(
                start, f"needs an index such as {self._variable} or {self._variable}-1"
            )
        return _Linear(terms={int(index.polynomial[0]): fmpq_poly([1])})


def _as_exponents(text: str, name: str, variable: str) -> str:
    """Rewrite a product of terms on the right as the sum that their exponents obey."""
    term = rf"{name}\s*(?:_?\s*[({{\[][^)}}\]]*[)}}\]]|_{variable})"
    factor = re.compile(rf"\s*([*/]?)\s*({term})(?:\s*(?:\^|\*\*)\s*(\(-?\d+\)|-?\d+))?")
    left, _, right = text.partition("=")
    if factor.sub("", re.sub(r"^\s*1\s*(?=/)", "", right)).strip():
        return text
    parts = (
        f"{'-' if sign == '/' else '+'}({power or 1})*{base}"
        for sign, base, power in factor.findall(right)
    )
    return f"{left}={''.join(parts)}"


def parse_rule(text: str, *, product: bool = False) -> Rule:
    """Read an equation or, if there is no equals sign and no letter, a list of coefficients.

    With `product`, the right side may be a product of terms, whose exponents are the coefficients.

    >>> rule = parse_rule("F(n+2) = F(n+1) + 2F(n) + n.")
    >>> list(map(int, rule.coefficients)), list(map(int, rule.forcing))
    ([1, 2], [-2, 1])
    """
    text = normalised(re.sub(f"[{LOWERED}]+", lambda run: f"({run[0].translate(LEVEL)})", text))
    if "=" not in text and not re.search(r"[^\W\deE]", text):
        return Rule(tuple(parse_list(text)))
    if (first := _FIRST_TERM.search(text)) is None or "=" not in text:
        raise KappaError("a rule is an equation such as a(n) = a(n-1) + a(n-3)")
    text, names = text.strip().removesuffix("."), first.groups()
    zero = _Parser(_as_exponents(text, *names) if product else text, *names).equation()
    if not zero.terms:
        raise KappaError("the terms of this rule cancel out")
    top, scale = max(zero.terms), -zero.terms[max(zero.terms)][0]
    check_order(order := top - min(zero.terms))
    if abs(top) > 10**9:
        raise KappaError("an index in a rule stays within 10^9 of n")
    weights = (zero.terms.get(top - u) for u in range(1, order + 1))
    coefficients = tuple(exact(0) if w is None else from_flint(w[0] / scale) for w in weights)
    forcing = from_polynomial(zero.polynomial(fmpq_poly([-top, 1])) / scale)
    if not coefficients and not forcing:
        raise KappaError("the rule needs an earlier term, such as a(n-1)")
    return Rule(coefficients, forcing)


def rule_text(coefficients: tuple[object, ...], *, product: bool = False) -> str:
    """Write a rule so that `parse_rule` reads it back.

    >>> rule_text((2, 0, -1))
    'a(n) = 2*a(n-1) - a(n-3)'
    """
    if product:
        factors = (f"a(n-{u})" + f"^{w}" * (w != 1) for u, w in enumerate(coefficients, 1) if w)
        return "a(n) = " + " * ".join(factors)
    terms = [f"{weight}*a(n-{u})" for u, weight in enumerate(coefficients, 1) if weight]
    return "a(n) = " + re.sub(r"(?<![\d/])1\*", "", " + ".join(terms)).replace("+ -", "- ")
