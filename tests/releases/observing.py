"""What a program can see of the product: the public API, the command line and a stored project.

`python -m tests.releases.observing FILE` records it. Do that once, at a release, and never edit the record.
"""

import argparse
import contextlib
import csv
import dataclasses
import inspect
import io
import json
import sys
import tempfile
import threading
from pathlib import Path

import numpy as np

import solver
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.cli import dispatch, main
from ltlgui.storage.project_file import read_project
from tests.project.samples import VERSION_1

FILES = {
    "net/terminals.csv": "id,x,y,type,handling_cost\nA,0,0,end_of_line,\nB,10,5,,0.5\nC,60,0,,\nD,70,8,end_of_line,\n",
    "net/demand.csv": "origin,destination,quantity,std_dev\nA,C,4,1\nA,D,3,\nB,D,12,2\nD,A,5,\nC,B,2,\n",
    "net/settings.toml": "trailer_capacity = 10\nempty_cost_factor = 0.5\nspeed = 20\n",
    "direct.csv": "terminal,destination,next\nA,C,C\nA,D,D\nB,D,D\nD,A,A\nC,B,B\n",
    "short.csv": "terminal,destination,next\nA,C,D\nD,C,C\n",
    "depots.csv": "Code;Breite;Länge\nK;50,94;6,96\nM;48,14;11,58\nH;53,55;9,99\n",
    "history.csv": "Shipments\nwhen|a|b|kg\n01/02/2025|K|M|1.500\n08/02/2025|K|M|2.500\n09/02/2025|Hbg|K|700\n"
    "10/02/2025|Wien|K|5\n",
    "roads.csv": ",K,M,H\nK,,360,\nM,,,480\nH,270,,\n",
    "locks.csv": "terminal,destination,next\nH,M,K\n",
}
IMPORT = (
    "import --terminals depots.csv --demand history.csv --lanes roads.csv --locks locks.csv --both-ways "
    "--column terminals.lat=Breite --column terminals.lon=C --column demand.origin=a --column demand.destination=3 "
    "--column demand.quantity=kg --column demand.date=when --header-row demand=2 --separator demand=bar "
    "--encoding utf-8 --decimal demand=comma --date-order dmy --period week --layout lanes=matrix "
    "--measure lanes=distance --unit lanes.distance=mi --header-rows lanes=1 --label-columns lanes=1 "
    "--match Hbg=H --skip-unmatched --set trailer_capacity=9000 --out imported"
)
COMMANDS = [
    "solve net --out a --iterations 60 --seed 3 --threads 1",
    "solve net --out b --time-limit 20 --gap 0 --set empty_cost_factor=0",
    "solve net --out c --iterations 5 --start direct.csv --max-changes 0",
    "solve net --out e --set max_hours=1",
    "solve net --out f --method paper",
    "solve nowhere --out g",
    "evaluate net direct.csv",
    "evaluate net direct.csv --set trailers=whole --set min_frequency=2",
    "evaluate net direct.csv --set trailers=expected",
    "evaluate net short.csv",
    "evaluate a/solved.ltlplan direct.csv --scenario Base",
    "generate --terminals 5 --seed 2 --out paper",
    "solve paper --out d --method paper --iterations 60 --threads 1 --initial-step 1.5 --step-factor 0.9 "
    "--step-interval 10",
    "generate --terminals 6 --recipe carrier --breakbulks 2 --set trailers=whole --out carrier",
    IMPORT,
    "import --into net --plan direct.csv --out planned.ltlplan",
    "export planned.ltlplan plan.xlsx",
    "import plan.xlsx --out again",
    "import --into net --demand plan.xlsx --sheet demand=Demand --out updated",
    "export planned.ltlplan folder",
    *(
        f"export net {table}.csv --plan direct.csv --table {table}"
        for table in ("load-plan", "services", "empty-moves", "paths", "throughput", "summary")
    ),
    *(f"export planned.ltlplan plan.{ending}" for ending in ("ltlplan", "mps", "graphml", "svg", "png", "pdf")),
    "export imported places.geojson",
    "export a/solved.ltlplan plot.png --plot",
    "template blank",
    "template blank.xlsx",
    "--version",
]
# These depend on the clock or on how good the method is, or are sentences that may be reworded.
FREE_VALUES = {"seconds", "iterations", "lower_bound", "gap_percent", "status", "notes", "first_broken", "message"}


def observe_api():
    """Each public callable's parameters: where they stand, whether they need a name, and their defaults."""
    return {
        name: {
            parameter.name: {
                "position": None if parameter.kind is parameter.KEYWORD_ONLY else position,
                "default": "required" if parameter.default is parameter.empty else repr(parameter.default),
            }
            for position, parameter in enumerate(inspect.signature(getattr(solver, name)).parameters.values())
        }
        for name in solver.__all__
        if name != "ProblemError"
    }


