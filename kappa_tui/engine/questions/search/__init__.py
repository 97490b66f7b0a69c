"""Searches: the n at which a sequence has a value, or first passes it. Start at `columns`.

No algorithm is known that does this for every C-finite sequence: that is the Skolem problem. So an
answer is complete only where an argument ran to its end, and otherwise says how far it looked.
"""
