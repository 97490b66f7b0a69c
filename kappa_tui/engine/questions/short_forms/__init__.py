"""Looks for a short way to write a column in terms of a, such as a(n)·a(n+1).

Start at `search`. What it finds is only a candidate: `reading.columns.short_forms` proves it.

    monomials   the terms of a form, what each costs a reader, and a form's text
    families    the sets of monomials that are tried, lowest degree first
    samples     the residues of a column and of the monomials, at some indices
    sparse      the few vectors, out of many, that combine to a given one
"""
