"""Small tables, and a short way to import them."""

import io
import zipfile

import numpy as np
import xlsxwriter

from ltlgui.importing.context import Context, Options
from ltlgui.importing.guessing.kinds import guess_table
from ltlgui.importing.importing import import_tables
from ltlgui.importing.sheets.delimited import TextSheet

TERMINALS = "id,name,lat,lon\n007,São Paulo,-23.55,-46.63\nNA,Bauru,-22.31,-49.06\nC,Curitiba,-25.43,-49.27\n"
DEMAND = "origin,destination,quantity\n007,NA,1200.5\nNA,007,35284\nC,007,7.25\n"
QUANTITIES = {("007", "NA"): 1200.5, ("NA", "007"): 35284, ("C", "007"): 7.25}


def table(kind, text, **choices):
    return guess_table(TextSheet(f"{kind}.csv", text), kind, **choices)


def attempt(options=None, before=None, **tables):
    """Each table is a text, a `Table`, or a list of either. None leaves out the usual terminals."""
    tables = {"terminals": TERMINALS} | tables
    given = [
        table(kind, each) if isinstance(each, str) else each
        for kind, some in tables.items()
        for each in (some if isinstance(some, list) else [some] if some is not None else [])
    ]
    return import_tables(given, Context(options or Options()), before)


def read(*arguments, **tables):
    imported = attempt(*arguments, **tables)
    assert not imported.findings.errors, imported.findings.errors
    return imported


def errors(*arguments, **tables):
    return "\n".join(attempt(*arguments, **tables).findings.errors)


def told(imported):
    return "\n".join(imported.findings.warnings + imported.findings.notes)


def demand(network, name="quantity"):
    return _by_pair(network, getattr(network.demand, name), network.demand.quantity > 0)


def lanes(network, name="distance"):
    return _by_pair(network, getattr(network.lanes, name), network.lanes.listed)


def _by_pair(network, matrix, given):
    values = np.where(np.isnan(matrix), None, matrix)
    return {(network.ids[i], network.ids[j]): values[i, j] for i, j in np.argwhere(given)}


def write_folder(folder, settings="trailer_capacity = 100", **tables):
    for kind, content in ({"terminals": TERMINALS, "demand": DEMAND} | tables).items():
        (folder / f"{kind}.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    (folder / "settings.toml").write_text(settings, "utf-8")
    return folder


def write_xlsx(path, **sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def ods_bytes(rows_xml):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    body = f'<office:spreadsheet><table:table table:name="Sheet1">{rows_xml}</table:table></office:spreadsheet>'
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        content = f"<office:document-content {spaces}><office:body>{body}</office:body></office:document-content>"
        archive.writestr("content.xml", content)
    return packed.getvalue()
