"""Made-up networks and demand. The same arguments always give the same result."""

from ltlgui.generators.carrier import carrier_network
from ltlgui.generators.daily import run_daily
from ltlgui.generators.demand import DEMAND_PATTERNS, with_demand
from ltlgui.generators.fleet import with_volumes_and_vehicles
from ltlgui.generators.paper import paper_network

__all__ = [
    "DEMAND_PATTERNS",
    "carrier_network",
    "paper_network",
    "run_daily",
    "with_demand",
    "with_volumes_and_vehicles",
]
