"""Sums over k whose limits move with n, as C-finite sequences in n.

sums          partial sums, convolutions and binomial convolutions
pascal_sums   sums along a line of Pascal's triangle, between given limits
pascal_lines  the lemma behind those: the rule of the sum over a whole line
bivariate     the functions of n and k that they are made of: weights and linear forms
"""
