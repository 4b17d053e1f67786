"""The kinds of table, with the fields that each has, needs and converts."""

from collections.abc import Mapping
from typing import Literal

from ltlgui.importing.units import labels_of
from ltlgui.project.fields import (
    DEMAND_FIELDS,
    LANE_FIELDS,
    TERMINAL_FIELDS,
    VEHICLE_FIELDS,
    Field,
    coordinate_fields,
    ranges_of,
)

Kind = Literal["terminals", "demand", "lanes", "vehicles", "locks", "plan", "settings", "prefixes"]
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
INSTEAD = {"size": {"capacity", "volume"}, "cost_factor": {"cost", "cost_per_distance", "cost_per_hour", "capacity"}}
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
