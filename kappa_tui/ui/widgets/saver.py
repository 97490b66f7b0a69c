"""Has a worker write a file for a dialog, whole or not at all."""

import os
from collections.abc import Callable

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.jobs.events import End, Handlers, Job, Progress
from kappa_tui.storage.files import Draft, expanded, open_stream
from kappa_tui.ui.widgets.dialog import StatusLine
from kappa_tui.ui.widgets.notices import tell
from kappa_tui.ui.widgets.runner import Runner
from kappa_tui.writing.formats.lines import Role
from kappa_tui.writing.formats.notes import Note


def folder_note() -> str:
    """Say where a file goes if its name has no folder."""
    try:
        return f"A name with no folder is saved in {os.getcwd()}."
    except OSError:
        return "The current folder is gone, so give a whole path."


class Saver:
    """Writes one file at a time with `runner`, and shows warnings, progress and errors in `remark`.

    When a file is in its place, `on_saved` gets its full path. If writing fails, `on_failed` is
    called.
    """

    def __init__(
        self,
        runner: Runner,
        remark: StatusLine,
        on_saved: Callable[[str], object],
        on_failed: Callable[[], object] = lambda: None,
    ) -> None:
        self._runner = runner
        self._remark = remark
        self._on_saved = on_saved
        self._on_failed = on_failed
        self._may_replace: str | None = None
        """The existing file about which the user has been warned."""
        self._draft: Draft | None = None

    @property
    def busy(self) -> bool:
        """Whether a file is being written."""
        return self._draft is not None

    def save(self, name: str, write: Callable[[Draft], object]) -> None:
        """Start to write the file `name`. If it exists, the first call only warns of that.

        `write` fills a draft, and may yield notes for the user. It must be fit for pickling.
        """
        try:
            self._check_overwriting(name)
            self._draft = Draft(name)
        except KappaError as error:
            self._remark.say(error, Role.BAD)
            return
        self._remark.say("writing")
        handlers = Handlers(
            on_item=self._on_note, on_progress=self._on_progress, on_end=self._on_end
        )
        self._runner.start(Job(write, (self._draft,)), handlers)

    def forget_warning(self) -> None:
        """Warn again before any file is overwritten."""
        self._may_replace = None

    def discard(self) -> None:
        """Remove the unfinished file, if there is one. Stop the runner first."""
        if self._draft is not None:
            self._draft.discard()
        self._draft = None

    def _check_overwriting(self, name: str) -> None:
        if os.path.isfile(expanded(name)) and not open_stream(name) and name != self._may_replace:
            self._may_replace = name
            raise KappaError(f"the file {name} exists. Press enter again to overwrite it")

    def _on_note(self, note: Note) -> None:
        tell(self._remark.app, note.message, "warning")

    def _on_progress(self, progress: Progress) -> None:
        self._remark.say(f"{progress.stage}: {progress.fraction:.0%}")

    def _on_end(self, end: End) -> None:
        """Put the finished draft in its place, or else show what went wrong."""
        draft = self._draft
        if draft is None:
            return
        error = end.error
        if error is None:
            try:
                draft.commit()
            except KappaError as refusal:
                error = refusal
        self.discard()
        if error is None:
            self._on_saved(os.path.abspath(expanded(draft.name)))
        else:
            self._remark.say(error, Role.BAD)
            self._on_failed()
