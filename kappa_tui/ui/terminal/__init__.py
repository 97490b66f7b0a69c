"""The app and its terminal: starting, keys from the wire, signals and the clipboard."""
