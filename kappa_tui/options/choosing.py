"""Builds the sequence that the shared options describe.

Functions that take `tell` call it with each note for the user, such as an assumption they made.
"""

import re
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, cast

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import MAX_INDEX, check_order
from kappa_tui.engine.basics.numbers import Number, exact
from kappa_tui.engine.sequences.definitions import Definition, defined
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.engine.sequences.recurrence import Recurrence, default_alpha, lagged_coefficients
from kappa_tui.options.arguments import is_modular
from kappa_tui.reading.grammar.lexing.commas import (
    ambiguous_comma,
    may_be_thousands,
    readings_as_one_number,
)
from kappa_tui.reading.grammar.notations.leniency import refuse_unless_lenient
from kappa_tui.reading.grammar.tree import Span
from kappa_tui.reading.lists import is_labelled, parse_list, parse_plain_integers
from kappa_tui.storage.files import expanded
from kappa_tui.writing.formats.numbers import index_text

if TYPE_CHECKING:
    from kappa_tui.reading.definitions.reader import Reading

_SEQUENCE_FLAGS = {
    "order_n": "-N",
    "alpha": "--alpha",
    "coeffs": "--coeffs",
    "rule": "--rule",
    "offset": "--offset",
    "product": "--product",
    "preset": "--preset",
}
"""The flags that choose a sequence, by their names among the parsed options."""


def sequence_flags(options: Namespace) -> list[str]:
    """Return the flags that were given, of those that describe a sequence."""
    values = {flag: getattr(options, name) for name, flag in _SEQUENCE_FLAGS.items()}
    return [flag for flag, value in values.items() if value is not None and value is not False]


def chooses_a_sequence(options: Namespace) -> bool:
    """Tell whether any option that describes a sequence was given."""
    return bool(sequence_flags(options))


def _file_bytes(name: str) -> bytes:
    """Return the content of the file `name`, or of standard input if the name is "-"."""
    from kappa_tui.jobs.memory import available_memory
    from kappa_tui.reading.term_files.sources import read_bytes

    try:
        if name == "-":
            return read_bytes(sys.stdin.buffer, available_memory())
        with expanded(name).open("rb") as stream:
            return read_bytes(stream, available_memory())
    except OSError as error:
        raise KappaError(f"cannot read {name}: {error.strerror}") from None


def _text(argument: str) -> str:
    """Return an option's own text or, for @FILE, the text of that file."""
    if not argument.startswith("@"):
        return argument
    from kappa_tui.reading.term_files.sources import decoded

    return decoded(_file_bytes(argument[1:]))


def _values(
    flag: str, argument: str, tell: Callable[[str], object]
) -> tuple[list[Number], int | None]:
    """Return the numbers in an option or its @FILE, and the first index if the file gives one."""
    try:
        if not argument.startswith("@"):
            return parse_list(argument), None
        content = _file_bytes(argument[1:])
        if values := parse_plain_integers(content):
            return values, None
        from kappa_tui.jobs.memory import available_memory
        from kappa_tui.reading.term_files.sources import read_terms
        from kappa_tui.writing.guess import omissions_text

        terms = read_terms(content, available_memory())
    except KappaError as error:
        raise KappaError(f"{flag}: {error}") from None
    if omitted := omissions_text(terms.omissions):
        tell(f"{flag}: {omitted}")
    return list(map(exact, terms.values)), terms.offset


def chosen_definition(
    options: Namespace, tell: Callable[[str], object], *, with_defaults: bool = False
) -> Definition:
    """Return the sequence that the options describe.

    The rule comes from `--preset`, `--coeffs` or `--rule`. With none of them, it is a(n) = a(n−1) +
    a(n−N). `--alpha` and `--offset` give the start, and replace that of a preset. Letters that
    stay open are an error, unless they are to be read `with_defaults`.
    """
    sources = [name for name in ("preset", "coeffs", "rule") if getattr(options, name) is not None]
    if len(sources) > 1:
        raise KappaError(f"--{sources[0]} and --{sources[1]} both give a rule: choose one")
    if [options.rule, options.alpha, options.coeffs].count("@-") > 1:
        raise KappaError("only one option can read standard input")
    alpha = None
    labelled = None
    offset = options.offset
    if options.alpha is not None and is_labelled(options.alpha) and options.alpha[0] != "@":
        labelled = options.alpha
    elif options.alpha is not None:
        alpha, first = _values("--alpha", options.alpha, tell)
        offset = first if offset is None else offset
    order = options.order_n
    if not sources and labelled is None:
        order = len(alpha or DEFAULT.recurrence.alpha) if order is None else order
        check_order(order, modular=is_modular(options))
        rule = lagged_coefficients(order)
        alpha = alpha or default_alpha(order, product=options.product)
        return defined(Recurrence(rule, alpha, offset or 0, product=options.product))
    base = options.preset and options.preset.definition
    is_amended = options.product or any(each is not None for each in (options.alpha, offset, order))
    if base and not is_amended:
        return cast(Definition, base)
    reading = _read(options, alpha, labelled, offset, tell, with_defaults)
    if reading.modulus is not None:
        _adopt_written_modulus(options, reading.modulus)
    for text in reading.notes:
        tell(text)
    if alpha is not None and len(alpha) > reading.order:
        _check_commas(options.alpha, reading.order, tell)
    if order not in (None, reading.order, reading.definition.recurrence.order):
        raise KappaError(f"-N is {order}, but the rule has order {reading.order}")
    return reading.definition


