"""Judges a claim: each link is proved or refuted by an argument, or else tested.

Start at `judging`. It offers a link to each prover in turn, and a prover takes the link's syntax
trees to an argument of `kappa_tui.engine.questions.proving`.

    judgements      the result, which `kappa_tui.writing.proofs` prints
    identities      the prover for equations and congruences in one variable
    inequalities    the prover for <, ≤, >, ≥ and ≠ in one variable
    remainders      the prover for ∤ and ≢ in one variable
    grids           the prover for equations and congruences in several variables
    uniform_rules   the rule that a side obeys in one variable, whatever the others are
    trials          the test by direct evaluation, for a link that no prover takes

These prepare a link for the provers:

    charts          new variables for a residue class, or for a range such as k ≤ n
    linear_forms    a tree such as 2n − k + 1, by its coefficients
    fractions       a side with its denominators cleared
    real_functions  signs and roundings by dominant terms, each with one of the `lemmas`
    point_values    the exact value of a side at one point
"""
