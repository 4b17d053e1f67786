import pytest

from ltlgui.importing.places.candidates import Address
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.importing.places.lookup import Certainty, locate, locate_typed, matching_towns


def towns(*addresses, country=None):
    """The full name of each, or None where it would be asked about."""
    found = locate([Address(each) if isinstance(each, str) else Address(*each) for each in addresses], country)
    return [gazetteer().full_name(each.town) if each.usable else None for each in found]


@pytest.mark.parametrize(
    ("address", "lat", "lon", "utc_offset"),
    [
        (("Portland, ME",), 43.66, -70.26, -5),
        (("Portland", "Oregon"), 45.52, -122.68, -8),
        (("portland me 04101",), 43.66, -70.26, -5),
        (("FT WORTH",), 32.73, -97.32, -6),
        (("ST. LOUIS", "MO"), 38.63, -90.2, -6),
        (("N Las Vegas NV",), 36.2, -115.12, -8),
        (("12 Main St, Boise, ID, USA",), 43.61, -116.2, -7),
        (("Springfield", "", "62701"), 39.8, -89.65, -6),
        (("", "MA", "2108"), 42.36, -71.07, -5),
        (("2108-1234", "", "", "US"), 42.36, -71.07, -5),
        (("St. John's, NL",), 47.56, -52.71, -3.5),
        (("M5V 3L9",), 43.64, -79.4, -5),
        (("Koeln",), 50.93, 6.95, 1),
        (("D-1067",), 51.05, 13.73, 1),
        (("Halle", "", "", "Deutschland"), 51.48, 11.98, 1),
        (("SW1A 1AA",), 51.5, -0.13, 0),
        (("80-831",), 54.35, 18.65, 1),
        (("仙台市",), 38.27, 140.87, 9),
        (("福岡県福岡市博多区",), 33.6, 130.42, 9),
        (("〒980-0811",), 38.26, 140.87, 9),
        (("广州市",), 23.12, 113.25, 8),
        (("부산광역시",), 35.1, 129.03, 9),
        (("Pune",), 18.52, 73.86, 5.5),
    ],
)
def test_a_place_is_found_with_its_time_zone(address, lat, lon, utc_offset):
    (found,) = locate([Address(*address)])
    assert found.usable
    assert (found.lat, found.lon) == pytest.approx((lat, lon), abs=0.1)
    assert gazetteer().town(found.town).utc_offset == utc_offset


def test_the_other_places_settle_the_country():
    assert towns("Birmingham", "Atlanta", "Memphis")[0] == "Birmingham, AL, US"
    assert towns("Birmingham", "Leeds", "Glasgow")[0] == "Birmingham, England, GB"
    assert towns("Paris", "Berlin", "Rome", "Vienna")[0].endswith("FR")
    assert towns("Como, CO", "Milano, MI", "Torino, TO")[0].endswith("IT")
    assert towns("10115", "80331", "50667")[2].startswith("Köln")
    assert towns("2108", "50667", "60601") == ["Boston, MA, US", "Raymond, IA, US", "Chicago, IL, US"]


def test_a_given_country_holds_unless_the_address_names_another():
    assert towns("Birmingham", "Toronto, ON", "Koeln", country="US") == ["Birmingham, AL, US", "Toronto, ON, CA", None]
    assert towns("10001", country="ES")[0].startswith("Cáceres")


def test_doubt_is_never_silent():
    names = "Springfield", "Portland", "Dallas Terminal", "ATL", "Denver", "Tulsa", "Chicgo", "Nantes"
    found = [each.certainty for each in locate([*map(Address, names), Address("Laredo", "TX", "10001")])]
    ambiguous, likely = Certainty.AMBIGUOUS, Certainty.LIKELY
    assert found[:6] == [ambiguous, likely, likely, likely, Certainty.LARGEST, Certainty.SURE]
    assert found[6:] == [Certainty.UNKNOWN, ambiguous, likely]
    assert towns("75001", "75002") == [None, None]


def test_a_town_in_the_wrong_state_is_not_found():
    assert towns("Tulsa, ME", "Denver, CO", "Reno, NV")[0] is None


def test_a_full_name_finds_its_town_again():
    places = gazetteer()
    for town in range(0, 3000, 100):
        assert locate_typed(places.full_name(town)).town == town, places.full_name(town)


def test_typing_offers_towns_at_home_first():
    def first(text, *countries):
        return gazetteer().full_name(matching_towns(text, countries)[0])

    assert first("birming", "US") == "Birmingham, AL, US"
    assert first("birming") == "Birmingham, England, GB"
    assert first("portland, m") == "Portland, ME, US"
    assert first("ft wo") == "Fort Worth, TX, US"
    assert first("02108", "US") == "Boston, MA, US"


def test_a_point_is_named_for_the_city_and_not_its_suburb():
    places = gazetteer()
    assert places.town(places.town_at(41.9, -87.8, 40)).label == "Chicago, IL"
    assert places.town(places.town_at(41.885, -87.785, 3)).label == "Oak Park, IL"
    assert places.town_at(30, -40, 100) is None
