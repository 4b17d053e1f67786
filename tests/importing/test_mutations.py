"""Whatever happens to a table, the result is a sound network or a clear error."""

import tempfile
import zipfile
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from ltlgui.importing.context import Context, Options
from ltlgui.importing.folder import read_folder
from ltlgui.importing.guessing.files import choose_tables
from ltlgui.importing.importing import import_tables
from ltlgui.importing.sheets.files import open_sheets
from ltlgui.project.errors import InputError
from ltlgui.project.validation import check_network
from tests.importing.samples import DEMAND, TERMINALS, write_folder, write_xlsx

TABLES = [
    ("terminals", TERMINALS),
    ("terminals", "007;São Paulo\nNA;Bauru\nC;Curitiba\n"),
    ("demand", DEMAND),
    ("demand", "date,from,to,kg,max_hours\n2024-01-02,007,NA,5,\n13/01/2024,C,NA,6,48\n"),
    ("demand", ",,1,2\n,,Bauru,Curitiba\n1,Bauru,0,5\n2,Curitiba,6,0\n"),
    ("lanes", "from,to,km,minutes,lock\n007,NA,5,60,open\nNA,C,6,70,\n"),
    ("lanes", "cost,007,NA,C\n007,0,1,2\nNA,3,,4\nC,5,6,0\n"),
    ("locks", "terminal,destination,next\n007,NA,C\n"),
]
PIECES = [
    *',;\t\n\r"\0 .-0',
    "\ufeff",
    "NULL",
    "Total",
    "nan",
    "1e400",
    "1e15",
    "1,234",
    "²",
    "９",
    "é",
    "\n\n",
    ",,,",
    "NA",
]
EDITS = st.lists(
    st.tuples(st.integers(0, 120), st.integers(0, 25), st.sampled_from([b"", b"\xff", *map(str.encode, PIECES)])),
    min_size=1,
    max_size=4,
)


def mutated(data, edits):
    for start, length, piece in edits:
        start %= len(data) + 1
        data = data[:start] + piece + data[start + length :]
    return data


def import_files(paths, period=None):
    tables = [table for path in paths for table in choose_tables(open_sheets(path))]
    imported = import_tables(tables, Context(Options(period)))
    imported.findings.raise_errors()
    return imported.network


def assert_network_or_clear_error(read):
    try:
        network = read()
    except InputError as error:
        assert str(error).strip()
    else:
        check_network(network)


@settings(max_examples=250)
@given(st.sampled_from(TABLES), EDITS, st.sampled_from([None, "week"]))
def test_mutated_tables(table, edits, period):
    with tempfile.TemporaryDirectory() as name:
        tables = {"lanes": TABLES[6][1], table[0]: mutated(table[1].encode(), edits)}
        folder = write_folder(Path(name), **tables)
        assert_network_or_clear_error(lambda: read_folder(folder))
        assert_network_or_clear_error(lambda: import_files(sorted(folder.glob("*.csv")), period))


@given(
    st.sampled_from(["", "sheet1.xml", "sheet2.xml", "workbook.xml", "sharedStrings.xml"]), EDITS, st.integers(1, 40)
)
def test_mutated_workbooks(part, edits, stride):
    edits = [(start * stride, length, piece) for start, length, piece in edits]
    with tempfile.TemporaryDirectory() as name:
        sheets = {kind: [line.split(",") for line in text.splitlines()] for kind, text in (TABLES[0], TABLES[2])}
        sound, damaged = write_xlsx(Path(name, "sound.xlsx"), **sheets), Path(name, "damaged.xlsx")
        with zipfile.ZipFile(sound) as source, zipfile.ZipFile(damaged, "w") as target:
            for each in source.namelist():
                target.writestr(each, mutated(source.read(each), edits * (Path(each).name == part)))
        if not part:
            damaged.write_bytes(mutated(sound.read_bytes(), edits))
        assert_network_or_clear_error(lambda: import_files([damaged]))
