"""The size of paper that the user's printer most likely holds."""

import os

from PySide6.QtCore import QLocale
from PySide6.QtGui import QPageSize

_LETTER_COUNTRIES = frozenset(["BZ", "CA", "CL", "CO", "CR", "GT", "MX", "NI", "PA", "PH", "PR", "SV", "US", "VE"])


def local_paper() -> QPageSize:
    # On Linux the paper has a locale of its own, which Qt does not read.
    named = os.environ.get("LC_ALL") or os.environ.get("LC_PAPER")
    country = (QLocale(named) if named else QLocale.system()).name().partition("_")[2]
    return QPageSize(QPageSize.PageSizeId.Letter if country in _LETTER_COUNTRIES else QPageSize.PageSizeId.A4)
