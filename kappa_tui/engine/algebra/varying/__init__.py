"""Linear rules that lack constant coefficients or a fixed order, but whose sequences are C-finite.

`rules` has their type: coefficients may repeat with n, and a sum may run over all earlier terms.
`solving` has the lemmas that derive a rule with constant coefficients from them.
"""
