import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from ltlgui.cli import main

ROOT = Path(__file__).parents[2]


class Done(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def ltlgui(tmp_path, monkeypatch, capsys):
    """Runs a command in this process, in an empty working folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        return Done(main([str(word) for word in words]), *capsys.readouterr())

    return run


@pytest.fixture
def launch(tmp_path):
    """Starts a command as a process of its own, with no display."""
    started = []

    def start(*words, python=(), env=None, **streams):
        kept = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
        environment = {**kept, "PYTHONPATH": str(ROOT), **(env or {})}
        command = [sys.executable, *python, "-m", "ltlgui", *map(str, words)]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
        started.append(subprocess.Popen(command, cwd=tmp_path, env=environment, encoding="utf-8", **streams))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def summary(tmp_path):
    return lambda: json.loads((tmp_path / "out" / "summary.json").read_bytes(), parse_constant=pytest.fail)
