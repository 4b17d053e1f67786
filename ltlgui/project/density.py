"""Keeps the freight's density when its quantity is edited."""

from dataclasses import replace

import numpy as np

from ltlgui.project.matrices import DemandMatrices

IN_STEP = "The volumes were changed in step with the quantities."


def with_volumes_in_step(before: DemandMatrices, after: DemandMatrices) -> DemandMatrices:
    """For an edit that gives no volumes. Half the weight in the old room would be another kind of freight."""
    changed = (after.quantity != before.quantity) & (before.quantity > 0) & before.given("volume")
    if not changed.any():
        return after
    volume = after.volume.copy()
    volume[changed] *= after.quantity[changed] / before.quantity[changed]
    # With no freight left there is no density, and a later quantity must not find a volume of 0.
    volume[changed & (after.quantity == 0)] = np.nan
    return replace(after, volume=volume)
