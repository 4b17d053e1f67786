"""Problems from projects, network folders and users' tables."""

import argparse
import os
import shlex
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Literal, NoReturn

from ltlgui.cli.import_command import read_tables
from ltlgui.cli.import_flags import add_import_arguments
from ltlgui.importing.opening import open_scenario
from ltlgui.project.errors import InputError
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Project
from ltlgui.project.settings import Settings
from ltlgui.project.validation import with_setting
from solver import Plan, Problem

AnyPath = str | os.PathLike[str]
Setting = float | str | None


@dataclass(frozen=True, eq=False)
class NetworkProblem(Problem):
    """A `solver.Problem` that remembers the project it was read from, so that its plans can be named and saved."""

    # `dataclasses.replace` leaves this out, and rightly: the project would no longer be that of the problem.
    _project: Project | None = field(default=None, init=False, repr=False)

    @property
    def ids(self) -> tuple[str, ...]:
        """The terminals' ids, in the order of their numbers."""
        return project_of(self).scenario.network.ids

    @property
    def plan(self) -> Plan | None:
        """The plan that was stored or imported with the network, if any."""
        solution = project_of(self).scenario.solution
        return solution.plan if solution else None


def project_of(problem: Problem) -> Project:
    if not isinstance(problem, NetworkProblem) or problem._project is None:
        raise InputError(
            "This needs a problem as read_problem or import_problem gave it. To change a setting, pass it to those."
        )
    return problem._project


def read_problem(path: AnyPath, scenario: str | None = None, **settings: Setting) -> NetworkProblem:
    """Reads a project file or a network folder, and changes neither.

    `scenario` is by default the project's current one. Each keyword changes a setting, and None lifts a limit.
    Raises a `ProblemError` that names the file, the place and the cause.
    """

    def changed(stored: Settings) -> Settings:
        for key, value in settings.items():
            stored = with_setting(stored, key, value)
        return stored

    doubts: list[str] = []
    project = open_scenario(_text(path), scenario, changed, doubts.append)
    return _posed(project, doubts)


def import_problem(
    *files: AnyPath,
    terminals: AnyPath | None = None,
    demand: AnyPath | None = None,
    lanes: AnyPath | None = None,
    plan: AnyPath | None = None,
    period: Literal["day", "week", "month"] | None = None,
    flags: Sequence[str] = (),
    **settings: Setting,
) -> NetworkProblem:
    """Reads CSV files and workbooks as `ltlgui import` does. What `files` hold is guessed.

    `flags` are further words of that command, such as ["--busiest", "40"]. Each other keyword is a setting.
    Raises a `ProblemError` with every finding.
    """
    tables = {"terminals": terminals, "demand": demand, "lanes": lanes, "plan": plan}
    words = [f"--{kind}={_text(path)}" for kind, path in tables.items() if path is not None]
    words += [f"--period={period}"] if period else []
    words += shlex.split(flags) if isinstance(flags, str) else map(str, flags)
    words += [f"--set={key}={'' if value is None else value}" for key, value in settings.items()]
    parser = _FlagParser(add_help=False, allow_abbrev=False)
    add_import_arguments(parser)
    # After the two dashes, a file's name may itself begin with one.
    project, imported, hints, _ = read_tables(
        parser.parse_args([*words, *(["--"] if files else []), *map(_text, files)])
    )
    doubts = imported.findings.warnings
    return _posed(project, ["\n".join([*doubts, *hints])] if doubts else [])


class _FlagParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"The flags of the import are wrong: {message}.")


def _text(path: AnyPath) -> str:
    return os.fspath(checked_path(path))


def checked_path(path: AnyPath) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"The path of a file is needed, and this is a {type(path).__name__}.")
    if path == "":
        raise InputError("The path is empty.")
    return Path(path)


def _posed(project: Project, doubts: Sequence[str]) -> NetworkProblem:
    plain = pose(project.scenario.network)
    problem = NetworkProblem(**{each.name: getattr(plain, each.name) for each in fields(plain)})
    object.__setattr__(problem, "_project", project)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)
    return problem
