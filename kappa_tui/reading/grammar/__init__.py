"""Parses text into a syntax tree. One grammar serves indices, lists, rules and formulas.

It accepts plain mathematics, Unicode, LaTeX and the notations of computer algebra systems. Nothing
here evaluates a tree. Start at `tree`, which describes the result, and then at `parser`.

    lexing                      splits the text into tokens
    parser, atoms, cursor       build the tree by recursive descent
    notations                   reduces equivalent notations, such as dots, to one form of tree
    matrices                    reads matrices and vectors, in a text that has any
    conditionals, infinity      build and recognise a choice, a limit and an endless sum
    vocabulary                  lists the built-in functions and sequences
    substitution, normal_forms  put values into a tree, and multiply one out
    printing, typesetting       write a tree as text again, and as a formula to show
"""
