"""Definitions with letters that have no value, such as the k of u(n+1) = k·u(n) − 3.

Start at `reader.read_with_letters`. It turns to this package only for a text that cannot be read
as it stands, so no other text changes its meaning.

1. `finding` finds the letters.
2. `systems` reads the text with trial values for them, and keeps its trees.
3. `stepping` evaluates those trees in rational functions of the letters.
4. `solving` makes an equation of each value that the rule also gives, and solves them.
5. `settling` adds the solved letters to the text, as in "…, k = 3", which is then an ordinary one.

If letters stay open, the app gives them `defaults`, and changes them through `controls`. Commands
get an `open_definitions.OpenDefinition`, with terms from `superposition` or `stepping`, and
`closed_forms`, which `checking` tries with numbers. `matrices` evaluates a matrix in letters,
`constants` lists the named constants of a stored text, and `errors` has the error types.
"""
