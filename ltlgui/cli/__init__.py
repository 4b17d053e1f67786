"""The commands.

Each is in a module with `register(commands)`, listed in `dispatch.COMMANDS`. It imports what is slow to load inside its
`run`, so that `--help` answers at once and only the window and the pictures load Qt.
"""

from ltlgui.cli.dispatch import main

__all__ = ["main"]
