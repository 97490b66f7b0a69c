"""One module for each command, and `explore` for the app."""
