"""What the user gave, as editable tables. A value that follows the settings is a default of its column."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.formatting import format_measure, format_tenths
from ltlgui.analysis.table import Column, ResultTable, aligned_format
from ltlgui.project.fields import DEMAND_FIELDS, LANE_FIELDS, TERMINAL_FIELDS, VEHICLE_FIELDS, Field, coordinate_fields
from ltlgui.project.network import Network
from ltlgui.project.posing import Pairs, default_of, lane_defaults
from ltlgui.project.times import format_time
from ltlgui.project.vehicles import ANY_VEHICLE, ids_in


def pair_columns(network: Network, pairs: Pairs, **titles: str) -> ResultTable:
    """A column of terminals for each key and title."""
    columns = zip(titles.items(), pairs, strict=True)
    return {key: Column.of_terminals(title, places, network.distinct_labels) for (key, title), places in columns}


def lane_ends(network: Network, pairs: Pairs) -> ResultTable:
    return pair_columns(network, pairs, **{"from": "From", "to": "To"})


def terminals_table(network: Network) -> ResultTable:
    show = "{:.4f}".format if network.geographic else "{:,.2f}".format
    quantity, unit = network.demand.quantity, network.units.quantity
    table = {
        "terminal": Column.of_terminals("Terminal", np.arange(len(network.ids)), network.distinct_labels),
        "name": Column.of_texts("Name", network.labels, editable=True),
        "id": Column.of_texts("Id", network.ids, editable=True, tip="What files know the terminal by."),
        "sends": Column("Sends", quantity.sum(axis=1), unit=unit, tip="The freight that starts here."),
        "receives": Column("Receives", quantity.sum(axis=0), unit=unit, tip="The freight that ends here."),
    }
    for axis, field in coordinate_fields(network.geographic).items():
        table[axis] = Column(field.label, network.terminal_values(axis), show=show, editable=True)
    for key, field in TERMINAL_FIELDS.items():
        if field.choices:
            table[key] = _column(field, network, np.array([getattr(each, key) for each in network.terminals]))
            continue
        values = network.terminal_values(key)
        if not field.rare or network.has_service_days or not np.isnan(values).all():
            table[key] = _column(field, network, values)
    return table


def unused_lane_fields(network: Network) -> list[str]:
    rare = (key for key, field in LANE_FIELDS.items() if field.rare and not field.names_vehicles)
    return [key for key in rare if not network.lanes.given(key).any()]


def lanes_table(network: Network, pairs: Pairs, every_column: bool = False) -> ResultTable:
    hidden = ([] if every_column else unused_lane_fields(network)) + ["listed"] * (not network.listed_lanes_only)
    hidden += ["vehicles"] * (not network.vehicles)
    table, defaults = lane_ends(network, pairs), lane_defaults(network, pairs)
    for key, field in sorted(LANE_FIELDS.items(), key=lambda each: not (each[1].choices or each[1].names_vehicles)):
        if key in hidden:
            continue
        column = _column(field, network, getattr(network.lanes, key)[pairs])
        table[key] = replace(column, defaults=defaults.get(key), show=format_tenths if field.dimension else column.show)
    return table


def demand_table(network: Network, pairs: Pairs) -> ResultTable:
    return pair_columns(network, pairs, origin="Origin", destination="Destination") | {
        key: _column(field, network, getattr(network.demand, key)[pairs]) for key, field in DEMAND_FIELDS.items()
    }


def demand_matrix(network: Network, key: str) -> ResultTable:
    """One field of the demand, with a row for each origin and a column for each destination's id."""
    values = np.where(network.demand.given(key), getattr(network.demand, key), np.nan)
    defaults = np.where(network.demand.quantity > 0, default_of(DEMAND_FIELDS[key], network), np.nan)
    show = aligned_format(np.where(np.isnan(values), defaults, values))
    return {
        id: Column(label, values[:, k], defaults=defaults[:, k], show=show, editable=True, tip=f"To {label}")
        for k, (id, label) in enumerate(zip(network.ids, network.distinct_labels, strict=True))
    }


def vehicles_table(network: Network) -> ResultTable:
    """The fleet. What each vehicle holds is blank until the trailer capacity is set."""
    vehicles, settings, units = network.vehicles, network.settings, network.units
    table = {"id": Column.of_texts("Name", [each.id for each in vehicles], editable=True)}
    for key, field in VEHICLE_FIELDS.items():
        values = np.array([getattr(each, key) for each in vehicles], float)
        table[key] = Column(field.label, values, tip=field.help, editable=True)
    capacity = settings.trailer_capacity or np.nan

    def holds(quantity: float) -> str:
        amounts = [
            (quantity, units.quantity),
            (quantity / capacity * (settings.trailer_volume or 0), units.volume or "vol."),
        ]
        return "\n".join(
            format_measure(float(f"{amount:.4g}") if amount < 1e4 else amount, unit)
            for amount, unit in amounts
            if amount
        )

    tip = "What it holds, by weight and by volume. Type a weight to set its size."
    return table | {"capacity": Column("Holds", table["size"].values * capacity, show=holds, tip=tip, editable=True)}


def _allowed_vehicles(field: Field, network: Network, sets: NDArray[Any]) -> Column:
    """The column of the vehicles that each lane allows. Every set of them is a choice, the smallest first."""
    choices = sorted(range(2 ** len(network.vehicles)), key=int.bit_count)
    labels = [", ".join(ids_in(each, network.vehicles)) or ANY_VEHICLE for each in choices]
    return Column(
        field.label, np.argsort(choices)[sets], labels, tip=field.help, editable=True, choices=True, widest=150
    )


def _column(field: Field, network: Network, values: NDArray[Any]) -> Column:
    title = field.heading(network.settings.distance_unit)
    if field.names_vehicles:
        return _allowed_vehicles(field, network, values)
    if not field.choices:
        column = Column(title, values, defaults=default_of(field, network), tip=field.help, editable=True)
        column = replace(column, unit=field.named_unit(network.units))
        return replace(column, style="time", show=format_time) if field.is_time_of_day else column
    places = np.argmax([values == each for each in field.choices], axis=0)
    return Column(title, places, [*field.choices.values()], tip=field.help, editable=True, choices=True)
