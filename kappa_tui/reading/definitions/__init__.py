"""Reads the definition of a sequence, such as "a(n) = 2a(n-1) + n, with a(0) = 1".

Start at `reader.read_definition`. The text passes through these steps:

1. `prose` removes titles, labels and `remarks`, and the grammar parses the rest.
2. `flattening` turns the tree into a list of items: equations, conditions, formulas and values.
3. `sorting` sorts the items into `statements`: equations with their `ranges`, `values`, constants
   and a generating function.
4. `building` derives the recurrence, with its `initial_values`. `consistency` checks any further
   equations against it. `generating` does both for a generating function, and `disguises` has the
   definitions whose linear rule is hidden.

`side_conditions` has what else a text says of its constants and terms, such as k > 0. `next_steps`
adds advice to a refusal. `canonical_text` goes the other way, and writes a definition as text.
`display` parses the parts of it that a screen shows.

These words have one meaning throughout:

    rule        an equation that gives a term from earlier ones, as a(n) = 2a(n-1) + n does
    formula     an equation that gives a term from its index alone, as a(n) = n^2 does
    value       one given term, such as a(0) = 1; α (`alpha`) is the list of the first ones
    signature   the coefficients of a(n-1), a(n-2), … in a rule, as the OEIS calls them
    offset      the index of the first term
    scope       the values of the named constants, with the notes for the user
"""
