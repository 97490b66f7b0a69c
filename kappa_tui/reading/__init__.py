"""Turns what the user types, pastes or loads into numbers, sequences and questions about them.

    expressions, lists  a number, such as 2^64 − 1, and a list of numbers
    definitions         a rule, a formula or a generating function, with its initial values
    iteration           a definition that has no linear rule, as a column that is iterated
    questions, claims   a formula or a statement about a sequence that is already defined
    proving             the verdict on such a statement
    short_forms         such a formula in terms of the sequence, proved
    term_files          the terms in a b-file, a table or a workbook
    stored_columns      a column of a tour or a saved screen, which may be from an older release
    practice            a step of the squaring, as a student typed it
    pastes              whether a pasted text is a definition or terms

These share:

    text                plain forms of typographic characters, and safe quoting in messages
    parsed_questions    the tree of a question or a claim, and the sequences that it may name
    matrices            the names and sizes of the matrices in a parsed text
    grammar             the parser and its syntax tree
    evaluators          the value of a tree: a number, a sequence, a rational function or a rule
    checking            direct evaluation of a tree, which checks the answers of the algebra

Start at `expressions` for the shortest path from a text to a value, and then at `definitions`.
Ambiguous input is refused, or is read one way with a note: a sentence for the user that says so.
"""
