"""Everything that decides what a map shows, apart from where it looks."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.freight import handled
from ltlgui.canvas.scene.projection import terminal_points
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.editing.selection import Selection
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from ltlgui.theme import LIGHT, Theme
from solver.model.arrays import Floats, Ints
from solver.model.problem import NONE

Pair = tuple[str, str]
THINNEST = 0.7
# More lines than this add nothing that can be seen, only time. "All direct" has tens of thousands.
MOST_DRAWN = 8000


@dataclass(frozen=True)
class Display:
    """The user's choice of what to draw."""

    least_utilisation: float = 0.0
    most_utilisation: float = 1.0
    busiest_share: float = 1.0
    """The share of the services to show, the largest loads first. Unlike a load, it suits every plan."""
    empties: bool = True
    locks: bool = True
    labels: bool = True
    base_map: bool = True

    def unfiltered(self) -> "Display":
        return replace(self, least_utilisation=0.0, most_utilisation=1.0, busiest_share=1.0)


@dataclass(frozen=True)
class ChangedLanes:
    """Of very many services only the first are drawn, so the busiest should come first."""

    added: tuple[Pair, ...]
    dropped: tuple[Pair, ...]

    @property
    def drawn(self) -> tuple[tuple[Pair, ...], tuple[Pair, ...]]:
        return self.added[:MOST_DRAWN], self.dropped[:MOST_DRAWN]


class Links(NamedTuple):
    """Lines to draw. `ends` has a row of two terminal numbers for each."""

    ends: Ints
    width: Floats
    utilisation: Floats

    def where(self, chosen: np.ndarray) -> "Links":
        return Links(*(column[chosen] for column in self))


class WidthScale(NamedTuple):
    """Widths go by the square root, so that one trunk route does not turn the rest into hairlines."""

    largest: float
    full_width_at: float
    pixels: float

    def width(self, amounts: Floats) -> Floats:
        return np.maximum(self.pixels * np.sqrt(np.minimum(amounts / self.full_width_at, 1)), THINNEST)


NO_LINKS = Links(np.zeros((0, 2), np.int32), np.zeros(0), np.zeros(0))


