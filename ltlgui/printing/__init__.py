"""The exports that need Qt to draw them: the PDF report, and images of a scenario's map and plot."""

from ltlgui.printing.report import write_pdf

__all__ = ["write_pdf"]
