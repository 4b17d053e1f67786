"""Views of the open document: parameters, results, plots and tables."""
