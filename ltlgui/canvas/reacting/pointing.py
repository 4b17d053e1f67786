"""What lies under the mouse, and what its tooltip says."""

from collections.abc import Iterator
from html import escape
from itertools import chain

import numpy as np
from PySide6.QtCore import QPointF

from ltlgui.analysis.details import lane_facts
from ltlgui.analysis.figures import format_count, format_measure
from ltlgui.analysis.freight import sent_and_received
from ltlgui.canvas.painting.terminals import radii
from ltlgui.canvas.scene.emphasis import ROUGH, SMOOTH, emphasis, empty_curves, service_curves
from ltlgui.canvas.scene.geometry import distances, kept_right, pieces
from ltlgui.canvas.scene.parts import Links
from ltlgui.canvas.scene.picture import Picture
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.project.fields import TERMINAL_FIELDS
from ltlgui.project.matrices import Lock
from solver.model.arrays import Floats, Ints

_REACH = 4.0


def terminal_at(picture: Picture, viewport: Viewport, pixel: QPointF) -> int | None:
    away = np.hypot(*(viewport.to_screen(picture.points) - (pixel.x(), pixel.y())).T)
    near = np.flatnonzero(away <= radii(picture, viewport) + _REACH)
    return int(near[away[near].argmin()]) if len(near) else None


def lane_at(picture: Picture, viewport: Viewport, pixel: QPointF) -> tuple[int, int] | None:
    """The nearest line of the most prominent kind within reach."""
    for layer in _layers(picture, viewport):
        ends = np.concatenate([np.repeat(ends, curves.shape[1] - 1, axis=0) for ends, curves in layer])
        away = distances(np.concatenate([pieces(curves) for _, curves in layer]), pixel)
        if len(away) and away.min() <= _REACH + 1:
            source, target = ends[away.argmin()].tolist()
            return source, target
    return None


def _layers(picture: Picture, viewport: Viewport) -> Iterator[list[tuple[Ints, Floats]]]:
    """The ends and the points of the lines. Those that have faded behind a tree or a comparison are not among them."""
    points = viewport.to_screen(picture.points)

    def straight(ends: Ints) -> tuple[Ints, Floats]:
        return ends, kept_right(points[ends], 1.5)

    def arcs(links: Links, steps: int = SMOOTH) -> tuple[Ints, Floats]:
        return links.ends, service_curves(picture, links, viewport, steps)

    # The selected lane is hit only on its own side, so that the opposite direction can still be chosen.
    selected = straight(picture.ends_of([picture.selection.lane] if picture.selection.lane else []))
    if len(picture.tree.ends):
        yield [(picture.tree.ends, points[picture.tree.ends]), selected]
    elif picture.comparison is not None:
        yield [straight(picture.ends_of(chain(*picture.comparison.drawn))), selected]
    else:
        bold, faint, *_ = emphasis(picture, viewport)
        own = picture.own_services
        locked = straight(np.vstack([picture.locked_lanes[Lock.OPEN], picture.locked_lanes[Lock.CLOSED]]))
        empties = picture.empties.ends, empty_curves(picture, viewport)
        yield [arcs(own if len(own.ends) else picture.services.where(bold)), empties, locked, selected]
        yield [arcs(picture.services.where(faint[: 0 if len(own.ends) else None]), ROUGH), straight(picture.candidates)]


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
