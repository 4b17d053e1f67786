"""What a workbook holds besides plain cells."""

import re
import struct
import zipfile

import pytest
import xlsxwriter

from tests.importing.samples import demand, lanes, ods_bytes

YARDS = "name,lat,lon\nAsh,50,8\nElm,51,10\nOak,48.5,11\n"
ROWS = [["from", "to", "kg"], ["Ash", "Elm", 1], ["Ash", "Oak", 20], ["Elm", "Oak", 300]]


def write_xlsx(path, hidden=(), last=300):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Loads")
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)
            sheet.set_row(number, options={"hidden": number in hidden})
        sheet.write_formula(3, 2, "=A1", None, last)
    return path


def write_ods(path, hidden=(), merged=False):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    rows = [list(map(cell, row)) for row in ROWS]
    if merged:
        rows[1][0] = rows[1][0].replace(" ", ' table:number-rows-spanned="2" ', 1)
        rows[2][0] = "<table:covered-table-cell/>"
    marks = [' table:visibility="filter"' * (number in hidden) for number in range(len(rows))]
    xml = (f"<table:table-row{mark}>{''.join(row)}</table:table-row>" for mark, row in zip(marks, rows, strict=True))
    path.write_bytes(ods_bytes("".join(xml)))
    return path


def write_xlsb(path, hidden=(), last=300, last_row=3):
    """The fewest records that make a workbook, after [MS-XLSB]."""

    def record(kind, data=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(data)]) + data

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    cells = b""
    for number, row in zip((0, 1, 2, last_row), [*ROWS[:3], [*ROWS[3][:2], last]], strict=True):
        cells += record(0, struct.pack("<IIHBBBI", number, 0, 300, 0, 0x10 * (number in hidden), 0, 0))
        for column, value in enumerate(row):
            start = struct.pack("<II", column, 0)
            if value == "#N/A":
                cells += record(3, start + b"\x2a")
            else:
                cells += (
                    record(6, start + text(value))
                    if isinstance(value, str)
                    else record(5, start + struct.pack("<d", value))
                )
    sheet = record(129) + record(148, struct.pack("<4I", 0, 3, 0, 2)) + record(145) + cells + record(146) + record(130)
    listed = record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Loads"))
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

    def relation(kind, target):
        return f'<Relationships><Relationship Id="rId1" Type="{kinds}/{kind}" Target="{target}"/></Relationships>'

    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", relation("officeDocument", "xl/workbook.bin"))
        archive.writestr(
            "xl/workbook.bin", record(131) + record(143) + listed + record(144) + record(157) + record(132)
        )
        archive.writestr("xl/_rels/workbook.bin.rels", relation("worksheet", "worksheets/sheet1.bin"))
        archive.writestr("xl/worksheets/sheet1.bin", sheet)
    return path


def write_xls(path, hidden=(), last=300):
    """The fewest records that make a workbook, after [MS-XLS], in a compound file of ten sectors."""

    def record(kind, data=b""):
        return struct.pack("<HH", kind, len(data)) + data

    def part(kind, records):
        return record(0x809, struct.pack("<HH", 0x600, kind) + bytes(12)) + records + record(0x0A)

    cells = b""
    for number, row in enumerate([*ROWS[:3], [*ROWS[3][:2], last]]):
        cells += record(0x208, struct.pack("<6HI", number, 0, 3, 255, 0, 0, 0x20 * (number in hidden)))
        for column, value in enumerate(row):
            start = struct.pack("<3H", number, column, 0)
            if value == "#N/A":
                cells += record(0x205, start + b"\x2a\x01")
            elif isinstance(value, str):
                cells += record(0x204, start + struct.pack("<HB", len(value), 1) + value.encode("utf-16-le"))
            else:
                cells += record(0x203, start + struct.pack("<d", value))

    def contents(sheet_start):
        return part(5, record(0x85, struct.pack("<IHBB", sheet_start, 0, 5, 1) + "Loads".encode("utf-16-le")))

    def entry(name, kind, child, start, size):
        links = struct.pack("<HBBiii", 2 * len(name) + 2, kind, 1, -1, -1, child)
        return name.encode("utf-16-le").ljust(64, b"\0") + links + bytes(36) + struct.pack("<iQ", start, size)

    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(16) + struct.pack("<5H", 62, 3, 0xFFFE, 9, 6) + bytes(6)
    header += struct.pack("<10i", 0, 1, 1, 0, 4096, -2, 0, -2, 0, 0).ljust(512 - len(header), b"\xff")
    chains = struct.pack("<10i", -3, -2, *range(3, 10), -2).ljust(512, b"\xff")
    directory = (entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)).ljust(512, b"\0")
    stream = contents(len(contents(0))) + part(0x10, cells)
    path.write_bytes(header + chains + directory + stream.ljust(4096, b"\0"))
    return path


