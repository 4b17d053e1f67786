"""The main window, which puts the parts together, and the application around it."""
