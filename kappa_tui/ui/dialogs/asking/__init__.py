"""The dialogs that answer a question as it is typed."""
