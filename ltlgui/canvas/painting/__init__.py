"""Paints a scene with any painter, for the screen and for export alike. Nothing here handles events."""
