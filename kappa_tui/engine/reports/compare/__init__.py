"""The race between the methods, for the Compare panel and the `compare` command.

Start at `attempts`, which runs each method at one n. `ladder` repeats that at growing n, `timing`
does the measuring for both, and `workings` has the numbers of the floor formula. `scaling`
sets κ against the companion matrix at growing N.
"""
