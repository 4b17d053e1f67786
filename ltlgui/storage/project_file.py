"""Reads and writes `.ltlplan` files. Every failure is an `InputError` that names the file."""

import codecs
import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from ltlgui.project.errors import InputError, cannot_open
from ltlgui.project.ranges import shown
from ltlgui.project.scenario import Project, Scenario
from ltlgui.storage.atomic import explaining_failure, write_file
from ltlgui.storage.decoding import decode
from ltlgui.storage.encoding import encode
from ltlgui.storage.file_limits import MAX_BYTES, check_limit, check_structure
from ltlgui.storage.swap_journal import finish_interrupted_swap
from ltlgui.storage.versions import FOREIGN, FORMAT, current_version, upgraded

SUFFIX = ".ltlplan"
_HEADER = re.compile(rb'"format"\s*:\s*"%b"\s*,\s*"version"\s*:\s*(\d{1,9})\b' % FORMAT.encode())
_HEADER_BYTES = 1000


def read_project(path: Path | str) -> Project:
    finish_interrupted_swap(path := Path(path))
    try:
        size = path.stat().st_size
        if not path.is_file():
            raise InputError("It is not a file.")
        check_limit(size, MAX_BYTES, "bytes")
        return loads(path.read_bytes())
    except OSError as error:
        raise cannot_open(path, error) from error
    except InputError as error:
        raise InputError(f"{path} cannot be opened.\n{error}") from None


def write_project(project: Project, path: Path | str) -> None:
    """Saves atomically. A file of another format version is first copied to `NAME.ltlplan.vN.bak`."""
    for name, data in project_files(project, Path(path)).items():
        write_file(Path(path).parent / name, data)


def project_files(project: Project, path: Path) -> dict[str, bytes]:
    """What saving at this path writes, by name: the copy of a file of another version, if any, and then the project."""
    data = project_bytes(project, path)
    return _backup_of_other_version(path) | {path.name: data}


def project_bytes(project: Project, path: Path) -> bytes:
    """The contents of the project's file. The path is only for the message of a refusal."""
    try:
        data = _encoded(project)
        # The networks are checked as they are encoded. Reading the rest back proves that the file will open.
        loads(_encoded(_without_networks(project)))
    except InputError as error:
        raise InputError(f"{path} cannot be saved.\n{error}") from None
    return data


def _without_networks(project: Project) -> Project:
    if study := project.hub_study:
        study = replace(study, base=replace(study.base, network=replace(study.base.network, history=None)))
    return replace(project, scenarios=tuple(Scenario(each.name) for each in project.scenarios), hub_study=study)


def dumps(project: Project) -> str:
    return _encoded(project).decode()


def _encoded(project: Project) -> bytes:
    """The project as JSON, with a line for each scenario and matrix, so that version control shows changes."""

    def compact(value: object) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"), default=lambda x: x.item())

    def lines(value: object) -> str:
        return "[\n" + ",\n".join(map(compact, value)) + "\n]" if isinstance(value, list) else compact(value)

    document, amounts = encode(project)
    text = ("{" + ",\n".join(f'"{key}": {lines(value)}' for key, value in document.items())).encode(errors="replace")
    check_structure(text)
    # The amounts are text already, and are only joined: that leaves the GIL to the window, however long they are.
    parts = [text]
    if amounts:
        parts += b',\n"amounts": ', *_list_parts([_list_parts([[block] for block in each]) for each in amounts])
    data = b"".join([*parts, b"}\n"])
    check_limit(len(data), MAX_BYTES, "bytes")
    return data


def _list_parts(items: list[list[bytes]]) -> list[bytes]:
    """The parts of a JSON list's text, given those of its items."""
    return [b"[\n", *[part for item in items for part in (*item, b",\n")][:-1], b"\n]"]


def loads(text: str | bytes) -> Project:
    data = (text.encode(errors="replace") if isinstance(text, str) else text).removeprefix(codecs.BOM_UTF8)
    if not data or data.isspace():
        raise InputError("It is empty.")
    if not data.lstrip().startswith(b"{"):
        raise InputError(FOREIGN)
    check_structure(data)
    return decode(upgraded(_parsed(data)))


def _parsed(data: bytes) -> object:
    try:
        return json.loads(data.decode(), object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        if not data.rstrip().endswith(b"}") or error.pos >= len(error.doc.rstrip()):
            cause = "It is cut short, as after a copy that did not finish."
        else:
            cause = f"It is damaged at line {error.lineno}, column {error.colno}: {error.msg.lower()}."
    except UnicodeDecodeError as error:
        cause = f"It is damaged at byte {error.start:,}, which is not UTF-8 text."
    except ValueError:
        cause = "It is damaged: it holds a number with thousands of digits."
    raise InputError(cause if FORMAT.encode() in data or len(data) < 20 else FOREIGN)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"It is damaged: the key {shown(key)} stands twice in one object.")
        members[key] = value
    return members


def _backup_of_other_version(path: Path) -> dict[str, bytes]:
    with explaining_failure(path):
        if not path.is_file():
            return {}
        with path.open("rb") as stream:
            if _version(stream.read(_HEADER_BYTES)) == current_version():
                return {}
        old = path.read_bytes() if path.stat().st_size <= MAX_BYTES else b""
    version = _version(old)
    return {} if version in (None, current_version()) else {f"{path.name}.v{version}.bak": old}


def _version(data: bytes) -> int | None:
    header = _HEADER.search(data)
    return int(header[1]) if header else None