def _problem(trailers, **limits):
    places = np.array([[0, 0], [10, 5], [60, 0], [70, 8]])
    source, target = np.nonzero(~np.eye(4, dtype=bool))
    distance = np.hypot(*(places[source] - places[target]).T)
    return solver.Problem(
        solver.Terminals(
            "ABCD", may_transfer=[0, 1, 1, 1], handling_cost=0.25, handling_hours=2, transfer_capacity=[9, 30, 9, 9]
        ),
        solver.Lanes(
            source, target, cost=distance, capacity=10, hours=distance / 20, locked_open=(source == 2) & (target == 3)
        ),
        solver.Demands(source, target, quantity=1 + source + 0.7 * target, std_dev=0.4 * source, **limits),
        trailers=trailers,
        empty_cost_factor=0.6,
        locked_next={(0, 3): 1},
    )


def _plain(value):
    if isinstance(value, solver.Plan):
        return {"next": value.next.tolist(), "entries": [list(each) for each in value.entries()]}
    if dataclasses.is_dataclass(value):
        names = [name for name in dir(value) if not name.startswith("_")]
        return {name: None if name in FREE_VALUES | {"history"} else _plain(getattr(value, name)) for name in names}
    if isinstance(value, np.ndarray | tuple):
        return [_plain(each) for each in value]
    return value.item() if isinstance(value, np.generic) else value


def observe_solver():
    chain = solver.Plan([[-1, 1, 1, 1], [0, -1, 2, 2], [1, 1, -1, 3], [2, 2, 2, -1]])
    faulty = solver.Plan([[-1, 2, 1, 3], [2, -1, 0, 0], [1, 1, -1, -1], [0, 0, 0, -1]])
    seen = {"path": chain.path(0, 3), "path into a loop": faulty.path(1, 0)}
    for trailers in ("fractional", "whole", "expected"):
        problem = _problem(trailers, max_hours=7.5, max_transfers=1)
        seen[f"{trailers}, chain"] = _plain(solver.evaluate(problem, chain))
        seen[f"{trailers}, faulty"] = _plain(solver.evaluate(problem, faulty))
        stop = solver.AnyOf(
            solver.IterationLimit(40), solver.TimeLimit(60), solver.GapLimit(0), solver.StopEvent(threading.Event())
        )
        reports = []
        result = solver.solve(problem, stop, 1, threads=1, on_progress=reports.append)
        seen[f"{trailers}, solved"] = _plain(result) | {"last report": _plain(reports[-1])}
    impossible = solver.solve(_problem("whole", max_hours=1), solver.TimeLimit(60))
    seen["impossible"] = [impossible.status, impossible.plan, _plain(impossible.conflicts[0])]
    return seen


def observe_flags():
    commands = argparse.ArgumentParser().add_subparsers()
    for command in dispatch.COMMANDS:
        command.register(commands)
    return {
        name: {
            flag: {
                "values": action.nargs,
                "required": _is_required(action),
                "choices": dict.fromkeys(action.choices or ()),
            }
            for action in parser._actions
            for flag in action.option_strings or [action.dest]
        }
        for name, parser in commands.choices.items()
    }


def _is_required(action):
    """Python 3.11 calls a list that may be empty required, and later ones do not."""
    return action.required and action.nargs != "*"


def _number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def _json(text):
    return json.loads(text, object_hook=lambda pairs: {k: None if k in FREE_VALUES else v for k, v in pairs.items()})


def _contents(path):
    if path.suffix == ".json":
        return _json(path.read_bytes())
    if path.suffix != ".csv" or path.name == "summary.csv":
        return None
    heading, *rows = csv.reader(io.StringIO(path.read_text("utf-8-sig")))
    return {name: [_number_or_text(row[place]) for row in rows] for place, name in enumerate(heading)}


def observe_commands(folder):
    """For each command, its exit status, the JSON that it prints and the files that it makes."""
    for name, text in FILES.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    seen = {}
    for command in COMMANDS:
        before, printed = set(folder.rglob("*")), io.StringIO()
        with contextlib.chdir(folder), contextlib.redirect_stdout(printed):
            status = main(command.split())
        made = sorted(path for path in set(folder.rglob("*")) - before if path.is_file())
        seen[command] = {
            "status": status,
            "printed": _json(printed.getvalue()) if command.startswith("evaluate") else None,
            "files": {path.relative_to(folder).as_posix(): _contents(path) for path in made},
        }
    return seen


def observe_project():
    seen = {}
    for scenario in read_project(VERSION_1).scenarios:
        costed = CostedPlan.of(scenario)
        seen[scenario.name] = {
            "fingerprint": scenario.network.fingerprint,
            "out_of_date": scenario.out_of_date,
            "plan": costed and [costed.evaluation.cost, costed.lower_bound, costed.evaluation.valid],
        }
    return seen


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        commands = observe_commands(Path(scratch))
    parts = {"api": observe_api(), "solver": observe_solver(), "flags": observe_flags(), "commands": commands}
    lines = [
        f"{json.dumps(f'{part}: {name}')}: {json.dumps(value, ensure_ascii=False)}"
        for part, seen in (parts | {"project": observe_project()}).items()
        for name, value in seen.items()
    ]
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
