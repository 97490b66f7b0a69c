"""A whole definition as text: its statements, and the sequence that they come to."""
