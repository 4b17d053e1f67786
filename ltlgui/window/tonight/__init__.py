"""The parts of the Tonight page that open dialogs or files."""
