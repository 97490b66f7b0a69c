"""Reads a definition that is given as a column, beside the main sequence."""

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.columns import AnyColumn, Column
from kappa_tui.engine.sequences.definitions import Definition
from kappa_tui.reading.definitions.canonical_text import rule_text
from kappa_tui.reading.definitions.initial_values import Given
from kappa_tui.reading.definitions.prose import without_prose
from kappa_tui.reading.definitions.reader import Reading, read_definition, within_limits
from kappa_tui.reading.grammar.parser import Parser
from kappa_tui.reading.grammar.tree import Node, NoLinearRuleError, ReadError
from kappa_tui.reading.iteration.columns import rule_column
from kappa_tui.reading.iteration.reader import read_iterated
from kappa_tui.reading.parsed_questions import sequences_of


def side_rule_column(definition: Definition, text: str) -> AnyColumn | None:
    """Return the column that a text such as "b(0) = 2, b(n) = n*b(n-1) + 1" defines.

    Return None if the text is no definition, or is only an equation about the main sequence. The
    rule may use that sequence, under any name that it does not define itself.
    """
    if "=" not in text or (tree := _parsed(text)) is None:
        return None
    equations = [
        part
        for words, part in zip(tree.signs, tree.parts, strict=True)
        if part.signs[:2] == ("", "=") and part.parts[0].calls and "for" not in words
    ]
    if not equations:
        return None
    sequences = sequences_of(definition)
    defined = {word for each in equations for word in each.parts[0].calls}
    borrowed = sorted(tree.calls & sequences.keys() - defined)
    may_be_claim = len(equations) == 1 and not defined.isdisjoint(sequences)
    refusal = KappaError(f"the rule uses the terms of {' and '.join(borrowed)}")
    if not borrowed:
        try:
            reading = read_definition(text, Given())
        except NoLinearRuleError as error:
            refusal = error
        except KappaError:
            if may_be_claim:
                return None
            raise
        else:
            return None if may_be_claim else _linear_column(text, reading)
    elif may_be_claim:
        return None
    return rule_column(read_iterated(text, Given(), None, refusal, sequences), text)


@within_limits()
def _parsed(text: str) -> Node | None:
    try:
        return Parser(without_prose(text)[0]).whole()
    except ReadError:
        return None


def _linear_column(text: str, reading: Reading) -> Column:
    if reading.modulus is not None:
        raise KappaError("this repeats too late to be a column: open it as the sequence")
    sequence = reading.definition.recurrence
    formula = reading.definition.text or rule_text(sequence.coefficients, product=sequence.product)
    return Column(text, formula, sequence, notes=reading.notes)
