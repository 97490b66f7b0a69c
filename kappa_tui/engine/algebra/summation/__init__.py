"""Sums over k whose limits move with n, as C-finite sequences in n.

sums  partial sums, convolutions and binomial convolutions
"""
