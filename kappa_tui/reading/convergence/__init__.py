"""Limits and infinite sums, from their text. The mathematics is in `engine.algebra.convergence`.

questions      the limit of a sequence or of an expression, which is the way in
expressions    the limit of a syntax tree, by its rule or else by the laws of limits
sequences      the limit of residues, and of a rule that multiplies
evaluator      direct evaluation of a tree that has limits and infinite sums in it
claims         the verdict on a claim about them
arguments      what the proof of such a claim shows about each of them
"""
