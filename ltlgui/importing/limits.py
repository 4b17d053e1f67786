"""The most that the reader takes. Anything larger is refused before it is loaded."""

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 300 * MEGABYTE
MAX_UNPACKED_BYTES = 1000 * MEGABYTE
"""All the parts of an XLSX or ODS workbook together."""
MAX_SETTINGS_BYTES = MEGABYTE // 10
MAX_SHEETS = 200
MAX_ROWS = 5_000_000
MAX_COLUMNS = 2_000
MAX_SHEET_CELLS = 20_000_000
"""Rows times columns, blank or not: a sheet is loaded as a full rectangle."""
