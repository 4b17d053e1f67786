"""A sheet together with every choice about how to read it. Guessing fills it in; the user may change any of it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial, reduce
from pathlib import PurePath
from typing import Literal, NamedTuple

from ltlgui.importing.dates import DateOrder, period_named
from ltlgui.importing.findings import Remedy, listed
from ltlgui.importing.numbers import Mark
from ltlgui.importing.sheets.sheet import Sheet, column_letters
from ltlgui.importing.units import labels_of
from ltlgui.importing.words import common_prefix, words_of
from ltlgui.project.fields import (
    DEMAND_FIELDS,
    LANE_FIELDS,
    TERMINAL_FIELDS,
    VEHICLE_FIELDS,
    Field,
    coordinate_fields,
    ranges_of,
)
from ltlgui.project.readings import Reading

Kind = Literal["terminals", "demand", "lanes", "vehicles", "locks", "plan", "settings", "prefixes"]
Layout = Literal["list", "matrix", "transposed"]
"""A matrix has a row for each origin; a transposed one has a column for each."""

EVERY_COLUMN = "*"
"""The key of a doubt about the columns as a whole."""
KIND, COUNTED = "kind", "counted"
"""The keys of a doubt about what the table holds, and about counting its rows."""
ADDRESS_PARTS = {
    "city": "city",
    "region": "state",
    "postcode": "postcode",
    "country": "country",
    "lat": "latitude",
    "lon": "longitude",
}
"""What else a list may say about each end of its rows. The fields are named like origin_postcode."""
_ENTRY = {"terminal": "Terminal", "destination": "Destination", "next": "Next terminal"}
_INSTEAD = {"size": {"capacity", "volume"}, "cost_factor": {"cost", "cost_per_distance", "cost_per_hour", "capacity"}}
"""What a table of vehicles may give in the user's units, in place of a share of the standard trailer.
One that has payloads may lack costs."""


def _labels(*tables: Mapping[str, Field]) -> dict[str, str]:
    # A lane is listed by having a row, so no column says so.
    return {each.key: each.label for table in tables for each in table.values() if each.key != "listed"}


FIELDS: Mapping[Kind, Mapping[str, str]] = {
    "terminals": {
        "id": "Id",
        "name": "Name",
        **_labels(coordinate_fields(True), coordinate_fields(False), TERMINAL_FIELDS),
        **{part: word.capitalize() for part, word in ADDRESS_PARTS.items() if part not in ("lat", "lon")},
    },
    "demand": {
        "origin": "Origin",
        "origin_name": "Origin's name",
        "destination": "Destination",
        "destination_name": "Destination's name",
        **_labels(DEMAND_FIELDS),
        "lane": "Origin and destination",
        **{name: name.capitalize() for name in ("date", "period", "year", "month", "day", "status")},
        "shipment": "Shipment number",
        "unit": "Unit of the quantity",
        "volume_unit": "Unit of the volume",
        "distance": LANE_FIELDS["distance"].label,
        **{
            f"{end}_{part}": f"{end.capitalize()}'s {word}"
            for end in ("origin", "destination")
            for part, word in ADDRESS_PARTS.items()
        },
    },
    "lanes": {
        "from": "From",
        "from_name": "From (name)",
        "to": "To",
        "to_name": "To (name)",
        **_labels(LANE_FIELDS),
        "lane": "From and to",
        "service_days": DEMAND_FIELDS["service_days"].label,
        "cost_per_distance": "Cost per distance",
        "unit": "Unit of the distance",
        "from_region": "From (state)",
        "to_region": "To (state)",
    },
    "vehicles": {
        "id": "Name",
        **_labels(VEHICLE_FIELDS),
        "capacity": "Capacity",
        "volume": "Volume",
        "cost": "Cost per trip",
        "cost_per_distance": "Cost per distance",
        "cost_per_hour": "Cost per hour",
    },
    "locks": _ENTRY,
    "plan": _ENTRY,
    "settings": {"setting": "Setting", "value": "Value"},
    "prefixes": {"prefix": "Postcode prefix", "last_prefix": "Last prefix of a range", "terminal": "Terminal"},
}
"""The fields of each kind of table, with their names on screen."""
REQUIRED: Mapping[Kind, tuple[str, ...]] = {
    "terminals": ("id",),
    "demand": ("origin", "destination", "quantity"),
    "lanes": ("from", "to"),
    "vehicles": ("id", *VEHICLE_FIELDS),
    "locks": tuple(_ENTRY),
    "plan": tuple(_ENTRY),
    "settings": ("setting", "value"),
    "prefixes": ("prefix", "terminal"),
}
MEASURES: Mapping[Kind, tuple[str, ...]] = {"demand": (*ranges_of(DEMAND_FIELDS),), "lanes": (*ranges_of(LANE_FIELDS),)}
"""What the cells of a matrix can hold."""
NUMERIC_FIELDS = {"lat", "lon", "x", "y", "cost_per_distance", *VEHICLE_FIELDS, *MEASURES["demand"], *MEASURES["lanes"]}
FIELD_MEASURES = {
    **{key: each.dimension for key, each in (TERMINAL_FIELDS | DEMAND_FIELDS | LANE_FIELDS).items() if each.dimension},
    **dict.fromkeys(("quantity", "std_dev", "capacity", "transfer_capacity"), "freight"),
    "volume": "volume",
    "cost_per_distance": "distance",
}
"""Of the fields that are converted to the network's units. Freight is counted by weight or by volume."""
FIELD_UNITS = {
    key: labels_of(*(("weight", "volume") if measure == "freight" else (measure,)))
    for key, measure in FIELD_MEASURES.items()
} | {"cost_per_distance": {"km": "per km", "mi": "per mile"}}
UNIT_COLUMNS = {"quantity": "unit", "std_dev": "unit", "distance": "unit", "volume": "volume_unit"}
"""The field that may give each row's own unit."""


