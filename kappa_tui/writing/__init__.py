"""Results as text, with a module or a folder for each report. Nothing here parses or proves.

The engine hands over a report, which holds numbers. This package builds formula trees from it (see
`notation`), and gives back one of three things:

- a `Line`, or a list of them: coloured text that is already laid out for a terminal;
- `Block`s: headings, prose and formulas, which can still become a terminal's lines or LaTeX;
- plain strings, or a dictionary for JSON.

`formats` has those types, and whatever else the reports share. Throughout, a `width` counts the
columns of a terminal and a `height` its rows. `room` is what is left of one of them. Output that
does not fit is shortened, and marks the place with dots.

The symbols a, κ, D, δ, ε, α and N, and "the paper", are explained in
`engine/sequences/__init__.py`.
"""
