"""The κ method as a lesson: each step with its working, and why the method gives the term.

The method raises 1/δ to a power, as a polynomial in δ whose coefficients are terms of κ. The
engine's `Plan` lists the squarings and products that do so, and there are three types of step:

- the `Opening` shows that one multiplication by 1/δ is one step of the rule;
- each `Step` is one squaring or product, reduced by δ's relation to a degree below N;
- the `Assembly` comes last, and adds up multiples of the κs to give the term.

Steps are numbered from 0, and the opening is −1. Where δ has no meaning, as under some moduli, the
polynomials are in ε = 1/δ. A hidden or concealed step shows its question and no answer, for a
student to work out.

`derivation` writes a step's equations, and `reasons` the explanations around them. `screen` fits
both into the app's panel, and `documents` into a file. `practice` replies to a student's answer.
"""
