"""The themes. Their colours are from the 256-colour palette, which is what SSH usually leaves."""

from functools import cache

from rich.style import Style
from textual.theme import Theme

from kappa_tui.writing.formats.lines import Role

_ROLES = {
    Role.PLAIN: "{ink}",
    Role.A: "{term}",
    Role.KAPPA: "{kappa}",
    Role.D: "{dee}",
    Role.DELTA: "{delta}",
    Role.NOTE: "{note}",
    Role.FAINT: "{frame}",
    Role.LINK: "{lead}",
    Role.MARK: "bold reverse {lead}",
    Role.HEADING: "bold {ink}",
    Role.GOOD: "{delta}",
    Role.BAD: "bold {alarm}",
}


def _theme(name: str, *, dark: bool, **colours: str) -> Theme:
    return Theme(
        name=name,
        dark=dark,
        background=colours["paper"],
        surface=colours["paper"],
        panel=colours["shade"],
        foreground=colours["ink"],
        primary=colours["lead"],
        accent=colours["term"],
        success=colours["delta"],
        error=colours["alarm"],
        variables={
            **colours,
            "block-cursor-background": colours["lead"],
            "block-cursor-foreground": colours["paper"],
            "scrollbar": colours["frame"],
            "scrollbar-background": colours["shade"],
        },
    )


DARK = _theme(
    "dark", dark=True,
    paper="#121212", shade="#303030", ink="#e4e4e4", note="#9e9e9e", frame="#626262",
    lead="#87afff", alarm="#ff8787",
    term="#ffd75f", kappa="#5fd7ff", dee="#d7afff", delta="#87d787",
)  # fmt: skip
LIGHT = _theme(
    "light", dark=False,
    paper="#ffffff", shade="#e4e4e4", ink="#121212", note="#585858", frame="#767676",
    lead="#005fd7", alarm="#af0000",
    term="#875f00", kappa="#005f87", dee="#8700af", delta="#005f00",
)  # fmt: skip
HIGH_CONTRAST = _theme(
    "high-contrast", dark=True,
    paper="#000000", shade="#00005f", ink="#ffffff", note="#dadada", frame="#bcbcbc",
    lead="#ffffff", alarm="#ff8787",
    term="#ffff00", kappa="#00ffff", dee="#ffafff", delta="#00ff00",
)  # fmt: skip
THEMES = {theme.name: theme for theme in (DARK, LIGHT, HIGH_CONTRAST)}


@cache
def role_styles(theme: str, shaded: bool, current: bool) -> dict[Role, Style]:
    """Return each role's style. As component classes, they would be worked out anew for every
    widget each time that the focus moves.
    """
    colours = THEMES[theme].variables
    ground = f"{'bold ' * current}on {colours['shade' if shaded or current else 'paper']}"
    return {
        role: Style.parse(f"{ink.format_map(colours)} {ground}") for role, ink in _ROLES.items()
    }
