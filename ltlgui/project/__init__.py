"""What the user edits: networks, scenarios, plans and the project file. Every value is immutable. No Qt."""
