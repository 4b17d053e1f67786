"""The parts of the bundle's start that need no bundle."""

import os
from importlib.metadata import distribution

import pytest

from build_spec import notices, shipped_kernels
from build_spec.windows_runtime import with_runtime
from ltlgui.system.runtime import RUNTIME_LIBRARIES
from tests.imitated_windows import contents, forbid


@pytest.fixture
def launch(tmp_path, monkeypatch):
    """Gives the folder that numba is told to use."""
    for name in ("shipped/key", "cache", "temp"):
        (tmp_path / name).mkdir(parents=True)
    (tmp_path / "shipped/key/kernel.nbc").write_bytes(b"code")
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path / "cache")
    monkeypatch.setattr(shipped_kernels, "temporary_places", lambda: [tmp_path / "temp"])

    def start():
        with monkeypatch.context() as patch:
            patch.setattr(os, "environ", {})
            shipped_kernels.use_shipped_kernels(tmp_path / "shipped")
            return os.environ.get("NUMBA_CACHE_DIR")

    return start


def test_a_forbidden_cache_is_passed_over_even_if_it_has_the_kernels(launch, tmp_path, monkeypatch):
    first = launch()
    forbid(monkeypatch, tmp_path / "cache")
    second = launch()
    assert first.startswith(str(tmp_path / "cache")) and second.startswith(str(tmp_path / "temp"))
    assert contents(first) == contents(second) == {"kernel.nbc": b"code"}
    forbid(monkeypatch, tmp_path / "temp")
    assert launch() is None


def test_the_windows_bundle_gets_the_whole_runtime_from_one_folder(tmp_path):
    partial, whole = tmp_path / "partial", tmp_path / "whole"
    for folder, names in ((partial, RUNTIME_LIBRARIES[1:]), (whole, RUNTIME_LIBRARIES)):
        folder.mkdir()
        for name in names:
            (folder / name).touch()
    found = [("VCRUNTIME140.dll", "python", "BINARY"), ("PySide6/MSVCP140.dll", "qt", "BINARY")]
    places = {place: source for place, source, _ in with_runtime(found, [partial, whole])}
    assert places == {"PySide6/MSVCP140.dll": "qt"} | {name: str(whole / name) for name in RUNTIME_LIBRARIES}
    with pytest.raises(SystemExit, match="Redistributable"):
        with_runtime(found, [partial])


def test_a_crate_whose_licence_has_no_text_fails_the_build(tmp_path, monkeypatch):
    assert "quick-xml" in notices.rust_crates(distribution("python-calamine"))
    assert notices.rust_crates(distribution("networkx")) == ""
    monkeypatch.setattr(notices, "_LICENCES", tmp_path)
    with pytest.raises(SystemExit, match="inside python-calamine"):
        notices.rust_crates(distribution("python-calamine"))
