"""Ranks the services and the hubs that are in view, for the lists beside the map and the marks on it."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from ltlgui.analysis.key_figures import FIGURES
from ltlgui.analysis.table import aligned_format, largest_first
from ltlgui.canvas.scene.emphasis import emphasis
from ltlgui.canvas.scene.geometry import within
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.viewport import Viewport
from solver.model.arrays import Floats

Kind = Literal["busiest", "wasteful", "hubs"]
_MARKS = {"busiest": "12345", "wasteful": "ABCDE"}


class Ranked(NamedTuple):
    terminals: list[int]
    """A hub, or the two ends of a service."""
    figure: str
    mark: str = ""
    """What the service is marked with on the map."""
    service: int | None = None
    """Its place among the scene's services."""


class Ranking(NamedTuple):
    kind: Kind
    title: str
    measure: str
    entries: list[Ranked]


def rankings(scene: MapScene, viewport: Viewport) -> list[Ranking]:
    """The busiest lanes, the most wasteful and the largest hubs in view. An empty ranking is left out."""
    if scene.plan is None or not scene.display.rankings:
        return []
    emphasised, units, ends = emphasis(scene, viewport), scene.network.units, scene.services.ends

    def services(kind: Kind, places: np.ndarray, amounts: Floats) -> list[Ranked]:
        rows = zip(places.tolist(), _figures(amounts[places]), _MARKS[kind], strict=False)
        return [Ranked(ends[place].tolist(), figure, mark, place) for place, figure, mark in rows]

    transferred = scene.transferred * within(viewport.to_screen(scene.points), viewport.rect)
    hubs = largest_first(transferred, emphasised.ranked)
    hub_entries = [
        Ranked([hub], figure) for hub, figure in zip(hubs.tolist(), _figures(transferred[hubs]), strict=True)
    ]
    busiest = services("busiest", emphasised.busiest, scene.plan.evaluation.load[scene.drawn_lanes])
    wasteful = services("wasteful", emphasised.wasteful, scene.unused_costs)
    every = (
        Ranking("busiest", "Busiest lanes", units.fill("{any_quantity}"), busiest),
        Ranking("wasteful", FIGURES["unused_cost"].name(units), units.money, wasteful),
        Ranking("hubs", "Hubs, by transfers", units.fill("{any_quantity}"), hub_entries),
    )
    return [each for each in every if each.entries]


def scope(scene: MapScene, viewport: Viewport) -> str:
    """What the rankings are drawn from."""
    if scene.out_of_date:
        return "From a plan that is out of date"
    whole = within(viewport.to_screen(scene.points), viewport.rect).all()
    among = "lanes as filtered" if scene.is_filtered else "whole plan" if whole else "only what is in view"
    if scene.dims_services and not (scene.is_filtered or scene.comparison):
        return "Of all freight, not the selection"
    return f"Per {scene.network.units.period}; {among}"


def _figures(amounts: Floats) -> Iterator[str]:
    return map(aligned_format(amounts), amounts.tolist())
