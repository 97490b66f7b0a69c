"""Limits and infinite sums in words.

`limits` has the phrases, `sheet` the page for one limit, and `claims` their part in a proof.
"""
