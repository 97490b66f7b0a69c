"""A sequence and its algebra: its rule, its generating function, its roots and its size."""
