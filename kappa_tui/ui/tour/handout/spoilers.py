"""Finds the hidden answers that a handout prints somewhere else, so that its author can be told.

An answer is given away if another beat prints the same `Fact`, or the exact number of which it is
a residue. Its value is also looked for in the words of every title and caption, and in all that is
printed about the same rule. A number of one or two digits is too common for that: it counts only in
a caption about the same rule, after "=" or "is".
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from kappa_tui.reading.text import normalised
from kappa_tui.ui.tour.handout.facts import Fact
from kappa_tui.ui.tour.handout.sections import Section, plain_text
from kappa_tui.writing.formats.notes import Note, listed

_TERM = r"(?:\d*[dδε](?:\^\d+)?|\d+)"
_SUM = re.compile(rf"(?<![\w^.])-?{_TERM}(?:[-+]{_TERM})*(?!\w)")
_SHORT_NUMBER = re.compile(r"-?\d{1,2}")
_MOST_NAMED = 3


def _plain(text: str) -> str:
    """Write mathematics in one way: δ^2 for δ², 1000 for 1,000, and no space around a sign."""
    text = re.sub(r"\^\((\d+)\)", r"^\1", normalised(text))
    text = re.sub(r"(?<=\d),(?=\d{3}\b)", "", text)
    return re.sub(r"(?<=[\dδεd]) ?([-+]) ?(?=[\dδεd])", r"\1", text)


def _terms(polynomial: str) -> set[str]:
    return set(re.findall(r"-?[^-+]+", polynomial.replace("d", "δ")))


def _has_value(text: str, fact: Fact) -> bool:
    """Tell whether a `_plain` text has a fact's value. A polynomial may be in any order."""
    value = _plain(fact.value)
    if len(_terms(value)) > 1 and _SUM.fullmatch(value):
        return any(_terms(written) == _terms(value) for written in _SUM.findall(text))
    if _SHORT_NUMBER.fullmatch(value) or not value.lstrip("-≈")[:1].isdigit():
        return False
    return re.search(rf"(?<![\d.^]){re.escape(value.lstrip('≈'))}(?!\d|\.\d)", text) is not None


def _states_short_value(text: str, fact: Fact) -> bool:
    """Tell whether a `_plain` text gives a fact's short number as a result, and not as N or n."""
    value = _plain(fact.value)
    if not _SHORT_NUMBER.fullmatch(value):
        return False
    result = rf"(?:(?<!\b[nN] )(?<!\b[nN])[=≡]|(?<!\b[nN] )\bis) ?{value}(?![-+·*/^\w]|\.\d)"
    return re.search(result, text) is not None


class _Spoiler:
    """A beat, as a place where an answer may stand."""

    def __init__(self, section: Section) -> None:
        self.section = section
        self._facts = set(section.screen.facts)
        self._words = _plain(f"{section.beat.title}. {section.caption}")
        self._printed = _plain(plain_text(section.screen.blocks))

    def _shares_rule(self, question: Section) -> bool:
        own, other = self.section.beat.state, question.beat.state
        return own.sequence.coefficients == other.sequence.coefficients

    def prints(self, fact: Fact, question: Section) -> bool:
        """Tell whether this beat's screen gives away a fact that another beat asks for."""
        if self.section is question:
            return False
        is_written = self._shares_rule(question) and _has_value(self._printed, fact)
        is_known_exactly = bool(fact.value) and replace(fact, modulus=None) in self._facts
        return is_written or is_known_exactly or fact in self._facts

    def says(self, fact: Fact, question: Section) -> bool:
        """Tell whether this beat's title or caption gives away a fact that `question` asks for."""
        is_stated = self._shares_rule(question) and _states_short_value(self._words, fact)
        return is_stated or _has_value(self._words, fact)


def _screen_remedy(question: Section, sources: Sequence[Section]) -> str:
    """Say how to keep the screens of `sources` from giving away the answer to `question`."""
    them, their = ("them", "their") if len(sources) > 1 else ("it", "its")
    ways = [f"Change {their} n"]
    if not all(source.is_question for source in sources):
        ways.append(f"hide {their} answers")
    if any(source.number < question.number for source in sources):
        return f"{', '.join(ways)}, or move {them} after the question"
    return f"{', '.join(ways)}, or give {them} out later"


def _note(
    question: Section, facts: Sequence[Fact], sources: Sequence[Section], *, in_words: bool
) -> Note:
    names = [fact.name for fact in facts[:_MOST_NAMED]]
    if len(facts) > _MOST_NAMED:
        names.append(f"{len(facts) - _MOST_NAMED:,} more")
    numbers = listed([str(source.number) for source in sources])
    place = f"{'words' if in_words else 'screen'} of beat{'s' if len(sources) > 1 else ''}"
    remedy = "Reword that title or caption" if in_words else _screen_remedy(question, sources)
    return Note(
        f"beat {question.number} asks for {listed(names)}, given away by the {place} {numbers}. "
        f"{remedy}"
    )


def spoiler_notes(sections: Sequence[Section]) -> Iterator[Note]:
    """Yield notes that say which answers are given away, where, and what to do about it."""
    spoilers = list(map(_Spoiler, sections))
    for question in sections:
        hidden = question.hidden
        for in_words, gives_away in ((False, _Spoiler.prints), (True, _Spoiler.says)):
            beats_by_facts: dict[tuple[Fact, ...], list[Section]] = {}
            for spoiler in spoilers:
                if facts := tuple(fact for fact in hidden if gives_away(spoiler, fact, question)):
                    beats_by_facts.setdefault(facts, []).append(spoiler.section)
            for facts, sources in beats_by_facts.items():
                yield _note(question, facts, sources, in_words=in_words)
