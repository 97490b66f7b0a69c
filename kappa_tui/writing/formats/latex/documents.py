"""A page of headings, prose and formulas as a LaTeX document."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from string import ascii_lowercase

from kappa_tui.engine.reports.tilings.short_strips import Tiling
from kappa_tui.notation.tree import Chain
from kappa_tui.writing.formats.blocks import (
    Block,
    Equation,
    Grid,
    Heading,
    Picture,
    Quote,
    Statement,
    Strips,
)
from kappa_tui.writing.formats.charset import ascii_only
from kappa_tui.writing.formats.latex import text as latex
from kappa_tui.writing.formats.latex.formulas import latex_source
from kappa_tui.writing.formats.lines import Line
from kappa_tui.writing.formats.maths.terminal import unicode_text
from kappa_tui.writing.formats.strips import kind_letter

_WIDTH = 72
"""A formula of this many characters fits across the page."""
_PICTURE_WIDTH, _PICTURE_HEIGHT = 300, 140
"""In points."""
_CELL = 8
"""The side of a strip's cell, in points. The longest strip then fits across the page."""


def latex_text(blocks: Iterable[Block]) -> Iterator[str]:
    """Yield a whole document. `blocks` should be lazy, so that its text is made in Unicode."""
    with ascii_only(False):
        yield from latex.document(map(_block, blocks))


def _block(block: Block) -> str:
    match block:
        case Heading(text):
            return f"\n\\subsection*{{{latex.prose(text)}}}\n"
        case Quote(text, heading=True):
            return f"\n\\subsection*{{{latex.quote(text)}}}\n"
        case Quote(text):
            return f"{latex.quote(text)}\n\n"
        case Equation():
            return _equation(block)
        case Grid():
            return _grid(block)
        case Picture():
            return "".join(_picture(block))
        case Strips():
            return _strips(block)
        case Statement(text):
            return _paragraph(latex.prose(text))
    return latex.breakable(latex.prose(block.text)) + "\n"


def _paragraph(source: str) -> str:
    return f"\\begin{{flushleft}}\\lineskip=4pt\n{latex.breakable(source)}\n\\end{{flushleft}}\n"


def _equation(equation: Equation) -> str:
    """Display a formula. TeX breaks no line in a display, so a long one is set as a paragraph."""
    formula = equation.formula
    if not (equation.aligned and isinstance(formula, Chain) and formula.signs):
        source = latex_source(formula)
        if len(unicode_text(formula)) <= _WIDTH:
            return f"\\[ {source} \\]\n"
        return _paragraph(f"$\\displaystyle {source}$")
    left, *sides = formula.sides
    rows = [
        f"{latex.math(sign)} {latex_source(side)}"
        for sign, side in zip(formula.signs, sides, strict=True)
    ]
    if len(unicode_text(left)) + max(len(unicode_text(side)) for side in sides) <= _WIDTH:
        body = " \\\\\n  &".join(rows)
        return f"\\begin{{align*}}\n  {latex_source(left)} &{body}\n\\end{{align*}}\n"
    rows[0] = f"{latex_source(left)} {rows[0]}"
    return _paragraph(" \\\\\n".join(f"$\\displaystyle {row}$" for row in rows))


def _cell(line: Line) -> str:
    """Set a cell as prose if it is a word or a phrase, and otherwise in math mode."""
    text = str(line).rstrip()
    neighbours = pairwise(text.split(" "))
    is_phrase = any(
        _is_letters(left[-2:], 2) and _is_letters(right[:1], 1) for left, right in neighbours
    )
    if is_phrase or latex.is_word(text):
        return latex.prose(text)
    return f"${latex.math(text)}$" if text else ""


def _is_letters(text: str, count: int) -> bool:
    """Tell whether text is just `count` small letters of ASCII."""
    return len(text) == count and not text.strip(ascii_lowercase)


def _grid(grid: Grid) -> str:
    cells = [list(map(_cell, row)) for row in grid.rows]
    if grid.headings:
        cells.insert(0, [f"${latex_source(heading)}$" for heading in grid.headings])
    # The empty group keeps a row that starts with "[" from being read as an option of the break.
    rows = " \\\\\n".join("{}" + " & ".join(row) for row in cells)
    table = f"\\begin{{tabular}}{{{grid.alignment}}}\n{rows}\n\\end{{tabular}}"
    return f"\\begin{{center}}{table}\\end{{center}}\n"


def _picture(picture: Picture) -> Iterator[str]:
    """Draw dots, each set larger than the last, in LaTeX's own picture environment."""
    if not (points := [point for series in picture.series for point in series]):
        return
    xs, ys = zip(*points, strict=True)
    left, right, low, high = min(xs), max(xs), min(ys), max(ys)
    across = _PICTURE_WIDTH / (right - left or 1)
    up = _PICTURE_HEIGHT / (high - low or 1)
    if picture.one_scale:
        across = up = min(across, up)
    extent = f"{(right - left) * across:.0f},{(high - low) * up:.0f}"
    yield f"\\begin{{center}}\\begin{{picture}}({extent})\n"
    for size, series in enumerate(picture.series, 1):
        for x, y in series:
            place = f"{(x - left) * across:.1f},{(y - low) * up:.1f}"
            yield f"\\put({place}){{\\circle*{{{1.5 * size}}}}}\n"
    caption = (
        f"Across: {picture.axes[0]} from {left:.3g} to {right:.3g}. "
        f"Up: {picture.axes[1]} from {low:.3g} to {high:.3g}."
    )
    yield f"\\end{{picture}}\\\\[1ex]\n{latex.quote(caption)}\n\\end{{center}}\n"


def _strips(strips: Strips) -> str:
    rows = [latex.breakable(latex.prose(strips.caption))]
    if strips.tilings:
        rows.append("\\quad\n".join(_strip(tiling, strips.cut) for tiling in strips.tilings))
    body = "\\\\*\n".join(rows)
    return f"\\begin{{flushleft}}\\lineskip=4pt\n{body}\n\\end{{flushleft}}\n"


def _strip(tiling: Tiling, cut: int | None) -> str:
    """Draw each tile as a box, with a gap after it, and the cut as a line through the strip."""
    parts, left = [], 0
    for tile in tiling:
        size = f"{tile.length * _CELL - 2},{_CELL - 2}"
        parts.append(f"\\put({left + 1},0){{\\framebox({size}){{\\tiny {kind_letter(tile)}}}}}")
        left += tile.length * _CELL
    if cut is not None:
        parts.append(f"\\put({cut * _CELL},-4){{\\thicklines\\line(0,1){{{_CELL + 6}}}}}")
    return f"\\begin{{picture}}({left},{_CELL + 2}){''.join(parts)}\\end{{picture}}"
