"""The answers to questions about a sequence: its solution, columns, proofs and searches."""
