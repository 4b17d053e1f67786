"""A heading only proposes: the cells decide what a table and its columns are, and a close call is a question."""

import pytest

from tests.importing.samples import demand, lanes, write_folder, write_xlsx

YARDS = "id,lat,lon\nBOI,43.6,-116.2\nRNO,39.5,-119.8\nSLC,40.8,-111.9\n"


def test_a_shippers_name_is_no_origin_even_if_a_town_has_it(run_import):
    network, _ = run_import(
        export='Consignor Name,From,To,kg\nToledo,"Boise, ID","Reno, NV",5\nDayton,"Ogden, UT","Reno, NV",7'
    )
    assert {each.id: round(each.x) for each in network.terminals} == {
        "Boise, ID": -116,
        "Ogden, UT": -112,
        "Reno, NV": -120,
    }


def test_numbers_and_terms_of_a_delivery_are_no_destination(run_import):
    rows = "".join(
        f"P{n},D-80{n},DAP,{a},{b},10\n" for n, (a, b) in enumerate([("Lyon", "Nantes"), ("Nantes", "Lille")] * 6)
    )
    network, _ = run_import(export="Pickup No,Delivery No,Delivery Terms,Pickup Town,Delivery Town,kg\n" + rows)
    assert demand(network) == {("Lyon", "Nantes"): 60, ("Nantes", "Lille"): 60}


def test_times_are_no_places(run_import):
    network, _ = run_import(
        export="Departure,Arrival,From town,To town,Desi\n21:00,02:30,Izmir,Bursa,9\n22:00,4:00,Bursa,Samsun,4"
    )
    assert demand(network) == {("Izmir", "Bursa"): 9, ("Bursa", "Samsun"): 4}


@pytest.mark.parametrize(
    "header",
    [
        "发货日期 (Ship day),收货网点 (Unloaded at),发货网点 (Loaded at),重量(公斤) (Mass carried)",
        "Date / Tarikh,Destination / Destinasi,Origin / Tempat mula,Weight / Berat",
        "MOVFECHA,MOVDESTINO,MOVORIGEN,MOVKILOGRAMOS",
        "SHPDTE,DSTTRM,ORGTRM,ACTWGT",
        "ord_startdate,ord_destpoint,ord_originpoint,ord_totalweight",
        'Дата,Город назначения,Город отправления,"Вес, кг"',
    ],
)
def test_bilingual_prefixed_and_clipped_headings(run_import, header):
    network, printed = run_import(yards=YARDS, export=f"{header}\n2025-05-05,RNO,BOI,40\n2025-05-06,BOI,SLC,10")
    assert network and demand(network) == {("BOI", "RNO"): 40, ("SLC", "BOI"): 10}, printed


@pytest.mark.parametrize("between", [" -> ", "→", " to ", "-", " / "])
def test_both_ends_in_one_cell(run_import, between):
    text = f"trip,relation,haulier,kg\n1,BOI{between}RNO,Fast,5\n2,RNO{between}SLC,Slow,7\n3,BOI{between}RNO,Slow,1"
    assert demand(run_import(yards=YARDS, export=text).network) == {("BOI", "RNO"): 6, ("RNO", "SLC"): 7}


def test_the_first_digits_of_zip_codes_with_wildcards(run_import):
    network, _ = run_import(export="From ZIP,To ZIP,lb\n837XX,895xx,5\n895**,841xx,6")
    assert sorted(each.name[-2:] for each in network.terminals) == ["ID", "NV", "UT"]


def test_postcodes_of_a_country_that_the_gazetteer_lacks(run_import):
    printed = run_import("--country", "BR", export="From postcode,To postcode,kg\n01310,20040,5").printed
    assert "postcodes of Brazil are not known" in printed and "UA and US" in printed


def test_a_weight_beats_a_count(run_import):
    for count in "Qty", "Quantity":
        run = run_import(yards=YARDS, export=f"From,To,{count},Weight\nBOI,RNO,2,900")
        assert (demand(run.network), run.warnings) == ({("BOI", "RNO"): 900}, [])


