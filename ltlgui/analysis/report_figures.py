"""What the report's and the workbook's summaries say."""

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.fleet import fleet_figures
from ltlgui.analysis.key_figures import FIGURES, SUMMARY, UNIT_COSTS, Figure, key_figures
from ltlgui.project.network import Network


def reported_figures(costed: CostedPlan) -> dict[str, tuple[Figure, float | None]]:
    """Programs may read those of `SUMMARY` by their place, so they come first."""
    values, keys = key_figures(costed), (*SUMMARY, *UNIT_COSTS, "unused_cost", "most_transfers")
    return {key: (FIGURES[key], values[key]) for key in keys} | fleet_figures(costed)


def units_sentence(network: Network) -> str:
    units = network.units
    named = {"costs": units.money, "freight": units.quantity, "volume": units.volume, "distances": units.distance}
    listed = ", ".join(f"{what} in {unit}" for what, unit in named.items() if unit)
    return f"Amounts are per {units.period}, with {listed}."
