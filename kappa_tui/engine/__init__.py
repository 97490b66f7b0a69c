"""The mathematics. The names in `__all__` are the whole public Python API of kappa-tui."""

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.questions.terms import d_term, kappa, term, term_summary
from kappa_tui.engine.sequences.recurrence import Recurrence

__all__ = ["KappaError", "Recurrence", "Summary", "d_term", "kappa", "term", "term_summary"]
