"""What lies under the mouse, and what its tooltip says."""

from collections.abc import Iterator
from html import escape

import numpy as np
from PySide6.QtCore import QPointF

from ltlgui.analysis.details import lane_facts
from ltlgui.analysis.formatting import format_count, format_measure, format_way
from ltlgui.analysis.freight import sent_and_received
from ltlgui.canvas.painting.terminals import radii
from ltlgui.canvas.scene.elements import LaneLines
from ltlgui.canvas.scene.emphasis import COARSE_STEPS, FINE_STEPS, emphasis, empty_curves, service_curves
from ltlgui.canvas.scene.geometry import distances, offset_right, segments_of
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.project.fields import TERMINAL_FIELDS
from ltlgui.project.matrices import Lock
from solver.model.arrays import Floats, Ints

_REACH = 4.0


def terminal_at(scene: MapScene, viewport: Viewport, pixel: QPointF) -> int | None:
    away = np.hypot(*(viewport.to_screen(scene.points) - (pixel.x(), pixel.y())).T)
    near = np.flatnonzero(away <= radii(scene, viewport) + _REACH)
    return int(near[away[near].argmin()]) if len(near) else None


def lane_at(scene: MapScene, viewport: Viewport, pixel: QPointF) -> tuple[int, int] | None:
    """The nearest line of the most prominent kind within reach."""
    for layer in _layers(scene, viewport):
        ends = np.concatenate([np.repeat(ends, curves.shape[1] - 1, axis=0) for ends, curves in layer])
        away = distances(np.concatenate([segments_of(curves) for _, curves in layer]), pixel)
        if len(away) and away.min() <= _REACH + 1:
            source, target = ends[away.argmin()].tolist()
            return source, target
    return None


def _layers(scene: MapScene, viewport: Viewport) -> Iterator[list[tuple[Ints, Floats]]]:
    """The ends and the points of the lines. Those that have faded behind a tree or a comparison are not among them."""
    points = viewport.to_screen(scene.points)

    def straight(ends: Ints) -> tuple[Ints, Floats]:
        return ends, offset_right(points[ends], 1.5)

    def arcs(lines: LaneLines, steps: int = FINE_STEPS) -> tuple[Ints, Floats]:
        return lines.ends, service_curves(scene, lines, viewport, steps)

    # The selected lane is hit only on its own side, so that the opposite direction can still be chosen.
    selected = straight(scene.ends_of([scene.selection.lane] if scene.selection.lane else []))
    if len(scene.tree.ends):
        yield [(scene.tree.ends, points[scene.tree.ends]), selected]
    elif scene.comparison is not None:
        yield [straight(scene.changes.ends[: len(scene.changes.width)]), selected]
        yield [straight(scene.changes.ends)]
    else:
        bold, faint, *_ = emphasis(scene, viewport)
        own = scene.own_services
        locked = straight(np.vstack([scene.locked_lanes[Lock.OPEN], scene.locked_lanes[Lock.CLOSED]]))
        empties = scene.empties.ends, empty_curves(scene, viewport)
        yield [arcs(own if len(own.ends) else scene.services.where(bold)), empties, locked, selected]
        yield [
            arcs(scene.services.where(faint[: 0 if len(own.ends) else None]), COARSE_STEPS),
            straight(scene.candidates),
        ]


def terminal_tip(scene: MapScene, place: int) -> str:
    network, plan = scene.network, scene.plan
    terminal, unit = network.terminals[place], network.units.quantity
    amounts = scene.night.sent_and_received(place) if scene.night else sent_and_received(network, place)
    sent, received = (format_measure(each, unit) for each in amounts)
    lines = [TERMINAL_FIELDS["type"].choices[terminal.type], f"Sends {sent}, receives {received}"]
    if plan is not None and plan.evaluation.transferred[place] > 0:
        lines.append(f"Transfers {format_measure(plan.evaluation.transferred[place], unit)}")
    if locks := sum(at == terminal.id for at, _ in network.locked_next):
        lines.append(format_count(locks, "locked next terminal"))
    return _tip(terminal.label, lines)


def lane_tip(scene: MapScene, source: int, target: int) -> str:
    network, plan = scene.network, scene.plan
    title = format_way(network.labels[source], network.labels[target])
    if scene.night:
        return _tip(title, scene.night.describe_lane(source, target))
    if scene.comparison and (lines := scene.comparison.describe_change(network.ids[source], network.ids[target])):
        return _tip(title, lines)
    lines = [] if plan is not None and plan.serves(source, target) else ["No service"]
    lines += [f"{fact.name}: {fact.value}" for fact in lane_facts(network, plan, source, target)]
    if plan is not None and (goal := scene.destination) is not None and plan.plan.next[source, goal] == target:
        freight = format_measure(plan.evaluation.freight[source, goal], network.units.quantity)
        lines.append(f"For {network.terminals[goal].label}: {freight}")
    if (lock := Lock(network.lanes.lock[source, target])) != Lock.FREE:
        lines.append(f"Locked {lock.name.lower()}")
    if scene.out_of_date:
        lines.append("The plan is out of date")
    return _tip(title, lines)


def _tip(title: str, lines: list[str]) -> str:
    return f"<p style='white-space: pre'><b>{escape(title)}</b><br>{'<br>'.join(map(escape, lines))}</p>"
