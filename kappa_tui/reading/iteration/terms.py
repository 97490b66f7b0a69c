"""Finds the terms of an iterated rule, and remembers those that may be needed again.

A case that needs an unknown term is broken off, and tried again once that term is known. The terms
that wait stand on a list, so the depth of Python's own stack is no limit.
"""

from dataclasses import dataclass

from flint import acb, ctx

from kappa_tui.engine.algebra.systems import TermKey
from kappa_tui.engine.basics.errors import UndefinedError
from kappa_tui.engine.basics.limits import MAX_INDEX, MAX_ITERATED_DEPTH
from kappa_tui.engine.basics.progress import report
from kappa_tui.engine.direct import values
from kappa_tui.engine.direct.budget import ImpreciseError, OutOfReachError
from kappa_tui.engine.direct.values import Value
from kappa_tui.engine.questions.direct_columns.forecast import Forecast, ForeseenError, TooFarError
from kappa_tui.engine.questions.direct_columns.reach import RowBudget
from kappa_tui.reading.grammar.tree import Span, number
from kappa_tui.reading.iteration.evaluator import NeedsExactTermError, RuleEvaluator
from kappa_tui.reading.iteration.rules import IteratedRule, term_name

_BITS_PER_ENTRY = 1_000
_SPARE_BITS = 2**23
"""Terms that the rule no longer needs are kept up to this length in all, for a table's sake."""
_FURTHEST_INDEX = MAX_INDEX**2
"""A term may need others that lie further out, as those on a path of Collatz's do."""
_STEPS_PER_TERM = 10
_TERMS_PER_REPORT = 256
_LONG_BITS = 2**16


class MissingTermError(UndefinedError):
    """A term that is neither given nor covered by a case."""


class CircularTermError(UndefinedError):
    """A term that depends on itself."""


class UndefinedTermError(UndefinedError):
    """A term with no value. `cause` is what went wrong at `origin`, on which it depends."""

    def __init__(self, term: TermKey, origin: TermKey, cause: UndefinedError) -> None:
        super().__init__(term, origin, cause)
        self.term, self.origin, self.cause = term, origin, cause

    def __str__(self) -> str:
        term, origin = term_name(*self.term), term_name(*self.origin)
        if self.term == self.origin:
            return f"{term} is undefined: {self.cause}"
        if isinstance(self.cause, MissingTermError):
            return f"{term} is undefined: it needs {origin}, which has no value"
        return f"{term} is undefined, because {origin} is: {self.cause}"


@dataclass(frozen=True)
class _Gap:
    """What is remembered in place of an undefined term."""

    origin: TermKey
    cause: UndefinedError


class _UnknownTermError(Exception):
    """Breaks off a case that needs a term which has not been found yet."""

    def __init__(self, term: TermKey) -> None:
        self.term = term


