"""`kappa-tui term`: prints one term."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from kappa_tui.cli.output import destination, framed_term, note
from kappa_tui.engine.arithmetic.conversion import text_of
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.small_terms import SHORT_BITS, short_terms
from kappa_tui.options.arguments import add_decimal, add_format, add_index, add_of, check_decimal
from kappa_tui.options.choosing import chosen_definition
from kappa_tui.reading.iteration.refusal import OnlyIteratedError
from kappa_tui.reading.letters.errors import OpenLettersError

ABOUT = "print one term, exactly or as a summary"
EXAMPLES = """\
kappa-tui term 16
kappa-tui term 71 -N 2 --method floor
kappa-tui term 1000 --method matrix
kappa-tui term -5 --alpha -1,0,1/2
kappa-tui term 10^100 --summary
kappa-tui term 10^100 --of 'a(n+1)/a(n)' --decimal 12
kappa-tui term 10^100 --mod 1000000007
kappa-tui term 10 --rule 'a(n) = ([2,1;1,3]^n)[1,1]'
kappa-tui term 8 --rule 'a(0) = 2, a(n) = n*a(n-1) + 1'"""


class _Methods:
    """The names of the methods, as argparse choices that import them only when consulted."""

    def __iter__(self) -> Iterator[str]:
        from kappa_tui.engine.methods.catalogue import METHODS

        return iter(METHODS)


def configure(parser: ArgumentParser) -> None:
    """Add the index, and the options for what to compute, how, and in what form."""
    add_index(parser)
    add_of(parser)
    parser.add_argument(
        "--method",
        metavar="NAME",
        choices=_Methods(),
        default="kappa",
        help="%(choices)s (default: kappa)",
    )
    parser.add_argument("--base", type=int, choices=[10, 16], default=10, help="default: 10")
    parser.add_argument(
        "--summary", action="store_true", help="sign, length, first and last digits"
    )
    add_decimal(parser)
    add_format(parser, "json")


def run(options: Namespace) -> None:
    """Print the term. A short one is computed here, which is quicker than starting a worker."""
    check_decimal(options, base_16=options.base == 16)
    if options.summary and options.base != 10:
        raise KappaError("a summary is in base 10: leave out --base or --summary")
    try:
        definition = chosen_definition(options, note)
    except OnlyIteratedError as iterated:
        from kappa_tui.cli import iterating

        iterating.print_term(iterated, options)
        return
    except OpenLettersError as lettered:
        from kappa_tui.cli import letters

        letters.print_term(lettered.definition, options)
        return
    usual = (options.of, options.method, options.modulus, options.decimal, options.summary)
    is_plain = usual == (None, "kappa", None, None, False) and options.max_digits >= SHORT_BITS
    if is_plain and (
        terms := short_terms(definition.recurrence, range(options.index, options.index + 1))
    ):
        with destination(options) as write:
            write("".join(framed_term([text_of(terms[0], options.base)], options)))
        return
    from kappa_tui.cli.term_work import print_term

    print_term(definition, options)
