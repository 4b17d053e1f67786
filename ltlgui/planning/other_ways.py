"""Why freight goes the way it does: what each other next terminal would cost, or which rule it would break."""

from typing import NamedTuple

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_count, format_measure, with_unit
from ltlgui.analysis.freight import detour, distance_text, path_distance, shortest_distances
from ltlgui.analysis.outcome import Outcome
from ltlgui.analysis.table import Column, ResultTable, aligned_format, select_columns, signed_format
from ltlgui.project.posing import lane_distances
from solver import Plan, ProblemError, evaluate
from solver.model.problem import NONE

_WIDEST_RULE = 700


class Way(NamedTuple):
    next_terminal: int
    path: tuple[int, ...] = ()
    """Empty if the freight cannot be sent there at all."""
    extra_cost: float = np.nan
    """Of the whole plan, as the change would show it."""
    obstacle: str = ""


class OtherWays:
    """The ways on for one terminal's freight for one destination. It is immutable, so any thread may use it."""

    def __init__(self, costed: CostedPlan, terminal: int, destination: int) -> None:
        self.costed, self.terminal, self.destination = costed, terminal, destination
        problem, path = costed.problem, costed.plan.path(terminal, destination)
        self.present = Way(int(costed.plan.next[terminal, destination]), (*path,), 0.0)
        to_go = shortest_distances(costed.network, destination)
        self._shortest = float(to_go[terminal])
        allowed = (problem.lane_index[terminal] != NONE) & (
            problem.terminals.may_transfer | (np.arange(problem.size) == destination)
        )
        others = np.setdiff1d(np.flatnonzero(allowed), [self.present.next_terminal])
        lengths = lane_distances(costed.network, (np.full_like(others, terminal), others)) + to_go[others]
        self.candidates: list[int] = others[np.argsort(lengths, kind="stable")].tolist()
        """The destination and the break-bulks that an open lane leads to, the likeliest first."""

    def price(self, next_terminal: int) -> Way:
        """Prices sending the freight to this terminal. The solver's kernels must be ready."""
        try:
            after = self._sent_to(next_terminal)
        except ProblemError as refusal:
            return Way(next_terminal, obstacle=str(refusal))
        outcome, path = Outcome("", self.costed, after), after.plan.path(self.terminal, self.destination)
        broken = outcome.newly_broken
        obstacle = (
            broken[0].message + f" And {len(broken) - 1:,} more." * (len(broken) > 1) if broken else outcome.rules_text
        )
        return Way(next_terminal, (*path,), outcome.cost_change or 0.0, obstacle)

    def _sent_to(self, next_terminal: int) -> CostedPlan:
        costed, entry = self.costed, (self.terminal, self.destination)
        onward = costed.plan.path(next_terminal, self.destination)
        in_use = onward[-1] == self.destination and (costed.evaluation.freight[onward[:-1], self.destination] > 0).all()
        if in_use and self.terminal not in onward and costed.problem.locked_next_matrix[entry] == NONE:
            # The way on is in use already, so nothing else has to be worked out.
            entries = costed.plan.next.copy()
            entries[entry] = next_terminal
            plan = Plan(entries)
        else:
            from solver.whatif.changes import send_via  # Loads numba, which the window must not wait for as it starts.

            plan = send_via(costed.problem, costed.plan, *entry, next_terminal)
        return CostedPlan(costed.network, costed.problem, plan, evaluate(costed.problem, plan))

    def ranked(self, ways: list[Way]) -> list[Way]:
        """The plan's own way, then those that keep the rules, the cheapest first, then the rest."""
        return [self.present, *sorted(ways, key=lambda each: (bool(each.obstacle), not each.path, each.extra_cost))]

    def sentence(self, ways: list[Way]) -> str:
        network, path = self.costed.network, self.present.path
        freight = format_measure(
            self.costed.evaluation.freight[self.terminal, self.destination], network.units.quantity
        )
        entry = self.terminal, self.destination
        others = self.costed.evaluation.freight[entry] > network.demand.quantity[entry] * (1 + 1e-9)
        through = ", with what is transferred here" * bool(others)
        distance = distance_text(network, path_distance(network, path), self._shortest)
        return f"This freight ({freight}{through}) goes {self._via(path)}: {distance}. {self._reason(ways)}"

    def _reason(self, ways: list[Way]) -> str:
        if len(ways) < len(self.candidates):
            return f"Pricing {format_count(len(self.candidates), 'other way')}…"
        if not ways:
            return "No open lane leads to another break-bulk, or to the destination."
        best = self.ranked(ways)[1]
        if best.obstacle:
            return "Every other way breaks a rule."
        extra = best.extra_cost
        show = aligned_format(np.array([each.extra_cost for each in ways]))
        amount = with_unit(show(abs(extra)), self.costed.network.units.money)
        if extra < 0:
            return f"Sending it {self._via(best.path)} would save {amount}."
        return f"The next best way, {self._via(best.path)}, costs {f'{amount} more' if extra else 'the same'}."

    def _via(self, path: tuple[int, ...]) -> str:
        stops = [self.costed.network.distinct_labels[stop] for stop in path[1:-1]]
        return f"via {' › '.join(stops)}" if stops else "direct"

    def table(self, ranked: list[Way]) -> ResultTable:
        network, extra = self.costed.network, np.array([each.extra_cost for each in ranked])
        distances = np.array([path_distance(network, each.path) if each.path else np.nan for each in ranked])
        labels = network.distinct_labels
        onward = [" › ".join(labels[stop] for stop in each.path[2:]) for each in ranked]
        remarks = [each.obstacle for each in ranked]
        names = [
            labels[each.next_terminal]
            + ", direct" * (each.next_terminal == self.destination)
            + " (now)" * (each is self.present)
            for each in ranked
        ]
        texts = {
            "obstacle": Column.of_texts(
                "Rule broken", remarks, alarm=np.array([*map(bool, remarks)]), widest=_WIDEST_RULE
            ),
            "onward": Column.of_texts("Then", onward),
        }
        return {
            "next": Column.of_texts("Next", names),
            "extra_cost": Column(
                "Extra cost",
                extra,
                show=signed_format(aligned_format(extra)),
                unit=network.units.money,
                tip="What the whole plan would cost more, with nothing else changed.",
            ),
            "detour": Column.of_shares(
                "Detour",
                np.array([detour(each, self._shortest) for each in distances]),
                tip="Against the shortest way over the open lanes.",
            ),
        } | select_columns(texts, *["obstacle"] * any(remarks), "onward")
