"""What a map shows and where it looks, as values. Nothing here paints or handles events."""
