"""Terms and closed forms in letters that have no value, in each format."""

from collections.abc import Iterable, Iterator, Sequence

from kappa_tui.engine.algebra.letters.fractions import RationalFunction
from kappa_tui.engine.algebra.letters.showing import formula_of, gp_names, gp_text
from kappa_tui.engine.algebra.letters.typesetting import Case, LetteredSolution
from kappa_tui.engine.reports.table.results import BuiltInColumn
from kappa_tui.notation.building import ZERO, N, equal, terms_of, total
from kappa_tui.notation.tree import Formula, Listing, Name, Subscript, Summation
from kappa_tui.reading.letters.errors import have_no_value
from kappa_tui.writing.formats.blocks import Block, Equation, Heading, Prose
from kappa_tui.writing.formats.documents import document_text
from kappa_tui.writing.formats.maths.factors import falling
from kappa_tui.writing.formats.maths.symbols import index, remark
from kappa_tui.writing.formats.notes import Note, listed
from kappa_tui.writing.formats.numbers import index_text
from kappa_tui.writing.formats.pages import Page, json_text
from kappa_tui.writing.table.formats import TABLE_FORMATS
from kappa_tui.writing.table.text import TableText, index_digits


def open_letters_note(letters: Sequence[str], *, for_gp: bool) -> str:
    """Name the open letters and, `for_gp`, any that are written differently."""
    stays = "it stays a letter" if len(letters) == 1 else "they stay letters"
    text = f"{have_no_value(letters)}, so {stays}"
    if for_gp and (names := gp_names(letters)):
        changes = listed([f"{letter} is written {name}" for letter, name in names.items()])
        text += f"; for PARI/GP, {changes}"
    return text


def term_text(value: RationalFunction) -> str:
    """Write a term so that PARI/GP reads it."""
    return gp_text(formula_of(value), value.letters)


def table_text(
    name: str, rows: range, terms: Sequence[RationalFunction | None], form: str
) -> Iterable[str | Note]:
    """Write the `terms` of the sequence `name` in a table format. None is an undefined term."""
    if form == "latex":
        equations = (
            Equation(equal(Subscript(Name(name), index(n)), formula_of(value)))
            for n, value in zip(rows, terms, strict=True)
            if value is not None
        )
        return document_text(equations, form, Page())
    table_format = TABLE_FORMATS[form]
    fence = "`" if form == "markdown" else ""  # Its asterisks would be read as emphasis.
    cells = [
        table_format.undefined if value is None else f"{fence}{term_text(value)}{fence}"
        for value in terms
    ]
    return table_format.write(TableText([BuiltInColumn.A], [[index_digits(rows), cells]]))


def solution_text(solution: LetteredSolution, form: str, page: Page) -> Iterable[str | Note]:
    """Write a closed form in the form "json", "latex" or "text"."""
    if form == "json":
        return [json_text(_solution_json(solution))]
    return document_text(_solution_blocks(solution), form, page)


def _solution_blocks(solution: LetteredSolution) -> Iterator[Block]:
    yield Heading("Solution")
    yield from _case_blocks(solution.name, solution.general, solution.exceptions)
    for each in solution.special_cases:
        yield from _case_blocks(solution.name, each.case, each.where)
    yield Prose(f"This holds from n = {index_text(solution.holds_from)}, where no divisor is 0.")


def _case_blocks(name: str, case: Case, conditions: Sequence[Formula]) -> Iterator[Block]:
    labels = [str(k) if len(case.root_sums) > 1 else "" for k in range(1, len(case.root_sums) + 1)]
    sums = [Summation(each.body, label) for each, label in zip(case.root_sums, labels, strict=True)]
    formula: Formula = equal(Subscript(Name(name), N), total([*terms_of(case.explicit), *sums]))
    if conditions:
        formula = Listing((formula, Listing((remark("if"), Listing(conditions, ",")))), ",")
    yield Equation(formula)
    for each, label in zip(case.root_sums, labels, strict=True):
        words = remark(f"{f'sum {label}' if label else 'the sum'} runs over the roots of")
        yield Equation(Listing((words, equal(falling(each.factor, each.root.text), ZERO))))


def _solution_json(solution: LetteredSolution) -> dict[str, object]:
    def text(formula: Formula) -> str:
        return gp_text(formula, solution.letters)

    names = gp_names(solution.letters)
    return {
        "letters": [names.get(letter, letter) for letter in solution.letters],
        "closed_form": None if solution.general.root_sums else text(solution.general.explicit),
        "holds_from": str(solution.holds_from),
        "conditions": list(map(text, solution.exceptions)),
        "special_cases": [
            {"conditions": list(map(text, each.where)), "closed_form": text(each.case.explicit)}
            for each in solution.special_cases
        ],
    }
