"""Sorts the items of a definition by kind: equations and their ranges, values, and constants.

The marks and words before an item, and whether it has a variable, decide its kind. Each item is
used, named in a note, or refused.

Start at `sorter.sort_statements`. `constants`, `conditions`, `equations` and `series` each take one
kind of item, and add it to the shared `state`.
"""
