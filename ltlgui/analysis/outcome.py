"""What a change made by hand did to the cost and the rules."""

from dataclasses import dataclass
from operator import attrgetter

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_change, format_count, format_measure, rounded_like, with_unit
from solver import BrokenRule
from solver.running.progress import OPTIMAL_GAP_PERCENT

_TRIVIAL_SHARE_OF_SERVICE = 0.1


@dataclass(frozen=True)
class Outcome:
    title: str
    before: CostedPlan | None
    after: CostedPlan
    permits: bool = False
    """Whether the change only allows more. The freight that has moved then tells little of its worth."""

    @property
    def cost_change(self) -> float | None:
        """The cost after, less that before. None if the plan before stranded freight, and so looked too cheap."""
        if self.before is None or not self.before.evaluation.delivered.all():
            return None
        change = self.after.evaluation.cost - self.before.evaluation.cost
        return 0.0 if abs(change) <= 1e-11 * self.before.evaluation.cost else change

    @property
    def cost_text(self) -> str:
        cost, money = self.after.evaluation.cost, self.after.network.units.money
        if (change := self.cost_change) is None:
            return f"Cost {format_measure(cost, money)}"
        if not change:
            return "Nothing re-routed yet" if self.permits else "Cost unchanged"
        percent = 100 * change / (cost - change) if cost != change else 0.0
        share = f" ({percent:+,.2f}%)".replace("-", "−") if abs(percent) >= 0.005 else ""
        return f"Cost {with_unit(format_change(rounded_like(change, cost)), money)}{share}"

    @property
    def advice(self) -> str:
        if not self.permits:
            return ""
        return "Re-optimising may save more." if self.cost_change else "Re-optimise to see what it saves."

    @property
    def newly_broken(self) -> list[BrokenRule]:
        case = attrgetter("rule", "demand", "terminal", "lane")
        known = set(map(case, self.before.evaluation.broken_rules)) if self.before else ()
        return [each for each in self.after.evaluation.broken_rules if case(each) not in known]

    @property
    def rules_text(self) -> str:
        """Says which rules the change breaks. Empty if it breaks none."""
        return self.rules_text_with("Breaks")

    def rules_text_with(self, opening: str) -> str:
        """The same, with other words before the count of rules."""
        before, after = self.before.evaluation.broken_count if self.before else 0, self.after.evaluation
        # Only the first cases of each rule are listed, so beyond them the count must tell.
        all_listed = after.broken_count == len(after.broken_rules)
        count = len(self.newly_broken) if all_listed else after.broken_count - before
        if count <= 0:
            return ""
        return " ".join(
            [f"{opening} {format_count(count, 'rule')}:", *(each.message for each in self.newly_broken[:1])]
        )


def least_notable_saving(costed: CostedPlan) -> float:
    """The smallest saving worth suggesting. No saving reaches it on a plan that counts as optimal.

    On a large network, even a whole service is a tiny share of the cost, so there the services set the scale.
    """
    cost, gap = costed.evaluation.cost, costed.gap_percent
    tolerance = cost * OPTIMAL_GAP_PERCENT / 100
    if gap is not None and gap <= OPTIMAL_GAP_PERCENT:
        return tolerance
    return min(tolerance, _TRIVIAL_SHARE_OF_SERVICE * cost / max(len(costed.evaluation.services), 1))
