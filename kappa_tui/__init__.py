"""A terminal explorer for linear recurrences. The Python API is `kappa_tui.engine.__all__`."""

__version__ = "0.3.0"
