"""What the commands, the PDF and the workbook tell of a plan beside its own figures: its replay and its saving."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.comparison import Comparison, Inputs, compare, on_inputs_of
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_amount, format_measure
from ltlgui.analysis.key_figures import COST_PARTS, FIGURES, Figure
from ltlgui.analysis.replayed_cost import ReplayedCost
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.analysis.saving import Saving
from ltlgui.project.fields import SETTING_FIELDS, Field
from ltlgui.project.network import Network
from ltlgui.project.posing import lane_distances
from ltlgui.project.scenario import Project, Scenario
from ltlgui.project.units import MONEY, QUANTITY

AS_PLANNED = "Both costs are as planned, on the same inputs. On real nights the saving may differ."
_RATES = (
    "trailer_capacity", "trailer_volume", "cost_per_distance", "empty_cost_factor", "circuity", "speed",
    "handling_cost", "handling_hours",
)  # fmt: skip


class ComparedRow(NamedTuple):
    figure: Figure
    values: list[float]
    """This plan's, and today's if there is a saving."""
    is_part: bool = False


@dataclass(frozen=True, eq=False)
class ReportedPlan:
    costed: CostedPlan
    replayed: ReplayedCost | None = None
    saving: Saving | None = None
    planned_saving: Comparison | None = None
    """From today's plan to this one, where there is no history to replay them on."""
    today: Scenario | None = None

    @classmethod
    def of(cls, scenario: Scenario, today: Scenario | None = None) -> "ReportedPlan | None":
        """None without a plan. Raises a `ProblemError` if the network cannot be posed."""
        today = today if today and today.solution and today.name != scenario.name else None
        if (replayed := ReplayedCost.of(scenario)) is None:
            if (costed := CostedPlan.of(scenario)) is None:
                return None
            planned = compare(today, scenario, Inputs.AFTER) if today and not scenario.out_of_date else None
            return cls(costed, planned_saving=planned)

        def replayer(each: Scenario) -> ReplayedPlan | None:
            is_known = (each.name, each.is_timed) == (scenario.name, scenario.is_timed)
            return replayed.replayed if is_known else ReplayedPlan.of(each)

        saving = Saving.of(Project((scenario, today), scenario.name, today.name), replayer) if today else None
        return cls(replayed.costed, replayed, saving, today=today)

    @property
    def replay_sentences(self) -> list[str]:
        """The replayed cost beside the planned one, and if they differ much, why, and what mends it."""
        if self.replayed is None:
            return []
        caution, steps = self.replayed.caution, []
        if caution and caution.setting and caution.value is not None:
            value = caution.value if isinstance(caution.value, str) else format_amount(caution.value)
            steps.append(f"set {caution.setting} to {value}")
        if caution and caution.mend:
            steps.append("take the demand from the history")
        remedy = f" To mend that, {', '.join(steps)} and solve again." if steps else ""
        return [self.replayed.headline, *([caution.text + remedy] if caution else [])]

    @property
    def compared_rows(self) -> list[ComparedRow]:
        """The replayed figures per period. With a saving, they are those of the two replays that it compares."""
        assert self.replayed is not None
        plans = (self.saving.ours, self.saving.todays) if self.saving else (self.replayed.replayed,)
        replays, days = [each.replay for each in plans], self.costed.problem.days
        parts = (ComparedRow(FIGURES[key], [getattr(each, key) for each in replays], True) for key in COST_PARTS)
        distance = Figure("Distance run loaded", unit="{distance}")
        late = ComparedRow(Figure("Late freight", unit=QUANTITY), [days * float(each.late.mean()) for each in replays])
        # A planned cost for another period would not compare.
        is_alike = self.replayed.period == self.costed.network.units.period
        return [
            ComparedRow(Figure("Replayed cost", unit=MONEY), [each.cost for each in replays]),
            *(each for each in parts if any(each.values)),
            *[ComparedRow(Figure("Planned cost", unit=MONEY), self._planned_costs())] * is_alike,
            ComparedRow(distance, [days * _nightly_distance(each) for each in plans]),
            *[late] * bool(np.isfinite(plans[0].routing.pairs.hour_limits).any()),
        ]

    def _planned_costs(self) -> list[float]:
        if self.saving is None or self.today is None:
            return [self.costed.as_timed.evaluation.cost]
        both = filter(None, (self.costed, CostedPlan.of(on_inputs_of(self.today, self.saving.scenario))))
        return [(each.as_timed if self.saving.timed else each).evaluation.cost for each in both]


def _nightly_distance(replayed: ReplayedPlan) -> float:
    replay, lanes = replayed.replay, replayed.replay.problem.lanes
    distances = lane_distances(replayed.network, (lanes.source[replay.lanes], lanes.target[replay.lanes]))
    return float(replay.vehicles.sum(axis=2).mean(axis=0) @ distances)


def assumptions_sentence(network: Network) -> str:
    """Names the settings that hold typical values, and not the carrier's own. Empty if none does."""
    listed = ", ".join(_described(network, field) for key, field in SETTING_FIELDS.items() if key in network.assumed)
    return listed and f"These figures rest on assumed values: {listed}."


def rates_sentence(network: Network) -> str:
    """The rates and times that every cost rests on, with the assumed ones marked."""
    timed = network.has_service_days or bool(network.assumed & {"ready_time", "due_time"})
    keys = {*_RATES, *network.assumed, *(("ready_time", "due_time") if timed else ())}
    listed = "; ".join(
        _described(network, field) + " (assumed)" * (key in network.assumed)
        for key, field in SETTING_FIELDS.items()
        if key in keys and (key in network.assumed or getattr(network.settings, key))
    )
    own = network.lanes.given("cost", "capacity", "hours", "distance").any() or any(
        (each.handling_cost, each.handling_hours, each.ready_time, each.due_time) != (None,) * 4
        for each in network.terminals
    )
    return f"Rates and times{', where a lane or a terminal has none of its own' * bool(own)}: {listed}."


def _described(network: Network, field: Field) -> str:
    value = getattr(network.settings, field.key)
    if value is None or isinstance(value, str):
        return f"{field.label.lower()} {value or 'by distance'}"
    return f"{field.label.lower()} {format_measure(value, network.units.fill(field.unit))}"


def todays_scenario(project: Project) -> Scenario | None:
    return next((each for each in project.scenarios if each.name == project.today), None)
