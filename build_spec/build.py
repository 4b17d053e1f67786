"""`python3 run.py build`: the bundle, and an archive of it, in dist/."""

import argparse
import shutil
import subprocess
import sys
import tarfile

from build_spec.layout import ARCHIVE, BUNDLE, DIST, NOTICES, ROOT, SPEC_FOLDER, SYSTEM, WORK
from build_spec.libraries import missing_libraries
from build_spec.precompile import precompile

MOST_MEGABYTES = 145


def main() -> None:
    argparse.ArgumentParser("python3 run.py build", description=__doc__).parse_args()
    if SYSTEM == "linux" and not shutil.which("objdump"):
        sys.exit("The build needs objdump. Install your system's package binutils.")
    ARCHIVE.unlink(missing_ok=True)
    for label, step in (
        ("Compiling the kernels", precompile),
        ("Collecting the bundle", _freeze),
        ("Packing the archive", _pack),
    ):
        print(f"{label}...", flush=True)
        try:
            step()
        except subprocess.CalledProcessError:
            sys.exit(f"{label} failed. See the message above.")
    megabytes = ARCHIVE.stat().st_size / 1e6
    if megabytes > MOST_MEGABYTES:
        sys.exit(f"The archive has {megabytes:.0f} MB; the most allowed is {MOST_MEGABYTES}.")
    print(f"Built {BUNDLE.relative_to(ROOT)} and {ARCHIVE.relative_to(ROOT)} ({megabytes:.0f} MB).")


def _freeze() -> None:
    options = ["--noconfirm", "--log-level", "WARN", "--workpath", str(WORK / "bundle"), "--distpath", str(DIST)]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, SPEC_FOLDER / "ltlgui.spec"], cwd=ROOT, check=True)
    # A macOS application is signed by now, and describes itself.
    if SYSTEM != "macos":
        shutil.copytree(SPEC_FOLDER / SYSTEM, BUNDLE, dirs_exist_ok=True)
        shutil.move(BUNDLE / "_internal" / NOTICES.name, BUNDLE)
    if SYSTEM == "linux" and (missing := missing_libraries(BUNDLE)):
        sys.exit(
            "\n  ".join(["Shared libraries are missing from the bundle. Install them, and build again:", *missing])
        )


def _pack() -> None:
    if SYSTEM == "windows":
        shutil.make_archive(str(ARCHIVE.with_suffix("")), "zip", DIST, BUNDLE.name)
        return
    # A tar archive keeps the symbolic links. Packing harder takes minutes.
    with tarfile.open(ARCHIVE, "w:xz", preset=1) as archive:
        archive.add(BUNDLE, BUNDLE.name, filter=_for_anyone)


def _for_anyone(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.mode = 0o755 if member.mode & 0o100 else 0o644
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


if __name__ == "__main__":
    main()
