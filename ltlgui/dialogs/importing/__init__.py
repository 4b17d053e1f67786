"""The import dialog."""

from ltlgui.dialogs.importing.dialog import run_import

__all__ = ["run_import"]
