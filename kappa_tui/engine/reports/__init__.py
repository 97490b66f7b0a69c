"""What one panel or command shows, as data, with a module or a folder for each report."""
