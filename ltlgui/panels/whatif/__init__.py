"""Trying changes by hand: on the canvas, from the selection, and from a ranked list."""
