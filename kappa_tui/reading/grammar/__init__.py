"""Parses text into a syntax tree. One grammar serves indices, lists, rules and formulas.

It accepts plain mathematics, Unicode, LaTeX and the notations of computer algebra systems. Nothing
here evaluates a tree. Start at `tree`, which describes the result, and then at `parser`.

    lexing                  splits the text into tokens
    parser, atoms, cursor   build the tree by recursive descent
    calls, dots, languages  reduce equivalent notations to one form of tree
    open_dots, normal_forms read 1 + 2 + … + n as a sum over a range
    matrices                reads matrices and vectors, in a text that has any
    late_labels             moves a label such as "are the initial values" before its numbers
    ambiguities             notes or refuses notation that has two meanings
    leniency                takes such notation as it once was, in a stored file
    vocabulary              lists the built-in functions and sequences
    printing                writes a tree as text again
"""
