"""Direct evaluation, as the judge of the property tests."""

from contextlib import contextmanager

from gmpy2 import mpz

from kappa_tui.engine.basics.errors import CheckFailedError, KappaError
from kappa_tui.engine.basics.work_budget import work_budget
from kappa_tui.engine.direct.budget import Budget, OutOfReachError
from kappa_tui.reading.checking.evaluator import Evaluator
from kappa_tui.reading.parsed_questions import ParsedQuestion

UNKNOWN = "unknown"
_QUICK = 10**7


def evaluated(definition, text):
    """Return the function from n to the value of a text: a number, a ball, None or UNKNOWN."""
    question = ParsedQuestion(definition, text)
    evaluator = Evaluator(question.sequences, Budget(10**6))

    def value(n):
        try:
            return evaluator.value_if_defined(question.items[0], {question.variable: mpz(n)})
        except OutOfReachError:
            return UNKNOWN

    return value


@contextmanager
def unless_refused(text):
    """Pass over a text that is refused, or is a lot of work. Name the text in any failure."""
    try:
        with work_budget(_QUICK):
            yield
    except CheckFailedError as error:
        raise AssertionError(text) from error
    except KappaError:
        pass
    except Exception as error:
        error.add_note(text)
        raise
