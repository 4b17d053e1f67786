import os
import sys
import time

import pytest

from solver.kernels import second_process
from solver.kernels.second_process import in_second_process


@pytest.fixture(autouse=True)
def time_for_a_slow_machine(monkeypatch):
    monkeypatch.setattr(second_process, "_LEAST_WAIT_SECONDS", 120)


def leave_a_note():
    with open(os.environ["NOTE"], "w") as file:
        file.write(str(os.getpid()))


def stall():
    time.sleep(600)
    leave_a_note()


def read_standard_input():
    if sys.stdin.read() == "":
        leave_a_note()


def test_the_function_has_run_elsewhere_when_the_block_ends(tmp_path, monkeypatch):
    monkeypatch.setenv("NOTE", str(tmp_path / "note"))
    with in_second_process(__name__, "leave_a_note"):
        pass
    assert int((tmp_path / "note").read_text()) != os.getpid()


def test_a_failure_over_there_is_ignored_and_silent(capfd):
    with in_second_process("no_such_module", "nothing"):
        pass
    assert capfd.readouterr() == ("", "")


def test_a_process_that_stalls_is_ended(tmp_path, monkeypatch):
    monkeypatch.setenv("NOTE", str(tmp_path / "note"))
    monkeypatch.setattr(second_process, "_LEAST_WAIT_SECONDS", 0.1)
    with in_second_process(__name__, "stall"):
        pass
    assert not (tmp_path / "note").exists()


def test_nothing_over_there_blocks_on_standard_input(tmp_path, monkeypatch):
    monkeypatch.setenv("NOTE", str(tmp_path / "note"))
    with in_second_process(__name__, "read_standard_input"):
        pass
    assert (tmp_path / "note").exists()


def test_no_process_starts_in_a_bundle_or_without_a_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NOTE", str(tmp_path / "note"))
    for owner, name, value in ((sys, "frozen", True), (second_process, "CACHE_FOLDER", None)):
        with monkeypatch.context() as patch:
            patch.setattr(owner, name, value, raising=False)
            with in_second_process(__name__, "leave_a_note"):
                pass
    assert not (tmp_path / "note").exists()
