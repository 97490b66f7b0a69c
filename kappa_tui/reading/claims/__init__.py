"""Reads the text of a claim. `kappa_tui.reading.proving` then judges it.

claim    what is claimed: relations between sides, and the domain of their variables; start here
reader   finds the relations in a text
domains  reads the conditions on the variables
"""
