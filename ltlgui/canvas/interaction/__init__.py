"""The map on screen, which follows the document and turns the mouse into selections and edits."""
