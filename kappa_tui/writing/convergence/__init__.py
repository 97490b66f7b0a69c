"""Limits and infinite sums in words: `limits` for a limit, and `claims` for a proof."""
