"""The ways to a term other than squaring, and `catalogue`, which prices and runs them all."""
