import os
import sys

from solver.kernels import second_process
from solver.kernels.second_process import meanwhile


def leave_a_note():
    with open(os.environ["NOTE"], "w") as file:
        file.write(str(os.getpid()))


def test_the_function_has_run_elsewhere_when_the_block_ends(tmp_path, monkeypatch):
    monkeypatch.setenv("NOTE", str(tmp_path / "note"))
    with meanwhile(__name__, "leave_a_note"):
        pass
    assert int((tmp_path / "note").read_text()) != os.getpid()


def test_a_failure_over_there_is_ignored_and_silent(capfd):
    with meanwhile("no_such_module", "nothing"):
        pass
    assert capfd.readouterr() == ("", "")


def test_no_process_starts_in_a_bundle_or_without_a_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NOTE", str(tmp_path / "note"))
    for owner, name, value in ((sys, "frozen", True), (second_process, "CACHE_FOLDER", None)):
        with monkeypatch.context() as patch:
            patch.setattr(owner, name, value, raising=False)
            with meanwhile(__name__, "leave_a_note"):
                pass
    assert not (tmp_path / "note").exists()
