"""Collects the licences of all that ends up in the bundle."""

import json
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distributions, version
from pathlib import Path

from PySide6.QtCore import qVersion

from build_spec.layout import ROOT, SPEC_FOLDER, TITLE
from ltlgui.system.runtime import RUNTIME_LIBRARIES

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_LICENCES = SPEC_FOLDER / "licences"
_QT_PACKAGES = ("pyside6_essentials", "shiboken6")


def collect_notices(sources: Iterable[str]) -> str:
    """`sources` are the files that PyInstaller took."""
    files = {Path(source).resolve() for source in sources if Path(source).is_absolute()}
    sections = [(f"Python {platform.python_version()}", _python_licence())]
    for package in sorted(distributions(), key=lambda each: each.name.lower()):
        taken = files & {Path(str(file.locate())).resolve() for file in package.files or ()}
        # PyInstaller's own part is the executable, which is not among the sources.
        if package.name != "ltlgui" and (taken or package.name.lower() == "pyinstaller"):
            sections.append((f"{package.name} {package.version}", _package_licence(package)))
            if crates := rust_crates(package):
                sections.append((f"Rust crates inside {package.name}", crates))
        files -= taken
    sections += _system_licences(sorted(file for file in files if re.match(r"lib(?!python).*\.so", file.name)))
    if any(file.name.lower() in RUNTIME_LIBRARIES for file in files):
        sections.append(("Microsoft Visual C++ runtime", "Copyright Microsoft Corporation. Redistributed unchanged."))
    sections.append(("The base map", _read(ROOT / "resources" / "base_map" / "NOTICE.txt")))
    sections.append(("The gazetteer", _read(ROOT / "resources" / "gazetteer" / "NOTICE.txt")))
    sections.append(("Qt", _qt_notice()))
    sections += [(path.stem, _read(path)) for path in sorted(_LICENCES.iterdir()) if path.stem != "Qt"]
    rule = "=" * 100
    heading = f"{TITLE} includes the following work of others.\n\n" + "".join(f"  {name}\n" for name, _ in sections)
    return heading + "".join(f"\n\n{rule}\n{name}\n{rule}\n\n{text.strip()}\n" for name, text in sections)


def _read(path: Path) -> str:
    return path.read_text("utf-8", errors="replace")


def _python_licence() -> str:
    places = Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt")
    return next(
        map(_read, filter(Path.exists, places)), "Under the PSF licence: https://docs.python.org/3/license.html"
    )


def _package_licence(package: Distribution) -> str:
    if package.name.lower().replace("-", "_") in _QT_PACKAGES:
        return "See the section Qt."
    files = [
        file for file in package.files or () if file.parts[0].endswith("-info") and _LICENCE_FILE.search(str(file))
    ]
    if not files:
        sys.exit(f"{package.name} is in the bundle, but has no licence file. Exclude it, or add its notice.")
    return "\n\n".join(_read(Path(str(file.locate()))) for file in files)


def _qt_notice() -> str:
    qt = qVersion()
    return _read(_LICENCES / "Qt.txt").format(qt=qt, series=qt.rpartition(".")[0], pyside=version("shiboken6"))


def rust_crates(package: Distribution) -> str:
    """Lists the crates that are compiled into a package, from the bill of materials in its wheel. Empty if none are."""
    bills = [file for file in package.files or () if file.parent.name == "sboms" and file.suffix == ".json"]
    lines = []
    for crate in (each for bill in bills for each in json.loads(bill.read_text()).get("components", ())):
        if crate.get("purl", "").startswith("pkg:cargo/") and crate.get("scope") != "excluded":
            name, terms = f"{crate['name']} {crate['version']}", crate["licenses"][0]["expression"]
            if not all(any(map(_has_text, re.findall(r"[\w.-]+", choice))) for choice in terms.split(" AND ")):
                sys.exit(f"{name}, inside {package.name}, is under {terms}. Add that text to build_spec/licences.")
            lines.append(f"{name}, under {terms}. Copyright {crate.get('author') or 'its authors'}.")
    return "\n".join(["Each licence has a section of its own below.", "", *lines]) if lines else ""


def _has_text(licence: str) -> bool:
    return (_LICENCES / f"{licence}.txt").is_file()


def _system_licences(libraries: list[Path]) -> Iterator[tuple[str, str]]:
    owners: dict[str, list[str]] = {}
    for library in libraries:
        owners.setdefault(_debian_package(library), []).append(library.name)
    for package, names in sorted(owners.items()):
        notice = Path("/usr/share/doc", package, "copyright")
        if notice.is_file():
            yield f"{package} ({', '.join(names)})", _read(notice)
        else:
            print(f"Warning: no licence text was found for {', '.join(names)}.", file=sys.stderr)
            yield ", ".join(names), "Unchanged from the system that the bundle was built on, under their own licences."


def _debian_package(library: Path) -> str:
    if not shutil.which("dpkg-query"):
        return ""
    pattern = f"*/{library.parent.name}/{library.name}"
    return subprocess.run(["dpkg-query", "--search", pattern], capture_output=True, text=True).stdout.partition(":")[0]
