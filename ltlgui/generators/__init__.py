"""Made-up networks and demand. The same arguments always give the same result."""

from ltlgui.generators.carrier import carrier_network
from ltlgui.generators.demand import DEMAND_PATTERNS, with_demand
from ltlgui.generators.paper import paper_network

__all__ = ["DEMAND_PATTERNS", "carrier_network", "paper_network", "with_demand"]
