"""What lies under the mouse, and what its tooltip says."""

from html import escape
from itertools import chain

import numpy as np
from PySide6.QtCore import QPointF

from ltlgui.analysis.details import lane_facts
from ltlgui.analysis.figures import format_count, format_measure
from ltlgui.analysis.freight import sent_and_received
from ltlgui.canvas.painting.services import empty_segments, service_segments
from ltlgui.canvas.painting.terminals import radii
from ltlgui.canvas.scene.geometry import distances, kept_right
from ltlgui.canvas.scene.picture import Picture
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.project.fields import TERMINAL_FIELDS
from ltlgui.project.matrices import Lock

_REACH = 4.0


def terminal_at(picture: Picture, viewport: Viewport, pixel: QPointF) -> int | None:
    away = np.hypot(*(viewport.to_screen(picture.points) - (pixel.x(), pixel.y())).T)
    near = np.flatnonzero(away <= radii(picture, viewport) + _REACH)
    return int(near[away[near].argmin()]) if len(near) else None


def lane_at(picture: Picture, viewport: Viewport, pixel: QPointF) -> tuple[int, int] | None:
    """Lines that have faded behind a tree or a comparison cannot be pointed at."""
    points = viewport.to_screen(picture.points)
    if len(picture.tree.ends):
        drawn = [(picture.tree.ends, points[picture.tree.ends])]
    elif picture.comparison is not None:
        ends = picture.ends_of(chain(*picture.comparison.drawn))
        drawn = [(ends, kept_right(points[ends], 1.5))]
    else:
        services = picture.own_services if len(picture.own_services.ends) else picture.services
        locked = np.vstack([picture.locked_lanes[Lock.OPEN], picture.locked_lanes[Lock.CLOSED]])
        drawn = [
            (services.ends, service_segments(picture, services, viewport)),
            (picture.empties.ends, empty_segments(picture, viewport)),
            (locked, kept_right(points[locked], 1.5)),
        ]
    if picture.selection.lane is not None:
        ends = picture.ends_of([picture.selection.lane])
        # The selected lane is hit only on its own side, so that the opposite direction can still be chosen.
        drawn.append((ends, kept_right(points[ends], 1.5)))
    ends, segments = (np.concatenate(column) for column in zip(*drawn, strict=True))
    away = distances(segments, pixel)
    if not len(away) or away.min() > _REACH + 1:
        return None
    source, target = ends[away.argmin()].tolist()
    return source, target


def terminal_tip(picture: Picture, place: int) -> str:
    network, plan = picture.network, picture.plan
    terminal, unit = network.terminals[place], network.units.quantity
    sent, received = (format_measure(each, unit) for each in sent_and_received(network, place))
    lines = [TERMINAL_FIELDS["type"].choices[terminal.type], f"Sends {sent}, receives {received}"]
    if plan is not None and plan.evaluation.transferred[place] > 0:
        lines.append(f"Transfers {format_measure(plan.evaluation.transferred[place], unit)}")
    if locks := sum(at == terminal.id for at, _ in network.locked_next):
        lines.append(format_count(locks, "locked next terminal"))
    return _tip(terminal.label, lines)


def lane_tip(picture: Picture, source: int, target: int) -> str:
    network, plan = picture.network, picture.plan
    lines = [] if plan is not None and plan.serves(source, target) else ["No service"]
    lines += [f"{fact.name}: {fact.value}" for fact in lane_facts(network, plan, source, target)]
    if plan is not None and (goal := picture.destination) is not None and plan.plan.next[source, goal] == target:
        freight = format_measure(plan.evaluation.freight[source, goal], network.units.quantity)
        lines.append(f"For {network.terminals[goal].label}: {freight}")
    if (lock := Lock(network.lanes.lock[source, target])) != Lock.FREE:
        lines.append(f"Locked {lock.name.lower()}")
    if picture.out_of_date:
        lines.append("The plan is out of date")
    return _tip(f"{network.terminals[source].label} → {network.terminals[target].label}", lines)


def _tip(title: str, lines: list[str]) -> str:
    return f"<p style='white-space: pre'><b>{escape(title)}</b><br>{'<br>'.join(map(escape, lines))}</p>"