def test_the_weight_on_the_scale_beats_the_billed_one(run_import):
    network, _ = run_import(yards=YARDS, export="From,To,Chargeable kg,Net kg,Gross kg\nBOI,RNO,900,700,750")
    assert demand(network) == {("BOI", "RNO"): 750}


def test_two_equal_weights_are_a_question_unless_they_are_one(run_import):
    text = "From,To,Weight 1,Weight 2\nBOI,RNO,10,22\nRNO,SLC,20,44\nSLC,BOI,30,{}"
    asked = run_import(yards=YARDS, export=text.format(5))
    assert asked.network is None and "--column demand.quantity=D    D (Weight 2): 22, 44, 5" in asked.printed
    answered = run_import("--column", "demand.quantity=D", yards=YARDS, export=text.format(5))
    assert (answered.network.demand.quantity.sum(), answered.warnings) == (71, [])
    assert run_import(yards=YARDS, export=text.format(66)).network.demand.quantity.sum() == 60


def test_an_export_in_an_unknown_language_asks_for_its_direction_and_quantity(run_import):
    text = (
        "namba,tarehe,mteja,hadi,kutoka,uzito,bei\nK1,2025-05-05,Juma,RNO,BOI,40,9.5\nK2,2025-05-06,Asha,BOI,SLC,10,3.5"
    )
    asked = run_import(yards=YARDS, export=text).printed
    assert "--column demand.origin=E --column demand.destination=D" in asked and "F (uzito): 40, 10" in asked
    flags = (f"--column=demand.{each}" for each in ("origin=E", "destination=D", "quantity=F"))
    run = run_import(*flags, yards=YARDS, export=text)
    assert (demand(run.network), run.warnings) == ({("BOI", "RNO"): 40, ("SLC", "BOI"): 10}, [])


def test_numbered_sites_with_dates_are_shipments(run_import):
    text = "Site 1,Site 2,Date,Qty\nBOI,RNO,2025-05-05,3\nRNO,SLC,2025-05-06,4\nBOI,RNO,2025-05-07,5"
    assert demand(run_import(yards=YARDS, export=text).network) == {("BOI", "RNO"): 8, ("RNO", "SLC"): 4}


def test_a_tariff_is_no_freight(run_import, tmp_path):
    bands = [[start, "RNO", low, low + 499, 0.2] for start in ("BOI", "SLC") for low in (0, 500, 1000)]
    tariff = [["From", "To", "Weight A", "Weight B", "Rate"], *bands]
    book = write_xlsx(tmp_path / "a.xlsx", Freight=tariff, Jobs=[["From", "To", "Weight"], ["BOI", "SLC", 70]])
    assert demand(run_import(book, yards=YARDS).network) == {("BOI", "SLC"): 70}
    alone = run_import(write_xlsx(tmp_path / "b.xlsx", Sheet=tariff), yards=YARDS)
    assert alone.network is None and "weight breaks" in alone.printed


def test_a_table_without_ends_says_so(run_import):
    printed = run_import(
        export="No,Country,Works,Order Value,kg\n1,Peru,Hull,90,3\n2,Chile,Hull,70,4\n3,Peru,Metz,5,1"
    ).printed
    assert "no column was found for origin and destination" in printed


def test_a_chart_with_codes_down_one_edge_has_each_town_once(run_import):
    chart = "No,Town,Kassel,Erfurt,Leipzig\n07,Kassel,0,5,6\n08,Erfurt,1,0,7\n09,Leipzig,2,3,0"
    network, _ = run_import(loads=chart)
    assert (len(network.terminals), network.demand.quantity.sum()) == (3, 24)


@pytest.mark.parametrize(
    "text",
    [
        YARDS + "\nOrders\nfrom,to,kg\nBOI,RNO,5\nRNO,SLC,7",
        "from,to,kg\nBOI,RNO,5\nRNO,SLC,7\n" + YARDS,
        "id,lat,lon,,from,to,kg\nBOI,43.6,-116.2,,BOI,RNO,5\nRNO,39.5,-119.8,,RNO,SLC,7\nSLC,40.8,-111.9,,,,",
    ],
)
def test_two_tables_on_one_sheet(run_import, text):
    network, printed = run_import(both=text)
    assert network, printed
    assert (network.ids, demand(network)) == (("BOI", "RNO", "SLC"), {("BOI", "RNO"): 5, ("RNO", "SLC"): 7})


