"""The tilings that D counts, beside Pascal's triangle, and the cut that makes a squaring.

`screen` lays them out for the Plots panel, and `documents` as blocks for a handout. Both take their
sentences from `wording`, and Pascal's triangle from `triangle`.
"""
