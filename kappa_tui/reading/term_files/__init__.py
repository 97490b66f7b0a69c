"""Terms of a sequence from a file or a paste. Start at `sources`, then `layouts`.

JSON, OEIS entries and workbooks are rewritten as lines of text, so every form meets the same
checks. Lines are read a block at a time, and only the terms are kept.
"""
