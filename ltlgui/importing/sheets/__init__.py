"""Turns files and pasted text into sheets of cells."""
