"""Long numbers: products, factors and digits. Nothing here knows of a sequence."""
