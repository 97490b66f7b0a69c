"""What released versions offer. These tests and their files are added to, and never changed."""
