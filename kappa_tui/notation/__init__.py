"""Text in and out: what people type, and how numbers, formulas and tables are written."""
