"""The screens that open over the panels."""
