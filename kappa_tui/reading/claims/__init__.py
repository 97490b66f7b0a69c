"""Reads the text of a claim. `kappa_tui.reading.proving` then judges it.

claim           what is claimed: relations between sides, and their domain; start here
reader          takes a text through the steps below
words           gives each English phrase one plain form
alternatives    reads a side with several values, such as "1 or 2"
clauses         splits the text into clauses, and parses each
pairs           joins two clauses that say one thing, such as the sides of "if and only if"
roles           tells the statements from the conditions and the names
names           gives the names their meanings
hypergeometric  writes out a terminating hypergeometric series
definitions     compares the sequence with a generating function, or with a whole definition
links           splits a chain of relations into links, each with its modulus
conditions      turns words such as "odd m, n" into relations
domains         turns those relations into the ranges of the variables
lower_bounds    finds the conditions, such as −n ≤ k, that reach below a variable's usual start
reduction       tells whether a verdict on the exact terms is also one on their remainders
"""