@dataclass(frozen=True, eq=False)
class Picture:
    network: Network
    plan: CostedPlan | None = None
    theme: Theme = LIGHT
    selection: Selection = field(default_factory=Selection)
    display: Display = field(default_factory=Display)
    comparison: ChangedLanes | None = None
    moved_points: Floats | None = None
    """Where the terminals stand in the middle of a drag."""

    @cached_property
    def points(self) -> Floats:
        return terminal_points(self.network) if self.moved_points is None else self.moved_points

    @property
    def out_of_date(self) -> bool:
        return self.plan is not None and self.plan.out_of_date

    @cached_property
    def destination(self) -> int | None:
        return self.network.index.get(self.selection.destination or "")

    @cached_property
    def breakbulks(self) -> np.ndarray:
        return np.array([each.type == "breakbulk" for each in self.network.terminals], bool)

    @cached_property
    def throughput(self) -> Floats:
        """What each terminal handles, as a share of the busiest one's."""
        amounts = handled(self.network, self.plan)
        return amounts / (amounts.max(initial=0) or 1)

    @cached_property
    def spacing(self) -> float:
        """How far a typical terminal is from its nearest neighbour."""
        spots = np.unique(self.points @ (1, 1j))
        if len(spots) < 2:
            return np.inf
        sample = spots[:: 1 + len(spots) // 100]
        return float(np.median(np.partition(np.abs(sample[:, None] - spots), 1)[:, 1]))

    def weight(self, viewport: Viewport) -> float:
        """Lines are drawn finer while the terminals are close together on screen."""
        return float(np.interp(self.spacing * viewport.scale, (5, 20, 60), (0.5, 0.85, 1)))

    @cached_property
    def shown_lanes(self) -> Ints:
        """The services that pass the filter."""
        if self.plan is None:
            return np.zeros(0, np.int32)
        figures, display = self.plan.evaluation, self.display
        # Rounded as the tooltip shows it, so that a filter of 100% keeps what reads as 100%.
        full = np.minimum(figures.utilisation[figures.services], 1).round(2)
        passes = (full >= display.least_utilisation) & (full <= display.most_utilisation)
        return figures.services[passes & (figures.load[figures.services] >= self.least_load)]

    @cached_property
    def drawn_lanes(self) -> Ints:
        if self.plan is None or len(self.shown_lanes) <= MOST_DRAWN:
            return self.shown_lanes
        return self.shown_lanes[np.argsort(-self.plan.evaluation.load[self.shown_lanes], kind="stable")[:MOST_DRAWN]]

    @cached_property
    def least_load(self) -> float:
        if self.plan is None or not len(loads := self.plan.evaluation.load[self.plan.evaluation.services]):
            return 0.0
        return float(np.quantile(loads, 1 - self.display.busiest_share, method="higher"))

    @cached_property
    def trailer_scale(self) -> WidthScale:
        """The more services there are, the finer they are drawn."""
        trailers = self.plan.evaluation.trailers[self.plan.evaluation.services] if self.plan else np.zeros(0)
        if not trailers.any():
            return WidthScale(1.0, 4.0, 7.0)
        crowd = np.log10(len(self.shown_lanes) + 1)
        # Where the services are all alike, none should look like a trunk route.
        trunk = max(trailers.max(), np.interp(crowd, (2, 3.3), (4, 25)) * np.median(trailers))
        return WidthScale(float(trailers.max()), float(trunk), float(np.interp(crowd, (1.3, 2.5, 3.5), (7, 4.5, 4))))

    @cached_property
    def services(self) -> Links:
        return self._services(self.drawn_lanes)

    @cached_property
    def empties(self) -> Links:
        if self.plan is None or not self.display.empties:
            return NO_LINKS
        trailers = self.plan.evaluation.empty_trailers
        lanes = np.flatnonzero(trailers > 1e-6)
        return self._links(lanes, np.maximum(self.trailer_scale.width(trailers[lanes]), 1.1))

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
    def tree(self) -> Links:
        """The services that carry freight for the chosen destination. Width shows that freight."""
        if self.plan is None or self.destination is None:
            return NO_LINKS
        freight = self.plan.evaluation.freight[:, self.destination]
        senders = np.flatnonzero(freight > 0)
        lanes = self.plan.problem.lane_index[senders, self.plan.plan.next[senders, self.destination]]
        return self._links(lanes, np.maximum(self.freight_scale.width(freight[senders]), 1.1))

    @cached_property
    def own_services(self) -> Links:
        """The services of the one selected terminal, unless a tree is shown."""
        if len(self.selection.terminals) != 1 or self.destination is not None or self.comparison:
            return NO_LINKS
        shown = self._services(self.shown_lanes)
        return shown.where((shown.ends == self.network.places(self.selection.terminals)).any(axis=1))

    @cached_property
    def path(self) -> list[int]:
        """The terminals on the selected demand's path, as far as the plan takes it."""
        if self.selection.demand is None:
            return []
        origin, destination = self.network.places(self.selection.demand).tolist()
        return self.plan.plan.path(origin, destination) if self.plan else [origin]

    @property
    def services_opacity(self) -> float:
        """The services fade behind whatever has been picked out."""
        if len(self.tree.ends) or len(self.own_services.ends) or self.path or self.comparison:
            return 0.13
        return 0.45 if self.selection.lane else 1.0

    def ends_of(self, pairs: Iterable[Pair]) -> Ints:
        """Leaves out pairs with a terminal that this network lacks."""
        ends = self.network.places(id for pair in pairs for id in pair).reshape(-1, 2)
        return ends[(ends != NONE).all(axis=1)]

    def _services(self, lanes: Ints) -> Links:
        return (
            self._links(lanes, self.trailer_scale.width(self.plan.evaluation.trailers[lanes]))
            if self.plan
            else NO_LINKS
        )

    def _links(self, lanes: np.ndarray, width: Floats) -> Links:
        assert self.plan is not None
        ends = np.column_stack([self.plan.problem.lanes.source[lanes], self.plan.problem.lanes.target[lanes]])
        return Links(ends, width, self.plan.evaluation.utilisation[lanes])
