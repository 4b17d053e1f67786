"""What the user edits: networks, scenarios and their plans. Every value is immutable. No files and no Qt."""
