"""The κ method as a lesson: each step with its working, and why the method gives the term.

δ means one step back, so 1/δ is one step forward, and the method raises that to a power. The power
is a polynomial in δ whose coefficients are terms of κ. The engine's `Plan` lists the squarings and
products that reach it, and there are three types of step:

- the `Opening` derives δ's law, and 1/δ, from the rule;
- each `Step` is one squaring or product, reduced by δ's law to a degree below N;
- the `Assembly` comes last, and weights the coefficients by the terms just before the start.

Steps are numbered from 0, and the opening is −1. Where δ has no meaning, as under some moduli, the
polynomials are in ε = 1/δ. A hidden or concealed step shows its question and no answer, for a
student to work out.

`working` makes a step's equations with the symbols of `naming`, and `derivation` lays them out.
`opening` and `weights` explain the first and the last step, and `reasons` has the words around
each. `screen` fits all that into the app's panel, and `documents` into a file. `practice` replies
to a student's answer.
"""
