import csv
import json
import runpy
from pathlib import Path

import pytest
from pypdf import PdfReader

from solver.tonight import search

FILES = {
    "terminals.csv": "id,name,x,y,type,ready_time\nRNO,Reno,0,0,end_of_line,\nDAL,Dallas,160,0,end_of_line,\n"
    "DEN,Denver,80,60,,22:00\nPHX,Phoenix,80,-60,,22:00\n",
    "lanes.csv": "from,to\nRNO,DEN\nRNO,PHX\nDEN,DAL\nPHX,DAL\nDAL,RNO\n",
    "demand.csv": "origin,destination,quantity\nRNO,DEN,4\nRNO,PHX,4\nRNO,DAL,2\nDEN,DAL,3\nPHX,DAL,3\n",
    "settings.toml": 'trailer_capacity = 10\ntrailers = "whole"\n'
    'period_name = "day"\nservice_days = 1\ncurrency = "$"\n',
    "plan.csv": "terminal,destination,next\nRNO,DEN,DEN\nRNO,PHX,PHX\nRNO,DAL,DEN\nDEN,DAL,DAL\nPHX,DAL,DAL\n",
}
PAIRS = "RNO,DEN", "RNO,PHX", "RNO,DAL", "DEN,DAL", "PHX,DAL"


@pytest.fixture
def tonight(ltlgui, monkeypatch):
    """Runs the command for nights that begin on 2 March, each with a quantity for each of the pairs."""
    monkeypatch.setattr(search, "_MOST_WORK_PER_LEG", 6000)
    Path("network").mkdir()
    for name, text in FILES.items():
        Path("network", name).write_text(text)
    assert ltlgui("schedule", "network", "--out", "timed", "--iterations", 1).status == 0

    def run(nights, *flags):
        rows = (
            f"2026-03-{day:02},{pair},{amount}"
            for day, night in enumerate(nights, 2)
            for pair, amount in zip(PAIRS, night, strict=False)
        )
        Path("freight.csv").write_text("\n".join(["date,origin,destination,quantity", *rows]))
        return ltlgui("tonight", "timed/solved.ltlplan", "--freight", "freight.csv", "--out", "nights", *flags)

    return run


