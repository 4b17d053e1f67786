"""The folder of the kernel cache: its name, and whether it can be written.

It is named by the kernels' source, because numba itself notices an edit only in the file of the kernel that Python
calls.
"""

import hashlib
import os
import re
import uuid
from contextlib import suppress
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^from solver\.([\w.]+) import (\w*)", re.MULTILINE)
_DECORATORS = "kernels.compilation"


def source_key(package: Path = _PACKAGE) -> str:
    """A hash of every module that defines kernels, and of all that those import: a function or a constant from
    elsewhere is compiled into the kernel that uses it."""
    sources = {
        ".".join(path.relative_to(package).with_suffix("").parts): path.read_bytes() for path in package.rglob("*.py")
    }
    imports = {name: _imports(source.decode()) for name, source in sources.items()}
    reached = {name for name in sources if _DECORATORS in imports[name]}
    while further := {each for name in reached for each in imports[name] if each in sources} - reached:
        reached |= further
    return hashlib.sha256(b"".join(sources[name] for name in sorted(reached))).hexdigest()[:16]


def _imports(source: str) -> set[str]:
    """The modules that a source may import. What follows `import` may be a module too."""
    return {each for module, name in _IMPORT.findall(source) for each in (module, f"{module}.{name}")}


def can_write(folder: Path) -> bool:
    """Whether a folder takes new files. Makes the folder if need be, and tries once.

    `tempfile` would not do: on Windows it takes a refusal for a name that is in use, and goes on trying other names
    almost for ever (CPython issue 66305).
    """
    probe = folder / f".probe-{uuid.uuid4().hex}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        os.close(os.open(probe, os.O_WRONLY | os.O_CREAT | os.O_EXCL))
    except OSError:
        return False
    # A virus scanner may hold the new file for a moment, and an empty file does no harm.
    with suppress(OSError):
        probe.unlink()
    return True
