"""Turns the syntax tree of a definition into a flat list of items, whatever its notation.

An item is one equation, condition, formula or value. Start at `wrappers.items`.

    items        the type of an item
    wrappers     opens lists, cases and calls such as RSolve[…], and yields the items in them
    expansions   does the same for calls that expand a series
    shorthand    writes out abbreviated items, such as "repeat 1, 2, 5"

`term_conditions` marks a case that depends on a term, as "if a(n) is even" does.
"""
