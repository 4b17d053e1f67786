"""Fills in missing volumes, warns of them, and keeps volumes in step with edited quantities."""

from dataclasses import replace

import numpy as np

from ltlgui.project.matrices import DemandMatrices
from ltlgui.project.network import Network
from solver.model.arrays import Bools, Floats

NO_TRAILER_VOLUME = "The freight has volumes, but they limit nothing until the trailer volume is set."


def without_volume(network: Network) -> Bools:
    """Marks the demands whose volume is blank."""
    return (network.demand.quantity > 0) & np.isnan(network.demand.volume)


def volume_per_unit(quantity: Floats, volume: Floats) -> float | None:
    """The mean over the freight that has a volume, or None if there is none."""
    measured = (quantity > 0) & (volume > 0)
    return float(volume[measured].sum() / quantity[measured].sum()) if measured.any() else None


def can_fill_volumes(network: Network) -> bool:
    return bool(without_volume(network).any() and (network.demand.volume > 0).any())


def with_mean_density(network: Network) -> Network:
    """Gives each demand without a volume the one that it would have at the mean density of the rest."""
    demand, lacking = network.demand, np.nonzero(without_volume(network))
    if (mean := volume_per_unit(demand.quantity, demand.volume)) is None:
        return network
    return replace(network, demand=demand.with_cells(*lacking, volume=mean * demand.quantity[lacking]))


def volume_warning(network: Network) -> str:
    """A warning that volumes are missing or limit nothing. Empty if all is well."""
    if not network.limits_volume:
        return NO_TRAILER_VOLUME if (network.demand.volume > 0).any() else ""
    lacking = np.argwhere(without_volume(network))
    if not len(lacking):
        return ""
    if not network.demand.given("volume").any():
        return "No demand has a volume yet, so the trailer volume limits nothing. Give the demand its volumes."
    if len(lacking) == 1:
        return f"The demand {network.pair_name(*lacking[0])} has no volume, so it takes no room."
    of_all = f"{len(lacking):,} of the {np.count_nonzero(network.demand.quantity):,} demands"
    return f"{of_all} have no volume, so they take no room. The first is {network.pair_name(*lacking[0])}."


IN_STEP = "The volumes were changed in step with the quantities."


def with_volumes_in_step(before: DemandMatrices, after: DemandMatrices) -> DemandMatrices:
    """Scales the volumes with the edited quantities, so that the freight keeps its density."""
    changed = (after.quantity != before.quantity) & (before.quantity > 0) & before.given("volume")
    if not changed.any():
        return after
    volume = after.volume.copy()
    volume[changed] *= after.quantity[changed] / before.quantity[changed]
    # With no freight left there is no density, and a later quantity must not find a volume of 0.
    volume[changed & (after.quantity == 0)] = np.nan
    return replace(after, volume=volume)
