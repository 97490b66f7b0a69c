"""Decides what a text in the ask line may mean, the likelier meaning first. This runs in a worker.

The first of these that fits the text decides:

1. A request that says what it wants, such as "mod 10", "N = 5", "a(100)" or "> 10^6".
2. One number, which is an index or a value to find.
3. A list of numbers or a file, whose rule is guessed.
4. A relation or a labelled generating function, which is a claim, a definition, or both.
5. Anything else, which is an expression or a definition with no equals sign.
"""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain

from kappa_tui.engine.basics.errors import CheckFailedError, KappaError
from kappa_tui.engine.basics.numbers import exact
from kappa_tui.engine.questions.direct_columns.column import DirectColumn
from kappa_tui.engine.questions.search.occurrences import Target
from kappa_tui.reading.claims.reader import is_claim, is_generating_function, looks_like_definition
from kappa_tui.reading.expressions import parse_index, parse_number
from kappa_tui.reading.iteration.side_rules import side_rule_column
from kappa_tui.reading.letters.constants import constants_of
from kappa_tui.reading.lists import is_labelled
from kappa_tui.reading.parsed_questions import sequences_of
from kappa_tui.reading.pastes import holds_terms, is_terms
from kappa_tui.ui.asking import questions, sequences
from kappa_tui.ui.asking.first_terms import first_terms
from kappa_tui.ui.asking.offers import Intent, Offer, Question
from kappa_tui.writing.formats.charset import ascii_only
from kappa_tui.writing.formats.lines import Line, Role, paragraph
from kappa_tui.writing.formats.notes import sentence

Meaning = Callable[[], Iterable[Offer]]
"""Works out the offers for one reading of a text, or raises if it cannot be read that way."""

_LONGEST_REQUEST = 5_000
"""A longer text is a list of terms or a definition."""
_SMALLEST_TELLING_TERM = 100
"""A number of this size that is among the first terms is hardly there by chance."""
_OPENING = re.compile(r"(?i)^(?:what is|what's|show(?: me)?|compute|calculate|give me) (?:the )?")
_PROVE = re.compile(r"(?i)(?:prove|check|is it true)(?: that)?:? (.+)")
_PLOT = re.compile(r"(?i)(?:plot|graph|draw) (.+)")
_MODULUS = re.compile(r"(?i)(?:(?:the )?period )?(?:mod|modulo|modulus)\b ?=? ?(.+)")
_ORDER = re.compile(r"N ?= ?(\d.*)")
_CONSTANT = re.compile(r"(?:(?:[Ll]et|[Ss]et) )?(\w+) ?= ?((?:[^\w=<>]|[\de])+)")
_START = re.compile(r"(?i)(?:alpha|α|start(?:ing)?(?: from| with)?|initial values) ?[=:]? ?(.+)")
_INDEX = re.compile(r"(?:n ?=|(?i:go ?to(?: n ?=)?|term|index)) ?(.+)")
_ORDINAL = re.compile(r"(?i)(\d[\d,]*) ?(?:st|nd|rd|th)(?: term| number)?")
_TERM = re.compile(r"([^\W_]+)(?:\((.+)\)|\[(.+)\]|_\{(.+)\}|_([-−]?[\d,]+))")
_LIST_OR_THOUSANDS = re.compile(r"\d{1,3}(?:[, ][1-9]\d\d){3,}")
_TERM_AND_OPERATOR = re.compile(r"[^\W\d_]+(?:_\d+|_\{\d+\}|\[\d+\]) ?[-+−/]")
_BEYOND = re.compile(
    r"(?i)(?:find )?(?:the )?(?:first )?(?:a\(n\)|a_n|a|term|n with a\(n\))? ?"
    r"(?:(?P<at_least>>=|≥|at least)|(?P<at_most><=|≤|at most)"
    r"|(?P<above>>|above|over|exceeds?|exceeding|(?:greater|larger|bigger|more) than)"
    r"|(?P<below><|below|under|(?:less|smaller|lower) than)) ?(?P<value>.+)"
)
_LIMIT = re.compile(
    r"(?i)(?:find )?(?:the )?limit(?: of)?(?: the sequence| (?P<body>[^_].*))?"
    r"|(?P<call>\\?lim(?:it)?[ _(\[].+)"
)
_FIND = re.compile(
    r"(?i)(?:find|search(?: for)?|where is|is|does) (.+?)"
    r"(?: (?:a term|in (?:it|the sequence)|occur|appear))?"
)
_TERM_EQUALS = re.compile(r"(?:a\(n\)|a_n|a) ?= ?(.+)")
_RULE = re.compile(r"(\w+) ?\([a-z](?: ?\+ ?\d+)?\) ?=(?!.*(?:kappa|κ|D\(|sum|mod)).*\b\1\(")
"""The look of a recurrence: a general term, in terms of others of the same sequence."""


