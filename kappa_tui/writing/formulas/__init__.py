"""The report of `formulas`: a sequence's closed form, generating function and other formulas.

Start at `sections`, which puts the report's sections in order. `solution` writes those on the
closed form, `root_formulas` those from the paper, and `short_form` the one that leads the formulas
of an expression. `documents` gives the whole as text, LaTeX or JSON.

Each function takes the engine's `Formulas` as `report`. Its `letter` names the sequence that the
formulas are for: a itself or, under a product rule, D. The generating function is P(x)/Q(x), and in
code `top` and `bottom` are a numerator and a denominator.
"""
