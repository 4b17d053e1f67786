#!/usr/bin/env python3
"""Runs LTL Load Planner from this folder, after installing what it needs into .venv.

python3 run.py [INPUT]        the window
python3 run.py solve ...      any ltlgui command; --help lists them
python3 run.py test [...]     the tests; further arguments go to pytest
python3 run.py build          the double-click bundle
python3 run.py setup          only installs, with the development tools
"""

# This file keeps to syntax that Python 3.6 can parse, so that an old Python gets as far as the message.
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"LTL Load Planner needs Python 3.11 or newer, and {sys.executable} is {sys.version.split()[0]}.")

import ctypes
import hashlib
import importlib.util
import os
import platform
import shlex
import shutil
import signal
import subprocess
import sysconfig
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
RECORD = ENVIRONMENT / "installed.txt"
DEVELOPMENT = {"test": ["-m", "pytest"], "build": ["-m", "build_spec.build"], "setup": []}
WHOLE_SUITE = ["--numprocesses", "2", "--dist", "worksteal"]

# What the wheels in constraints.txt serve. Qt sets the systems' versions, numba the processors, numpy the newest
# Python, and networkx refuses one release of it.
NEWEST_PYTHON, REFUSED_PYTHON = (3, 14), (3, 14, 1)
OLDEST_MACOS = (14,)
OLDEST_GLIBC = {"x86_64": (2, 34), "aarch64": (2, 39)}
OLDEST_PYTHON_ON_ARM_WINDOWS = (3, 12)

# What Qt needs of a Linux system: each library with its package in Debian and in Arch.
DRAWING_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libzstd.so.1": ("libzstd1", "zstd"),
}
WINDOW_LIBRARIES = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-glx.so.0": ("libxcb-glx0", "libxcb"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}
LIBRARIES = {**DRAWING_LIBRARIES, **WINDOW_LIBRARIES}


class SetupError(Exception):
    pass


def main(arguments: list[str]) -> int:
    command = arguments[0] if arguments else ""
    try:
        if not RECORD.exists():
            ensure_supported()
        ensure_libraries(*libraries_for(arguments))
        ensure_environment(development=command in DEVELOPMENT)
    except (SetupError, OSError) as error:
        say(str(error))
        return 2
    except KeyboardInterrupt:
        return 130
    if command == "setup":
        return 0
    if command in DEVELOPMENT:
        os.chdir(ROOT)
        return hand_over([*DEVELOPMENT[command], *(WHOLE_SUITE if arguments == ["test"] else arguments[1:])])
    # -P keeps a folder named solver or resources in the user's working folder from hiding ours.
    return hand_over(["-P", "-m", "ltlgui", *arguments])


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def succeeds(command: list[str], quietly: bool = False) -> bool:
    """Standard output is kept free for the command that the user asked for."""
    output = subprocess.DEVNULL if quietly else 2
    return subprocess.run(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output).returncode == 0


def ensure_supported() -> None:
    """Otherwise pip would fail with a list of versions, or try for minutes to build Qt or LLVM from source."""
    need = unmet_python() or unmet_system()
    if need:
        raise SetupError(f"LTL Load Planner needs {need}. Its libraries are not made for anything else.")
    if sys.platform == "win32":
        from ltlgui.system.runtime import missing_runtime

        advice = missing_runtime()
        if advice:
            say(advice)


def unmet_python() -> str:
    """What is needed and what was found. Empty if all is well."""
    version = tuple(sys.version_info[:3])
    if version[:2] > NEWEST_PYTHON or version == REFUSED_PYTHON:
        wanted = f"Python 3.11 to {dotted(NEWEST_PYTHON)}, other than {dotted(REFUSED_PYTHON)}"
        return f"{wanted}, and {sys.executable} is {dotted(version)}"
    if sys.maxsize < 2**32:
        return f"a 64-bit Python, and {sys.executable} is a 32-bit one"
    if sys.implementation.name != "cpython" or sysconfig.get_config_var("Py_GIL_DISABLED"):
        return f"the standard build of CPython, and {sys.executable} is a free-threaded build or another Python"
    if sysconfig.get_platform() == "win-arm64" and version < OLDEST_PYTHON_ON_ARM_WINDOWS:
        return f"Python {dotted(OLDEST_PYTHON_ON_ARM_WINDOWS)} or newer on Windows for ARM"
    return ""


def unmet_system() -> str:
    machine = platform.machine().lower()
    if sys.platform == "darwin":
        if machine != "arm64":
            return "a Mac with Apple silicon and a Python made for it, and this is an Intel Mac or a Python for Intel"
        version = platform.mac_ver()[0]
        if () < numbers(version) < OLDEST_MACOS:
            return f"macOS {dotted(OLDEST_MACOS)} or newer, and this is {version}"
    elif sys.platform == "linux":
        if machine not in OLDEST_GLIBC:
            return f"an x86-64 or 64-bit ARM processor, and this is {machine}"
        library, version = platform.libc_ver()
        if library != "glibc" or numbers(version) < OLDEST_GLIBC[machine]:
            found = f"glibc {version}" if library == "glibc" else "another C library, such as musl"
            return f"a Linux with glibc {dotted(OLDEST_GLIBC[machine])} or newer, and this one has {found}"
    elif sys.platform != "win32":
        return f"Windows, macOS or Linux, and this is {sys.platform}"
    return ""