def _adopt_written_modulus(options: Namespace, modulus: int) -> None:
    """Set `options.modulus` to one from the rule, and refuse what would then have other values."""
    because = f"this rule is worked out as with --mod {index_text(modulus)}"
    if options.modulus is not None and modulus % options.modulus:
        raise KappaError(f"{because}, so a further modulus has to divide that one")
    if getattr(options, "decimal", None) is not None:
        raise KappaError(f"{because}, so it does not go with --decimal")
    for name in ("of", "columns", "claim"):
        if getattr(options, name, None) not in (None, []):
            raise KappaError(
                f"{because}, which would reduce a whole expression or claim, and not each term in "
                "it. If that is meant, take the modulus out of the rule, and give it as --mod"
            )
    options.modulus = options.modulus or modulus


def _check_commas(text: str, order: int, tell: Callable[[str], object]) -> None:
    """Refuse or note initial values whose commas may be inside numbers, as in "1,500, 2,500".

    This applies only if there would still be `order` values when each group is read as one number.
    A comma that may separate thousands is refused. One that may be a decimal comma gets a note.
    """
    text = text.strip()
    if text.startswith(("@", "(", "[", "{")):
        return
    # A group is a run with no space in it, such as "1,500".
    groups = [Span(text, *match.span()) for match in re.finditer(r"[^\s,]+(?:,[^\s,]+)*", text)]
    doubtful = [group for group in groups if "," in text[group.start : group.end]]
    if len(groups) < order or not all(map(readings_as_one_number, doubtful)):
        return
    for digits in doubtful:
        written = text[digits.start : digits.end]
        if may_be_thousands(written):
            refuse_unless_lenient(ambiguous_comma(digits), "separate values")
        else:
            decimal = written.replace(",", ".")
            tell(f"--alpha {digits} is taken for separate values, not for {decimal}")


def _read(
    options: Namespace,
    alpha: Sequence[Number] | None,
    labelled: str | None,
    offset: int | None,
    tell: Callable[[str], object],
    with_defaults: bool,
) -> "Reading":
    """Read the rule that a preset, `--rule`, `--coeffs` or else N gives, with its initial values.

    `labelled` is the text of `--alpha` if that names its indices, as "a(0) = 1, a(1) = 3" does.
    """
    from kappa_tui.reading.definitions.initial_values import Given
    from kappa_tui.reading.definitions.reader import count_labels
    from kappa_tui.reading.iteration.reader import read_linear
    from kappa_tui.reading.letters.reader import read_with_letters

    product = options.product
    rule = cast(str | Sequence[Number], ())
    if options.preset is not None:
        base = options.preset.definition
        rule = base.text or base.recurrence.coefficients
        product = product or base.recurrence.product
        if labelled is None:
            alpha = alpha or base.alpha or None
            if offset is None:
                offset = base.offset
    elif options.rule is not None:
        rule = _text(options.rule)
    elif options.coeffs is not None:
        rule = _values("--coeffs", options.coeffs, tell)[0]
    else:
        order = count_labels(labelled or "") if options.order_n is None else options.order_n
        rule = list(map(exact, lagged_coefficients(order)))
    read = partial(read_linear, modular=is_modular(options))
    given = Given(alpha, offset, product)
    return read_with_letters(read, rule, given, labelled, with_defaults=with_defaults)


def adopt_modulus(options: Namespace, tell: Callable[[str], object]) -> None:
    """Set `options.modulus` to the preset's modulus, if it has one and `--mod` is not given."""
    if options.preset and options.preset.modulus and options.modulus is None:
        options.modulus = options.preset.modulus
        tell(f"this preset works modulo {index_text(options.modulus)}")


def chosen_index(options: Namespace, definition: Definition) -> int:
    """Return `-n`, or else the index at which the preset, or the default one, opens.

    That index moves with the offset, so that it stays as far from the first term.
    """
    preset = options.preset or DEFAULT
    usual = min(preset.n + definition.offset - preset.definition.offset, MAX_INDEX)
    return int(usual if options.n is None else options.n)