class Answer(NamedTuple):
    label: str
    flag: str
    """What gives this answer on the command line."""
    change: Callable[["Table"], "Table"]


class Doubt(NamedTuple):
    """A guess that the user should check. With answers it is a question, which the dialog always puts."""

    text: str
    answers: tuple[Answer, ...] = ()
    blocking: bool = False
    """Whether a command refuses to go on without an answer."""
    remedy: Remedy = "column"


class RowFilter(NamedTuple):
    """Keeps only the rows that have one of the values in a column, or drops those. A * in a value is any text."""

    column: int
    values: tuple[str, ...]
    keep: bool


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    kind: Kind
    layout: Layout = "list"
    header_rows: tuple[int, ...] = ()
    first_row: int = 0
    """Of the data."""
    columns: Mapping[str, int] = field(default_factory=dict)
    """In a list, the column of each field."""
    label_columns: tuple[int, ...] = ()
    """In a matrix."""
    measure: str = ""
    """The field that a matrix holds."""
    units: Mapping[str, str] = field(default_factory=dict)
    """By field. Without one, an amount is in the network's unit and a time in hours."""
    decimal: Mark | None = None
    date_order: DateOrder | None = None
    wide_columns: tuple[int, ...] = ()
    """In a list of demand: the columns that each hold the quantities of one period, or for one destination."""
    wide_field: Literal["period", "destination"] = "period"
    period: str = ""
    """The period of the whole table, where its sheet or file is named for one."""
    count_rows: bool = False
    """Each row of demand is one shipment, with a quantity of 1."""
    read_hidden_rows: bool | None = None
    """None reads them with a warning."""
    count_repeats: bool | None = None
    """Whether rows that repeat a shipment's number and quantity all count. None asks."""
    filters: tuple[RowFilter, ...] = ()
    doubts: Mapping[str, Doubt] = field(default_factory=dict)
    """By the field that each is about."""
    remembered: Reading | None = None
    """The project's last table with these headings, where this one is read as that was."""

    def heading(self, column: int) -> str:
        cells = [self.sheet.head[row][column] for row in self.header_rows if column < self.sheet.width]
        return next(filter(None, reversed(cells)), "")

    def wording(self, column: int) -> str:
        """A column's heading without the prefix that they all have."""
        prefix = common_prefix(tuple(self.sheet.head[self.header_rows[-1]])) if self.header_rows else ""
        return self.heading(column).removeprefix(prefix)

    def meanings(self, column: int) -> frozenset[str]:
        return words_of(self.wording(column)).meanings

    def column_name(self, column: int) -> str:
        heading = self.heading(column)[:40]
        return f"{column_letters(column)} ({heading})" if heading else column_letters(column)

    def place(self, row: int, column: int) -> str:
        return f"{self.sheet.title}, row {row + 1}, column {self.column_name(column)}"

    def with_column(self, name: str, column: int | None) -> "Table":
        """None leaves the field out. Whatever the column held before is given up."""
        columns = {other: at for other, at in self.columns.items() if other != name and at != column}
        if column is not None:
            columns[name] = column
        table = replace(self.with_unit(name, None).sure_of(EVERY_COLUMN), columns=columns)
        if name.partition("_")[0] in self.ends:
            table = table.sure_of(self.ends[0])
        if name == "quantity" and column is not None:
            return replace(table.sure_of(COUNTED), count_rows=False, wide_columns=())
        return replace(table, wide_columns=tuple(at for at in self.wide_columns if at != column))

    def with_columns(self, columns: Mapping[str, int]) -> "Table":
        return reduce(lambda table, each: table.with_column(*each), columns.items(), self)

    def unit_answers(self, name: str, units: Iterable[str] = ()) -> tuple[Answer, ...]:
        return tuple(
            Answer(
                FIELD_UNITS[name][unit].capitalize(),
                f"--unit {self.kind}.{name}={unit}",
                partial(Table.with_unit, name=name, unit=unit),
            )
            for unit in units or FIELD_UNITS[name]
        )

    def with_filters(self, filters: Sequence[RowFilter]) -> "Table":
        """They take the place of any others on their columns."""
        kept = (each for each in self.filters if each.column not in {new.column for new in filters})
        return replace(self, filters=(*kept, *filters))

    def with_counted_rows(self) -> "Table":
        return replace(self.with_column("quantity", None).sure_of(COUNTED), count_rows=True, wide_columns=())

    def with_measure(self, name: str) -> "Table":
        return replace(self.with_unit(self.measure, None), measure=name) if name != self.measure else self.sure_of(name)

    def with_unit(self, name: str, unit: str | None) -> "Table":
        units = {other: each for other, each in self.units.items() if other != name}
        return replace(self.sure_of(name), units=units | ({name: unit} if unit else {}))

    def sure_of(self, name: str) -> "Table":
        return replace(self, doubts={other: doubt for other, doubt in self.doubts.items() if other != name})

    def with_named_period(self) -> "Table":
        name = self.sheet.name or PurePath(self.sheet.file).stem
        return replace(self, period=name) if self.kind == "demand" and not self.dated and period_named(name) else self

    def doubting(self, name: str, doubt: Doubt) -> "Table":
        return replace(self, doubts={**self.doubts, name: doubt})

    def without(self, *names: str) -> "Table":
        columns = {name: at for name, at in self.columns.items() if name not in names}
        return replace(
            self, columns=columns, doubts={key: each for key, each in self.doubts.items() if key not in names}
        )

    @property
    def ends(self) -> tuple[str, ...]:
        return REQUIRED[self.kind][:2]

    @property
    def measures(self) -> set[str]:
        """The values of pairs that it holds."""
        fields = {"cost" if name == "cost_per_distance" else name for name in (self.measure, *self.columns)}
        return (fields | ({"quantity"} if self.count_rows or self.wide_columns else set())) & {
            *MEASURES.get(self.kind, ())
        }

    @property
    def dated(self) -> bool:
        """Whether its rows say which period they belong to."""
        return bool(
            self.period
            or (self.wide_columns and self.wide_field == "period")
            or self.columns.keys() & {"date", "period", "month", "day"}
        )

    @property
    def missing(self) -> list[str]:
        """The fields without which the table cannot be read. A name will do for an id, and an address for an end."""
        if self.layout != "list":
            return []
        given = {"id" if name == "name" else name.removesuffix("_name") for name in self.columns}
        given |= {name.rpartition("_")[0] for name in self.columns if name.endswith(("_city", "_postcode", "_lat"))}
        given |= {self.wide_field} if self.wide_columns else set()
        given |= {*self.ends} if "lane" in given else set()
        # A list of volumes or of service days alone adds them to the freight that is there.
        given |= {"quantity"} if self.measures else set()
        if self.kind == "vehicles":
            given |= {name for name, others in _INSTEAD.items() if given & others}
        halves = [other for one, other in (("lat", "lon"), ("lon", "lat"), "xy", "yx") if one in given]
        return [name for name in (*REQUIRED[self.kind], *halves) if name not in given]

    def __str__(self) -> str:
        """How it is read, as a sentence."""
        names, origins = FIELDS[self.kind], "rows" if self.layout == "matrix" else "columns"
        how = [
            f"{self.column_name(at)} = {names[name].lower()}"
            for name, at in sorted(self.columns.items(), key=lambda each: each[1])
        ]
        how += [
            f"{listed(map(self.column_name, self.wide_columns), 3)} = one {self.wide_field}'s quantity each"
        ] * bool(self.wide_columns)
        how += ["each row = one shipment"] * self.count_rows
        how += [f"a matrix of {names[self.measure].lower()}, with origins in {origins}"] if self.measure else []
        source = self.sheet.title + ", read as last time" * bool(self.remembered)
        return f"{self.kind.capitalize()} from {source}: {', '.join(how) or 'no column was recognised'}."