def numbers(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in version.split(".") if part.isdigit())


def dotted(version: tuple[object, ...]) -> str:
    return ".".join(map(str, version))


def ensure_environment(development: bool) -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    wanted = project["dependencies"] + (project["optional-dependencies"]["dev"] if development else [])
    constraints = ROOT / "constraints.txt"
    key = hashlib.sha256(repr(project["dependencies"]).encode() + constraints.read_bytes()).hexdigest()
    # A line for each requirement, so that an install with the development tools covers one without.
    needed = {key, *wanted}
    if PYTHON.exists() and RECORD.exists() and needed <= set(RECORD.read_text("utf-8").splitlines()):
        return
    pip = [str(PYTHON), "-I", "-m", "pip", "--disable-pip-version-check"]
    if not (PYTHON.exists() and succeeds([*pip, "--version"], quietly=True)):
        create_environment()
    say("Installing the dependencies into .venv. This takes a minute or two, once.")
    if not succeeds([*pip, "install", "--quiet", "--constraint", str(constraints), *wanted]):
        raise SetupError("The dependencies could not be installed. See pip's message above, then run this again.")
    # This takes a second off the first start, and off every start where Python is told not to keep its bytecode.
    succeeds([str(PYTHON), "-m", "compileall", "-q", str(ROOT / "ltlgui"), str(ROOT / "solver")], quietly=True)
    RECORD.write_text("\n".join(sorted(needed)), "utf-8")


def create_environment() -> None:
    if importlib.util.find_spec("ensurepip") is None and shutil.which("apt-get"):
        commands = apt_commands([f"python3.{sys.version_info.minor}-venv"])
        if not install(commands):
            raise SetupError(f"Python's venv module is missing. Install it with:\n\n    {as_typed(commands)}\n")
    if not succeeds([sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)]):
        raise SetupError(f"The environment {ENVIRONMENT} could not be made. See the message above.")


def libraries_for(arguments: list[str]) -> tuple[list[str], list[str]]:
    """The system libraries that a command would use, and those among them that it cannot do without."""
    drawing, everything = list(DRAWING_LIBRARIES), list(LIBRARIES)
    if sys.platform != "linux":
        return [], []
    if arguments and arguments[0] in DEVELOPMENT:
        return everything, everything if arguments[0] == "build" else drawing
    if not arguments or (len(arguments) == 1 and os.path.exists(arguments[0])):
        return everything, drawing if os.environ.get("WAYLAND_DISPLAY") else everything
    if arguments[0] == "export" and any(word.lower().endswith((".png", ".svg", ".pdf")) for word in arguments):
        return drawing, drawing
    return [], []


def is_missing(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return True
    return False


def ensure_libraries(useful: list[str], essential: list[str]) -> None:
    missing = list(filter(is_missing, useful))
    commands = library_commands(missing) if missing else []
    if commands and install(commands):
        missing = list(filter(is_missing, missing))
    if not missing:
        return
    advice = f"with:\n\n    {as_typed(commands)}\n" if commands else "with your system's package manager."
    message = f"Qt needs system libraries that are missing: {', '.join(missing)}.\nInstall them {advice}"
    if set(missing) & set(essential):
        raise SetupError(message)
    say(message)


def library_commands(missing: list[str]) -> list[list[str]]:
    if shutil.which("apt-get"):
        return apt_commands([LIBRARIES[library][0] for library in missing])
    if shutil.which("pacman"):
        return [["pacman", "-S", "--needed", "--noconfirm", *sorted({LIBRARIES[library][1] for library in missing})]]
    for manager in ("dnf", "zypper"):
        if shutil.which(manager):
            return [[manager, "install", "-y", *(f"{library}()(64bit)" for library in missing)]]
    return []


def apt_commands(packages: list[str]) -> list[list[str]]:
    return [["apt-get", "update"], ["apt-get", "install", "-y", "--no-install-recommends", *packages]]


def install(commands: list[list[str]]) -> bool:
    """Only as root, or where sudo asks for no password."""
    prefix = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if prefix and not (shutil.which("sudo") and succeeds([*prefix, "true"], quietly=True)):
        return False
    say(f"Installing system packages: {as_typed(commands)}")
    # One broken source fails an update, and yet the install may work.
    outcomes = [succeeds([*prefix, "env", "DEBIAN_FRONTEND=noninteractive", *command]) for command in commands]
    return outcomes[-1]


def as_typed(commands: list[list[str]]) -> str:
    return " && ".join(("sudo " if os.geteuid() else "") + shlex.join(command) for command in commands)


def hand_over(arguments: list[str]) -> int:
    """The command gets this process's working folder, signals and exit status."""
    command = [str(PYTHON), *arguments]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, (str(ROOT), os.environ.get("PYTHONPATH"))))
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows cannot replace a process. Ctrl-C reaches the child by itself, and this one must outlast it.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
