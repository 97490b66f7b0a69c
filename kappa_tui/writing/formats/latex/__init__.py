"""Writing LaTeX: single characters, running text, formulas and whole documents."""
