"""The parts of the Tonight page."""
