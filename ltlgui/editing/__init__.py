"""The open document, its undo commands and the selection."""
