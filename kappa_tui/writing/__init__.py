"""Results as text, with one module for each report. Nothing here does mathematics."""
