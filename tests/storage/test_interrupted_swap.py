"""A process that is ended between two renames of a folder's files."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from ltlgui.cli import main
from ltlgui.generators import paper_network
from ltlgui.project.errors import InputError
from ltlgui.reports.network_folder import write_folder
from ltlgui.storage import atomic
from ltlgui.storage.folder_swap import write_together
from ltlgui.storage.swap_journal import JOURNAL, finish_interrupted_swap
from tests.imitated_windows import contents

WRITER = """
import os, signal, sys
from pathlib import Path
from ltlgui.storage.folder_swap import write_together

def replace(source, target, real=os.replace):
    if target.name == "demand.csv":
        {ending}
    real(source, target)

folder, new = map(Path, sys.argv[1:])
files = {{name: (new / name).read_bytes() for name in ("terminals.csv", "demand.csv", "settings.toml")}}
os.replace = replace
write_together(folder, files | {{"plan.csv": None}})
"""


@pytest.fixture
def folders(tmp_path, monkeypatch):
    monkeypatch.setattr(atomic, "PAUSES", (0,))
    for name, size in (("old", 4), ("new", 5)):
        write_folder(paper_network(size, 1), tmp_path / name)
    (tmp_path / "old" / "plan.csv").write_text("terminal,destination,next\n")
    return tmp_path / "old", tmp_path / "new"


def interrupt(folders, ending="os._exit(9)"):
    command = [sys.executable, "-c", WRITER.format(ending=ending), *folders]
    assert subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True).returncode


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_signal_takes_effect_only_after_the_swap(folders, name):
    interrupt(folders, f"signal.raise_signal(signal.{name})")
    assert contents(folders[0]) == contents(folders[1])


def test_the_handlers_are_put_back(tmp_path):
    before = signal.getsignal(signal.SIGINT)
    write_together(tmp_path, {"a": b"a"})
    assert signal.getsignal(signal.SIGINT) is before


def test_after_a_kill_the_next_reader_finishes_the_swap(folders):
    old, new = folders
    interrupt(folders)
    assert [contents(old)[name] == contents(new)[name] for name in ("terminals.csv", "demand.csv")] == [True, False]
    assert main(["check", str(old)]) == 0
    assert contents(old) == contents(new)


@pytest.mark.parametrize("edited", ["demand.csv", "terminals.csv", JOURNAL])
def test_a_folder_that_was_edited_after_a_kill_is_called_mixed_and_left_alone(folders, edited, capsys):
    old, new = folders
    interrupt(folders)
    (old / edited).write_bytes(contents(old)[edited] + b",")
    before = contents(old)
    assert main(["check", str(old)]) == 2
    assert "mix of old and new" in capsys.readouterr().err and contents(old) == before
    if edited != JOURNAL:
        finish_interrupted_swap(old / "unrelated.ltlplan")
        write_folder(paper_network(5, 1), old)
        assert contents(old) == contents(new)


def test_a_journal_cannot_reach_outside_its_folder(folders):
    old, new = folders
    interrupt(folders)
    *others, removal = json.loads((old / JOURNAL).read_bytes())
    os.replace(old / "plan.csv", new / "plan.csv")
    (old / JOURNAL).write_text(json.dumps([*others, ["../new/plan.csv", *removal[1:]]]))
    with pytest.raises(InputError, match="damaged"):
        finish_interrupted_swap(old)
    assert (new / "plan.csv").exists()
