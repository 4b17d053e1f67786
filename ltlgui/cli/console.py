"""Output that cannot fail a command: the console may be missing, closed by its reader, or short of letters."""

import codecs
import errno
import io
import json
import os
import sys
from contextlib import suppress
from enum import IntEnum
from typing import TextIO


class Exit(IntEnum):
    OK = 0
    BROKEN_RULE = 1
    BAD_INPUT = 2
    NO_PLAN = 3
    FAULT = 4
    INTERRUPTED = 130


def use_utf8_when_redirected() -> None:
    """Makes pipes and files get UTF-8, unless the user chose an encoding. Windows would give them its code page."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty() and not os.environ.get("PYTHONIOENCODING"):
            stream.reconfigure(encoding="utf-8", errors=stream.errors)


def say(text: str, end: str = "\n") -> None:
    """Writes progress, a note or a complaint to standard error."""
    with suppress(OSError):
        _write(sys.stderr, text + end)


def answer(text: str) -> None:
    """Writes to standard output. A reader that has left is no failure, but a full disk is."""
    try:
        _write(sys.stdout, text + "\n")
    except OSError as error:
        # Windows calls a pipe that its reader has closed an invalid argument.
        if not isinstance(error, BrokenPipeError) and error.errno != errno.EINVAL:
            raise


def answer_json(value: object) -> None:
    unicode = codecs.lookup(getattr(sys.stdout, "encoding", None) or "utf-8").name == "utf-8"
    answer(json.dumps(value, indent=2, allow_nan=False, ensure_ascii=not unicode))


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # Python flushes the stream again as it exits, and would complain then.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise
