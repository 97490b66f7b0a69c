"""Sequences made from sequences. Each has a rule that is derived from its parts, never guessed."""
