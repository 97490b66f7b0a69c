"""From the text of a claim to its links and its domain."""

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.reading.claims.claim import Claim
from kappa_tui.reading.claims.domains import stated_domain
from kappa_tui.reading.claims.links import links_of
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.parsed_questions import ParsedQuestion


def is_equation(text: str) -> bool:
    """Tell a claim from an expression."""
    try:
        return any(part.kind == "relation" for part in Parser(text).whole().parts)
    except KappaError:
        return False


def read_claim(
    definition: Definition, text: str, modulus: int | None
) -> tuple[Claim, ParsedQuestion]:
    """Return a claim about a sequence, and what the names in it stand for.

    A modulus in the claim takes the place of `modulus`.
    """
    question = ParsedQuestion(definition, text)
    relation, *conditions = question.items
    links = links_of(relation, question.scope, modulus)
    return Claim(tuple(links), stated_domain(relation, conditions, question)), question
