"""The themes. Their colours are from the 256-colour palette, which is what SSH usually leaves."""

from textual.theme import Theme


def _theme(name: str, *, dark: bool, **colours: str) -> Theme:
    variables = {key.replace("_", "-"): value for key, value in colours.items()}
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
            **variables,
            "footer-background": colours["shade"],
            "footer-key-foreground": colours["lead"],
            "block-cursor-background": colours["lead"],
            "block-cursor-foreground": colours["paper"],
            "input-selection-background": colours["selection"],
            "scrollbar": colours["frame"],
            "scrollbar-background": colours["shade"],
        },
    )


DARK = _theme(
    "dark", dark=True,
    paper="#121212", shade="#303030", ink="#e4e4e4", note="#9e9e9e", frame="#626262",
    lead="#87afff", selection="#005faf", alarm="#ff8787",
    term="#ffd75f", kappa="#5fd7ff", dee="#d7afff", delta="#87d787",
)  # fmt: skip
THEMES = (DARK,)