def offers(question: Question) -> Iterator[list[Offer]]:
    """Yield the offers for a text, again and again as more of them are worked out."""
    by_action: dict[str, Offer] = {}
    with ascii_only(question.is_ascii):
        for offer in _offers(question):
            by_action[offer.action] = offer
            yield list(by_action.values())


def _offers(question: Question) -> Iterator[Offer]:
    yield from _read(question)
    yield from questions.removal(question)


def _read(question: Question) -> Iterator[Offer]:
    if len(question.whole_text) <= _LONGEST_REQUEST:
        text = _OPENING.sub("", question.text).removesuffix("?").strip()
        if (request := _request(question, text)) is not None:
            return request
        if question.intent is not Intent.TERMS and _is_number(text):
            return _number_or_terms(question, text)
    else:
        text = question.text
    if _has_terms(question):
        return _terms(question)
    if is_generating_function(text):
        return _generating_function(question, text)
    if is_claim(text):
        return _equation(question, text)
    return _expression(question, text)


# Trying a meaning


def _failure(question: Question, action: str, error: KappaError) -> Offer:
    """Return a row that cannot be taken, and that says why."""
    reason = paragraph(sentence(error), question.width, Role.BAD)
    return Offer(action, Line(("cannot be read", Role.BAD)), reason, error=error)


def _likeliest(question: Question, action: str, meaning: Meaning) -> Iterator[Offer]:
    """Yield the offers of a meaning or, if it fails, a row called `action` with the reason."""
    try:
        yield from meaning()
    except KappaError as error:
        yield _failure(question, action, error)


def _if_possible(question: Question, meaning: Meaning) -> Iterator[Offer]:
    """Yield the offers of a less likely meaning. Its failure matters only if it is our fault."""
    for offer in _likeliest(question, "another reading", meaning):
        if offer.error is None or isinstance(offer.error, CheckFailedError):
            yield offer


def _either(question: Question, *meanings: tuple[str, Meaning]) -> Iterator[Offer]:
    """Yield the offers of the first meaning that works, or else why the first one does not."""
    failures = []
    for action, meaning in meanings:
        rows = _likeliest(question, action, meaning)
        first = next(rows)
        if first.error is None or isinstance(first.error, CheckFailedError):
            yield first
            yield from rows
            return
        failures.append(first)
    yield failures[0]


# The kinds of text


def _is_number(text: str) -> bool:
    """Tell whether a text is one number, which may be arithmetic or have its thousands marked."""
    for parse in (parse_number, parse_index):
        with suppress(KappaError):
            parse(text)
            return not re.search(r"\d\s+[-−]\d", text)  # That is a list, as in "1 -1 1".
    return False


def _request(question: Question, text: str) -> Iterator[Offer] | None:
    """Return the offers for a text that says what it wants, or None for any other text."""

    def attempt(
        action: str, meaning: Callable[..., Iterable[Offer]], *rest: object
    ) -> Iterator[Offer]:
        return _likeliest(question, action, partial(meaning, question, *rest))

    letters = dict(constants_of(question.state.definition))
    if (match := _CONSTANT.fullmatch(text)) and match[1] in letters:
        return attempt(f"set {match[1]}", sequences.as_constant, match[1], match[2])
    if match := _PROVE.fullmatch(text):
        return attempt("prove", _claim, match[1])
    if (match := _PLOT.fullmatch(text)) and "(" in text:
        return attempt("plot", _plotted, match[1])
    if match := _MODULUS.fullmatch(text):
        if match[1].lower() in ("none", "off"):
            return attempt("modulus", sequences.as_modulus, "")
        if _is_number(match[1]) and question.intent is not Intent.COLUMN:
            return attempt("modulus", sequences.as_modulus, match[1])
    if (match := _ORDER.fullmatch(text)) and _is_number(match[1]):
        return attempt("set N", sequences.as_order, match[1])
    if (match := _START.fullmatch(text)) and re.fullmatch(r"[-−\d\s,./]+", match[1]):
        return attempt("initial values", sequences.as_initial_values, match[1])
    if (match := _INDEX.fullmatch(text) or _ORDINAL.fullmatch(text)) and _is_number(match[1]):
        return attempt("go to", _index, match[1], "a")
    if (match := _LIMIT.fullmatch(text)) and not is_claim(text):
        return attempt("the limit", questions.limit, match["body"] or match["call"] or "a")
    if (match := _BEYOND.fullmatch(text)) and _is_number(match["value"]):
        return _beyond(question, match)
    if (match := _FIND.fullmatch(text)) and _is_number(match[1]):
        return attempt("find the value", _value, match[1])
    if question.intent in (Intent.COLUMN, Intent.CLAIM) or question.replaces is not None:
        return None
    if (match := _TERM_EQUALS.fullmatch(text)) and _is_number(match[1]):
        return _value_or_claim(question, match[1])
    if match := _TERM.fullmatch(text.replace("κ", "kappa")):
        name, argument = match[1], match[match.lastindex or 0]
        if name in sequences_of(question.state.definition) and _is_number(argument):
            return attempt("go to", _index, argument, name)
    return None