class RuleTerms:
    """The terms of a rule or, with a modulus, their residues. Balls have the working precision."""

    def __init__(
        self, rule: IteratedRule, budget: RowBudget, modulus: int | None = None, *, rounds: bool
    ) -> None:
        self._rule, self._budget, self._modulus = rule, budget, modulus
        self._rounds = rounds
        self._names = [name for name in rule.cases if name not in rule.functions]
        nothing = number(0, Span("", 0, 0))
        self._evaluator = RuleEvaluator(nothing, "", rule, self._known_term, budget, rounds=rounds)
        self._known: dict[TermKey, Value | _Gap] = {}
        self._kept_bits = 0
        self._oldest = self._next = rule.first
        """In stepping, the terms from `_oldest` up to just before `_next` are at hand."""
        self._forecast = Forecast(budget)
        self.precision: int | None = None
        """That of the balls among the terms, if there are any."""

    def term(self, name: str, n: int) -> Value:
        """Return a term. Raise `UndefinedTermError` or `OutOfReachError` if there is none."""
        key = name, n
        if key not in self._known:
            if self._rule.is_stepped and key not in self._rule.values:
                self._step_to(name, n)
            elif not self._rule.is_stepped and self._kept_bits > self._budget.kept_bits // 2:
                self._forget_all()
            self._find(key)
        return self._known_term(name, n, self._modulus)

    def _known_term(self, name: str, n: int, modulus: int | None) -> Value:
        if modulus != self._modulus:
            raise NeedsExactTermError("the rule needs more of a term than its residue")
        term = self._known.get((name, n))
        if term is None:
            raise _UnknownTermError((name, n))
        if isinstance(term, _Gap):
            raise UndefinedTermError((name, n), term.origin, term.cause)
        return term

    # Going through the terms in order

    def _step_to(self, name: str, target: int) -> None:
        """Find all the terms up to an index, unless it is foreseen to be out of reach."""
        if self._rule.first <= target < self._oldest:
            self._forget_all()
        began = self._next
        while self._next <= target:
            n, steps = self._next, self._budget.steps
            self._check_forecast(name, target)
            try:
                bits = max(self._find((each, n)) for each in self._names)
            except (ImpreciseError, NeedsExactTermError):
                raise
            except OutOfReachError as error:
                raise OutOfReachError(f"{error}{self._how_far(name)}") from None
            # Where long numbers give way to balls, their growth is no obstacle.
            self._forecast.record(0 if self._rounds else bits, steps - self._budget.steps)
            self._next += 1
            self._forget_oldest()
            if n > began and (bits > _LONG_BITS or (n - began) % _TERMS_PER_REPORT == 0):
                report("iterating", self._forecast.share_done(n - began, target - began))

    def _check_forecast(self, name: str, target: int) -> None:
        try:
            self._forecast.check(target - self._rule.first + 1)
        except ForeseenError as error:
            message = f"{error}{self._how_far(name)}"
            if error.reachable is not None:
                last = term_name(name, self._rule.first + error.reachable - 1)
                message += f", and at that rate it would end near {last}"
            raise type(error)(message) from None

    def _how_far(self, name: str) -> str:
        """Return a sentence on the last term that was found, to follow the cause of a refusal."""
        last = self._known.get((name, self._next - 1))
        if last is None:
            return ""
        reached = f". Iteration got as far as {term_name(name, self._next - 1)}"
        if isinstance(last, _Gap | acb) or values.size(last) < _BITS_PER_ENTRY:
            return reached
        digits = last.numerator.num_digits() + last.denominator.num_digits()
        return f"{reached}, which has about {round(digits, -2):,} digits"

    def _forget_oldest(self) -> None:
        window = self._rule.window
        if window is None:
            return
        while self._kept_bits > _SPARE_BITS and self._oldest < self._next - window - 1:
            for name in self._names:
                self._kept_bits -= _bits(self._known.pop((name, self._oldest))) + _BITS_PER_ENTRY
            self._oldest += 1

    def _forget_all(self) -> None:
        self._known.clear()
        self._kept_bits = 0
        self._oldest = self._next = self._rule.first
        self._forecast = Forecast(self._budget)

    # Finding one term, and those that it needs

    def _find(self, wanted: TermKey) -> int:
        """Make a term known, and return its length in bits."""
        waiting = {wanted: None}  # A stack, in which a term can be looked up at once.
        while wanted not in self._known:
            key = next(reversed(waiting))
            self._budget.spend(_STEPS_PER_TERM + key[1].bit_length() // 64)
            try:
                self._keep(key, self._evaluated(key))
            except _UnknownTermError as unknown:
                if unknown.term not in waiting:
                    waiting[unknown.term] = None
                    self._check_depth(len(waiting), unknown.term)
                    continue
                self._keep(key, _Gap(unknown.term, CircularTermError("it depends on itself")))
            except UndefinedTermError as error:
                self._keep(key, _Gap(error.origin, error.cause))
            except UndefinedError as error:
                self._keep(key, _Gap(key, error.with_traceback(None)))
            waiting.popitem()
            if not self._rule.is_stepped and len(self._known) % _TERMS_PER_REPORT == 0:
                report("iterating", self._budget.share_spent)
        return _bits(self._known[wanted])

    def _check_depth(self, depth: int, term: TermKey) -> None:
        index_bits = depth * (_BITS_PER_ENTRY + term[1].bit_length())
        is_too_far = abs(term[1]) > _FURTHEST_INDEX
        if is_too_far or depth > MAX_ITERATED_DEPTH or index_bits > self._budget.kept_bits:
            raise TooFarError(
                f"it needs a chain of {depth - 1:,} terms or more, which had come to "
                f"{term_name(*term)} and to no given value"
            )

    def _evaluated(self, key: TermKey) -> Value:
        rule, (name, n) = self._rule, key
        if key in rule.values:
            return self._evaluator.evaluated(rule.values[key], {}, self._modulus)
        has_start = name == rule.name or name in rule.recursive
        if has_start and rule.start is not None and n < rule.start:
            raise MissingTermError(f"the sequence starts at {term_name(name, rule.start)}")
        for fit in self._evaluator.fitting(name, n):
            return self._evaluator.evaluated(fit.case.formula, fit.variables, self._modulus)
        raise MissingTermError("no case of the rule is for that index")

    def _keep(self, key: TermKey, term: Value | _Gap) -> None:
        if isinstance(term, acb):
            self.precision = ctx.prec
            if not term.is_finite() or (term.rad() > 1 and term.contains(0)):
                raise ImpreciseError(
                    f"the rounding errors have grown too large by {term_name(*key)}"
                )
        bits = _bits(term) + _BITS_PER_ENTRY + (0 if self._rule.is_stepped else key[1].bit_length())
        if self._kept_bits + bits > self._budget.kept_bits:
            megabytes = self._budget.kept_bits // 8_000_000
            raise OutOfReachError(f"the terms that it needs take more than {megabytes:,} MB")
        self._known[key] = term
        self._kept_bits += bits


def _bits(term: Value | _Gap) -> int:
    return 0 if isinstance(term, _Gap) else values.size(term)
