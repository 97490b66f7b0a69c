"""A verdict as text: a proof that a student can read and check, a counter-example, or a test.

headlines  the verdict in a sentence, or as a mark beside a claim
sheet      the whole page; it calls the module for each kind of evidence
fields     the verdict in JSON
phrases    the values and ranges that all of these name

The kinds of evidence are in `identities`, `inequalities`, `dominant_terms`, `grids` and `trials`.
"""