def _claim(question: Question, text: str) -> list[Offer]:
    rows, _ = questions.claim(question, text)
    return rows


def _plotted(question: Question, text: str) -> list[Offer]:
    """Return the offers for a column, with the one that plots it first."""
    rows = {offer.action: offer for offer in questions.column(question, text)}
    return sorted(rows.values(), key=lambda offer: not offer.command.startswith("plot"))


def _index(question: Question, text: str, name: str) -> Iterator[Offer]:
    return questions.index(question, parse_index(text), name)


def _value(question: Question, text: str, **sides: bool) -> Iterator[Offer]:
    try:
        number = parse_number(text)
    except KappaError:
        number = exact(parse_index(text))  # This reads marked thousands.
    return questions.value(question, Target(number, **sides))


def _beyond(question: Question, match: re.Match[str]) -> Iterator[Offer]:
    """Offer the first term on one side of a value.

    A text such as a(n) >= 1 is a claim as well, and likelier is one if it holds.
    """
    search = partial(
        _value,
        question,
        match["value"],
        above=bool(match["above"] or match["at_least"]),
        below=bool(match["below"] or match["at_most"]),
        or_equal=bool(match["at_least"] or match["at_most"]),
    )
    claims: list[Offer] = []
    is_false = True
    if is_claim(match[0]):
        try:
            claims, is_false = questions.claim(question, match[0])
        except CheckFailedError as error:
            claims = [_failure(question, "as a claim", error)]
        except KappaError:
            pass
    is_wanted = question.intent is Intent.CLAIM or question.replaces is not None
    is_claim_first = is_wanted or (not is_false and question.intent is not Intent.VALUE)
    as_search = _likeliest(question, "find the value", search)
    return chain(claims, as_search) if is_claim_first else chain(as_search, claims)


def _value_or_claim(question: Question, number: str) -> Iterator[Offer]:
    """Read a(n) = 318 as a search and, less likely, as the claim that every term is 318."""
    yield from _likeliest(question, "find the value", partial(_value, question, number))
    yield from _if_possible(question, partial(_claim, question, question.text))


def _number_or_terms(question: Question, text: str) -> Iterator[Offer]:
    """Offer a number. One such as 144,233,377,610 may be a list, and likelier is if a rule fits."""
    as_terms = []
    if question.intent is Intent.ANYTHING and _LIST_OR_THOUSANDS.fullmatch(text):
        as_terms = list(_if_possible(question, partial(sequences.guessed, question)))
    yield from (offer for offer in as_terms if sequences.is_confirmed(offer))
    yield from _number(question, text)
    yield from (offer for offer in as_terms if not sequences.is_confirmed(offer))


def _number(question: Question, text: str) -> Iterator[Offer]:
    """Offer a number as an index and as a value to find.

    It is likelier to be a value if it was asked for as one, if it cannot be an index, or if it is a
    large one of the first terms.
    """
    as_index = partial(_index, question, text, "a")
    as_value = partial(_value, question, text)
    try:
        n = parse_index(text)
        is_value = n >= _SMALLEST_TELLING_TERM and n in first_terms(question.state, 64)
    except KappaError:
        is_value = True
    if question.intent is Intent.COLUMN:
        yield from _expression(question, text)
    elif question.intent is Intent.VALUE or (is_value and question.state.modulus is None):
        yield from _likeliest(question, "find the value", as_value)
        yield from _if_possible(question, as_index)
    else:
        yield from _likeliest(question, "go to", as_index)
        yield from _if_possible(question, as_value)


def _has_terms(question: Question) -> bool:
    """Tell whether the text is a list of terms, or the name of a file of them."""
    text = question.whole_text
    if question.intent is Intent.TERMS:
        return holds_terms(text) or not re.search(r"[=(]", text) or _is_file(text)
    if question.intent in (Intent.COLUMN, Intent.CLAIM):
        return False
    if re.search(r"[./\\]", text) and _is_file(text):
        return True
    return is_terms(text) and not _TERM_AND_OPERATOR.match(text)


def _is_file(text: str) -> bool:
    return len(text) <= _LONGEST_REQUEST and os.path.isfile(os.path.expanduser(text.strip()))


