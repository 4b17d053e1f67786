"""Decides what a sheet holds and how it is laid out.

A heading only proposes a field. The cells under it confirm or refute that, whole readings of the sheet are scored, and
a close call becomes a question.
"""
