"""The arguments by which claims about sequences are proved, and the evidence that each leaves.

    verdicts        what can come of a claim; start here
    identities      equations and congruences in one variable, with `identity_results`
    inequalities    inequalities in one variable, with `inequality_results`
    grids           equations and congruences in several variables
    trials          a test at one point after another, where no argument applies
    infinite_parts  the evidence about limits and infinite sums
    shown_values    the values of the sides, as they are shown

`kappa_tui.reading.proving` takes a claim's syntax tree to the argument that fits it.
"""
