"""Writing LaTeX.

Start at `documents`, which turns blocks into a whole file. It prints formula trees with `formulas`,
drawings with `pictures`, and everything else with `text`. `characters` covers those beyond ASCII in
a user's words.
"""
