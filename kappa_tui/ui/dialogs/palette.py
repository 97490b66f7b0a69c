"""The command palette, which finds commands, presets and examples by everyday words."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from textual.command import DiscoveryHit, Hit, Hits, Provider
from textual.content import Content

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.presets import PRESETS
from kappa_tui.storage import saved_presets
from kappa_tui.ui.asking import words
from kappa_tui.ui.asking.examples import examples
from kappa_tui.ui.asking.offers import Offer
from kappa_tui.ui.commands import Command, commands
from kappa_tui.ui.dialog_actions import DialogActions
from kappa_tui.ui.explorer import Explorer
from kappa_tui.ui.state import opened
from kappa_tui.writing.formats.charset import in_output_charset

_PRESET_SCORE = 10
"""More than any command gets, since a name is a better clue than a keyword."""
_LEAST_SCORE = 0.01


def _shown(text: str) -> Content:
    return Content(in_output_charset(text))


def _key_help(command: Command) -> str | None:
    return f"key: {command.key}" if command.key else None


class Commands(Provider):
    """Lists the commands with the most useful first, and searches them and the presets."""

    async def startup(self) -> None:
        assert isinstance(self.screen, Explorer)
        self._explorer = self.screen
        self._actions = DialogActions(self.screen)
        self._presets = list(PRESETS)
        with suppress(KappaError):  # The list of presets reports a damaged file.
            self._presets += saved_presets.load()

    def _run(self, command: Command) -> Callable[[], object]:
        return partial(self._actions.take, Offer("", command=command.action))

    async def discover(self) -> Hits:
        for command in commands(self._explorer):
            yield DiscoveryHit(_shown(command.title), self._run(command), help=_key_help(command))

    async def search(self, query: str) -> Hits:
        state, ask = self._explorer.state, self._actions.ask
        named = words.matching_presets(query, self._presets)
        if not words.starts_a_name(query, named):
            named = words.mentioned_presets(query, self._presets)
        for place, preset in enumerate(named):
            chosen = opened(state, preset.definition, preset.n, preset.modulus)
            take = partial(self._actions.take, Offer("", state=chosen))
            title = _shown(f"Open {preset.label}")
            yield Hit(_PRESET_SCORE + 1 / (place + 1), title, take, help="a preset")
        for place, command in enumerate(commands(self._explorer)):
            if score := words.command_relevance(query, command):
                score -= place / 10_000  # Equal scores keep the order of the list.
                yield Hit(score, _shown(command.title), self._run(command), help=_key_help(command))
        for example in examples(state, self._explorer.deck.plain):
            if score := words.relevance(query, f"{example.purpose} {example.keywords}"):
                title = _shown(f"{example.purpose.capitalize()}: {example.text}")
                yield Hit(
                    score - _LEAST_SCORE, title, partial(ask, example.text), help="an example"
                )
        # Text that is not mere words is most likely a question.
        score = _LEAST_SCORE if words.is_words(query) else 2 * _PRESET_SCORE
        yield Hit(score, _shown(f"Ask: {query}"), partial(ask, query), help="opens the ask line")
