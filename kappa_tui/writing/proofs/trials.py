"""What a trial by direct evaluation found, and why there is no more than that."""

from collections.abc import Iterator

from kappa_tui.engine.questions.proving.trials import AGREEING_DIGITS, Trial
from kappa_tui.engine.questions.proving.verdicts import Status, Verdict
from kappa_tui.writing.formats.blocks import Block, Prose, Quote


def trial_blocks(trial: Trial, verdict: Verdict) -> Iterator[Block]:
    """Yield how many points were tried, and what that does and does not show."""
    if verdict.status is Status.REFUTED:
        return
    if verdict.status is Status.PROVED:
        if verdict.checked == 1:
            yield Prose("Proof. There is only one case, and it was worked out.")
        else:
            yield Prose(
                f"Proof. There are only {verdict.checked:,} cases, and each was worked out."
            )
        return
    yield Prose(f"Both sides were worked out in {_cases(verdict.checked)}. That is no proof.")
    if trial.agreeing:
        yield Prose(
            f"In {_cases(trial.agreeing)} they are known only as decimals, which agree to "
            f"{AGREEING_DIGITS} places."
        )
    if trial.unsure:
        yield Prose(f"In {_cases(trial.unsure)} more, no precision that was tried could tell.")
    if trial.obstacle is None:
        yield Prose("No method of proof here applies to a claim of this kind.")
    else:
        yield Quote(f"Why there is no proof: {trial.obstacle}.")


def _cases(count: int) -> str:
    return "one case" if count == 1 else f"{count:,} cases"
