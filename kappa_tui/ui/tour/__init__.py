"""Tours: their beats, their caption and their handout. The built-in one is `paper.toml`."""
