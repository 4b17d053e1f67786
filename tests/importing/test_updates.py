"""Updates lose nothing, tell what they change, and are read as the last import was."""

from dataclasses import replace

import pytest

from ltlgui.cli import main
from ltlgui.project.scenario import Solution
from ltlgui.reports.export import export
from ltlgui.storage.project_file import read_project, write_project
from solver import Plan
from tests.importing.samples import demand, lanes

YARDS = "id,name,x,y\nA,Ash,0,0\nB,Birch,100,0\nC,Cedar,200,0\nD,Date,0,100\n"
FREIGHT = "from,to,kg,m3,service days\nA,B,50,5,1\nA,C,30,3,2\nB,C,10,1,2\n"


class Office:
    """A project that is updated again and again."""

    def __init__(self, folder, capsys):
        self.path, self._capsys = folder / "ours.ltlplan", capsys

    def take(self, *words, status=0, **files):
        for name, text in files.items():
            self.path.with_name(f"{name}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
        into = ["--into", self.path] if self.path.exists() else ["--set=trailer_capacity=100", "--set=trailers=whole"]
        paths = (self.path.with_name(f"{name}.csv") for name in files)
        ended = main(["import", *map(str, (*paths, *words, *into, "--out", self.path))])
        printed = "".join(self._capsys.readouterr())
        assert ended == status, printed
        return printed

    @property
    def network(self):
        return read_project(self.path).scenario.network


@pytest.fixture
def new(tmp_path, capsys):
    return Office(tmp_path, capsys)


@pytest.fixture
def office(new):
    new.take(yards=YARDS, freight=FREIGHT)
    return new


def test_an_update_changes_only_the_columns_that_its_table_has(office):
    printed = office.take(later="origin,destination,kg\nA,B,100\nA,C,30\nC,A,7")
    assert demand(office.network, "service_days") == {("A", "B"): 1, ("A", "C"): 2, ("C", "A"): None}
    assert demand(office.network, "volume") == {("A", "B"): 10, ("A", "C"): 3, ("C", "A"): None}
    assert "1 added (C to A), 1 changed (A to B) and 1 removed (B to C)" in printed
    office.take(later="origin,destination,kg\nB,C,1")
    assert demand(office.network, "service_days") == {("B", "C"): 2}


def test_a_dry_run_writes_nothing(office):
    before = office.path.read_bytes()
    assert "2 removed" in office.take("--dry-run", later="from,to,kg\nA,B,50")
    assert office.path.read_bytes() == before


@pytest.mark.parametrize("more", ["", ",km"])
def test_service_days_merge_from_a_table_of_their_own_or_of_lanes(office, more):
    before = demand(office.network)
    office.take(standards=f"Origin,Destination,Service Days{more}\nAsh,Cedar,3{more and ',210'}")
    assert demand(office.network) == before
    assert demand(office.network, "service_days") == {("A", "B"): 1, ("A", "C"): 3, ("B", "C"): 2}
    assert lanes(office.network) == ({("A", "C"): 210} if more else {})


def test_further_columns_of_lanes_merge_and_a_new_list_keeps_them(office):
    office.take(roads="from,to,km\nA,B,110\nB,C,120\nA,C,230")
    office.take(minimums="from,to,min frequency\nA,B,5")
    office.take(times="from,to,hours\nB,C,2")
    assert len(lanes(office.network)) == 3
    office.take(roads="from,to,km\nA,B,111\nB,C,120")
    assert lanes(office.network, "min_frequency") == {("A", "B"): 5, ("B", "C"): None}
    assert (lanes(office.network)["A", "B"], lanes(office.network, "hours")["B", "C"]) == (111, 2)


def test_a_second_list_of_terminals_merges(office):
    docks = "Terminal,Transfer capacity (t)\nBirch,4\nC,9\n"
    office.take(docks=docks)
    assert [each.transfer_capacity for each in office.network.terminals] == [None, 4000, 9000, None]
    assert "unknown terminal “Bich”" in office.take(docks=docks + "Bich,1", status=2)
    together = office.network
    office.path.unlink()
    office.take(docks=docks, yards=YARDS, freight=FREIGHT)
    assert office.network == together


def test_a_plan_with_load_to_is_todays(office):
    office.take(routing="Origin Term,Dest Term,Load To\nA,B,B\nA,C,B\nB,C,C")
    assert read_project(office.path).todays_plan.plan.path(0, 2) == [0, 1, 2]


def test_our_own_workbook_comes_back_without_a_warning(office):
    office.take("--set=trailer_volume=90", routing="terminal,destination,next\nA,B,B\nA,C,B\nB,C,C")
    export(read_project(office.path), book := office.path.with_name("book.xlsx"))
    assert "Warning" not in office.take(book)


def test_extra_freight_gets_a_scenario_and_a_price(office):
    project, following = read_project(office.path), [[-1, 1, 1, -1], [-1, -1, 2, -1], [-1] * 4, [-1] * 4]
    solution = Solution(Plan(following), project.scenario.network.fingerprint, "imported")
    solved = project.with_scenario(replace(project.scenario, solution=solution))
    write_project(replace(solved, solver=replace(project.solver, iterations=20, threads=1)), office.path)
    # With no change allowed, 40 kg more need a second trailer on the 100 km from A to B.
    printed = office.take("--add", "--max-changes=0", bid="from,to,kg\nA,B,40")
    assert "The extra 40 kg cost 100 per period, or 2.50 per kg" in printed
    base, extra = read_project(office.path).scenarios
    assert (base.network, extra.name) == (project.scenario.network, "Base + bid")
    assert demand(extra.network) == demand(base.network) | {("A", "B"): 90}
    assert extra.solution and not extra.out_of_date


def test_a_file_that_would_remove_most_demands_points_to_add(new):
    pairs = "".join(f"{one},{other},5\n" for one in "ABCD" for other in "ABCD" if one != other)
    new.take(yards=YARDS, freight="from,to,kg\n" + pairs)
    printed = new.take("--dry-run", bid="from,to,kg\nA,B,40")
    assert "removes 11 of the 12 demands" in printed and "--add" in printed


def test_next_months_export_needs_no_flags(new):
    header = "réf;jour;quai 2;quai 1;réel;payé;genre\n"
    may = header + "1;13/05/2025;B;Köln;1.200;7;LTL\n2;14/05/2025;B;A;3.000;8;FTL\n3;20/05/2025;C;A;-1;9;LTL\n"
    columns = (f"--column=demand.{each}" for each in ("origin=D", "destination=C", "quantity=E"))
    answers = "--decimal=comma", "--period=day", "--match=Köln=A", "--drop=genre=FTL", "--skip-bad-rows"
    new.take(*columns, *answers, "--encoding=demand=mac_roman", "--demand", _write(new, may), yards=YARDS)
    assert demand(new.network) == {("A", "B"): 1200}
    june = "new;" + header + "x;4;02/06/2025;C;Köln;2.500;7;LTL\nx;5;03/06/2025;B;A;3.000;8;FTL\n"
    assert "read as last time" in new.take(june=june.encode("mac_roman"))
    assert demand(new.network) == {("A", "C"): 2500}
    new.take("--fresh", june=june.encode("mac_roman"), status=2)
    new.take("--decimal=point", june=june.encode("mac_roman"))
    assert demand(new.network) == {("A", "C"): 2.5}


def _write(office, text):
    (path := office.path.with_name("may.csv")).write_text(text, "mac_roman")
    return path


def test_postcode_prefixes_are_remembered_with_the_export(new):
    new.take(yards=YARDS, areas="prefix,terminal\n10,A\n20,B", may="from zip,to zip,kg\n10115,20095,5")
    new.take(june="from zip,to zip,kg\n20144,10243,8")
    assert demand(new.network) == {("B", "A"): 8}
