"""Direct evaluation: each operation computed from its definition, in the plainest way.

It is the second route by which answers are checked, so it shares no code with the algebra or with
the κ method. Where no rule is known, it is the only route. `kappa_tui.reading.checking` applies it
to syntax trees.
"""
