"""Names the kernels' source. Numba's own cache notices an edit only in the file of the kernel that Python calls."""

import hashlib
import re
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^from solver\.([\w.]+) import (\w*)", re.MULTILINE)
_DECORATORS = "kernels.compilation"


def source_key(package: Path = _PACKAGE) -> str:
    """Changes with every module that defines kernels, and with all that those import: a function or a constant from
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
    """What follows `import` may be a module too."""
    return {each for module, name in _IMPORT.findall(source) for each in (module, f"{module}.{name}")}