def rows(name, date="2026-03-02"):
    with Path("nights", date, name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def summary_of(date="2026-03-02"):
    return json.loads(Path("nights", date, "summary.json").read_bytes())


def test_a_night_gets_its_trailers_and_the_change_that_pays(tonight):
    standing = Path("timed/solved.ltlplan").read_bytes()
    done = tonight([[9, 4, 2, 3, 3]])
    assert done.status == 0 and "Mon 2 Mar 2026 needs 5 trailers, where the standing plan runs 4 (+1)." in done.out
    assert "Reno: load Dallas on the 19:00 to Phoenix." in done.out
    assert "The 19:00 to Denver then needs one trailer fewer. Saves $100." in done.out
    (change,) = rows("changes.csv")
    assert [change[key] for key in ("terminal", "destination", "next", "kind")] == ["RNO", "DAL", "PHX", "divert"]
    assert {"terminal": "RNO", "destination": "DAL", "next": "PHX"} in rows("plan.csv")
    assert sum(float(each["vehicles"]) for each in rows("departures.csv")) == summary_of()["vehicles"] == 4
    assert Path("timed/solved.ltlplan").read_bytes() == standing


def test_the_replay_confirms_the_saving(tonight, ltlgui):
    tonight([[9, 4, 2, 3, 3]])
    replay = "replay", "timed/solved.ltlplan", "--history", "freight.csv"
    before, after = (json.loads(ltlgui(*replay, *flags).out) for flags in ((), ("--changes", "nights")))
    assert before["cost"] - after["cost"] == summary_of()["saving"] == 100


def test_the_independent_replay_reads_the_changes(tonight, ltlgui, shared, monkeypatch):
    tonight([[9, 4, 2, 3, 3]])
    monkeypatch.syspath_prepend(shared / "tools")
    replay = runpy.run_path(shared / "tools" / "replay_plan.py")["replay"]
    given = Path("network"), Path("timed/plan.csv"), Path("timed/itineraries.csv")
    record = replay(*given, {"history": "freight.csv", "changes": "nights"})
    assert (record["cost"], record["broken_rules"]) == (400, 0)


def test_no_change_is_made_beyond_the_limit(tonight):
    assert "No change pays." in tonight([[9, 4, 2, 3, 3]], "--max-changes", 0).out
    assert (rows("changes.csv"), summary_of()["vehicles"]) == ([], 5)


def test_nothing_touches_a_closed_terminal_and_its_freight_leaves_the_next_night(tonight):
    nights = [[4, 4, 2, 3, 3]] * 2
    assert tonight(nights, "--date", "2026-03-02", "--closed", "denver").status == 0
    assert not any(
        "DEN" in each.values() for name in ("plan", "itineraries", "departures") for each in rows(f"{name}.csv")
    )
    assert [(each["origin"], each["status"]) for each in rows("held_and_late.csv")] == [
        ("RNO", "held"),
        ("DEN", "held"),
    ]
    assert "7 that was held on the night before travels tonight." in tonight(nights).out
    assert summary_of("2026-03-03")["quantity"] == 16 + 7


def test_freight_that_closed_lanes_cut_off_is_held(tonight):
    done = tonight([[4, 4, 2, 3, 3]], "--closed-lane", "RNO", "DEN", "--closed-lane", "RNO", "PHX")
    assert done.status == 0 and summary_of()["held_quantity"] == 10


@pytest.mark.parametrize(
    ("night", "warning"),
    [([], "There is no freight"), ([2, 2, 1, 1, 2], "50% of the 16"), ([12, 12, 6, 9, 9], "3.0 times the 16")],
)
def test_an_unlikely_file_gets_a_warning(tonight, night, warning):
    done = tonight([night], "--date", "2026-03-02")
    assert done.status == 0 and warning in done.err and any(warning in each for each in summary_of()["warnings"])


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (("--date", "2026-04-01"), "freight.csv: There is no freight of 2026-04-01"),
        (("--date", "tomorrow"), "not a date"),
        (("--closed", "Tulsa"), "is no terminal"),
        (("--closed-lane", "DEN", "RNO"), "no open lane from Denver to Reno"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(tonight, flags, cause):
    done = tonight([[4, 4, 2, 3, 3]], *flags)
    assert (done.status, Path("nights").exists()) == (2, False) and cause in done.err


def test_a_network_without_a_timetable_is_told_how_to_get_one(tonight, ltlgui):
    done = ltlgui("tonight", "network", "--freight", "network/demand.csv", "--out", "nights")
    assert done.status == 2 and "ltlgui schedule" in done.err


def test_the_sheets_are_written_on_request_and_never_outlive_their_run(tonight, qapp):
    sheets = Path("nights/2026-03-02/sheets.pdf")
    assert tonight([[9, 4, 2, 3, 3]], "--sheets").status == 0
    text = " ".join(PdfReader(sheets).pages[-1].extract_text().split())
    assert "Load on the 19:00 to Phoenix (1 trailer in all): • Dallas: 2" in text
    assert tonight([[4, 4, 2, 3, 3]]).status == 0 and not sheets.exists()


def test_a_few_rows_of_yesterday_do_not_pass_for_all_that_is_on_its_way(tonight):
    assert "Mon 2 Mar 2026 has 6.2% of its usual freight" in tonight([[1], [4, 4, 2, 3, 3]]).err


def test_freight_that_a_closure_stops_is_listed_and_needs_its_trailers_the_next_night(tonight):
    nights = [[0, 4, 9, 3, 3], [4, 4, 2, 3, 3], [4, 4, 2, 3, 3]]
    tonight(nights, "--date", "2026-03-02", "--max-changes", 0)
    # Monday's freight for Dallas now leaves Denver on Tuesday night.
    times = Path("nights/2026-03-02/itineraries.csv")
    times.write_text(times.read_text().replace("RNO,DAL,DEN,180", "RNO,DAL,DEN,1620"))
    assert "will arrive late." in tonight(nights, "--date", "2026-03-03", "--closed", "DEN").out
    *_, stopped = rows("held_and_late.csv", "2026-03-03")
    assert [stopped[key] for key in ("quantity", "status", "picked_up")] == ["9", "stopped", "2026-03-02"]
    assert float(stopped["hours_late"]) > 24 and summary_of("2026-03-03")["stopped_quantity"] == 9
    tonight(nights, "--max-changes", 0)
    (denver,) = (each for each in rows("departures.csv", "2026-03-04") if each["from"] == "DEN")
    assert float(denver["load"]) == 9 + 3 + 3 + 2


def test_no_limit_cuts_a_detour(tonight):
    tonight([[4, 4, 2, 3, 3]], "--closed", "DEN", "--max-changes", 0)
    assert [each["reason"] for each in rows("changes.csv")] == ["A closure."]
