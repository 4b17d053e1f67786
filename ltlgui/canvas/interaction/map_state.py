"""The state of the map on screen: its scene and its viewport, kept in step with the document."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, Signal, Slot

from ltlgui import theme
from ltlgui.analysis.comparison import Comparison
from ltlgui.analysis.replayed_night import ReplayedNight
from ltlgui.analysis.service_filter import ServiceFilter, TableFilter
from ltlgui.canvas.painting.layers import margins
from ltlgui.canvas.painting.terminals import selected_terminals
from ltlgui.canvas.scene.elements import DisplayOptions
from ltlgui.canvas.scene.geometry import within
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.projection import nearest_turn
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.editing.document import Document
from solver.model.arrays import Floats

_SMALL_SHARE = 0.5
"""A network that spans less of the view than this, both across and down, is worth fitting."""
_SHORT_LANE, _CLOSE_LANE = 40, 90
"""A lane with fewer pixels than the first is hard to see, and a closer view gives it the second."""


class MapState(QObject):
    changed = Signal()
    replaced = Signal()
    """Nothing that was drawn before is of any use."""
    next_terminal_requested = Signal(str, str, str)
    lane_drawn = Signal(str, str)
    filter_changed = Signal()
    """The map's own filter, which the tables follow."""
    filters_cleared = Signal()
    """The user wants to see everything, so a table's filter must go too."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.viewport = Viewport(640, 480)
        self.display = DisplayOptions()
        self._comparison: Comparison | None = None
        self.night: ReplayedNight | None = None
        self._moved_points: Floats | None = None
        self._table_filter: TableFilter | None = None
        self._scene: MapScene | None = None
        self._network = document.network
        self._keeps_fitting = True
        document.opened.connect(self._reset)
        document.network_changed.connect(self._follow_network)
        document.plan_changed.connect(self._follow_plan)
        document.selection_changed.connect(self._invalidate)
        theme.signals.changed.connect(self._invalidate)
        self.fit()

    @property
    def scene(self) -> MapScene:
        document = self.document
        # Another view may ask for the scene after an edit, before this object has been told of that edit.
        if self._scene is None or self._scene.network is not document.network:
            table = self._table_filter
            in_step = table is not None and table.ids == document.network.ids
            look = theme.current(), document.selection, self.display, self._comparison, self._moved_points
            night = self.night if self.night and self.night.standing.network is document.network else None
            plan = night.costed if night else document.shown
            self._scene = MapScene(document.network, plan, *look, table if in_step else None, night)
        return self._scene

    def set_display(self, display: DisplayOptions) -> None:
        before, self.display = self.display, display
        self._invalidate()
        if display.services != before.services:
            self.filter_changed.emit()

    def set_filter(self, services: ServiceFilter) -> None:
        self.set_display(replace(self.display, services=services))

    def set_table_filter(self, table_filter: TableFilter | None) -> None:
        if table_filter is not self._table_filter:
            self._table_filter = table_filter
            self._invalidate()

    @property
    def is_filtered(self) -> bool:
        return self._table_filter is not None or self.display.services.is_set

    @Slot()
    def clear_filters(self) -> None:
        self.set_filter(ServiceFilter())
        self.filters_cleared.emit()

    def set_comparison(self, comparison: Comparison | None) -> None:
        self._comparison = comparison
        self._invalidate()

    def set_night(self, night: ReplayedNight | None) -> None:
        """Shows what ran on one night, in place of the plan's period."""
        self.night = night
        self._invalidate()

    def preview_move(self, points: Floats | None) -> None:
        self._moved_points = points
        self._invalidate()

    def set_viewport(self, viewport: Viewport) -> None:
        """Moves the view, which from then on stays where the user has put it."""
        self.viewport, self._keeps_fitting = viewport, False
        self.changed.emit()

    def fit(self) -> None:
        """Fits the network into the view, and keeps doing so as the window changes, until the user moves it."""
        frame = replace(self.viewport, geographic=self.document.network.geographic)
        self.viewport, self._keeps_fitting = frame.fitted(self.scene.points, margins(frame)), True
        self.changed.emit()

    def fit_if_small(self) -> None:
        """Fits a network that takes up little of the view, as one does that was drawn on the map of the world."""
        pixels, size = self.viewport.to_screen(self.scene.points), (self.viewport.width, self.viewport.height)
        if len(pixels) and (np.ptp(pixels, axis=0) / size < _SMALL_SHARE).all():
            self.fit()

    def zoom_to_short_lane(self) -> bool:
        """Zooms in on the selected lane if it is hard to see, and says whether it was."""
        if (lane := self.document.selection.lane) is None:
            return False
        ends = self.scene.points[self.document.network.places(lane)]
        length = float(np.hypot(*(ends[1] - ends[0]))) * self.viewport.scale
        if short := 0 < length < _SHORT_LANE:
            self.set_viewport(self._centred_on(ends).zoomed(_CLOSE_LANE / length, self.viewport.rect.center()))
        return short

    def resize(self, width: int, height: int) -> None:
        """Resizes the view. A network that was wholly in sight stays so."""
        was_whole = self._shows_every_terminal()
        self.viewport = replace(self.viewport, width=max(width, 1), height=max(height, 1))
        if self._keeps_fitting or (was_whole and not self._shows_every_terminal()):
            self.fit()

    def _shows_every_terminal(self) -> bool:
        return bool(within(self.viewport.to_screen(self.scene.points), self.viewport.rect).all())

    def reveal_selection(self) -> None:
        """Brings the selection into view. It pans or zooms out only if it must, and never zooms in."""
        points = self.scene.points[selected_terminals(self.scene)]
        if not within(self.viewport.to_screen(points), self.viewport.rect.adjusted(10, 10, -10, -10)).all():
            fitted = self.viewport.fitted(points, margins(self.viewport))
            self.set_viewport(
                fitted if fitted.scale < self.viewport.scale and len(points) > 1 else self._centred_on(points)
            )

    def _centred_on(self, points: Floats) -> Viewport:
        x, y = ((points.min(axis=0) + points.max(axis=0)) / 2).tolist()
        return replace(self.viewport, x=x, y=y)

    @Slot()
    def _invalidate(self) -> None:
        self._scene = None
        self.changed.emit()

    @Slot()
    def _reset(self) -> None:
        self._comparison = self._scene = None
        self.set_filter(ServiceFilter())
        self.fit()
        self.replaced.emit()

    @Slot()
    def _follow_plan(self) -> None:
        self._invalidate()
        if self._keeps_fitting:
            self.fit()

    @Slot()
    def _follow_network(self) -> None:
        before, self._network = self._network, self.document.network
        self._moved_points = self._scene = None
        points = self.scene.points
        if self._network.geographic and len(points):
            # An edit can shift every longitude by 360° (see `terminal_points`). The view follows, so nothing jumps.
            self.viewport = replace(
                self.viewport, x=float(nearest_turn(np.array(self.viewport.x), points[:, 0].mean()))
            )
        spots = {(each.x, each.y) for each in before.terminals}
        arrivals = sum((each.x, each.y) not in spots for each in self._network.terminals)
        imported = arrivals > 1 and before.ids != self._network.ids
        lost = arrivals > 1 and not within(self.viewport.to_screen(points), self.viewport.rect).any()
        if imported or lost or before.geographic != self._network.geographic:
            self.fit()
            self.replaced.emit()
        self.changed.emit()
