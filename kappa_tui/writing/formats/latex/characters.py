"""Single characters beyond ASCII in LaTeX, from pylatexenc's table.

Only what pdflatex can set with LaTeX's base fonts and amssymb is used. Any other character is
printed as its code, such as [U+2603], and `with_note` reports it.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from kappa_tui.writing.formats.notes import Note

_CODE = re.compile(r"\\mbox\{\[U\+([0-9A-F]+)\]\}")
"""A user's text cannot imitate this, since its backslashes are escaped."""
_NAMED_IN_A_NOTE = 8
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_UNAVAILABLE = re.compile(
    r"""\\(?: CYR | cyr | mathbb\{[^A-Z] | mathchar | (?:
        DownArrowUpArrow | VDash | allequal | approxnotequal | arrowwaveleft | arrowwaveright
        | clockoint | clwintegral | dblarrowupdown | estimates | forcesextra | hermitconjmatrix
        | homothetic | image | lazysinv | mathscr | notgreaterless | notlessgreater | nument
        | original | precedesnotsimilar | quarternote | recorder | rightangle | rightanglearc
        | sqrint | starequal | surfintegral | textfrac | textglotstop | texthvlig | textnrleg
        | textphi | textschwa | textturnk | tildetrpl | truestate | udots | varperspcorrespond
        | verymuchgreater | verymuchless | volintegral
    )\b)""",
    re.VERBOSE,
)
"""Commands in the table that need more than the base packages, or that give a wrong shape."""
_T1_COMMANDS = {
    "DH", "DJ", "NG", "TH", "dh", "dj", "ng", "th", "k", "guillemotleft", "guillemotright",
    "guilsinglleft", "guilsinglright", "quotedblbase", "quotesinglbase",
}  # fmt: skip
"""Commands that LaTeX's default font encoding lacks. The ogonek of ą is one."""
_MATH_COMMANDS = {"Upsilon", "acute", "flat", "natural", "sharp", "varepsilon"}
"""Commands that the table gives without the math mode that they need."""
_ADDITIONS = {
    "\N{WORD JOINER}": "{}",  # The table's command fails at the start of a paragraph.
    "\N{ZERO WIDTH SPACE}": r"\hspace{0pt}",
    "√": r"\ensuremath{\surd}",
    "Ș": r"\textcommabelow{S}",
    "ș": r"\textcommabelow{s}",
    "Ț": r"\textcommabelow{T}",
    "ț": r"\textcommabelow{t}",
}


def typeset_character(character: str) -> str:
    r"""Return LaTeX for a character, to be used in text mode.

    >>> print(typeset_character("ő"), typeset_character("∞"), typeset_character("☃"))
    {\H{o}} {\ensuremath{\infty}} \mbox{[U+2603]}
    """
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    source = _ADDITIONS.get(character) or get_builtin_uni2latex_dict().get(ord(character))
    if source is None or _UNAVAILABLE.search(source):
        return rf"\mbox{{[U+{ord(character):04X}]}}"
    commands = set(_COMMAND.findall(source))
    if commands & _T1_COMMANDS:
        return rf"{{\fontencoding{{T1}}\selectfont {source}}}"
    if commands & _MATH_COMMANDS:
        return rf"\ensuremath{{{source}}}"
    return f"{{{source}}}"


def with_note(document: Iterable[str]) -> Iterator[str | Note]:
    """Pass on the pieces of a document, and then name the characters that it gives by code."""
    missing: dict[str, None] = {}
    for piece in document:
        missing.update(dict.fromkeys(_CODE.findall(piece)))
        yield piece
    if not missing:
        return
    listed = ", ".join(map(_described, list(missing)[:_NAMED_IN_A_NOTE]))
    if len(missing) > _NAMED_IN_A_NOTE:
        listed += f" and {len(missing) - _NAMED_IN_A_NOTE:,} more"
    yield Note(f"LaTeX's base fonts lack {listed}, so the document has each one's code instead")


def _described(code: str) -> str:
    character = chr(int(code, 16))
    is_visible = character.isprintable() and not unicodedata.combining(character)
    return f"{character} (U+{code})" if is_visible else f"U+{code}"