def _terms(question: Question) -> Iterator[Offer]:
    """Offer the rule behind some numbers. A short list may also be a start, or coefficients."""
    yield from _likeliest(question, "find the rule", partial(sequences.guessed, question))
    if len(question.whole_text) <= _LONGEST_REQUEST and not _is_file(question.whole_text):
        as_start = partial(sequences.as_initial_values, question, question.whole_text)
        yield from _if_possible(question, as_start)
        if not is_labelled(question.whole_text):
            yield from _if_possible(question, partial(sequences.as_coefficients, question))


def _equation(question: Question, text: str) -> Iterator[Offer]:
    """Offer an equation as a claim about this sequence, and as the definition of another.

    Someone who types a rule that is false here most likely wants the sequence for which it is true.
    """
    try:
        claims, is_false = questions.claim(question, text)
    except KappaError as error:
        claims, is_false = [_failure(question, "as a claim", error)], True
    claim = claims[0]
    is_wanted = question.intent in (Intent.COLUMN, Intent.CLAIM) or question.replaces is not None
    is_kept = text in question.state.claims
    is_definition = looks_like_definition(question.state.definition, text)
    is_likelier = not is_false and not is_definition
    if not (is_kept or is_likelier) and _is_rule_for_column(question, text):
        yield from _likeliest(question, "add a column", partial(questions.column, question, text))
        yield from claims if claim.error is None and not is_definition else ()
        return
    is_claim_first = claim.error is None and (is_wanted or is_kept or is_likelier)
    if is_claim_first or isinstance(claim.error, CheckFailedError):
        yield from claims
        yield from _if_possible(question, partial(sequences.defined, question))
        return
    (definition,) = _likeliest(question, "as a definition", partial(sequences.defined, question))
    has_index = re.search(r"\bn\b", text) is not None
    looks_like_rule = _RULE.match(text) is not None
    if definition.error is None:
        if claim.error is not None:
            yield from (claim, definition) if is_wanted else (definition,)
        else:
            yield from (definition,) if is_definition and is_false else (definition, *claims)
    elif (is_definition or claim.error) and not has_index and (start := _labelled_start(question)):
        yield from start
    elif claim.error is None:
        # A rule that is refused matters more than that it is false of this sequence.
        yield from (definition, *claims) if looks_like_rule and is_false else claims
    elif looks_like_rule and not is_wanted:
        yield from (definition, claim)
    else:
        yield from (claim, definition)


def _is_rule_for_column(question: Question, text: str) -> bool:
    """Tell whether a text is a definition that has to be a column, or is asked for as one."""
    if question.intent is Intent.CLAIM or question.replaces in question.state.claims:
        return False
    if "\n" in question.whole_text.strip():  # Its lines may be separate statements.
        return False
    is_asked_for = question.intent is Intent.COLUMN or question.replaces is not None
    try:
        column = side_rule_column(question.state.definition, text)
    except KappaError:
        return is_asked_for and text.count("=") > 1
    return column is not None and (is_asked_for or isinstance(column, DirectColumn))


def _generating_function(question: Question, text: str) -> Iterator[Offer]:
    """Offer "G.f.: …" as a definition and, if a claim is wanted or it is true, as a claim."""
    if question.intent is Intent.CLAIM or text in question.state.claims:
        yield from _equation(question, text)
        return
    yield from _likeliest(question, "as a definition", partial(sequences.defined, question))
    yield from _if_possible(question, partial(_true_claim, question, text))


def _true_claim(question: Question, text: str) -> list[Offer]:
    rows, is_false = questions.claim(question, text)
    return [] if is_false else rows


def _labelled_start(question: Question) -> list[Offer]:
    """Return the offer for values such as a(0) = 2, a(1) = 1 as a new start, if they are one."""
    as_start = partial(sequences.as_initial_values, question, question.whole_text)
    return list(_if_possible(question, as_start))


def _expression(question: Question, text: str) -> Iterator[Offer]:
    """Offer a text with no equals sign as a column or else as a definition, or the other way round.

    A function of x or z, such as 1/(1 − x − x²), is likelier to be a generating function.
    """
    as_column = ("add a column", partial(questions.column, question, text))
    as_definition = ("as a definition", partial(sequences.defined, question))
    letters = set(re.findall(r"[^\W\d_]+", text))
    if sum(len(word) > 2 for word in letters) > 1 and not re.search(r"[-+*/^(_\[]", text):
        # The parser would skip the words, and make the column 10 of "the first 10 terms".
        return iter([_failure(question, "add a column", KappaError("this is not a formula"))])
    is_series = bool(letters & {"x", "z"}) and "n" not in letters and "/" in text
    is_definition = is_series or "=" in text or len(question.whole_text) > _LONGEST_REQUEST
    if is_definition and question.intent is not Intent.COLUMN and "sum" not in letters:
        return _either(question, as_definition, as_column)
    if question.intent is Intent.COLUMN or not re.search(r"\d", text):
        return _either(question, as_column)
    return _either(question, as_column, as_definition)
