"""One answer about a sequence: a term, its period, or the rule behind some terms."""
