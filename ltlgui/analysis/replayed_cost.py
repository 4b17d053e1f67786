"""The replayed cost beside the planned one, and why they differ."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ltlgui.analysis.cautions import Caution
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_count, format_measure, format_share
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.project.network import Network
from ltlgui.project.nightly import demand_is_from_history, freight_added, nights_per_period, planned_for_nights
from ltlgui.project.operating_days import WEEKDAYS
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Scenario
from solver import evaluate
from solver.nights.dated_freight import DatedFreight

Replayer = Callable[[Scenario], ReplayedPlan | None]
"""`ReplayedPlan.of`, or a cache of it."""
MOST_UNEXPLAINED = 0.05
"""A replay that differs from the planned cost by a larger share gets a reason."""
REPLAY_HELP = "What the plan would have cost on the history's nights, each with the whole trailers that it needed."
_UNLIKE_WEEKDAYS = 1.3
_PERIOD_SETTINGS = "days", "min_frequency", "period_name"


@dataclass(frozen=True, eq=False)
class ReplayedCost:
    costed: CostedPlan
    replayed: ReplayedPlan
    caution: Caution | None = None
    """Why the two costs differ, if they differ much."""

    @classmethod
    def of(cls, scenario: Scenario, replayer: Replayer = ReplayedPlan.of) -> "ReplayedCost | None":
        """None without a plan or a history. Raises a `ProblemError` if the network cannot be posed."""
        if (replayed := replayer(scenario)) is None or (costed := CostedPlan.of(scenario)) is None:
            return None
        both = cls(costed, replayed)
        differs = abs(both.cost - both.planned) > MOST_UNEXPLAINED * both.planned
        return replace(both, caution=_cause(both)) if differs else both

    @property
    def planned(self) -> float:
        """With the timetable if there is one, as the replay is."""
        return self.costed.as_timed.evaluation.cost

    @property
    def cost(self) -> float:
        return self.replayed.replay.cost

    @property
    def period(self) -> str:
        return replayed_period(self.costed.network)

    @property
    def other_freight(self) -> str:
        """Empty unless the demand was changed, so that the two costs are not those of the same freight."""
        network = self.costed.network
        if has_wrong_days(network) or (added := freight_added(network)) is None:
            return ""
        if added <= 0:
            return "for the freight as it was shipped, not as it was changed"
        return f"without the extra {format_measure(added, network.units.quantity or 'units')}, which the history lacks"

    @property
    def difference(self) -> str:
        """Such as "19.0% more than planned"."""
        units = self.costed.network.units
        if not self.planned or self.period != units.period:
            return f"against {format_measure(self.planned, units.money)} per {units.period} as planned"
        if self.other_freight:
            return self.other_freight
        excess = self.cost / self.planned - 1
        if abs(excess) < 0.0005:
            return "as the timetable says" if self.costed.timed else "as planned"
        side = "more" if excess > 0 else "less"
        return f"{format_share(abs(excess), 1)} {side} than {'the timetable' if self.costed.timed else 'planned'}"

    @property
    def headline(self) -> str:
        """Such as "Replayed on 40 nights: $4,510,228 per week, 19.0% more than planned."."""
        nights, money = format_count(len(self.replayed.nights.dates), "night"), self.costed.network.units.money
        return f"Replayed on {nights}: {format_measure(self.cost, money)} per {self.period}, {self.difference}."

    def caution_about(self, name: str) -> Caution | None:
        """The caution for where the difference does not stand above it."""
        comparable = self.planned and self.period == self.costed.network.units.period and not self.other_freight
        if self.caution is None or not comparable:
            return self.caution
        return self.caution._replace(text=f"Replayed, {name} costs {self.difference}. {self.caution.text}")


def replayed_period(network: Network) -> str:
    """What a replayed cost is per: the network's period, unless that has more nights than `days` says."""
    days = network.settings.days
    return network.units.period if not has_wrong_days(network) else "night" if days == 1 else f"{days} nights"


def _nights_in_demand(network: Network) -> float:
    assert network.history is not None
    mean_night = network.history.nights.quantity.sum(axis=1).mean()
    return float(network.demand.quantity.sum() / mean_night) if mean_night else 0.0


def has_wrong_days(network: Network) -> bool:
    """Whether the demand is that of more nights, or fewer, than `days` says."""
    if network.history is None:
        return False
    settings, held, nights = network.settings, _nights_in_demand(network), nights_per_period(network.history)
    if settings.days == 1 and settings.period_name not in ("day", "night"):
        return held > 1.5 and nights > 1 and network.history.chosen is None
    return settings.days > 1 and settings.days != nights and abs(held - nights) < 0.02 * nights


