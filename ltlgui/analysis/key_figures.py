"""A plan's key figures, as the window, comparisons and reports show them, and the sentence on its quality."""

from typing import NamedTuple

import numpy as np

from ltlgui.analysis.costed_plan import UNUSED_HELP, CostedPlan
from ltlgui.analysis.formatting import format_count, format_measure, format_share, gap_sentence, rounded_like
from ltlgui.analysis.table import Style
from ltlgui.project.network import Network
from ltlgui.project.posing import lane_distances
from ltlgui.project.units import MONEY, QUANTITY, VOLUME, Units
from solver.model.arrays import Floats, Ints

UTILISATION_BANDS = 10


class Figure(NamedTuple):
    label: str
    help: str = ""
    style: Style = "amount"
    unit: str = ""
    """With braces, which `Units.fill` fills."""

    def name(self, units: Units) -> str:
        """The label in the network's own words: "Cost per lb" for "Cost per unit"."""
        return self.label.replace("per unit", f"per {units.one_quantity}").replace(
            "per distance", f"per {'mile' if units.distance == 'mi' else units.distance}"
        )

    def text(self, value: float | None, decimals: int = 2, units: Units | None = None) -> str:
        """The formatted value, with its unit if `units` are given."""
        if self.style == "share":
            return format_share(value, decimals)
        return format_measure(value, units.fill(self.unit) if units else "")


SUMMARY = {
    "cost": Figure("Cost", "Line-haul, handling and empties.", unit=MONEY),
    "line_haul": Figure(
        "Line-haul", "Loaded trailers, at least the minimum frequency, and any cost per unit.", unit=MONEY
    ),
    "handling": Figure("Handling", "Freight transferred at break-bulks.", unit=MONEY),
    "empties": Figure("Empties", "Empty trailers brought back to where they are needed.", unit=MONEY),
    "lower_bound": Figure("Lower bound", "No plan can cost less. This is proven.", unit=MONEY),
    "gap": Figure(
        "Gap",
        "How far the cost is above the lower bound, as a share of the bound. It is no promise of a saving.",
        "share",
    ),
    "services": Figure("Direct services", "The lanes that are run."),
    "trailers": Figure("Loaded trailers", "Per period. A vehicle counts by its size, so doubles count as two."),
    "empty_trailers": Figure("Empty trailers", "Per period."),
    "utilisation": Figure("Utilisation", "The load on all services, against the room in their trailers.", "share"),
    "terminals": Figure("Terminals"),
    "demands": Figure("Demands"),
    "freight": Figure("Freight", unit=QUANTITY),
    "direct": Figure("Freight that goes direct", "The share of the freight that is never transferred.", "share"),
    "mean_transfers": Figure("Mean transfers"),
    "mean_hours": Figure("Mean hours"),
    "longest_hours": Figure("Longest hours", "Of any demand, with handling."),
}
"""The figures of reports and comparisons. Programs read these labels in the exported summary, so they must stay."""
FIGURES = SUMMARY | {
    "most_transfers": Figure("Most transfers", "Of any demand."),
    "fullest_terminal": Figure("Fullest terminal", "The highest share of a transfer capacity that is used.", "share"),
    "cost_per_unit": Figure("Cost per unit", "The cost, divided by all the freight.", unit=MONEY),
    "cost_per_distance": Figure(
        "Cost per distance", "The cost, divided by the distance that loaded trailers run.", unit=MONEY
    ),
    "cost_per_demand": Figure("Cost per demand", "The mean. The table of paths has each demand's own.", unit=MONEY),
    "unused_cost": Figure("Cost of unused room", UNUSED_HELP, unit=MONEY),
}
HEADLINES = "cost", "lower_bound", "gap"
COST_PARTS = "line_haul", "handling", "empties"
UNIT_COSTS = "cost_per_unit", "cost_per_distance", "cost_per_demand"


def caption(key: str, network: Network) -> str:
    """The label on screen and on paper for one of `FIGURES`, which may be clearer than the one that programs know."""
    clearer = {"longest_hours": "Longest journey (h)", "mean_hours": "Mean journey (h)"}
    clearer |= {"trailers": "Standard trailers"} if network.vehicles else {}
    return clearer.get(key) or FIGURES[key].name(network.units)


