"""What one panel or command shows, as data. Each module is one report."""
