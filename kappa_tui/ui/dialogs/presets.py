"""The menu of the paper's examples."""

from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import OptionList

from kappa_tui.engine.examples import EXAMPLES, Example
from kappa_tui.notation.charset import spelled
from kappa_tui.notation.lists import list_text
from kappa_tui.ui.widgets.dialog import Dialog


def _label(example: Example) -> Content:
    sequence = example.recurrence
    return Content(
        spelled(f"{example.title:<24}N = {sequence.order}   α = {list_text(sequence.alpha)}")
    )


class PresetsDialog(Dialog[Example]):
    def compose(self) -> ComposeResult:
        menu = OptionList(*map(_label, EXAMPLES), classes="frame")
        menu.border_title, menu.border_subtitle = (
            "The paper's examples",
            "enter opens, escape closes",
        )
        yield menu

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss(EXAMPLES[event.option_index])
