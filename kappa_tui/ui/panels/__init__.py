"""The panels. Each renders the state, and none knows of another."""
