"""Scenarios: switching between them, comparing two, and sweeping a parameter."""
