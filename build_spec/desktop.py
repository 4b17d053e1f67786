"""A private X display with a window manager, and a user's hands on it."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, TypeVar

# Only a failure ever waits this long.
PATIENCE_SECONDS = 300
Value = TypeVar("Value")


@contextmanager
def running(command: list[str | Path], **options: Any) -> Iterator[subprocess.Popen]:
    """The process does not outlive the block."""
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


def wait_for(find: Callable[[], Value], what: str, process: subprocess.Popen | None = None) -> Value:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := find()):
        if process is not None and process.poll() is not None:
            raise RuntimeError(f"The program ended with status {process.returncode} before {what}.")
        if time.monotonic() > deadline:
            raise TimeoutError(f"Gave up waiting for {what}.")
        time.sleep(0.03)
    return found


class Desktop:
    def __init__(self, display: str) -> None:
        self.display = display

    def xdotool(self, *words: object) -> str:
        environment = {"PATH": os.environ["PATH"], "DISPLAY": self.display, "LC_ALL": "C.UTF-8"}
        command = ["xdotool", *map(str, words)]
        answer = subprocess.run(command, env=environment, capture_output=True, timeout=PATIENCE_SECONDS)
        return answer.stdout.decode(errors="replace").strip()

    def title(self) -> str:
        """Of the window that has the keyboard."""
        return self.xdotool("getactivewindow", "getwindowname")

    def press(self, keys: str) -> None:
        self.xdotool("key", keys)

    def enter(self, text: str) -> None:
        """Replaces what is in the field, and confirms it."""
        self.press("ctrl+a")
        self.xdotool("type", text)
        self.press("Return")

    def click(self, x: int, y: int) -> None:
        self.xdotool("mousemove", x, y, "click", 1)


@contextmanager
def private_desktop(home: Path) -> Iterator[Desktop]:
    """1366 × 768, on whichever display number is free."""
    quiet = {"stderr": subprocess.DEVNULL, "stdout": subprocess.PIPE, "text": True}
    with ExitStack() as stack:
        options = ["-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
        server = stack.enter_context(running(["Xvfb", *options], **quiet))
        if not (number := server.stdout and server.stdout.readline().strip()):
            raise RuntimeError("Xvfb did not start.")
        desktop = Desktop(f":{number}")
        environment = {"PATH": os.environ["PATH"], "DISPLAY": desktop.display, "HOME": str(home)}
        manager = stack.enter_context(running(["openbox", "--startup", "echo ready"], env=environment, **quiet))
        if not (manager.stdout and manager.stdout.readline()):
            raise RuntimeError("Openbox did not start.")
        yield desktop
