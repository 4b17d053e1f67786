"""What a change made by hand did to the cost and the rules."""

from dataclasses import dataclass
from operator import attrgetter

from ltlgui.analysis.figures import format_amount, format_change, format_count, rounded_like
from solver import BrokenRule, Evaluation


@dataclass(frozen=True)
class Outcome:
    title: str
    before: Evaluation | None
    after: Evaluation

    @property
    def cost_change(self) -> float | None:
        """None if the plan before stranded freight, and so looked cheaper than it was."""
        if self.before is None or not self.before.delivered.all():
            return None
        change = self.after.cost - self.before.cost
        return 0.0 if abs(change) <= 1e-11 * self.before.cost else change

    @property
    def cost_text(self) -> str:
        if (change := self.cost_change) is None:
            return f"Cost {format_amount(self.after.cost)}"
        if not change:
            return "Cost unchanged"
        percent = 100 * change / self.before.cost if self.before and self.before.cost else 0.0
        share = f" ({percent:+,.2f}%)".replace("-", "−") if abs(percent) >= 0.005 else ""
        return f"Cost {format_change(rounded_like(change, self.after.cost))}{share}"

    @property
    def newly_broken(self) -> list[BrokenRule]:
        case = attrgetter("rule", "demand", "terminal", "lane")
        known = set(map(case, self.before.broken_rules)) if self.before else ()
        return [each for each in self.after.broken_rules if case(each) not in known]

    @property
    def rules_text(self) -> str:
        """Empty unless the change breaks a rule."""
        before = self.before.broken_count if self.before else 0
        # Only the first cases of each rule are listed, so beyond them the count must tell.
        all_listed = self.after.broken_count == len(self.after.broken_rules)
        count = len(self.newly_broken) if all_listed else self.after.broken_count - before
        if count <= 0:
            return ""
        return " ".join([f"Breaks {format_count(count, 'rule')}:", *(each.message for each in self.newly_broken[:1])])
