"""The exports that need Qt to draw them: the PDF report, and images of a scenario's map and plot."""

from ltlgui.printing.report import PdfReport, write_pdf

__all__ = ["PdfReport", "write_pdf"]
