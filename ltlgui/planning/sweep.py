"""A scenario at several values of one parameter, and what the plan costs at each."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_percent
from ltlgui.analysis.key_figures import FIGURES
from ltlgui.analysis.table import Column, ResultTable, aligned_format, signed_format
from ltlgui.planning.variations import Parameter
from ltlgui.project.errors import InputError
from ltlgui.project.posing import pose
from ltlgui.project.ranges import shown
from ltlgui.project.scenario import Scenario, Solution

MOST_VALUES = 30


def parse_values(text: str) -> list[float]:
    """The values in a text, in rising order and each once. A comma always stands between two values."""
    values = set()
    for word in re.findall(r"[^\s,;]+", text):
        # The 000 of 20,000 must not pass for a value.
        if not re.fullmatch(r"-?(?!0\d)(\d+\.?\d*|\.\d+)(e[+-]?\d+)?%?", word, re.IGNORECASE):
            raise InputError(f"{shown(word)} is not a value. Write values such as 0.5, 1, 20000, with commas between.")
        values.add(float(word.rstrip("%")))
    if not 2 <= len(values) <= MOST_VALUES:
        raise InputError(f"A sweep takes 2 to {MOST_VALUES} different values, with commas between them.")
    return sorted(values)


class ParameterSweep:
    """The scenarios of a sweep and their figures, which are NaN until a plan is recorded."""

    def __init__(self, base: Scenario, parameter: Parameter, values: Sequence[float]) -> None:
        """Makes a scenario for each value. Raises a `ProblemError` for a bad value, or if there is nothing to solve."""
        self.base, self.parameter, self.values = base, parameter, np.array(values, float)
        self.scenarios = [parameter.variation(base, value) for value in values]
        if not len(pose(self.scenarios[0].network).demands):
            raise InputError("There is no demand yet, so there is nothing to sweep.")
        self.costs, self.bounds, self.gaps, self.services, self.trailers = np.full((5, len(values)), np.nan)
        self.unit = base.network.units.fill(parameter.unit)
        self.remarks = [""] * len(values)

    def record(self, number: int, solution: Solution | None, remark: str) -> None:
        self.scenarios[number], self.remarks[number] = replace(self.scenarios[number], solution=solution), remark
        if costed := CostedPlan.of(self.scenarios[number]):
            self.costs[number], self.services[number] = costed.evaluation.cost, len(costed.evaluation.services)
            self.trailers[number] = costed.evaluation.trailers.sum()
            if costed.lower_bound:
                self.bounds[number], self.gaps[number] = costed.lower_bound, costed.gap_percent

    def table(self) -> ResultTable:
        show_step = signed_format(aligned_format(self.costs))
        money = self.base.network.units.money
        table = {
            "value": Column("Value", self.values, unit=self.unit, tip=self.parameter.help),
            "cost": Column("Cost", self.costs.copy(), unit=money),
            "step": Column(
                "Step", np.diff(self.costs, prepend=np.nan), show=show_step, unit=money, tip="Against the value before."
            ),
            "trailers": Column("Trailers", self.trailers.copy(), tip=f"Loaded. {FIGURES['trailers'].help}"),
            "services": Column("Services", self.services.copy()),
            "lower_bound": Column("Bound", self.bounds.copy(), unit=money, tip="No plan can cost less at this value."),
            "gap": Column("Gap", self.gaps.copy(), show=format_percent),
        }
        return table | ({"remark": Column.of_texts("Remark", [*self.remarks])} if any(self.remarks) else {})
