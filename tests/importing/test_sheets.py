import datetime
import zipfile

import pytest
import xlsxwriter

from ltlgui.importing.context import Options
from ltlgui.importing.guessing.files import choose_tables
from ltlgui.importing.guessing.kinds import guess_table
from ltlgui.importing.sheets import workbook_survey
from ltlgui.importing.sheets.encodings import decode
from ltlgui.importing.sheets.files import open_sheets
from ltlgui.project.errors import InputError
from tests.importing.samples import QUANTITIES, attempt, demand, errors, ods_bytes, read, write_xlsx


@pytest.mark.parametrize(
    ("text", "encodings"),
    [
        ("1,São Paulo\n2,Maceió\n3,Conceição", "utf-8 utf-8-sig utf-16 utf-16-le utf-16-be utf-32 cp1252"),
        ("1,München\n2,Gießen\n3,Évreux,12 €", "cp1252"),
        ("1,SÃO PAULO\n2,CONCEIÇÃO", "cp1252"),
        ("1,Düsseldorf", "cp1252"),
        ("コード,名前\n1,北海道\n2,愛媛県", "utf-8 utf-16 cp932"),
        ("1,東京\n2,大阪DC", "cp932"),
        ("1,İZMİR\n2,AĞRI\n3,Muş\n4,Eskişehir\n5,Iğdır", "utf-8 cp1254"),
    ],
)
def test_encodings(text, encodings):
    for encoding in encodings.split():
        assert decode(text.encode(encoding), "a.csv")[0] == text, encoding


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("1,Москва\n2,Тверь", "cp1251"),
        ("1,МОСКВА\n2,ТУЛА", "cp1251"),
        ("1,北京\n2,上海", "gbk"),
        ("始发地,目的地,重量\n一号库,二号库,3", "gbk"),
        ("1,臺北市\n2,高雄", "cp950"),
        ("1,서울\n2,부산", "cp949"),
        ("출발지,도착지,중량\n가,나,3", "cp949"),
        ("1,東京\n2,名古屋", "euc_jp"),
        ("1,Łódź\n2,Gdańsk", "cp1250"),
        ("1,Plzeň\n2,Třebíč", "cp1250"),
        ("1,Győr\n2,Pécs", "cp1250"),
        ("1,Tromsø\n2,Liège\n3,Forlì", "cp1252"),
    ],
)
def test_known_words_settle_the_code_page(text, encoding):
    assert decode(text.encode(encoding), "a.csv") == (text, encoding, {})


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("1,Dřevárna\n2,Čekárna", "cp1250"), ("1,Складище\n2,Промбаза", "cp1251"), ("1,Atelier Hélène", "cp1252")],
)
def test_a_code_page_that_nothing_confirms_comes_with_a_doubt(text, encoding):
    decoded = decode(text.encode(encoding), "a.csv")
    assert (decoded.text, decoded.code_page) == (text, encoding)
    assert len(set(decoded.readings.values())) == 2


@pytest.mark.parametrize(("text", "encoding"), [("1,갑을\n2,병정", "cp949"), ("1,München\n2,Köln", "mac_roman")])
def test_an_unclear_encoding_is_asked_for(text, encoding):
    with pytest.raises(InputError, match="encoding"):
        decode(text.encode(encoding), "a.csv")
    assert decode(text.encode(encoding), "a.csv", encoding).text == text


def test_a_stray_byte_is_located():
    with pytest.raises(InputError, match="row 3"):
        decode("São\nMaceió\n".encode() + b"Jos\xe9", "a.csv")


def test_a_workbook_with_several_sheets(tmp_path):
    path = write_xlsx(
        tmp_path / "network.csv",
        Notes=[["Prepared for the board"]],
        Sheet2=[[], ["", "Code", "Lat", "Long"], ["", 1, 48.1, 11.6], ["", 2, 52.5, 13.4]],
        Sheet3=[["From", "To", "Weight", "Day"], ["01", 2, 1.234, datetime.date(2024, 1, 1)]],
    )
    terminals, shipments = choose_tables(open_sheets(path))
    network = read(Options("week"), terminals=terminals, demand=shipments).network
    assert demand(network) == {("1", "2"): 1.234}


def test_ods(tmp_path):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    rows = [("origin", "destination", "quantity"), *((*pair, amount) for pair, amount in QUANTITIES.items())]
    padding = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    xml = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows) + padding
    (tmp_path / "a.ods").write_bytes(ods_bytes(xml))
    assert demand(read(demand=choose_tables(open_sheets(tmp_path / "a.ods"))).network) == QUANTITIES


def test_formula_errors_are_not_blanks_and_merged_labels_fill_down(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet("Rates")
        sheet.write_row(0, 0, ["from", "to", "cost"])
        sheet.merge_range(1, 0, 2, 0, "007")
        sheet.write_column(1, 1, ["NA", "C"])
        sheet.write_formula(1, 2, "=2+3", None, 5)
        sheet.write_formula(2, 2, "=1/0", None, "#DIV/0!")
    assert errors(lanes=choose_tables(open_sheets(tmp_path / "a.xlsx"))) == (
        "a.xlsx, sheet Rates, row 3, column C (cost): “#DIV/0!” is the error of a formula, not a number."
    )


def test_a_huge_sparse_sheet_is_refused_before_it_is_loaded(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "id")
        sheet.write("XFD1048576", 1)
    with pytest.raises(InputError, match="1,048,576 rows and 16,384 columns"):
        choose_tables(open_sheets(tmp_path / "a.xlsx"))
    cell = '<table:table-cell table:number-columns-repeated="1000" office:value-type="float" office:value="1"/>'
    (tmp_path / "a.ods").write_bytes(
        ods_bytes(f'<table:table-row table:number-rows-repeated="999999">{cell}</table:table-row>')
    )
    with pytest.raises(InputError, match="999,999 rows"):
        open_sheets(tmp_path / "a.ods")


def test_a_workbook_that_unpacks_too_large_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook_survey, "MAX_UNPACKED_BYTES", 2_000_000)
    path = write_xlsx(tmp_path / "a.xlsx", Sheet=[["id"]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(3_000_000))
    with pytest.raises(InputError, match="unpacks to 3 MB"):
        open_sheets(path)


def test_other_limits(tmp_path):
    with (tmp_path / "a.csv").open("wb") as file:
        file.truncate(301_000_000)
    with pytest.raises(InputError, match="larger than 300 MB"):
        open_sheets(tmp_path / "a.csv")
    (tmp_path / "a.csv").write_text("," * 5000)
    with pytest.raises(InputError, match="2,000 columns"):
        guess_table(open_sheets(tmp_path / "a.csv")[0], "demand")
    many = attempt(terminals="id,x,y\n" + "".join(f"T{k},1,1\n" for k in range(751)))
    assert many.findings.errors == ["terminals.csv has 751 terminals; the most supported is 750."]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.4", "PDF"),
        (b"<html><table>", "web page"),
        (b"PK\x03\x04abc", "damaged"),
        (b"\xd0\xcf\x11\xe0abc", "damaged"),
    ],
)
def test_foreign_files(tmp_path, data, cause):
    (tmp_path / "a.xls").write_bytes(data)
    with pytest.raises(InputError, match=cause):
        open_sheets(tmp_path / "a.xls")
