"""What all reports share in setting text, in Unicode, ASCII and LaTeX.

- Text: `charset` chooses Unicode or ASCII, and `lines` has the coloured `Line`.
- Numbers: `numbers` shortens them, `summaries` gives all that is known of one, and `digit_rows`
  displays a long run of digits.
- Formulas: `maths` builds them, and prints them for a terminal.
- Documents: `blocks` are their parts, which `pages` writes as text and `latex` as LaTeX. `notes`
  go to standard error beside them.
"""
