"""Derives the sequence of a definition from its sorted statements.

Start at `builder.Builder`. The steps are:

1. `rule_sets` reads each equation as a rule.
2. `placing` gives every value an index.
3. `builder` solves for one recurrence, and checks it by putting its terms back into the statements.
4. `describing` writes the text that is stored with it.

A text may define several sequences. The main one is that which is asked for, or else the first.
Throughout this package, `first` is the index of its first term.
"""
