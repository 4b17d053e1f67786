"""Opens a file by what it holds, whatever its name ends in."""

import re
import stat
from pathlib import Path

from ltlgui.importing.findings import TableError
from ltlgui.importing.sheets.delimited import TextSheet
from ltlgui.importing.sheets.encodings import decode
from ltlgui.importing.sheets.sheet import MAX_FILE_BYTES, MEGABYTE, Sheet
from ltlgui.importing.sheets.workbook import XLS_SIGNATURE, ZIP_SIGNATURE, Workbook
from ltlgui.storage.swap_journal import finish_interrupted_swap

TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".tab", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_FOREIGN = (
    (rb"%PDF", "a PDF document"),
    (rb"\x1f\x8b", "compressed"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8", "a picture"),
    (rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table|meta)", "a web page or XML"),
    (rb'\s*(\[\s*)?\{\s*"', "JSON"),
)


def read_bytes(path: Path, most: int = MAX_FILE_BYTES) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise TableError(f"{path} is a folder, not a file.")
        if status.st_size <= most:
            with path.open("rb") as file:
                # Reading allocates all that it is asked for. Only a pipe or a growing file exceeds its stated size.
                data = file.read(status.st_size + 1)
                if len(data) > status.st_size:
                    data += file.read(most + 1 - len(data))
            if len(data) <= most:
                return data
    except FileNotFoundError:
        raise TableError(f"There is no file {path}.") from None
    except OSError as error:
        raise TableError(f"{path} cannot be read: {error.strerror or error}.") from None
    raise TableError(f"{path.name} is larger than {most / MEGABYTE:g} MB, the most supported.")


def open_sheets(
    path: Path, encoding: str | None = None, separator: str | None = None, unless_utf8: bool = False
) -> list[Sheet]:
    """Opens a file's sheets, of which there is at least one."""
    finish_interrupted_swap(path)
    data = read_bytes(path)
    if data.startswith((ZIP_SIGNATURE, XLS_SIGNATURE)):
        return Workbook(path.name, data).sheets()
    what = next((what for start, what in _FOREIGN if re.match(start, data[:1000])), None)
    if what is None and not encoding and len(re.findall(rb"[\x01-\x08\x0e-\x19]", data[:4000])) > len(data[:4000]) / 20:
        what = None if data.count(0, 0, 4000) > len(data[:4000]) / 10 else "not text"
    if what:
        raise TableError(f"{path.name} is {what}. Save the table as CSV or XLSX.")
    decoded = decode(data, path.name, encoding, unless_utf8)
    del data
    sheet = TextSheet(path.name, decoded.text, separator)
    sheet.encoding, sheet.assumed_encoding, sheet.readings = encoding or "", decoded.code_page, decoded.readings
    return [sheet]
