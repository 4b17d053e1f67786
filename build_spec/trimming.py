"""What the bundle leaves out. The functions take PyInstaller's entries: place in the bundle, source and kind."""

import re
from pathlib import Path, PurePath

from build_spec.libraries import needed_libraries

Entry = tuple[str, str, str]

EXCLUDED_MODULES = [
    *("IPython", "PIL", "matplotlib", "pandas", "scipy", "yaml", "jinja2", "pygments", "rich"),
    *("_pytest", "hypothesis", "mypy", "pytest", "setuptools", "pkg_resources"),
    *("curses", "lib2to3", "pydoc_data", "readline", "sqlite3", "ssl", "_ssl", "_hashlib", "tkinter"),
    *("numba.tests", "numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool", "numba.pycc", "numpy.f2py"),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "PySide6.QtDBus", "PySide6.QtNetwork"),
]
_KEPT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)\b|styles/|iconengines/|imageformats/(lib)?qsvg"
    r"|platforminputcontexts/lib(compose|ibus)|platformthemes/libqxdgdesktopportal"
    r"|wayland-decoration-client/|wayland-shell-integration/libxdg-shell"
)
_UNUSED = re.compile(r"PySide6/(Qt/)?translations/|opengl32sw|pyqtgraph/colors/maps/|networkx/.*/tests/|\.pyi$")


def without_unused_files(entries: list[Entry]) -> list[Entry]:
    def used(place: str) -> bool:
        plugin = re.match(r"PySide6/(?:Qt/)?plugins/(.*)", place)
        return bool(_KEPT_PLUGINS.match(plugin[1]) if plugin else not _UNUSED.search(place))

    return [entry for entry in entries if used(PurePath(entry[0]).as_posix())]


def without_unused_libraries(binaries: list[Entry], data: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """For Linux: drops the system's and Qt's libraries that only the dropped plugins needed, and the links to them."""
    files = [entry for entry in binaries if entry[2] != "SYMLINK"]
    optional = {
        PurePath(place).name: source
        for place, source, _ in files
        if re.match(r"(PySide6/Qt/lib/)?lib(?!python)[^/]*$", place)
    }
    waiting = [source for place, source, _ in files if PurePath(place).name not in optional]
    while waiting:
        waiting += [optional.pop(name) for name in needed_libraries(Path(waiting.pop())) if name in optional]

    def kept(entries: list[Entry]) -> list[Entry]:
        return [entry for entry in entries if PurePath(entry[0]).name not in optional]

    return kept(binaries), kept(data)
