"""A claim and its verdict on one line. This imports nothing of the algebra, so it loads at once."""

from dataclasses import dataclass

from kappa_tui.writing.formats.lines import Line, Role

_SHORTEST_CLAIM = 12


@dataclass(frozen=True)
class VerdictMark:
    """A verdict in brief: a sign such as ✓ with its colour, and a few words that qualify it."""

    sign: str
    role: Role
    remark: str = ""


def claim_line(claim: str, mark: VerdictMark, width: int) -> Line:
    """Write the sign, the claim and the remark. If room is short, each text gets up to half.

    But the remark on a verdict holds the claim's conditions, so the claim gives way to it.
    """
    sign = Line((mark.sign, mark.role), " ")
    statement, remark = Line(claim), Line((mark.remark, Role.NOTE))
    room = width - len(sign) - 2
    share = room - _SHORTEST_CLAIM if mark.sign in ("✓", "✗", "?") else 0
    remark = remark.shortened(max(room - len(statement), room // 2, share))
    statement = statement.shortened(room - len(remark))
    return Line(sign, statement, remark.right(width - len(sign) - len(statement)))
