"""One grammar and one syntax tree, for indices, lists, rules and formulas. It gives no meanings."""
