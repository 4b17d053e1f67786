"""A table that sorts, filters, copies and pastes, and stays fast with half a million rows."""
