"""A verdict in JSON."""

from gmpy2 import mpz

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.questions.proving.identity_results import IdentityResult
from kappa_tui.engine.questions.proving.verdicts import ShownValue, Status
from kappa_tui.reading.proving.judgements import Judgement
from kappa_tui.writing.formats.summaries import summary_json

_HOLDS = {Status.PROVED: True, Status.REFUTED: False, Status.TESTED: None}


def proof_json(judgement: Judgement) -> dict[str, object]:
    """Return the fields of `prove --format json`. A range is that of the first variable."""
    failure, variable = judgement.counterexample, judgement.variables[0]
    verdict = judgement.deciding.verdict
    rule = verdict.evidence.rule if isinstance(verdict.evidence, IdentityResult) else ()
    return {
        "status": str(judgement.status),
        "holds": _HOLDS[judgement.status],
        "holds_from": _index(judgement.holds_from),
        "tested_to": _index(judgement.tested_to),
        "checked": sum(judged.verdict.checked for judged in judgement.links),
        "counterexample": _index(judgement.failing_index),
        "at": failure and {name: _index(value) for name, value in failure.at.items()},
        "left": failure and _value(failure.left),
        "right": failure and _value(failure.right),
        "coeffs": list(map(str, rule)),
        "first": _index(judgement.first),
        "last": _index(variable.last),
        "except": [_index(n) for n in sorted(variable.indices.excluded)],
        "only_where": judgement.only_where and str(judgement.only_where),
    }


def _index(n: int | None) -> str | None:
    return None if n is None else str(mpz(n))


def _value(value: ShownValue) -> object:
    return summary_json(value) if isinstance(value, Summary) else None
