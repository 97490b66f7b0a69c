"""The arguments by which claims about sequences are proved, and the evidence that each leaves.

Start at `verdicts`, which says what can come of a claim, and then at `identities`.
`kappa_tui.reading.proving` takes a claim's syntax tree to the argument that fits it.
"""
