"""The Excel workbook: the results for a manager, then the inputs, which import again."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ltlgui.analysis.formatting import notes_beside
from ltlgui.analysis.key_figures import (
    COST_PARTS,
    HEADLINES,
    Figure,
    quality_sentence,
    reported_figures,
    units_sentence,
)
from ltlgui.analysis.saving import Saving
from ltlgui.project.network import Network
from ltlgui.project.scenario import Scenario
from ltlgui.project.units import MONEY, Units
from ltlgui.reports.book import INPUT_COLOUR, RESULT_COLOUR, Book, new_workbook, number_format, write_cell
from ltlgui.reports.file_table import FileColumn, FileTable, with_names
from ltlgui.reports.input_tables import input_tables, settings_table
from ltlgui.reports.night_files import GRID_HELP, night_files
from ltlgui.reports.plan_files import PLAN_TABLES, ROUTING
from ltlgui.reports.reported_plan import AS_PLANNED, ReportedPlan, assumptions_sentence

_TERMINAL_COLUMNS = "origin", "destination", "from", "to", "terminal", "next"
_TEMPLATE_GUIDE = (
    "Fill in Terminals, Demand and the trailer capacity in Settings, then import this workbook.",
    "Terminals: an id and coordinates for each. For a plane, rename Lat and Lon to X and Y.",
    "Demand: origin and destination by id, and the quantity per period. Rows for the same pair add up.",
    "Lanes: leave it empty to allow every pair. Otherwise only the listed lanes are used, in the listed direction.",
    "Locks: freight at this terminal for this destination must go to this next terminal.",
    "Service days: freight is ready on day 0 and due on this day, at local times such as 19:00 and 08:00.",
    "Volume: give each demand a volume, and Settings the trailer volume in the same unit.",
    "Vehicles: up to six kinds, such as doubles of size 2 at a cost factor of 1.3. Trailers must not be fractional.",
    "A lane's Vehicles lists those that it allows, as in pup|doubles. Empty allows all.",
    "Every other column is optional. An empty cell takes the value from Settings.",
)


def write_workbook(scenario: Scenario, path: Path, today: Scenario | None = None) -> None:
    """Writes the results and the inputs. Even 750 terminals fit: 561,750 pairs, in a sheet of 1,048,576 rows."""
    reported = ReportedPlan.of(scenario, today)
    with new_workbook(path) as book:
        if reported is None:
            book.add_title("Summary", f"Network: {scenario.name}", "There is no plan yet. The sheets hold the inputs.")
        else:
            costed, replayed = reported.costed, reported.replayed
            _add_summary(book, scenario, reported)
            if reported.saving:
                _add_saving(book, reported, reported.saving)
            for table in night_files(replayed.replayed, reported.saving) if replayed else ():
                book.add_table(table, RESULT_COLOUR)
            for key in ("services", "empty-moves", "load-plan", "paths", "throughput", *[ROUTING] * bool(replayed)):
                if len(table := PLAN_TABLES[key](costed)):
                    book.add_table(table, RESULT_COLOUR)
            if costed.timed:
                book.add_table(PLAN_TABLES["departures"](costed), RESULT_COLOUR)
        _add_inputs(book, scenario.network, every_column=False)


def write_workbook_template(path: Path) -> None:
    with new_workbook(path) as book:
        book.add_title("Read me", "A network for LTL Load Planner", *_TEMPLATE_GUIDE)
        _add_inputs(book, Network(geographic=True), every_column=True)


def write_tables(tables: Iterable[FileTable], path: Path, title: str, *sentences: str) -> None:
    """Writes a sheet for each table, after one that says what they are."""
    with new_workbook(path) as book:
        book.add_title("About", title, *sentences)
        for table in tables:
            book.add_table(table, RESULT_COLOUR)


def _add_summary(book: Book, scenario: Scenario, reported: ReportedPlan) -> None:
    costed, replayed = reported.costed, reported.replayed
    sheet = book.add_title(
        "Summary", f"Load plan: {scenario.name}", quality_sentence(costed), units_sentence(costed.network)
    )
    units, beside = costed.network.units, {}
    if replayed:
        costings: dict[str, object] = {"With timetable": costed.timed.evaluation} if costed.timed else {}
        per = f" per {replayed.period}" * (replayed.period != units.period)
        costings[f"Replayed{per}"] = replayed.replayed.replay
        beside = {key: [getattr(each, key) for each in costings.values()] for key in ("cost", *COST_PARTS)}
        _add_headings(book, sheet, 3, "Planned", *costings)
    for row, (key, (shown, value)) in enumerate(reported_figures(costed).items(), 4):
        _add_figure(book, sheet, row, shown, [value, *beside.get(key, ())], units, key in HEADLINES, key in COST_PARTS)
    notes = scenario.solution.notes if scenario.solution and not costed.out_of_date else ()
    notes = notes_beside(quality_sentence(costed), notes)
    if costed.timed:
        notes = (f"Timetable: {costed.timed.cost_sentence} {costed.timed.quality_sentence}", *notes)
    elif scenario.schedule:
        notes = ("The timetable is out of date, and is left out.", *notes)
    if replayed:
        saved = [reported.saving.headline] if reported.saving else []
        notes = (*saved, *reported.replay_sentences, GRID_HELP, *notes)
    elif planned := reported.planned_saving:
        notes = (planned.headline, AS_PLANNED, *planned.warnings, *notes)
    notes = (*filter(None, [assumptions_sentence(costed.network)]), *notes)
    for line, sentence in enumerate((*notes, *(rule.message for rule in costed.evaluation.broken_rules)), row + 2):
        write_cell(sheet, line, 0, sentence)


def _add_saving(book: Book, reported: ReportedPlan, saving: Saving) -> None:
    network = reported.costed.network
    told = [*filter(None, (saving.headline, *saving.sentences, assumptions_sentence(network)))]
    sheet, units, top = book.add_title("Saving", "The saving against today's plan", *told), network.units, len(told) + 2
    totals = {
        Figure(f"Saving per {saving.period}", unit=MONEY): saving.amount,
        Figure("Saving per year", unit=MONEY): saving.per_year,
        Figure("Share of today's cost", style="share"): saving.share,
    }
    for row, (figure, value) in enumerate(totals.items(), top):
        _add_figure(book, sheet, row, figure, [value], units, bold=True)
    _add_headings(book, sheet, row + 2, "This plan", "Today's plan")
    for line, (figure, values, is_part) in enumerate(reported.compared_rows, row + 3):
        _add_figure(book, sheet, line, figure, values, units, is_part=is_part)


def _add_headings(book: Book, sheet: Any, row: int, *headings: str) -> None:
    sheet.set_column(1, len(headings), 18)
    for place, heading in enumerate(headings, 1):
        write_cell(sheet, row, place, heading, book.style(bold=True, align="right"))


def _add_figure(
    book: Book,
    sheet: Any,
    row: int,
    figure: Figure,
    values: Sequence[float | None],
    units: Units,
    bold: bool = False,
    is_part: bool = False,
) -> None:
    name, look = figure.name(units), {"bold": bold, "bottom": 1, "bottom_color": "#D9D9D9"}
    column = FileColumn(name, values, figure.style, unit=units.fill(figure.unit))
    style = book.style(num_format="0.00%" if figure.style == "share" else number_format(column), align="right", **look)
    write_cell(sheet, row, 0, name, book.style(indent=int(is_part), **look))
    for place, value in enumerate(values, 1):
        write_cell(sheet, row, place, "none" if value is None else value, style)


def _add_inputs(book: Book, network: Network, every_column: bool) -> None:
    names = dict(zip(network.ids, network.labels, strict=True))
    for table in (*input_tables(network, every_column), settings_table(network)):
        if table.title != "Vehicles" or network.vehicles or every_column:
            book.add_table(with_names(table, _TERMINAL_COLUMNS, names), INPUT_COLOUR)