def test_a_good_table_does_not_clear_the_failure_of_an_earlier_one(run_import):
    words = "--terminals", "bad.csv", "--terminals", "good.csv"
    printed = run_import(*words, bad="id,lat\nELY,39.2", good=YARDS, export="from,to,kg\nELY,RNO,1").printed
    assert "no column was found for lon" in printed and "unknown terminal" not in printed


def test_the_busiest_is_not_asked_for_again(run_import):
    rows = "".join(f'Works {n},"Reno, NV",9,{50 + n}\n' for n in range(760))
    run = run_import("--busiest=4", "--skip-unmatched", export=f'From,To,lb,Miles\n{rows}"Boise, ID","Reno, NV",9,420')
    assert demand(run.network) == {("Boise, ID", "Reno, NV"): 9} and "--busiest" not in run.printed


def test_mileage_is_miles_and_beside_a_weight_is_demand(run_import):
    network, _ = run_import(export="From,To,lb,Mileage\nMill,Dock,5,100\nDock,Shed,7,80")
    assert (network.settings.distance_unit, lanes(network)["Mill", "Dock"], network.demand.quantity.sum()) == (
        "mi",
        100,
        12,
    )


def test_a_comment_in_the_settings_may_hold_any_letter(tmp_path):
    from ltlgui.importing.folder import read_folder

    assert read_folder(write_folder(tmp_path, "# Ålesund … 全\nspeed = 61")).settings.speed == 61


def test_a_prefix_that_every_heading_has_says_nothing(run_import):
    text = "XQPRO,XQSHDT,XQDTRM,XQOTRM,XQCUBE,XQWGT\n1,1250505,RNO,BOI,9,40\n2,1250512,RNO,BOI,8,10"
    assert demand(run_import("--period=week", yards=YARDS, export=text).network) == {("BOI", "RNO"): 25}


@pytest.mark.parametrize("stamp", ["{}.05.2025", "05/{}/2025 0730", "202505{}"])
def test_dates_under_an_unknown_heading(run_import, stamp):
    text = f"zzz,from,to,kg\n{stamp.format(13)},BOI,RNO,40\n{stamp.format(20)},BOI,RNO,10"
    assert demand(run_import("--period=week", yards=YARDS, export=text).network) == {("BOI", "RNO"): 25}


@pytest.mark.parametrize("known", ["Net weight", "Pallets"])
def test_an_unknown_column_that_may_be_the_real_weight_is_a_question(run_import, known):
    text = f"No,Date,From,To,{known},Uzito\nA1,2025-05-05,BOI,RNO,40,44\nA2,2025-05-06,RNO,SLC,10,12"
    assert "--column demand.quantity=F" in run_import(yards=YARDS, export=text).printed


def test_a_pivot_table_with_a_column_for_each_destination_and_rows_for_each_month(run_import):
    rows = "2025-01,BOI,,4,1,5\n2025-01,RNO,2,,,2\n2025-02,BOI,,6,,6\n2025-02,SLC,8,,,8"
    network, _ = run_import("--period=month", pivot=f"Sum of tonnes\nMonth,From,BOI,RNO,SLC,Total\n{rows}", yards=YARDS)
    assert demand(network) == {("BOI", "RNO"): 5, ("BOI", "SLC"): 0.5, ("RNO", "BOI"): 1, ("SLC", "BOI"): 4}
    assert network.settings.quantity_unit == "t"


def test_distances_too_short_for_kilometres_are_miles(run_import):
    run = run_import(yards=YARDS, roads="from,to,distance\nBOI,RNO,420\nRNO,SLC,518\nSLC,BOI,340")
    assert run.network.settings.distance_unit == "mi" and run.warns("counts in miles")