def with_prefixed_tags(path):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", parts[sheet]).replace(b" xmlns=", b" xmlns:x=")
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


def write_prefixed(path, **choices):
    return with_prefixed_tags(write_xlsx(path, **choices))


@pytest.mark.parametrize("write", [write_xlsx, write_prefixed, write_ods, write_xlsb, write_xls])
def test_hidden_rows_are_told_or_left_out(run_import, tmp_path, write):
    assert not run_import(write(tmp_path / "book"), yards=YARDS).warnings
    book = write(tmp_path / "book", hidden=[2])
    run = run_import(book, yards=YARDS)
    assert sum(demand(run.network).values()) == 321
    assert run.warns("1 row hidden", "with 20 in all", "row 3")
    for choice, total in ("skip", 301), ("read", 321):
        run = run_import(book, "--hidden-rows", choice, yards=YARDS)
        assert (sum(demand(run.network).values()), run.warnings) == (total, [])


@pytest.mark.parametrize("write", [write_prefixed, write_xlsb, write_xls])
def test_a_formulas_error_is_no_blank(run_import, tmp_path, write):
    printed = run_import(write(tmp_path / "book", last="#N/A"), yards=YARDS).printed
    assert "row 4, column C (kg): “#N/A” is the error of a formula" in printed


def test_a_huge_sparse_xlsb_is_refused_before_it_is_loaded(run_import, tmp_path):
    assert "spans 9,000,001 rows" in run_import(write_xlsb(tmp_path / "book", last_row=9_000_000)).printed


def test_merged_labels_in_ods(run_import, tmp_path):
    run = run_import(write_ods(tmp_path / "a.ods", merged=True), yards=YARDS)
    assert (demand(run.network)["Ash", "Oak"], run.warnings) == (20, [])


@pytest.mark.parametrize("options", [{}, {"date_1904": True}])
def test_times_of_a_day_and_more(run_import, tmp_path, options):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx", options) as book:
        sheet, clock = book.add_worksheet("Lanes"), book.add_format({"num_format": "h:mm"})
        sheet.write_row(0, 0, ["from", "to", "hours"])
        for number, (ends, hours) in enumerate(zip(ROWS[1:], (3.25, 24, 50.5), strict=True), 1):
            sheet.write_row(number, 0, ends[:2])
            sheet.write(number, 2, hours / 24, clock)
    assert list(lanes(run_import("a.xlsx", yards=YARDS).network, "hours").values()) == [3.25, 24, 50.5]


def test_a_password_is_named(run_import, tmp_path):
    old_format = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)
    (tmp_path / "a.xlsx").write_bytes(old_format + "EncryptedPackage".encode("utf-16-le"))
    (tmp_path / "a.xls").write_bytes(old_format + b"\x09\x08\x10\x00\x00\x06\x05\x00" + bytes(12) + b"\x2f\x00\x36\x00")
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
        archive.writestr("content.xml", b"\x93\x07")
    for name in ("a.xlsx", "a.xls", "a.ods"):
        assert f"{name} is protected by a password" in run_import(name).printed
