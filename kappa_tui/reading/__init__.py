"""Turns what the user types, pastes or loads into numbers, sequences and questions about them.

    expressions, lists  a number, such as 2^64 − 1, and a list of numbers
    definitions         a rule, a formula or a generating function, with its initial values
    letters             a definition with letters that have no value
    iteration           a definition that has no linear rule, as a column that is iterated
    columns             a formula about a sequence that is already defined
    claims              a statement about such a sequence
    proving             the verdict on that statement
    convergence         a limit or an endless sum in a formula or a statement
    term_files          the terms in a b-file, a table or a workbook
    proposals           a rule that fits some terms, as a definition that can be opened
    practice            a step of the squaring, as a student typed it
    pastes              whether a pasted text is a definition or terms

These share:

    text                plain forms of typographic characters, and safe quoting in messages
    parsed_questions    the tree of a question or a claim, and the sequences that it may name
    named_numbers       the letters in it that stand for numbers, such as N
    matrices            the names and sizes of the matrices in a parsed text
    grammar             the parser and its syntax tree
    evaluators          the value of a tree: a number, a sequence, a rational function or a rule
    checking            direct evaluation of a tree, which checks the answers of the algebra

Start at `expressions` for the shortest path from a text to a value, and then at `definitions`.
Ambiguous input is refused, or is read one way with a note: a sentence for the user that says so.
"""
