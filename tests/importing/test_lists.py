from dataclasses import replace

import pytest

from tests.importing.samples import DEMAND, QUANTITIES, demand, errors, lanes, read, table, told

ROWS = DEMAND.partition("\n")[2]


@pytest.mark.parametrize(
    "text",
    [
        DEMAND.replace("\n", "\r"),
        DEMAND.replace(",", "\t"),
        DEMAND.replace(",", " "),
        DEMAND.replace(",", " , "),
        "sep=;\n" + DEMAND.replace(",", ";"),
        'Origin;Destination;Quantity\n007;NA;1.200,5\nNA;007;35.284\n"C" ;007;7,25\n',
        'origin,destination,quantity\n007,NA,"1,200.5"\nNA,007,"35,284"\nC,007,7.25 kg',
        "Weekly demand, 2024\nSource,ERP\n\n" + DEMAND + "\n,,\nNULL,NULL,NULL\nTotal,,36491.75\nPrinted: 1 May",
        "Lane,,Load\norigin,destination,quantity\n,,kg\n" + ROWS,
        "```\n| origin | destination | quantity |\n|---|---|---|\n|007|NA|1200.5|\n|NA|007|35284|\n|C|007|7.25|\n```",
        DEMAND.replace("C,007", "origin,destination,quantity\nC,007") + "C,NA,NULL\n",
        "Origin,,Destination,,\nCode,Name,Code,Name,Weight\n007,,NA,,1200.5\nNA,,007,,35284\nC,,007,,7.25",
        "id,Dest Zip,Origin State,Dest Terminal,Pieces,Orig Terminal,Weight (lbs)\n"
        "1,9,SP,NA,2,007,1200.5\n2,9,SP,007,3,NA,35284\n3,9,PR,007,4,C,7.25",
        ROWS,
        "Откуда,Куда,Вес\n" + ROWS,
        "S1,SAO PAULO,bauru,1200.5\nS2,Bauru,são  paulo,35284\nS3,Curitiba,São Paulo,7.25",
    ],
)
def test_ways_to_save_the_same_demand(text):
    assert demand(read(demand=text).network) == QUANTITIES


@pytest.mark.parametrize(
    ("terminals", "ends", "quantity", "measures"),
    [
        (
            "Terminal ID,Terminal Name,Latitude,LNG",
            "SHIP FROM,shipTo",
            "Qty",
            "Distance (km),Transit hours,Cost per trip",
        ),
        ("拠点コード,拠点名,緯度,経度", "発地,着地", "物量", "距離,所要時間,運賃"),
        ("Código,Nombre,Latitud,Longitud", "Ciudad de origen,Destino", "Cantidad", "Distancia,Horas,Costo"),
        ("Sigla,Cidade,Latitude,Longitude", "De,Para", "Quantidade", "Distância,Tempo,Custo"),
        ("Standort-Nr,Ort,Breitengrad,Längengrad", "Versandort,Zielort", "Menge", "Entfernung,Fahrzeit,Kosten"),
        ("Code,Nom,Latitude,Longitude", "Départ,Arrivée", "Quantité", "Distance,Durée,Coût"),
        ("İL KODU,İl Adı,ENLEM,Boylam", "ÇIKIŞ,Varış", "MİKTAR", "Mesafe,Süre,Maliyet"),
    ],
)
def test_headings_in_seven_languages(terminals, ends, quantity, measures):
    def fields(kind, header, row):
        guessed = table(kind, f"{header}\n{row}")
        assert guessed.doubts.keys() <= {"hours"}
        return sorted(guessed.columns, key=guessed.columns.get)

    assert fields("terminals", terminals, "1,A,2.5,3.5") == ["id", "name", "lat", "lon"]
    assert fields("demand", f"{quantity},{ends}", "5,A,B") == ["quantity", "origin", "destination"]
    assert fields("lanes", f"{ends},{measures}", "A,B,1,2,3") == ["from", "to", "distance", "hours", "cost"]


def test_a_rate_is_not_a_cost():
    imported = read(lanes="from,to,km,cost per km,rate/stone\n007,NA,300,2,3")
    assert lanes(imported.network, "cost") == {("007", "NA"): 600}
    assert "columns not used: E (rate/stone)" in told(imported)


def test_rival_columns_are_told():
    assert "not “net weight”" in told(read(demand="from,to,net weight,weight\n007,NA,1,500"))


def test_units():
    network = read(lanes="from,to,miles,time_min\n007,NA,100,90\nNA,007,160.9344 km,1:30").network
    assert network.settings.distance_unit == "mi"
    assert list(lanes(network).values()) == pytest.approx([100, 100])
    assert list(lanes(network, "hours").values()) == [1.5, 1.5]
    assert sorted(demand(read(demand="from,to,load\n007,NA,5 kg\nNA,007,2 t").network).values()) == [5, 2000]


@pytest.mark.parametrize(
    ("number", "mark", "value"), [("1.234", ".", 1.234), ("1.234", ",", 1234), ("1,234", ",", 1.234)]
)
def test_an_ambiguous_number_is_asked_about(number, mark, value):
    text = f"from;to;load\n007;NA;{number}"
    assert f"row 2, column C (load): “{number}” is ambiguous" in errors(demand=text)
    assert demand(read(demand=replace(table("demand", text), decimal=mark)).network) == {("007", "NA"): value}


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("007,NA,1,200", "row 2 has 4 cells for 3 columns"),
        ('007,NA,1.5\nNA,007,2.5\nC,NA,"2,5"', "row 4, column C (quantity): “2,5” cannot be read with a decimal point"),
        ("007,,5\nNA,C,1", "row 2, column B (destination): the terminal is missing"),
    ],
)
def test_rows_that_cannot_be_trusted(rows, cause):
    assert cause in errors(demand="origin,destination,quantity\n" + rows)


def test_an_open_quotation_mark_swallows_no_rows():
    with pytest.raises(ValueError, match="row 2: a cell opens with a quotation mark"):
        table("demand", 'from,to,load,note\n007,NA,1,"big\nNA,007,2,\nC,NA,3,"small\n')


def test_repeated_lanes():
    assert lanes(read(lanes="from,to,km\n007,NA,5\n007,NA,5").network) == {("007", "NA"): 5}
    assert "row 3, column C (km): the lane from São Paulo to Bauru is repeated" in errors(
        lanes="from,to,km\n007,NA,5\n007,NA,6"
    )


def test_a_time_without_a_unit_is_told():
    assert "read as hours" in told(read(lanes="from,to,time\n007,NA,240"))


def test_data_above_the_header_is_told():
    assert "2 of the rows above the header look like data" in told(read(demand="C,NA,1\nNA,C,2\n" + DEMAND))
