"""The mathematics. The names in `__all__` are the whole public Python API of kappa-tui.

The functions load on first use, so that a short command need not wait for all of the engine.
"""

from typing import TYPE_CHECKING

from kappa_tui.engine.arithmetic.summary import Summary
from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.sequences.recurrence import Recurrence

__all__ = ["KappaError", "Recurrence", "Summary", "d_term", "kappa", "term", "term_summary"]

if TYPE_CHECKING:
    from kappa_tui.engine.questions.terms import d_term, kappa, term, term_summary
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from kappa_tui.engine.questions import terms

        return globals().setdefault(name, getattr(terms, name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
