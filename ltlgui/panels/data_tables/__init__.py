"""The tables of the open document, which share its selection."""
