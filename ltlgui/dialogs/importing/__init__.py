"""The import dialog."""

from ltlgui.dialogs.importing.running import ask_for_freight, run_import

__all__ = ["ask_for_freight", "run_import"]
