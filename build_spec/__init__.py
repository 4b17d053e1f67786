"""Builds the double-click bundle, and tests it and the package as a user gets them. See docs/building.md."""
