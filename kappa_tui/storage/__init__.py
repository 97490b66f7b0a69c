"""What is kept on disk: the last screen, saved presets and settings."""
