"""Imitates what Windows does."""

import builtins
import errno
import io
import math
import os
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

from ltlgui.system import runtime


def hold(monkeypatch, path, times=math.inf, after=0):
    """Refuses to replace, rename or remove the file, as while another program has it open.

    The first `after` attempts pass, and then `times` are refused. Returns the pauses, which take no time.
    """
    path, attempts, pauses = Path(path).resolve(), [], []

    def guarded(real):
        def call(*paths, **options):
            if path in (Path(each).resolve() for each in paths):
                attempts.append(real)
                if after < len(attempts) <= after + times:
                    raise PermissionError(errno.EACCES, "Access is denied", str(paths[0]))
            return real(*paths, **options)

        return call

    for name in ("replace", "rename", "unlink"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))
    monkeypatch.setattr("ltlgui.storage.atomic.time", type("Clock", (), {"sleep": pauses.append}))
    return pauses


def forbid(monkeypatch, folder):
    """Access rules refuse every new file in the folder, though `os.access` calls it writable.

    `tempfile` would try for hours there, so a test fails at once if it is used, or after ten attempts.
    """
    folder, attempts = Path(folder).resolve(), []

    def guarded(real, creates):
        def call(path, *arguments, **options):
            inside = not isinstance(path, int) and folder in Path(path).resolve().parents
            if creates(*arguments[:1]) and inside and not os.path.exists(path):
                attempts.append(path)
                assert len(attempts) < 10, "the refusal is taken for a name that is in use"
                raise PermissionError(errno.EACCES, "Permission denied", str(path))
            return real(path, *arguments, **options)

        return call

    def hang(real):
        def call(*arguments, **options):
            places = [each for each in (*arguments, *options.values()) if isinstance(each, str | Path) and each]
            assert not any(Path(each).resolve().is_relative_to(folder) for each in places), "tempfile would hang"
            return real(*arguments, **options)

        return call

    monkeypatch.setattr(io, "open", guarded(io.open, lambda mode="r": "r" not in mode))
    monkeypatch.setattr(builtins, "open", io.open)
    monkeypatch.setattr(os, "open", guarded(os.open, lambda flags: flags & os.O_CREAT))
    monkeypatch.setattr(os, "mkdir", guarded(os.mkdir, lambda mode=0: True))
    for name in ("mkstemp", "mkdtemp", "TemporaryFile", "NamedTemporaryFile"):
        monkeypatch.setattr(tempfile, name, hang(getattr(tempfile, name)))


def contents(folder):
    return {each.name: each.read_bytes() for each in Path(folder).iterdir()}


def on_system(monkeypatch, platform, module, **others):
    """Only this module is misled, as Python's own libraries would break."""
    monkeypatch.setattr(module, "sys", SimpleNamespace(**{**vars(sys), "platform": platform, **others}))


def without_runtime(monkeypatch):
    """A fresh Windows, on which Python has brought only its own part of the Visual C++ runtime."""

    def load(name):
        if name == "msvcp140.dll":
            raise FileNotFoundError(f"Could not find module '{name}' (or one of its dependencies).")

    on_system(monkeypatch, "win32", runtime)
    monkeypatch.setattr(runtime, "ctypes", SimpleNamespace(CDLL=load))
