"""Reads the terms of a sequence from a file or a pasted text, whatever its layout.

Start at `sources.read_terms`. The input passes through these steps:

1. `sources` decodes it. `json_terms`, `oeis_entries` and `workbooks` rewrite their formats as lines
   of text, so that every format meets the same checks.
2. `line_reader` yields the lines without comments, and records what is skipped or assumed.
3. `layouts` examines the first lines with the tests in `line_structure`, and chooses a reader:
   `tables` (b-files and CSV), `wrapped_lists` (0, 1, 1, 2, …) or `pairs` (a(0) = 0, a(1) = 1, …).
4. That reader converts each term with `cells`, and returns the `Terms` of `results`.

A b-file is the format of the OEIS, the On-Line Encyclopedia of Integer Sequences: each line has an
index, a space and a term. These words also have one meaning throughout:

    cell        the text between two delimiters, such as commas, in a line
    heading     the line above a table that has a title for each column, such as "n, a"
    label       the words before a list on the same line, such as "Lucas:"
    data        a line that is mostly numbers, where any other is prose
    summary     a long number that is shown with digits left out, as 123...789 is
    place       how a message names a line or a term, such as "row 3"
    memory      the bytes that are available, or None for no limit
"""
