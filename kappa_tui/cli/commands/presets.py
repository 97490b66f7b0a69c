"""`kappa-tui presets`: lists, saves and deletes named sequences."""

from argparse import ArgumentParser, Namespace

from kappa_tui.cli.output import complain, destination, note, page_of
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.small_terms import check_start
from kappa_tui.engine.sequences.presets import PRESETS
from kappa_tui.options.arguments import add_format
from kappa_tui.options.choosing import chosen_definition, chosen_index
from kappa_tui.reading.definitions.canonical_text import whole_text
from kappa_tui.reading.definitions.display import stated_rule
from kappa_tui.storage import saved_presets
from kappa_tui.writing.formats.pages import json_text
from kappa_tui.writing.presets import preset_json, preset_line

ABOUT = "list the named sequences, or save or delete one of your own"
EXAMPLES = """\
kappa-tui presets
kappa-tui presets cows
kappa-tui presets --save mersenne --coeffs 3,-2 --alpha 0,1"""


def configure(parser: ArgumentParser) -> None:
    """Add the words to search for, the options that change presets, and the format."""
    parser.add_argument("words", metavar="WORD", nargs="*", help="list only the presets that match")
    change = parser.add_mutually_exclusive_group()
    change.add_argument("--save", metavar="NAME", help="save the chosen sequence under NAME")
    change.add_argument("--delete", metavar="NAME", help="delete a saved preset")
    parser.add_argument("--replace", action="store_true", help="let --save replace a saved preset")
    add_format(parser, "json")


def run(options: Namespace) -> None:
    """Save or delete a preset if that is asked for, and otherwise list the ones that match."""
    if options.save is not None:
        _save(options)
    elif options.delete is not None:
        saved_presets.delete(options.delete)
    else:
        _list(options)


def _save(options: Namespace) -> None:
    definition = chosen_definition(options, note)
    check_start(definition.recurrence, options.modulus)
    screen = (definition, chosen_index(options, definition), options.modulus)
    try:
        saved_presets.save(options.save, *screen, replace=options.replace)
    except saved_presets.NameTakenError as error:
        raise KappaError(f"{error}: add --replace, or choose another name") from None


def _list(options: Namespace) -> None:
    presets = list(PRESETS)
    page = page_of(options)
    try:
        presets += saved_presets.load()
    except KappaError as error:
        complain(str(error))
    presets = [preset for preset in presets if preset.matches(" ".join(options.words))]
    if not presets:
        complain("no preset matches")
    with destination(options) as write:
        if options.format == "json":
            write(json_text([preset_json(each, whole_text(each.definition)) for each in presets]))
        else:
            lines = (
                preset_line(each, stated_rule(each.definition), page.width) for each in presets
            )
            write(page.text(lines))
