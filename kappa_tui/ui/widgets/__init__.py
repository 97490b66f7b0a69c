"""Widgets and other parts that panels and dialogs are built from."""
