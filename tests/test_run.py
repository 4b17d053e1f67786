import ast
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.imitated_windows import without_runtime

ROOT = Path(__file__).parents[1]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="system libraries are a matter of Linux")


@pytest.fixture
def run(tmp_path):
    """A copy of run.py in a folder of its own, which records the commands that it would run."""
    for name in ("run.py", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    spec = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.commands = []

    def succeeds(command, quietly=False):
        module.commands.append(" ".join(command))
        if "venv" in command:
            module.PYTHON.parent.mkdir(parents=True)
            module.PYTHON.touch()
        return True

    module.succeeds = succeeds
    return module


def installs(run):
    return [command for command in run.commands if " install " in command]


def test_dependencies_are_installed_once_and_again_when_the_pins_change(run):
    for development in (False, False, True, False, True):
        run.ensure_environment(development)
    assert ["pytest" in command.split() for command in installs(run)] == [False, True]
    (run.ROOT / "constraints.txt").write_text("numpy==9\n")
    run.ensure_environment(False)
    assert len(installs(run)) == 3


def test_a_failed_install_is_tried_again(run):
    working = run.succeeds
    run.succeeds = lambda command, quietly=False: working(command) and "install" not in command
    for _ in range(2):
        with pytest.raises(run.SetupError, match="could not be installed"):
            run.ensure_environment(False)


@linux_only
def test_only_the_window_and_pictures_need_system_libraries(run):
    assert run.libraries_for(["solve", "net", "--out", "x"]) == ([], [])
    assert run.libraries_for(["export", "net", "plan.xlsx"]) == ([], [])
    assert run.libraries_for(["export", "net", "map.PNG"])[0] == list(run.DRAWING_LIBRARIES)
    assert run.libraries_for([])[0] == run.libraries_for([str(run.ROOT)])[0] == list(run.LIBRARIES)


@linux_only
@pytest.mark.parametrize("root", [True, False])
def test_missing_libraries_are_installed_if_allowed_and_else_named(run, monkeypatch, capsys, root):
    monkeypatch.setattr(os, "geteuid", lambda: 0 if root else 1000)
    monkeypatch.setattr(shutil, "which", lambda name: name == "apt-get")
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    run.is_missing = lambda library: library == "libxcb-cursor.so.0" and not installs(run)
    run.hand_over = lambda arguments: 0
    command = "apt-get install -y --no-install-recommends libxcb-cursor0"
    if root:
        assert run.main([]) == 0
        assert installs(run)[0].endswith(command)
    else:
        assert run.main([]) == 2
        assert f"sudo apt-get update && sudo {command}\n" in capsys.readouterr().err
        assert run.commands == []


@linux_only
def test_arguments_working_folder_and_exit_status_pass_through(run, tmp_path):
    run.ensure_environment(False)
    run.PYTHON.write_text('#!/bin/sh\necho "$PWD|$*"\nexit 3\n')
    run.PYTHON.chmod(0o755)
    (elsewhere := tmp_path / "elsewhere").mkdir()
    command = [sys.executable, run.ROOT / "run.py", "solve", "../net"]
    done = subprocess.run(command, cwd=elsewhere, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (3, f"{elsewhere}|-P -m ltlgui solve ../net\n", "")


def test_an_old_python_gets_a_clear_message(monkeypatch):
    tree = ast.parse((ROOT / "run.py").read_text("utf-8"), feature_version=(3, 6))
    monkeypatch.setattr(sys, "version_info", (3, 9, 0))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or newer"):
        exec(compile(tree, "run.py", "exec"), {})


def imitate(run, system="linux", machine="x86_64", release="2.36", python=(3, 12, 0), bits=64, free_threaded=False):
    run.sys = SimpleNamespace(**{**vars(sys), "platform": system, "version_info": python, "maxsize": 2 ** (bits - 1)})
    run.platform = SimpleNamespace(
        machine=lambda: machine, mac_ver=lambda: (release,), libc_ver=lambda: ("glibc" if release else "", release)
    )
    run.sysconfig = SimpleNamespace(
        get_config_var=lambda name: free_threaded, get_platform=lambda: f"{system[:3]}-{machine.lower()}"
    )


@pytest.mark.parametrize(
    ("machine", "need"),
    [
        ({"system": "darwin", "release": "15.1"}, "Intel Mac"),
        ({"system": "darwin", "machine": "arm64", "release": "13.6.1"}, "macOS 14 or newer, and this is 13.6.1"),
        ({"release": "2.31"}, "glibc 2.34 or newer, and this one has glibc 2.31"),
        ({"release": "2.9"}, "glibc 2.34"),
        ({"release": ""}, "musl"),
        ({"machine": "aarch64"}, "glibc 2.39"),
        ({"machine": "riscv64"}, "riscv64"),
        ({"python": (3, 14, 1)}, "other than 3.14.1"),
        ({"python": (3, 15, 0)}, "Python 3.11 to 3.14"),
        ({"free_threaded": True}, "free-threaded"),
        ({"system": "win32", "machine": "AMD64", "bits": 32}, "64-bit Python"),
        ({"system": "win32", "machine": "ARM64", "python": (3, 11, 9)}, "Python 3.12 or newer"),
        ({"system": "freebsd14"}, "Windows, macOS or Linux"),
    ],
)
def test_a_machine_without_wheels_is_told_so_before_anything_is_installed(run, capsys, machine, need):
    imitate(run, **machine)
    assert (run.main([]), run.commands) == (2, [])
    assert need in capsys.readouterr().err


@pytest.mark.parametrize(
    "machine",
    [
        {"release": "2.34", "python": (3, 14, 2)},
        {"machine": "aarch64", "release": "2.39", "python": (3, 14, 0)},
        {"system": "darwin", "machine": "arm64", "release": "14.0"},
        {"system": "darwin", "machine": "arm64", "release": "26.1"},
        {"system": "win32", "machine": "AMD64", "python": (3, 11, 0)},
    ],
)
def test_a_machine_with_wheels_is_accepted(run, machine):
    imitate(run, **machine)
    run.hand_over = lambda arguments: 0
    assert (run.main(["--version"]), len(installs(run))) == (0, 1)


def test_a_missing_visual_cpp_runtime_is_named(run, monkeypatch, capsys):
    imitate(run, "win32", "AMD64")
    without_runtime(monkeypatch)
    run.ensure_supported()
    assert "Visual C++ Redistributable" in capsys.readouterr().err


def test_the_windows_installer_is_started_past_the_execution_policy():
    starter = (ROOT / "build_spec" / "windows" / "install.cmd").read_bytes()
    assert b'-ExecutionPolicy Bypass -File "%~dp0install.ps1" %*\r\n' in starter
