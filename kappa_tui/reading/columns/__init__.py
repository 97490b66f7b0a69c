"""Reads a formula about a sequence that is already defined, as a column of the table has.

questions       the formula as a sequence with a rule, or as a quotient of two; start here
direct_columns  a formula that has no rule, as a column that is computed directly
short_forms     the formula in terms of the sequence, proved
stored_columns  a column of a tour or a saved screen, which may be from an older release
"""
