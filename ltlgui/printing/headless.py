"""Drawn exports for the command line, where there may be no display."""

import sys
from functools import cache
from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QApplication

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.tonight_docks import DockNights
from ltlgui.canvas.painting.map_image import export_map
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.printing.report import write_pdf
from ltlgui.printing.tonight_sheets import tonight_sheets
from ltlgui.project.errors import InputError
from ltlgui.project.network import Network
from ltlgui.project.scenario import Project, Scenario
from ltlgui.reports.reported_plan import todays_scenario
from solver.tonight.proposals import NightPlan


@cache
def _application() -> QCoreApplication:
    # Windows and macOS need no display, and Qt finds their fonts only through their own platform.
    platform = [] if sys.platform in ("win32", "darwin") else ["-platform", "offscreen"]
    return QApplication.instance() or QApplication(["ltlgui", *platform])


def export_report(project: Project, path: Path, title: str, terminal: str | None) -> None:
    _application()
    write_pdf(project.scenario, path, title, terminal, todays_scenario(project))


def print_tonight_sheets(network: Network, found: NightPlan, title: str) -> bytes:
    """Every terminal's, with all the changes."""
    _application()
    return tonight_sheets(DockNights(network, found.night, found.routing(), found.proposals), title)


def export_drawing(scenario: Scenario, path: Path, title: str, plot: bool = False) -> None:
    """Writes the map as PNG or SVG, or with `plot` the convergence plot."""
    _application()
    if not plot:
        export_map(MapScene(scenario.network, CostedPlan.of(scenario)), path, title=title)
    elif scenario.solution is not None and scenario.solution.history:
        from ltlgui.panels.convergence_plot import Curve, export_plot  # pyqtgraph is slow to load.

        export_plot([Curve(scenario.name, scenario.solution.history, scenario.network.units.money)], path)
    else:
        raise InputError(f"The scenario {scenario.name} has no run of the solver to plot. Solve it first.")
