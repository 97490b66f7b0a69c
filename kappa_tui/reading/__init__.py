"""Text as values: numbers, lists, rules and files of terms."""
