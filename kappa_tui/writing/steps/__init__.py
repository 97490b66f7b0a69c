"""The squaring as a lesson: each step with its working, and why the method gives the term."""
