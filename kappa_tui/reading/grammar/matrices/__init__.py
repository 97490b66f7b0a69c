"""The notations for matrices and vectors. Start at `nodes`, which describes their trees.

    literals   finds the matrices that are written out, in brackets or in LaTeX
    phrases    reads the words around them, such as "top left entry of" and "np."
    parsing    the part of the parser that builds their trees

All this applies only to a text that evidently has a matrix. In any other, a list stays a list.
Names and sizes are looked at later, in `reading.matrices`.
"""
