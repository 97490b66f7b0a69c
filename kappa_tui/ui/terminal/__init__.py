"""The app and its terminal: starting, keys from the wire, signals, suspending and the clipboard."""
