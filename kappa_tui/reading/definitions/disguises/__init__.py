"""Definitions that hide a linear rule with constant coefficients, each kind in a module.

cases          cases by the residue of n, and a(2n) = …, a(2n+1) = …, joined into one equation
helpers        sequences that the main one uses, and that can be solved before it
inputs         the unit step u[n] and the unit impulse δ[n]
moduli         a modulus that is written in the rule
partial_sums   an equation for S(n), where that names a sum of the terms

The lemmas for coefficients that repeat, and for sums over all earlier terms, are in
`engine.algebra.varying`. Exponential generating functions are in `evaluators.exponential_series`.
"""
