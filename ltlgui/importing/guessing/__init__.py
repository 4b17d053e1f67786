"""Guesses what a sheet holds and how it is laid out."""
