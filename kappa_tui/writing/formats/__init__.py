"""How numbers, sums and tables are set: in Unicode, ASCII, LaTeX and data formats."""
