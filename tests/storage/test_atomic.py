"""Saving meets real failures here, in a child process, and must leave the old file whole."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from ltlgui.project.errors import InputError
from ltlgui.storage.atomic import atomic_write, write_file
from ltlgui.storage.folder_swap import write_together

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses POSIX limits, owners and links")

OLD = b"the old file"
NOBODY = 65534
SAVE = """
import os, resource, signal, sys
from pathlib import Path
from ltlgui.project.errors import InputError
from ltlgui.generators import paper_network
from ltlgui.storage.project_file import write_project
from ltlgui.project.scenario import Project
project, path = Project.of(paper_network(150)), Path(sys.argv[1])
{trouble}
try:
    write_project(project, path)
except InputError as error:
    print(error, path.read_bytes(), os.listdir(path.parent))
"""


@pytest.fixture
def file():
    # pytest's own folders are closed to other users, and root has to become one to be refused anything.
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        (path := Path(folder, "plan.ltlplan")).write_bytes(OLD)
        path.chmod(0o666)
        yield path


def save(file, trouble, wrapper=()):
    command = [*wrapper, sys.executable, "-c", SAVE.format(trouble=trouble), file]
    return subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, timeout=120)


def refusal(file, cause):
    return f"{file} cannot be written: {cause}. {OLD} ['{file.name}']\n"


def test_a_full_disk(file):
    private_mounts = ["unshare", "--map-root-user", "--mount"]
    mount = ["mount", "-t", "tmpfs", "-o", "size=64k", "tmpfs", str(file.parent)]
    if not shutil.which("unshare") or subprocess.run([*private_mounts, *mount], capture_output=True).returncode:
        pytest.skip("a small private disk cannot be mounted here; the quota test covers a write that fails half-way")
    done = save(
        file, f"import subprocess; subprocess.run({mount}, check=True); path.write_bytes({OLD})", private_mounts
    )
    assert done.stdout == refusal(file, "no space left on device")


def test_a_quota(file):
    assert save(file, "resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999))").stdout == refusal(
        file, "file too large"
    )


@pytest.mark.parametrize(("locked", "cause"), [("path.parent", "permission denied"), ("path", "it is read-only")])
def test_a_read_only_folder_or_file(file, locked, cause):
    assert save(file, f"{locked}.chmod(0o555)\nif os.geteuid() == 0: os.setuid({NOBODY})").stdout == refusal(
        file, cause
    )


def test_a_kill_half_way_through_the_writing(file):
    # The system ends the process at the byte that passes the limit, with no chance to clean up.
    trouble = """
signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999))"""
    assert save(file, trouble).returncode == -signal.SIGXFSZ
    assert [draft.stat().st_size for draft in file.parent.glob(".*.tmp")] == [9999]
    assert file.read_bytes() == OLD


def test_links_permissions_and_owners_are_kept(file):
    owner = NOBODY if os.geteuid() == 0 else os.geteuid()
    os.chown(file, owner, -1)
    file.chmod(0o640)
    (link := file.with_name("link")).symlink_to(file.name)
    write_file(link, b"new")
    assert link.is_symlink()
    assert (file.read_bytes(), file.stat().st_mode & 0o777, file.stat().st_uid) == (b"new", 0o640, owner)


def test_an_error_in_the_block_leaves_no_trace(file):
    with pytest.raises(ZeroDivisionError), atomic_write(file) as stream:
        stream.write(bytes(1 // 0))
    assert [each.read_bytes() for each in file.parent.iterdir()] == [OLD]


def test_files_written_together_fail_together(file):
    file.with_name("taken").mkdir()
    with pytest.raises(InputError, match="it is a folder"):
        write_together(file.parent, {file.name: b"new", "taken": b"new"})
    assert file.read_bytes() == OLD


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match="its folder does not exist"):
        write_file(tmp_path / "missing" / "plan.ltlplan", b"")
