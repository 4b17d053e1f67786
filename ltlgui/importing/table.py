"""A sheet together with every choice about how to read it. Guessing fills it in; the user may change any of it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial, reduce
from pathlib import PurePath
from typing import Literal, NamedTuple

from ltlgui.importing.dates import DateOrder, period_named
from ltlgui.importing.fields import (
    FIELD_UNITS,
    FIELDS,
    INSTEAD,
    MEASURES,
    REQUIRED,
    Kind,
)
from ltlgui.importing.findings import Remedy, listed
from ltlgui.importing.heading_words import common_prefix, words_of
from ltlgui.importing.numbers import Mark
from ltlgui.importing.sheets.sheet import Sheet, column_letters
from ltlgui.project.readings import SavedReading

Layout = Literal["list", "matrix", "transposed"]
"""A matrix has a row for each origin; a transposed one has a column for each."""

EVERY_COLUMN = "*"
"""The key of a doubt about the columns as a whole."""
KIND, COUNTED = "kind", "counted"
"""The keys of a doubt about what the table holds, and about counting its rows."""


class Reply(NamedTuple):
    label: str
    flag: str
    """What gives this answer on the command line."""
    change: Callable[["Table"], "Table"]


class Doubt(NamedTuple):
    """A guess that the user should check. With answers it is a question, which the dialog always puts."""

    text: str
    answers: tuple[Reply, ...] = ()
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
    remembered: SavedReading | None = None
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
        """Gives a field to a column, which gives up what it held. None leaves the field out."""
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

    def unit_answers(self, name: str, units: Iterable[str] = ()) -> tuple[Reply, ...]:
        return tuple(
            Reply(
                FIELD_UNITS[name][unit].capitalize(),
                f"--unit {self.kind}.{name}={unit}",
                partial(Table.with_unit, name=name, unit=unit),
            )
            for unit in units or FIELD_UNITS[name]
        )

    def with_filters(self, filters: Sequence[RowFilter]) -> "Table":
        """Adds filters, in place of any others on their columns."""
        kept = (each for each in self.filters if each.column not in {new.column for new in filters})
        return replace(self, filters=(*kept, *filters))

    def with_counted_rows(self) -> "Table":
        return replace(self.with_column("quantity", None).sure_of(COUNTED), count_rows=True, wide_columns=())

    def with_layout(self, layout: Layout) -> "Table":
        return replace(self.sure_of("layout"), layout=layout)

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
            given |= {name for name, others in INSTEAD.items() if given & others}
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
