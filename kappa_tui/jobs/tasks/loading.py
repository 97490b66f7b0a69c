"""Jobs that load a module in the worker alone, so that the app need not wait for it."""

from importlib import import_module


def call_by_name(module: str, function: str, *arguments: object) -> object:
    """Call a function that only the worker need import.

    A `Job` holds its function, so the app would otherwise have to load the module too.
    """
    return getattr(import_module(module), function)(*arguments)


def load_module(module: str) -> None:
    """Import a module, so that the worker is ready for a job from it."""
    import_module(module)
