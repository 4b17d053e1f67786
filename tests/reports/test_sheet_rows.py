import zipfile
from xml.etree import ElementTree

import pytest
from python_calamine import CalamineWorkbook

from ltlgui.project.errors import InputError
from ltlgui.reports.file_table import FileColumn, FileTable
from ltlgui.reports.workbook import write_tables

TEXTS = [" padded ", "a\nb", "a\rb", "bell\x07", "_x0041_", "<&>\"'", "東京😀", "=1+1", "007"]
NUMBERS = [0.1 + 0.2, 1e-300, -1.5e300, 0, 7, 2**53 - 1.0]


def written(tmp_path, *columns):
    write_tables([FileTable("Table", columns)], tmp_path / "book.xlsx", "Title")
    return tmp_path / "book.xlsx"


def test_every_cell_of_a_long_table_reads_back(tmp_path):
    texts, numbers = ([*cells, None] * 2000 for cells in (TEXTS, NUMBERS))
    columns = [list(range(12_345)), texts[:12_345], numbers[:12_345]]
    path = written(tmp_path, *map(FileColumn, "abc", columns, ("amount", "text", "number")))
    with CalamineWorkbook.from_path(path) as book:
        rows = book.get_sheet_by_name("Table").to_python()
    assert rows[1:] == [["" if cell is None else cell for cell in row] for row in zip(*columns, strict=True)]


def test_cells_have_their_columns_style_and_the_sheet_knows_its_size(tmp_path):
    text, share = FileColumn("id", ["a", "b"]), FileColumn("full", [0.5, 1], "share")
    with zipfile.ZipFile(written(tmp_path, text, text, share, share)) as packed:
        sheet, styles = map(ElementTree.fromstring, map(packed.read, ("xl/worksheets/sheet2.xml", "xl/styles.xml")))
    codes = {each.get("numFmtId"): each.get("formatCode") for each in styles.find("{*}numFmts")}
    formats = [codes.get(each.get("numFmtId")) for each in styles.find("{*}cellXfs")]
    for row in sheet.find("{*}sheetData")[1:]:
        assert [formats[int(cell.get("s"))] for cell in row] == ["@", "@", "0%", "0%"]
    assert sheet.find("{*}dimension").get("ref") == "A1:D3"


def test_a_table_that_no_sheet_holds_is_refused(tmp_path):
    with pytest.raises(InputError, match="1,048,576 rows"):
        written(tmp_path, FileColumn("id", ["a"] * 2**20))
    assert not list(tmp_path.iterdir())
