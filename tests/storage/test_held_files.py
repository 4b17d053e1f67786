"""Writing beside Excel, virus scanners and access rules, as on Windows."""

import os

import pytest

from ltlgui.project.errors import InputError
from ltlgui.storage.atomic import make_folder, write_file
from ltlgui.storage.fallback_folder import write_to_fallback_folder
from ltlgui.storage.folder_swap import write_together
from tests.imitated_windows import contents, forbid, hold

OLD = {"a.csv": b"old a", "gone.csv": b"old gone", "b.csv": b"old b", "last.csv": b"old last"}
NEW = {"a.csv": b"a", "added.csv": b"added", "gone.csv": None, "never.csv": None, "b.csv": b"b", "last.csv": None}
WRITTEN = {name: data for name, data in NEW.items() if data}


@pytest.fixture
def folder(tmp_path):
    write_together(tmp_path / "out", OLD)
    return tmp_path / "out"


@pytest.mark.parametrize("name", OLD)
@pytest.mark.parametrize("after", [0, 1], ids=["open from the start", "opened at the last moment"])
def test_one_open_file_leaves_all_as_they_were(folder, monkeypatch, name, after):
    times = {each: (folder / each).stat().st_mtime_ns for each in OLD}
    pauses = hold(monkeypatch, folder / name, after=after)
    with pytest.raises(InputError, match=f"open in another program.*Close {name} and try again"):
        write_together(folder, NEW)
    assert contents(folder) == OLD
    assert {each: (folder / each).stat().st_mtime_ns for each in OLD} == times
    assert 1 < sum(pauses) < 3


@pytest.mark.parametrize("name", OLD)
@pytest.mark.parametrize("after", [0, 1])
def test_a_file_that_is_held_for_a_moment_is_waited_for(folder, monkeypatch, name, after):
    hold(monkeypatch, folder / name, times=4, after=after)
    write_together(folder, NEW)
    assert contents(folder) == WRITTEN


def test_a_single_file_is_waited_for_and_then_named(folder, monkeypatch):
    hold(monkeypatch, folder / "a.csv", times=11)
    with pytest.raises(InputError, match=r"Close a\.csv"):
        write_file(folder / "a.csv", b"a")
    assert contents(folder) == OLD
    write_file(folder / "a.csv", b"a")
    assert contents(folder) == OLD | {"a.csv": b"a"}


def test_ctrl_c_half_way_is_undone(folder, monkeypatch):
    def replace(source, target, real=os.replace):
        if target.name == "b.csv":
            raise KeyboardInterrupt
        real(source, target)

    monkeypatch.setattr(os, "replace", replace)
    with pytest.raises(KeyboardInterrupt):
        write_together(folder, NEW)
    assert contents(folder) == OLD


def test_a_file_that_cannot_be_put_back_is_named_and_its_old_contents_kept(folder, monkeypatch):
    hold(monkeypatch, folder / "a.csv", after=2)
    hold(monkeypatch, folder / "b.csv", after=1)
    with pytest.raises(InputError, match=r"(?s)Close b\.csv.*a\.csv was already changed") as refusal:
        write_together(folder, NEW)
    (kept,) = folder.glob("a.csv.*.bak")
    assert kept.name in str(refusal.value)
    assert contents(folder) == OLD | {"a.csv": b"a", kept.name: b"old a"}


def test_a_forbidden_folder_is_refused_at_once(folder, monkeypatch):
    forbid(monkeypatch, folder)
    for write in (make_folder, lambda path: write_together(path, NEW), lambda path: write_file(path / "a.csv", b"")):
        with pytest.raises(InputError, match="permission denied"):
            write(folder)
    assert contents(folder) == OLD


def test_work_is_kept_beside_its_folder_or_else_in_the_users_own(folder, tmp_path_factory, monkeypatch):
    first, second = write_to_fallback_folder(folder, NEW), write_to_fallback_folder(folder, NEW)
    assert first != second and first.parent == second.parent == folder.parent
    own = tmp_path_factory.mktemp("own")
    monkeypatch.setattr("platformdirs.user_state_path", lambda *_, **__: own)
    forbid(monkeypatch, folder.parent)
    third = write_to_fallback_folder(folder, NEW)
    assert third.is_relative_to(own)
    assert contents(first) == contents(third) == WRITTEN
