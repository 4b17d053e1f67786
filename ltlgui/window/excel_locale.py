"""The kind of CSV that Excel opens on this computer."""

import sys
from contextlib import suppress

from PySide6.QtCore import QLocale

from ltlgui.reports.csv_files import CsvDialect


def local_dialect() -> CsvDialect:
    """Excel parts the columns at Windows' list separator. Elsewhere it takes a semicolon if the decimal is a comma."""
    decimal = "," if QLocale.system().decimalPoint() == "," else "."
    separator = _windows_list_separator()
    if len(separator) != 1 or separator in (decimal, '"'):
        separator = ";" if decimal == "," else ","
    return CsvDialect(separator, decimal)


def _windows_list_separator() -> str:
    """Empty where there is none. Qt does not know it."""
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key:
            return str(winreg.QueryValueEx(key, "sList")[0])
    return ""
