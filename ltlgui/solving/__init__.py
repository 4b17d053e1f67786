"""Runs the solver beside the window."""
