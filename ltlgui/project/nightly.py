"""Sets a network up to be planned for the nights of its history."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ltlgui.project.history import DatedFreight, History
from ltlgui.project.matrices import DemandMatrices
from ltlgui.project.network import Network
from ltlgui.project.operating_days import night_dates, operating_weekdays
from ltlgui.project.settings import Settings
from ltlgui.project.volumes import with_volumes_in_step
from solver.model.arrays import Floats

DEMAND_DIFFERS = "This demand differs from the freight that was shipped. Replayed costs are for the shipped freight."
_WORKING_WEEK = 5
_WEEKS = {"month": 365.25 / 12 / 7, "year": 365.25 / 7}


def planned_for_nights(network: Network, keep: Collection[str] = ()) -> Network:
    """Sets `days`, expected trailers, a minimum of one a night, and the demand from the history's nights.

    The settings named in `keep` stay, as do each pair's limits. A limit or a minimum per period follows the period.
    """
    assert network.history is not None
    old = network.settings
    days = old.days if "days" in keep else nights_per_period(network.history)
    name = "day" if days == 1 else "week" if days <= 7 else "month" if 20 <= days <= 31 else None
    wanted = {"days": days, "trailers": "expected", "min_frequency": float(days), "period_name": name}
    settings = replace(old, **{key: value for key, value in wanted.items() if key not in keep})  # type: ignore[arg-type]
    growth = 1.0 if "days" in keep or not network.demand.quantity.any() else days / _nights_in(old, days)
    if "min_frequency" in keep and "days" not in keep:
        settings = replace(settings, min_frequency=old.min_frequency * days / old.days)
    demand = _mean_demand(network.demand, network.history.nights, days)
    return _with_longer_period(replace(network, settings=settings, demand=demand), growth)


def own_settings(network: Network) -> set[str]:
    """The settings to `keep` when a network that is planned for its nights gets other nights."""
    assert network.history is not None
    own_period = network.settings.days != nights_per_period(network.history)
    return {"trailers", "min_frequency", *(("days", "period_name") if own_period else ())}


def nights_per_period(history: History) -> int:
    """The operating days of a week. Nights that cover no working week are planned as one day."""
    nights = night_dates(history)
    return len(operating_weekdays(history)) if (nights[-1] - nights[0]).days + 1 >= _WORKING_WEEK else 1


def demand_is_from_history(network: Network) -> bool:
    """Whether each demand is still the mean of its nights, but for rounding."""
    if network.history is None:
        return False
    return not _demand_less_history(network).any()


def freight_added(network: Network) -> float | None:
    """What an edit, a bid or a scaling has added to the history's demand, or below 0 taken from it.

    None if it is the history's, or an estimate of its own that is higher for some pairs and lower for others.
    """
    added = _demand_less_history(network)
    few = np.count_nonzero(added) < np.count_nonzero(network.demand.quantity) / 2
    return float(added.sum()) if added.any() and (few or added.min() >= 0 or added.max() <= 0) else None


def _demand_less_history(network: Network) -> Floats:
    assert network.history is not None
    nights, quantity = network.history.nights, network.demand.quantity
    mean = _by_pair(nights, network.settings.days * nights.quantity.mean(axis=0), len(network.ids))
    return np.where(np.isclose(quantity, mean, rtol=1e-3, atol=1e-3), 0.0, quantity - mean)


def _mean_demand(old: DemandMatrices, nights: DatedFreight, days: int) -> DemandMatrices:
    """A period is `days` independent nights, so both their means and their sample variances add up."""
    size = len(old.quantity)
    variance = nights.quantity.var(axis=0, ddof=int(len(nights.dates) > 1))
    quantity = _by_pair(nights, days * nights.quantity.mean(axis=0), size)
    new = replace(old, quantity=quantity, std_dev=_by_pair(nights, np.sqrt(days * variance), size))
    if nights.volume is None:
        return with_volumes_in_step(old, new)
    volume = _by_pair(nights, days * nights.volume.mean(axis=0), size)
    return replace(new, volume=np.where(volume > 0, volume, np.nan))


def _by_pair(nights: DatedFreight, values: Floats, size: int) -> Floats:
    matrix = np.zeros((size, size))
    matrix[nights.origin, nights.destination] = values
    return matrix


def _nights_in(settings: Settings, days: int) -> float:
    """How many nights the period of these settings had. Without `days`, only its name tells, and else it is a week."""
    if settings.days > 1 or settings.period_name in ("day", "night"):
        return settings.days
    return (days if days > 1 else _WORKING_WEEK) * _WEEKS.get(settings.period_name or "", 1)


def _with_longer_period(network: Network, growth: float) -> Network:
    if growth == 1:
        return network
    lanes = network.lanes
    return replace(
        network,
        terminals=tuple(
            replace(each, transfer_capacity=each.transfer_capacity and each.transfer_capacity * growth)
            for each in network.terminals
        ),
        lanes=replace(lanes, min_frequency=lanes.min_frequency * growth, max_trailers=lanes.max_trailers * growth),
    )
