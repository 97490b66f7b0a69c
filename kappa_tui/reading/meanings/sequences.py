"""A tree as a sequence in one variable."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from gmpy2 import mpq, mpz

from kappa_tui.engine.algebra import functions
from kappa_tui.engine.algebra.algebraic import Algebraic, Scalar, raised, root_of_unity
from kappa_tui.engine.algebra.made import (
    Made,
    added,
    composed,
    constant,
    index,
    multiplied,
    of_recurrence,
    scaled,
)
from kappa_tui.engine.basics.allowance import STEP, spend
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import check_index
from kappa_tui.engine.basics.numbers import Number
from kappa_tui.engine.sequences.presets import PRESETS
from kappa_tui.engine.sequences.recurrence import count_word
from kappa_tui.reading.grammar.tree import Node
from kappa_tui.reading.meanings import sums
from kappa_tui.reading.meanings.numbers import NotArithmeticError, arithmetic


def _square_root(made: Made) -> Made:
    return functions.power(made, constant(mpq(1, 2), made.home))


def _whole_quotient(top: Made, bottom: Made) -> Made:
    return functions.floor(functions.quotient(top, bottom))


def _truncated_quotient(top: Made, bottom: Made) -> Made:
    rest = functions.truncated_rest(top, bottom)
    return functions.quotient(added([top, scaled(rest, mpz(-1))]), bottom)


_FUNCTIONS: dict[str, tuple[int, Callable[..., Made]]] = {
    word: (count, function)
    for words, count, function in (
        ("sqrt", 1, _square_root),
        ("floor", 1, functions.floor),
        ("ceiling ceil", 1, functions.ceiling),
        ("round", 1, functions.nearest),
        ("abs", 1, functions.absolute),
        ("factorial", 1, functions.factorial),
        ("s simplify expand integer", 1, lambda made: made),
        ("mod modp", 2, functions.modulo),
        ("irem", 2, functions.truncated_rest),
        ("iquo", 2, _truncated_quotient),
        ("quotient", 2, _whole_quotient),
        ("binomial binom c choose comb", 2, functions.binomial),
        ("power pow", 2, functions.power),
        ("gcd", 2, functions.common_divisor),
        ("max", 2, partial(functions.extreme, 1)),
        ("min", 2, partial(functions.extreme, -1)),
    )
    for word in words.split()
}
_WAVES = {"cos": functions.cosine, "sin": functions.sine}
_NICKNAMES = {
    "F": "fibonacci",
    "L": "lucas",
    "fib": "fibonacci",
    "Fib": "fibonacci",
    "LucasL": "lucas",
}
_NAMED = {
    name: preset
    for preset in PRESETS
    if preset.oeis
    for name in (
        preset.oeis.lower(),
        *[preset.name] * (len(preset.name) > 3 and preset.name.isalpha()),
    )
}
CONSTANTS = frozenset(["pi", "phi", "I", "i"])


def is_function(word: str) -> bool:
    """Tell a built-in function, which cannot be the sequence that an equation is about."""
    return word in ("∑", "∏", "..", "↦") or (
        len(word) > 1 and word.lower() in {*_FUNCTIONS, *_WAVES}
    )


def is_named(word: str) -> bool:
    return _NICKNAMES.get(word, word.lower()) in _NAMED


@dataclass(frozen=True)
class Scope:
    """What the names in a formula stand for."""

    variable: str
    home: int
    """The index from which terms will be wanted."""
    sequences: Mapping[str, Callable[[], Made]] = field(default_factory=dict)
    constants: Mapping[str, Scalar] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def fixing(self, name: str, value: Scalar) -> Scope:
        return replace(self, constants={**self.constants, name: value})

    def over(self, variable: str, home: int) -> Scope:
        constants = {name: value for name, value in self.constants.items() if name != variable}
        return replace(self, variable=variable, home=home, constants=constants)

    def scalar(self, node: Node) -> Scalar:
        if not node.names and not node.calls:
            with suppress(NotArithmeticError):
                return arithmetic(node)
        made = self.made(node)
        with node.blamed():
            if made.constant is None:
                raise KappaError(f"is not a constant: it depends on {self.variable}")
        return made.constant

    def number(self, node: Node) -> Number:
        if isinstance(value := self.scalar(node), Algebraic):
            raise node.fault("is not rational")
        return value

    def whole(self, node: Node) -> int:
        if not isinstance(value := self.number(node), mpz):
            raise node.fault("is not a whole number")
        with node.blamed():
            check_index(value)
        return int(value)

    def made(self, node: Node) -> Made:
        spend(20 * STEP)
        if not node.names and not node.calls:
            with suppress(NotArithmeticError):
                return constant(arithmetic(node), self.home)
        with node.blamed():
            return self._made(node)

    def _made(self, node: Node) -> Made:
        if node.kind == "name":
            return self._name(node)
        if node.kind == "call":
            return self._call(node)
        if node.kind not in ("sum", "product", "power"):
            raise KappaError("is not a formula")
        parts = list(zip(node.signs, map(self.made, node.parts), strict=True))
        if node.kind == "sum":
            return added([scaled(part, mpz(-1 if sign == "-" else 1)) for sign, part in parts])
        if node.kind == "power":
            return functions.power(parts[0][1], parts[1][1])
        top = multiplied([part for sign, part in parts if sign != "/"])
        bottom = [part for sign, part in parts if sign == "/"]
        return functions.quotient(top, multiplied(bottom)) if bottom else top

    def _name(self, node: Node) -> Made:
        word = node.word
        if word in self.constants:
            return constant(self.constants[word], self.home)
        if word == self.variable:
            return index(self.home)
        if word in self.sequences:
            return self.sequences[word]()
        if word == "phi":
            return constant((raised(mpz(5), mpq(1, 2)) + mpz(1)) * mpq(1, 2), self.home)
        if word in ("I", "i"):
            return constant(root_of_unity(mpq(1, 4)), self.home)
        if word in ("pi", "e"):
            raise KappaError("is not algebraic, so the terms would not be rational")
        raise KappaError(f"has no value: the index here is {self.variable}")

    def _call(self, node: Node) -> Made:
        word, count = node.word, len(node.parts)
        if word in self.sequences and count == 1:
            return composed(self.sequences[word](), self.made(node.parts[0]))
        if word in ("∑", "∏"):
            return sums.total(node, self)
        if word.lower() in _WAVES and count == 1:
            if _degree_in_pi(node.parts[0]) != 1:
                raise KappaError("has an angle that is not a rational multiple of pi")
            return _WAVES[word.lower()](self.fixing("pi", mpz(1)).made(node.parts[0]))
        if is_named(word) and count == 1:
            preset = _NAMED[_NICKNAMES.get(word, word.lower())]
            if word.lower() not in ("fibonacci", "lucas", "lucasl", (preset.oeis or "").lower()):
                self.note(f"{word} is taken for {preset.label}")
            return composed(of_recurrence(preset.recurrence), self.made(node.parts[0]))
        if is_named(word) and len(word) > 1:
            raise KappaError("needs one argument: it is only known as a sequence")
        if word == "Round" and count == 1:  # Mathematica's.
            return functions.nearest_even(self.made(node.parts[0]))
        wanted, function = _FUNCTIONS.get(word.lower(), (0, None))
        if function and count == wanted and word != "s":
            return function(*map(self.made, node.parts))
        if function and len(word) > 1:
            raise KappaError(f"needs {count_word(wanted)} argument{'s' * (wanted > 1)}")
        raise KappaError(f"is not known: {word} has no rule here, and is not built in")

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


def _degree_in_pi(node: Node) -> int | None:
    """Return the power of π that the whole formula is a multiple of, if there is one."""
    if "pi" not in node.names:
        return 0
    degrees = [degree for part in node.parts if (degree := _degree_in_pi(part)) is not None]
    if len(degrees) < len(node.parts) or node.kind not in ("name", "sum", "product"):
        return None
    if node.kind == "product":
        return sum(-d if sign == "/" else d for sign, d in zip(node.signs, degrees, strict=True))
    return 1 if node.kind == "name" else degrees[0] if len(set(degrees)) == 1 else None