def _cause(both: ReplayedCost) -> Caution:
    """Corrects the plan's inputs one after the other, and names the correction that explains the most."""
    network, figures = both.costed.network, both.costed.evaluation
    if stranded := int((~figures.delivered).sum()):
        return Caution(f"The plan has no route for {format_count(stranded, 'demand')}, so its own cost is too low.")
    if has_wrong_days(network):
        return _wrong_days(network)

    def cost_on(inputs: Network) -> float:
        return evaluate(pose(inputs), both.replayed.routing.plan).cost

    if both.costed.timed and network.settings.trailers == "fractional":
        network = replace(network, settings=replace(network.settings, trailers="whole"))  # As its departures are.
    nightly = planned_for_nights(network, _PERIOD_SETTINGS)
    same_freight = replace(network, demand=replace(nightly.demand, std_dev=network.demand.std_dev))
    as_given, with_freight, with_spread = map(cost_on, (network, same_freight, nightly))
    difference = both.cost - both.planned
    parts = {
        _other_demand: with_freight - as_given,
        _counting: with_spread - with_freight,
        _uneven_nights: difference - (with_spread - as_given),
    }
    return max(parts, key=lambda cause: parts[cause] * difference)(both)


def _wrong_days(network: Network) -> Caution:
    assert network.history is not None
    days, held = nights_per_period(network.history), format_count(round(_nights_in_demand(network)), "night")
    counted = format_count(network.settings.days, "operating day")
    text = f"The demand is the freight of about {held}, but the plan counts its trailers on {counted}."
    return Caution(text, "days", f"Solve for {days} nights a week", days, planned_for_nights)


def _other_demand(both: ReplayedCost) -> Caution:
    network = both.costed.network
    excess = _nights_in_demand(network) / network.settings.days - 1
    level = f"{format_share(abs(excess))} {'more' if excess > 0 else 'less'} freight than"
    text = f"The demand has {level if abs(excess) >= 0.02 else 'its freight on other pairs than'} these nights had."
    mend = partial(planned_for_nights, keep=(*_PERIOD_SETTINGS, "trailers"))
    return Caution(text, offer="Solve for the history's freight", mend=mend)


def _counting(both: ReplayedCost) -> Caution:
    network = both.costed.network
    counting, has_spreads = network.settings.trailers, bool((network.demand.std_dev > 0).any())
    mend = partial(planned_for_nights, keep=_PERIOD_SETTINGS)
    if counting == "expected":
        spreads = "other spreads than these nights" if has_spreads else "no spreads, but these nights vary"
        text = f"The demand has {spreads}."
        return Caution(text, offer="Solve with the history's spreads", mend=mend)
    if counting == "fractional" and not both.costed.timed:
        text = "The plan pays for fractions of trailers, but each night runs whole ones."
    elif both.cost > both.planned:
        text = "The plan fills its trailers for the mean night, so heavier nights need extra ones."
    else:
        text = "The plan counts its trailers for the mean night, and lighter nights need fewer."
    # A demand that the user has changed stays, as long as it has spreads to plan with.
    same_spreads = np.allclose(network.demand.std_dev, mend(network).demand.std_dev, rtol=0.05, atol=1e-3)
    setting_is_enough = same_spreads or (has_spreads and not demand_is_from_history(network))
    return Caution(text, "trailers", "Solve for expected trailers", "expected", None if setting_is_enough else mend)


def _uneven_nights(both: ReplayedCost) -> Caution:
    if unrouted := both.replayed.replay.unrouted.sum():
        freight = format_measure(unrouted, both.costed.network.units.quantity)
        return Caution(f"The replay leaves out freight that has no route: {freight} in all.")
    return Caution(
        _unlike_weekdays(both.replayed.nights)
        or "These nights do not vary as the plan assumes, with each pair on its own and evenly about its mean."
    )


def _unlike_weekdays(nights: DatedFreight) -> str:
    """Empty unless the weekdays differ much, and explain most of how the nights' totals vary."""
    totals = nights.quantity.sum(axis=1)
    weekdays, weekday = np.unique([date.weekday() for date in nights.dates], return_inverse=True)
    means = np.bincount(weekday, totals) / np.bincount(weekday)
    if means.max() <= _UNLIKE_WEEKDAYS * means.min() or means[weekday].var() < totals.var() / 2:
        return ""
    most, least = (WEEKDAYS[weekdays[each]] for each in (means.argmax(), means.argmin()))
    more = f"{means.max() / means.min():,.1f} times the freight of" if means.min() else "far more freight than"
    return f"{most}s have {more} {least}s, but the plan is costed as if all weekdays were alike."