def key_figures(costed: CostedPlan) -> dict[str, float | None]:
    """The values of `FIGURES`, by key. None where a figure has no meaning."""
    figures, demands, capacity = costed.evaluation, costed.problem.demands, costed.problem.terminals.transfer_capacity
    freight, gap = float(demands.quantity.sum()), costed.gap_percent
    limited = np.isfinite(capacity) & (capacity > 0)
    lanes, run = costed.problem.lanes, figures.services
    trips = figures.vehicles[run].sum(axis=1) if costed.problem.vehicles else figures.trailers[run]
    distance_run = trips @ lane_distances(costed.network, (lanes.source[run], lanes.target[run]))
    return {
        **{key: getattr(figures, key) for key in ("cost", *COST_PARTS)},
        "lower_bound": costed.lower_bound,
        "gap": gap / 100 if gap is not None and np.isfinite(gap) else None,
        "services": len(figures.services),
        "trailers": float(figures.trailers.sum()),
        "empty_trailers": float(figures.empty_trailers.sum()),
        "utilisation": _ratio(figures.fill @ lanes.capacity, figures.trailers @ lanes.capacity),
        "terminals": costed.problem.size,
        "demands": len(demands),
        "freight": freight,
        "direct": _ratio(demands.quantity[figures.delivered & (figures.transfers == 0)].sum(), freight),
        "mean_transfers": _ratio(figures.transferred.sum(), freight),
        "mean_hours": _ratio(figures.hours @ demands.quantity, freight),
        "longest_hours": float(figures.hours.max()) if freight else None,
        "most_transfers": int(figures.transfers.max(initial=0)),
        "fullest_terminal": max(figures.transferred[limited] / capacity[limited], default=None),
        "cost_per_unit": _ratio(figures.cost, freight),
        "cost_per_distance": _ratio(figures.cost, distance_run),
        "cost_per_demand": _ratio(figures.cost, len(demands)),
        "unused_cost": float(costed.unused_costs.sum()),
    }


def rounded_alike(values: dict[str, float | None]) -> dict[str, float | None]:
    """Drops the decimals from the parts of the cost where the cost itself shows none."""
    parts = {key: value for key in (*COST_PARTS, "unused_cost") if (value := values.get(key))}
    return values | {key: rounded_like(value, values["cost"] or 0.0) for key, value in parts.items()}


def summary_texts(costed: CostedPlan) -> dict[str, str]:
    values = key_figures(costed)
    return {key: figure.text(values[key]) for key, figure in SUMMARY.items()}


def figure_texts(costed: CostedPlan) -> dict[str, str]:
    """Every one of `FIGURES`, with its unit."""
    values = rounded_alike(key_figures(costed))
    return {key: figure.text(values[key], units=costed.network.units) for key, figure in FIGURES.items()}


def services_by_utilisation(costed: CostedPlan) -> Ints:
    """The number of services in each of the equal bands from empty to full."""
    percent = (100 * costed.evaluation.utilisation[costed.evaluation.services]).round(6)
    bands = np.minimum(percent * UTILISATION_BANDS // 100, UTILISATION_BANDS - 1).astype(int)
    return np.bincount(bands, minlength=UTILISATION_BANDS).astype(np.int32)


def quality_sentence(costed: CostedPlan) -> str:
    """How far the plan can be trusted, in a sentence or two."""
    sentences = []
    if costed.out_of_date:
        sentences.append("This plan is out of date: the network has changed since it was made.")
    if not costed.evaluation.valid:
        sentences.append(f"This plan cannot be run: it breaks {format_count(costed.evaluation.broken_count, 'rule')}.")
    return " ".join(sentences) or gap_sentence(costed.gap_percent, costed.search_notes)


def _ratio(part: float | Floats, whole: float | Floats) -> float | None:
    return float(part / whole) if whole else None


def reported_figures(costed: CostedPlan) -> dict[str, tuple[Figure, float | None]]:
    """The figures of the report and the workbook. Programs may read those of `SUMMARY` by place, so they come first."""
    values, keys = key_figures(costed), (*SUMMARY, *UNIT_COSTS, "unused_cost", "most_transfers")
    return {key: (FIGURES[key], values[key]) for key in keys} | fleet_figures(costed)


def units_sentence(network: Network) -> str:
    units = network.units
    named = {"costs": units.money, "freight": units.quantity, "volume": units.volume, "distances": units.distance}
    listed = ", ".join(f"{what} in {unit}" for what, unit in named.items() if unit)
    return f"Amounts are per {units.period}, with {listed}."


def fleet_figures(costed: CostedPlan) -> dict[str, tuple[Figure, float | None]]:
    """The figures on volume and vehicles, with their values. Empty for a network that has neither."""
    figures, found = costed.evaluation, dict[str, tuple[Figure, float | None]]()
    if costed.problem.has_volume:
        found["volume"] = (
            Figure("Volume", "Of all the freight.", unit=VOLUME),
            float(costed.problem.demands.volume.sum()),
        )
        loaded = figures.load > 0
        share = float(figures.filled_by_volume[loaded].mean()) if loaded.any() else None
        found["filled_by_volume"] = Figure("Services filled by volume", "The rest fill by weight.", "share"), share
    trips = zip(costed.network.vehicles, figures.vehicles.sum(axis=0).tolist(), strict=True)
    loaded_trips = f"Loaded, per {costed.network.units.period}."
    return found | {f"trips:{kind.id}": (Figure(f"Trips by {kind.id}", loaded_trips), count) for kind, count in trips}
