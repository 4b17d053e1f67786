import datetime
import zoneinfo

import pytest

from ltlgui.project.errors import InputError
from ltlgui.project.settings import Settings
from ltlgui.project.times import format_time, hours_of, read_offset, read_time
from ltlgui.project.validation import with_setting


@pytest.mark.parametrize(
    ("time", "spellings"),
    [
        (
            "19:00",
            "19:00|19|7 PM|7pm|7:00 p.m.|19h|19 Uhr|1900|19.00|19時|午後7時|0.791666666666667|19:00:00|１９：００",
        ),
        ("19:30", "19h30|19.30|7.30pm|1930|19時30分|0,8125|1899-12-31 19:30:00|19:29:59.999997|19:30 hrs"),
        ("08:05", "8:05|805|0805|8:05 AM"),
        ("00:30", "0:30|12:30 am|0.30|0030"),
        ("12:00", "noon|12 pm|0.5"),
        ("18:00", "0.75"),
        ("00:00", "0|12 am|00:00"),
        ("24:00", "24:00|midnight|24:00:00"),
        ("25:30", "25:30|25:30:00|01:30+1|1:30 am (next day)"),
    ],
)
def test_times_as_people_and_spreadsheets_write_them(time, spellings):
    assert {text: read_time(text) for text in spellings.split("|")} == dict.fromkeys(spellings.split("|"), time)


@pytest.mark.parametrize(
    "text",
    [
        "25:70",
        "36:01",
        "13:00+1",
        "19:60",
        "13 pm",
        "19.5",
        "19.25",
        "0.45",
        "-1",
        "",
        "pm",
        "evening",
        "2024-03-01 19:00:00",
        "45123",
    ],
)
def test_what_is_no_time_or_could_be_two_is_refused(text):
    with pytest.raises(ValueError, match="must be a time of day"):
        read_time(text)


def test_every_minute_survives_hours_and_a_spreadsheets_share_of_a_day():
    # Five of the shares, such as 0.45, look like times themselves.
    for minute in set(range(1, 24 * 60)) - {72, 216, 504, 648, 792}:
        time = format_time(minute / 60)
        assert format_time(hours_of(time)) == read_time(time) == read_time(f"{minute / 1440:.15g}") == time


@pytest.mark.parametrize(
    ("hours", "spellings"),
    [
        (-5, "-5|−5|UTC-5|GMT -05:00|-0500|EST|Eastern|-5.0"),
        (5.5, "5.5|5,5|+5:30|UTC+0530"),
        (-3.5, "-3:30"),
        (0, "UTC|0"),
    ],
)
def test_offsets(hours, spellings):
    assert {read_offset(text) for text in spellings.split("|")} == {hours}


def test_a_named_zone_gives_its_standard_time():
    if not zoneinfo.available_timezones():
        pytest.skip("this system has no database of time zones")
    assert [read_offset(name) for name in ("America/Chicago", "Australia/Sydney")] == [-6, 10]
    with pytest.raises(ValueError, match="ahead of Greenwich"):
        read_offset("America/Atlantis")


def test_a_setting_takes_any_spelling_and_names_itself_when_it_refuses():
    assert {with_setting(Settings(), "due_time", each).due_time for each in ("'7 am'", 7, datetime.time(7))} == {
        "07:00"
    }
    with pytest.raises(InputError, match="due_time is '25:70'; it must be a time of day"):
        with_setting(Settings(), "due_time", "25:70")


@pytest.mark.parametrize(("name", "hours"), [("EDT", -5), ("CDT", -6), ("CEST", 1), ("America/Vancouver", -7)])
def test_a_named_zone_has_the_standard_time_of_the_coming_year(name, hours):
    assert read_offset(name) == hours
