"""Everything that decides what a map shows, apart from where it looks."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ltlgui.analysis.comparison import Comparison
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.freight import freight_handled
from ltlgui.analysis.replayed_night import ReplayedNight
from ltlgui.analysis.service_filter import TableFilter
from ltlgui.canvas.scene.elements import (
    MOST_BOLD_CHANGES,
    MOST_DRAWN,
    NO_LINES,
    ChangedLanes,
    DisplayOptions,
    LaneLines,
    Pair,
    WidthScale,
)
from ltlgui.canvas.scene.projection import terminal_points
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.editing.selection import Selection
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes
from ltlgui.theme import LIGHT, Theme
from solver.model.arrays import Floats, Ints
from solver.model.problem import NONE

_MOST_STRAIGHT, _BEND = 60, 0.08


@dataclass(frozen=True, eq=False)
class MapScene:
    network: Network
    plan: CostedPlan | None = None
    theme: Theme = LIGHT
    selection: Selection = field(default_factory=Selection)
    display: DisplayOptions = field(default_factory=DisplayOptions)
    comparison: Comparison | None = None
    moved_points: Floats | None = None
    """Where the terminals stand in the middle of a drag."""
    table_filter: TableFilter | None = None
    night: ReplayedNight | None = None
    """If there is one, `plan` has its figures."""

    @cached_property
    def points(self) -> Floats:
        return terminal_points(self.network) if self.moved_points is None else self.moved_points

    @property
    def out_of_date(self) -> bool:
        return self.plan is not None and self.plan.out_of_date

    @cached_property
    def destination(self) -> int | None:
        """The terminal whose tree is shown. A night knows its loads by lane only, and so has no trees."""
        return None if self.night else self.network.index.get(self.selection.destination or "")

    @cached_property
    def breakbulks(self) -> np.ndarray:
        return np.array([each.type == "breakbulk" for each in self.network.terminals], bool)

    @cached_property
    def throughput(self) -> Floats:
        """What each terminal handles, as a share of the busiest one's."""
        amounts = freight_handled(self.network, self.plan)
        return amounts / (amounts.max(initial=0) or 1)

    @cached_property
    def transferred(self) -> Floats:
        return self.plan.evaluation.transferred if self.plan else np.zeros(len(self.network.terminals))

    @cached_property
    def spacing(self) -> float:
        """How far a typical terminal is from its nearest neighbour."""
        spots = np.unique(self.points @ (1, 1j))
        if len(spots) < 2:
            return np.inf
        sample = spots[:: 1 + len(spots) // 100]
        return float(np.median(np.partition(np.abs(sample[:, None] - spots), 1)[:, 1]))

    def line_scale(self, viewport: Viewport) -> float:
        """The factor on all line widths: below 1 while the terminals are close together on screen."""
        return float(np.interp(self.spacing * viewport.scale, (5, 20, 60), (0.7, 0.9, 1)))

    @cached_property
    def shown_lanes(self) -> Ints:
        """The services that pass the filters."""
        if self.plan is None:
            return np.zeros(0, np.int32)
        passing, lanes = self.display.services.services(self.plan), self.plan.problem.lanes
        return passing[self._in_table_filter(lanes.source[passing], lanes.target[passing])]

    @property
    def is_filtered(self) -> bool:
        return self.table_filter is not None or (self.plan is not None and self.display.services.is_set)

    def _in_table_filter(self, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
        return self.table_filter.lanes[sources, targets] if self.table_filter else np.ones(len(sources), bool)

    @cached_property
    def drawn_lanes(self) -> Ints:
        if self.plan is None or len(self.shown_lanes) <= MOST_DRAWN:
            return self.shown_lanes
        return self.shown_lanes[np.argsort(-self.plan.evaluation.load[self.shown_lanes], kind="stable")[:MOST_DRAWN]]

    @property
    def bend(self) -> float:
        """How much the services curve. Among many, straight ones would hide each other where terminals lie in a row."""
        return _BEND if self.plan is not None and len(self.plan.evaluation.services) > _MOST_STRAIGHT else 0.0

    @cached_property
    def trailer_scale(self) -> WidthScale:
        trailers = self.plan.evaluation.trailers[self.plan.evaluation.services] if self.plan else np.zeros(0)
        if not trailers.any():
            return WidthScale(1.0, 4.0, 7.0)
        # Where the services are all alike, none should look like a trunk route.
        most = self.night.most_trailers if self.night else float(trailers.max())
        return WidthScale(most, float(max(most, (6 if self.bend else 4) * np.median(trailers))), 7.5)

    @cached_property
    def services(self) -> LaneLines:
        return self._services(self.drawn_lanes)

    @cached_property
    def unused_costs(self) -> Floats:
        """What each of `services` loses on unused room. It is 0 if that is not to be shown."""
        if self.plan is None or self.out_of_date or not self.display.rankings:
            return np.zeros(len(self.drawn_lanes))
        return self.plan.unused_costs[self.drawn_lanes]

    @cached_property
    def by_load(self) -> np.ndarray:
        """The places of `services`, the busiest first."""
        return np.argsort(-self.plan.evaluation.load[self.drawn_lanes], kind="stable") if self.plan else np.arange(0)

    @cached_property
    def empties(self) -> LaneLines:
        """The empty moves to draw. The map's own filter is about loads, and so leaves none."""
        if self.plan is None or not self.display.empties or self.display.services.is_set:
            return NO_LINES
        trailers = self.plan.evaluation.empty_trailers
        lanes = np.flatnonzero(trailers > 1e-6)
        lines = self._lane_lines(lanes, self.trailer_scale.width(trailers[lanes]))
        return lines.where(self._in_table_filter(*lines.ends.T))

    @cached_property
    def candidates(self) -> np.ndarray:
        """The ends of the candidate lanes to draw. Of very many, the shortest."""
        listed = self.network.listed_lanes_only and (self.plan is None or self.display.candidates)
        if not (listed or (self.table_filter and self.table_filter.candidates)):
            return NO_LINES.ends
        ends = np.argwhere(candidate_lanes(self.network) & (self.network.lanes.lock != Lock.CLOSED))
        ends = ends[self._in_table_filter(*ends.T)]
        if len(ends) <= MOST_DRAWN:
            return ends
        lengths = np.hypot(*(self.points[ends[:, 0]] - self.points[ends[:, 1]]).T)
        return ends[np.argpartition(lengths, MOST_DRAWN)[:MOST_DRAWN]]

    @cached_property
    def locked_lanes(self) -> dict[Lock, np.ndarray]:
        """The ends of the lanes that are locked open, and of those locked closed."""
        locks = self.network.lanes.lock
        return {lock: np.argwhere((locks == lock) & self.display.locks) for lock in (Lock.OPEN, Lock.CLOSED)}

    @cached_property
    def freight_scale(self) -> WidthScale:
        freight = self.plan.evaluation.freight[:, self.destination] if self.plan else np.zeros(0)
        largest = float(freight.max(initial=0)) or 1.0
        return WidthScale(largest, largest, 6.0)

    @cached_property
    def tree(self) -> LaneLines:
        """The services that carry freight for the chosen destination. Width shows that freight."""
        if self.plan is None or self.destination is None:
            return NO_LINES
        freight = self.plan.evaluation.freight[:, self.destination]
        senders = np.flatnonzero(freight > 0)
        lanes = self.plan.problem.lane_index[senders, self.plan.plan.next[senders, self.destination]]
        return self._lane_lines(lanes, self.freight_scale.width(freight[senders]))

    @cached_property
    def own_services(self) -> LaneLines:
        """The services of the one selected terminal, unless a tree is shown."""
        if len(self.selection.terminals) != 1 or self.destination is not None or self.comparison:
            return NO_LINES
        shown = self._services(self.shown_lanes)
        return shown.where((shown.ends == self.network.places(self.selection.terminals)).any(axis=1))

    @cached_property
    def path(self) -> list[int]:
        """The terminals on the selected demand's path, as far as the plan takes it."""
        if self.selection.demand is None:
            return []
        origin, destination = self.network.places(self.selection.demand).tolist()
        return self.plan.plan.path(origin, destination) if self.plan else [origin]

    @cached_property
    def changes(self) -> ChangedLanes:
        """The comparison's services, as far as this network has their terminals."""
        if self.comparison is None:
            return ChangedLanes(NO_LINES.ends, np.zeros(0, np.int32), NO_LINES.width)
        table, places = self.comparison.services, self.network.places(self.comparison.ids)
        ends = np.column_stack([places[table["from"].values], places[table["to"].values]])
        rows = np.flatnonzero((ends != NONE).all(axis=1))[:MOST_DRAWN]
        costs = np.abs(table["cost_change"].values[rows[:MOST_BOLD_CHANGES]])
        largest = float(costs.max(initial=0)) or 1.0
        return ChangedLanes(
            ends[rows], table["change"].values[rows], 1 + WidthScale(largest, largest, 3.5).width(costs)
        )

    @property
    def dims_services(self) -> bool:
        """Whether the plan's services are dimmed, because a tree, a terminal, a path or a comparison stands out."""
        return bool(len(self.tree.ends) or len(self.own_services.ends) or self.path or self.comparison)

    @property
    def services_opacity(self) -> float:
        if len(self.changes.ends):
            return 0.0  # Faint services could not be told from faint changes.
        if self.dims_services:
            return 0.13
        return 0.45 if self.selection.lane and self.plan else 1.0

    def ends_of(self, pairs: Iterable[Pair]) -> Ints:
        """The terminal numbers of pairs of ids, without the pairs that have a terminal which this network lacks."""
        ends = self.network.places(id for pair in pairs for id in pair).reshape(-1, 2)
        return ends[(ends != NONE).all(axis=1)]

    def _services(self, lanes: Ints) -> LaneLines:
        return (
            self._lane_lines(lanes, self.trailer_scale.width(self.plan.evaluation.trailers[lanes]))
            if self.plan
            else NO_LINES
        )

    def _lane_lines(self, lanes: np.ndarray, width: Floats) -> LaneLines:
        assert self.plan is not None
        ends = np.column_stack([self.plan.problem.lanes.source[lanes], self.plan.problem.lanes.target[lanes]])
        return LaneLines(ends, width, self.plan.evaluation.utilisation[lanes])
