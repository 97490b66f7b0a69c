"""The mathematics. The names in `__all__` are the whole public Python API of kappa-tui."""

from kappa_tui.engine.errors import KappaError
from kappa_tui.engine.recurrence import Recurrence
from kappa_tui.engine.summary import Summary
from kappa_tui.engine.terms import d_term, kappa, term, term_summary

__all__ = ["KappaError", "Recurrence", "Summary", "d_term", "kappa", "term", "term_summary"]
