"""Made-up networks and demand. The same arguments always give the same result."""

from ltlgui.generators.demand import DEMAND_PATTERNS, with_demand
from ltlgui.generators.networks import carrier_network, paper_network, run_daily, with_volumes_and_vehicles
from ltlgui.generators.nights import with_nights

__all__ = [
    "DEMAND_PATTERNS",
    "carrier_network",
    "paper_network",
    "run_daily",
    "with_demand",
    "with_nights",
    "with_volumes_and_vehicles",
]
