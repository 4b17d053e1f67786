"""Checks a Linux bundle for missing shared libraries, of which PyInstaller only warns."""

import re
import subprocess
from pathlib import Path

# These belong to the user's system: the C library, and what talks to the display and its drivers.
_OF_THE_SYSTEM = re.compile(r"ld-linux|lib(c|m|dl|rt|util|pthread|resolv|GL|EGL|xcb|wayland-(client|cursor))\.so")


def needed_libraries(binary: Path) -> list[str]:
    headers = subprocess.run(["objdump", "-p", binary], capture_output=True, check=True).stdout
    return re.findall(r"^\s*NEEDED\s+(\S+)", headers.decode(errors="replace"), re.MULTILINE)


def missing_libraries(bundle: Path) -> list[str]:
    """A line for each. What happens to be installed on this machine does not count."""
    files = sorted(path for path in bundle.rglob("*") if path.is_file())
    present = {path.name for path in files}
    return [
        f"{name}, which {path.relative_to(bundle)} needs"
        for path in files
        if not path.is_symlink() and _is_elf(path)
        for name in needed_libraries(path)
        if name not in present and not _OF_THE_SYSTEM.match(name)
    ]


def _is_elf(path: Path) -> bool:
    with path.open("rb") as stream:
        return stream.read(4) == b"\x7fELF"
