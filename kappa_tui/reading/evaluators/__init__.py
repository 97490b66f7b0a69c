"""Evaluates a syntax tree. Each module gives it one kind of value.

numbers      an exact rational number; this is the simplest, so start here
sequences    a C-finite sequence, which obeys a linear recurrence with constant coefficients
sums         the same, for a sum or a product over a range
pascal_sums  the same, for a sum along a line of Pascal's triangle
bivariate    a function of n and k, as the weight in such a sum
summands     the factors in the body of a sum
matrices     the same, for an entry, a trace or a determinant
series       a rational function, and the sequence that it generates
rules        the linear recurrence that an equation states

infinite_sums       a sum with no upper end, as a sequence
exponential_series  an exponential generating function, and its sequence
history_sums        a sum over all earlier terms, as a part of a rule
linear_forms        a linear form in unknown terms, and its solution for the latest

`triangle_edges` comes before these: it gives an endless binomial sum its last index.
`known_names` comes after: it finds the mistakes in a tree for which no rule was derived.
"""
