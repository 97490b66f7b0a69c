"""From the shared options to a sequence."""

from argparse import Namespace

from kappa_tui.engine.errors import KappaError
from kappa_tui.engine.examples import DEFAULT, EXAMPLES, Example
from kappa_tui.engine.recurrence import Recurrence, default_alpha, lagged_coefficients
from kappa_tui.notation.typed import quoted


def chosen_example(options: Namespace) -> Example:
    if options.preset is None:
        return DEFAULT
    for example in EXAMPLES:
        if example.key == options.preset.strip().lower():
            return example
    names = ", ".join(example.key for example in EXAMPLES)
    raise KappaError(f"there is no preset {quoted(options.preset)}: choose from {names}")


def chosen_sequence(options: Namespace) -> Recurrence:
    """Return the sequence that the options describe. α and the offset may amend a preset."""
    base = chosen_example(options).recurrence
    if options.preset is not None and options.coeffs is not None:
        raise KappaError("--preset and --coeffs both give a rule: choose one")
    if options.preset is not None:
        coefficients, alpha = base.coefficients, list(base.alpha)
    else:
        order = len(options.alpha or base.alpha) if options.order is None else options.order
        coefficients = options.coeffs or lagged_coefficients(order)
        alpha = default_alpha(len(coefficients), product=options.product)
    if options.order not in (None, len(coefficients)):
        raise KappaError(f"-N is {options.order}, but the rule has order {len(coefficients)}")
    offset = base.offset if options.offset is None else options.offset
    return Recurrence(
        coefficients, options.alpha or alpha, offset, product=options.product or base.product
    )


def chosen_index(options: Namespace, sequence: Recurrence) -> int:
    """Return `-n`, or else the index that shows the example best."""
    return int(chosen_example(options).n + sequence.offset if options.n is None else options.n)