def test_coordinates_under_unknown_headings(run_import):
    network, _ = run_import(yards="Kód,Name,Šířka,Délka\nB,Mill,49.2,16.61\nP,Dock,50.08,14.44")
    assert [(each.y, each.x) for each in network.terminals] == [(49.2, 16.61), (50.08, 14.44)]


def test_a_few_firms_beside_their_towns_are_no_terminals(run_import):
    rows = "Acme,Lyon,Bolt,Lille,1\nApex,Lyon,Acme,Nantes,2\nAcme,Lille,Apex,Nantes,4"
    network, _ = run_import(export="Pickup name,Pickup town,Drop name,Drop town,kg\n" + rows)
    assert demand(network) == {("Lyon", "Lille"): 1, ("Lyon", "Nantes"): 2, ("Lille", "Nantes"): 4}


def test_towns_under_a_misleading_heading_beat_firms_under_a_good_one(run_import):
    rows = "Dumas SA,Lyon,Bolt SA,Lille,1\nRoux SARL,Lille,Crate SA,Lyon,2"
    network, _ = run_import(export="Consignor,Load spot,Consignee,Delivery town,kg\n" + rows)
    assert demand(network) == {("Lyon", "Lille"): 1, ("Lille", "Lyon"): 2}


def test_a_date_in_three_unnamed_columns(run_import):
    rows = "".join(f"{day},05,25,BOI,RNO,10\n" for day in (5, 6, 7, 8, 9, 12, 13, 14, 15, 16))
    network, _ = run_import("--period=week", yards=YARDS, export="qq,ww,zz,from,to,PDSKG\n" + rows)
    assert demand(network) == {("BOI", "RNO"): 50}


def test_x_and_y_at_their_towns_are_longitude_and_latitude_outside_our_own_format(run_import):
    text = "{},Name,X,Y\nB,Boise,-116.2,43.6\nR,Reno,-119.8,39.5\nO,Ogden,-112,41.2"
    assert [run_import(yards=text.format(heading)).network.geographic for heading in ("Code", "id")] == [True, False]


def test_a_weight_with_no_number_in_it_is_an_error_and_no_reason_to_count_rows(run_import):
    run = run_import(yards=YARDS, export="from,to,Weight\nBOI,RNO,heavy\nBOI,RNO,light")
    assert run.network is None and "“heavy”" in run.printed


@pytest.mark.parametrize("more", [(), ("--nearest",)])
def test_an_export_with_addresses_and_no_rows_says_that_it_has_no_demand(run_import, more):
    flags = (f"--column=demand.{each}" for each in ("origin_city=A", "destination_city=B"))
    assert run_import(*flags, *more, "--demand", "export.csv", yards=YARDS, export="from,to,kg\n").warns(
        "holds no demand"
    )


@pytest.mark.parametrize(
    ("terminals", "ends"),
    [("Relay rate,Relay name,lat,lon", "To relay minute,From relay minute"), ("Code,Name,Lat,Map length", "To,From")],
)
def test_cells_overrule_a_word_that_misleads(run_import, terminals, ends):
    yards = f"{terminals}\nBOI,Mill,43.6,-116.2\nRNO,Dock,39.5,-119.8\nSLC,Shed,40.8,-111.9"
    text = f"No,Date,{ends},Pieces,kg\nA1,2025-05-05,RNO,BOI,1,40\nA2,2025-05-06,BOI,SLC,2,10"
    network, printed = run_import(yards=yards, export=text)
    assert network and demand(network) == {("BOI", "RNO"): 40, ("SLC", "BOI"): 10}, printed
    assert (network.terminals[0].name, network.terminals[0].x) == ("Mill", -116.2)


def test_a_state_stays_with_its_town_when_the_firm_beside_them_is_dropped(run_import):
    header = ",".join(
        f"{party}.{part}" for party in ("shipper", "consignee") for part in ("site_name", "city_name", "state")
    )
    rows = "Acme,Portland,ME,Bolt,Salem,OR,1\nApex,Salem,OR,Crate,Portland,ME,2"
    network, _ = run_import(export=f"{header},lb\n{rows}")
    assert network.ids == ("Portland, ME", "Salem, OR")
