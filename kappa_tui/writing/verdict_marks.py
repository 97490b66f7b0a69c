"""A claim and its verdict on one line. This imports nothing of the algebra, so it loads at once."""

from dataclasses import dataclass

from kappa_tui.writing.formats.lines import Line, Role


@dataclass(frozen=True)
class VerdictMark:
    """A verdict in brief: a sign such as ✓ with its colour, and a few words that qualify it."""

    sign: str
    role: Role
    remark: str = ""


def claim_line(claim: str, mark: VerdictMark, width: int) -> Line:
    """Write the sign, the claim and the remark. If room is short, each text gets up to half."""
    sign = Line((mark.sign, mark.role), " ")
    statement, remark = Line(claim), Line((mark.remark, Role.NOTE))
    room = width - len(sign) - 2
    remark = remark.shortened(max(room - len(statement), room // 2))
    statement = statement.shortened(room - len(remark))
    return Line(sign, statement, remark.right(width - len(sign) - len(statement)))
