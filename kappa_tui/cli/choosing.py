"""From the shared options to a sequence."""

from argparse import Namespace

from kappa_tui.engine.basics.errors import KappaError
from kappa_tui.engine.basics.limits import MAX_INDEX
from kappa_tui.engine.sequences.forcing import Rule
from kappa_tui.engine.sequences.presets import DEFAULT
from kappa_tui.engine.sequences.recurrence import Recurrence, default_alpha, lagged_coefficients
from kappa_tui.reading.rules import parse_rule


def chooses_a_sequence(options: Namespace) -> bool:
    given = ("order_n", "alpha", "coeffs", "rule", "offset", "preset")
    return options.product or any(getattr(options, name) is not None for name in given)


def chosen_sequence(options: Namespace) -> Recurrence:
    """Return the sequence that the options describe. α and the offset may amend a preset."""
    sources = [name for name in ("preset", "coeffs", "rule") if getattr(options, name) is not None]
    if len(sources) > 1:
        raise KappaError(f"--{sources[0]} and --{sources[1]} both give a rule: choose one")
    base = (options.preset or DEFAULT).recurrence
    if options.preset is not None:
        rule, alpha = Rule(base.coefficients), list(base.alpha)
    else:
        order = len(options.alpha or base.alpha) if options.order_n is None else options.order_n
        if options.rule is not None:
            rule = parse_rule(options.rule, product=options.product)
        else:
            rule = Rule(tuple(options.coeffs or lagged_coefficients(order)))
        alpha = default_alpha(rule.order, product=options.product)
    if options.order_n not in (None, rule.order):
        raise KappaError(f"-N is {options.order_n}, but the rule has order {rule.order}")
    offset = base.offset if options.offset is None else options.offset
    return rule.sequence(options.alpha or alpha, offset, product=options.product or base.product)


def chosen_index(options: Namespace, sequence: Recurrence) -> int:
    """Return `-n`, or else the index that shows the preset best."""
    preset = options.preset or DEFAULT
    usual = min(preset.n + sequence.offset - preset.recurrence.offset, MAX_INDEX)
    return int(usual if options.n is None else options.n)
