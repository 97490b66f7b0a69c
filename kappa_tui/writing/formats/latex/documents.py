"""A page of headings, prose and formulas as a LaTeX document."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from string import ascii_lowercase

from kappa_tui.notation.tree import Chain
from kappa_tui.writing.formats.blocks import (
    Block,
    Equation,
    Grid,
    Heading,
    PageBreak,
    Picture,
    Prose,
    Quote,
    Room,
    Statement,
    Strips,
    Title,
)
from kappa_tui.writing.formats.charset import ascii_only, raised
from kappa_tui.writing.formats.latex import text as latex
from kappa_tui.writing.formats.latex.formulas import latex_source
from kappa_tui.writing.formats.latex.pictures import picture_source, strips_source
from kappa_tui.writing.formats.lines import Line
from kappa_tui.writing.formats.maths.terminal import unicode_text

_WIDTH = 72
"""A formula of this many characters fits across the page."""
_LONG_WORD = re.compile(r"\S{30}(?=\S)")
_EQUATION_IN_WORDS = re.compile(r"\S+(?: [=+−] \S+)+")
_POWER = re.compile(r"(?<=[\d)δεφ])\^([-−]?\d+|n)(?![\w^]|[.,]\d)")
"""A caret whose exponent is beyond doubt. One after a Latin letter may show what to type."""
_LONGEST_UNBROKEN = 40
"""An equation in a paragraph stays on one line if it has at most this many characters."""
_HANDWRITTEN_LINE = 7
"""The height of a line of handwriting, in millimetres."""


def latex_text(blocks: Iterable[Block]) -> Iterator[str]:
    """Yield a whole document. `blocks` should be lazy, so that its text is made in Unicode."""
    with ascii_only(False):
        yield from latex.document(_body(blocks))


def _body(blocks: Iterable[Block]) -> Iterator[str]:
    """Yield the source of each block. The user's words have a paragraph to themselves.

    That paragraph is left open for a formula, which would otherwise stand under an empty line.
    Room to write stays on the page of the block before it.
    """
    previous: Block | None = None
    for block, following in pairwise(chain(blocks, [None])):
        assert block is not None
        if isinstance(block, Quote) or (isinstance(block, Prose) and isinstance(previous, Quote)):
            yield "\n"
        if isinstance(following, Room):
            yield f"{{\\samepage\n{_block(block)}\\par}}\n"
        else:
            yield _block(block)
        previous = block


def _block(block: Block) -> str:
    match block:
        case Title(text):
            return f"\n\\section*{{\\boldmath {latex.quote(_with_powers(text))}}}\n"
        case Heading(text):
            return f"\n\\subsection*{{\\boldmath {latex.prose(text)}}}\n"
        case Quote(text, heading=True):
            return f"\\subsection*{{\\boldmath {latex.quote(_with_powers(text))}}}\n"
        case Quote(text):
            return latex.quote(_for_print(_with_powers(text))) + "\n"
        case Equation():
            return _equation(block)
        case Grid():
            return _grid(block)
        case Picture():
            return _paragraph(picture_source(block))
        case Strips():
            return (
                f"\\begin{{flushleft}}\\lineskip=4pt\n{strips_source(block)}\n\\end{{flushleft}}\n"
            )
        case Statement(text):
            return _paragraph(latex.breakable(latex.prose(text)))
        case Room(lines):
            height = lines * _HANDWRITTEN_LINE  # It may shrink, so that a question fits one page.
            return f"\\nobreak\\vspace{{{height}mm minus {height // 3}mm}}\\hbox{{}}\n\n"
        case PageBreak(forced):
            return "\n\\newpage\n" if forced else "\n\\filbreak\n"
    return latex.breakable(latex.prose(block.text)) + "\n"


def _with_powers(text: str) -> str:
    """Raise the exponents in the user's words.

    >>> _with_powers("n = 10^100, 2^n and (δ + 1)^-2, but not 2^1.5 or d^3")
    'n = 10¹⁰⁰, 2ⁿ and (δ + 1)⁻², but not 2^1.5 or d^3'
    """
    return _POWER.sub(lambda power: raised(power[1]), text)


def _for_print(text: str) -> str:
    """Turn a paragraph's opening quotation marks, and say where its lines may and may not break."""
    text = re.sub(r'(?<![^\s(])"(?=\S)', "“", text)
    text = _LONG_WORD.sub("\\g<0>\N{ZERO WIDTH SPACE}", text)
    return _EQUATION_IN_WORDS.sub(_tied, text)


def _tied(equation: re.Match[str]) -> str:
    """Return a short equation with spaces at which no line breaks."""
    text = equation[0]
    return text.replace(" ", "\N{NO-BREAK SPACE}") if len(text) <= _LONGEST_UNBROKEN else text


def _paragraph(source: str) -> str:
    """Set something apart, and as far in from the margin as a displayed formula is."""
    return f"\\begin{{displayed}}\n{source}\n\\end{{displayed}}\n"


def _equation(equation: Equation) -> str:
    """Display a formula. TeX breaks no line in a display, so a long one is set as a paragraph."""
    formula = equation.formula
    if not (equation.aligned and isinstance(formula, Chain) and formula.signs):
        source = latex_source(formula)
        if len(unicode_text(formula)) <= _WIDTH:
            return f"\\[ {source} \\]\n"
        return _paragraph(latex.breakable(f"$\\displaystyle {source}$"))
    left, *sides = formula.sides
    rows = [
        f"{latex.math(sign)} {latex_source(side)}"
        for sign, side in zip(formula.signs, sides, strict=True)
    ]
    if len(unicode_text(left)) + max(len(unicode_text(side)) for side in sides) <= _WIDTH:
        body = " \\\\\n  &".join(rows)
        return f"\\begin{{align*}}\n  {latex_source(left)} &{body}\n\\end{{align*}}\n"
    rows[0] = f"{latex_source(left)} {rows[0]}"
    return _paragraph(latex.breakable(" \\\\\n".join(f"$\\displaystyle {row}$" for row in rows)))


def _cell(line: Line) -> str:
    """Set a cell as prose if it is a word or a phrase, and otherwise in math mode."""
    text = str(line).rstrip()
    neighbours = pairwise(text.split(" "))
    is_phrase = any(
        _is_letters(left[-2:], 2) and _is_letters(right[:1], 1) for left, right in neighbours
    )
    if is_phrase or latex.is_word(text.partition(" ")[0].rstrip(":,")):
        return latex.prose(text)
    return f"${latex.math(text)}$" if text else ""


def _is_letters(text: str, count: int) -> bool:
    """Tell whether text is just `count` small letters of ASCII."""
    return len(text) == count and not text.strip(ascii_lowercase)


def _padding(line: Line) -> str:
    """Return a gap for the spaces after a number, which bring its decimal point into line."""
    text = str(line)
    count = len(text) - len(text.rstrip())
    if not count or not text.rstrip()[-1:].isdigit():
        return ""
    missing = "0" * count if "." in text else "." + "0" * (count - 1)
    return f"\\hphantom{{{missing}}}"


def _grid(grid: Grid) -> str:
    # The empty group keeps a row that starts with "[" from being read as an option of the break.
    rows = ["{}" + " & ".join(_cell(each) + _padding(each) for each in row) for row in grid.rows]
    body = " \\\\\n".join(rows)
    if grid.headings:
        top = " & ".join(f"${latex_source(heading)}$" for heading in grid.headings)
        body = f"{top} \\\\[2pt] \\hline\n{body}"
    return _paragraph(f"\\begin{{tabular}}{{@{{}}{grid.alignment}@{{}}}}\n{body}\n\\end{{tabular}}")
