"""The details of whatever is selected."""

from ltlgui.panels.details.panel import DetailsPanel

__all__ = ["DetailsPanel"]
