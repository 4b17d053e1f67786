from typing import NamedTuple

import pytest

from ltlgui.cli import main
from ltlgui.importing.opening import open_input
from ltlgui.project.network import Network


class Run(NamedTuple):
    network: Network | None
    printed: str

    @property
    def warnings(self):
        return [line for line in self.printed.splitlines() if line.startswith("Warning: ")]

    def warns(self, *parts):
        return any(all(part in line for part in parts) for line in self.warnings)


@pytest.fixture
def run_import(tmp_path, capsys, monkeypatch):
    """Writes each keyword's text as a CSV file, and imports those and the other words. No network means a refusal."""
    monkeypatch.chdir(tmp_path)

    def run(*words, **files):
        for name, text in files.items():
            (tmp_path / f"{name}.csv").write_text(text, "utf-8")
        unflagged = [f"{name}.csv" for name in files if f"{name}.csv" not in words]
        out = tmp_path / "out.ltlplan"
        out.unlink(missing_ok=True)
        status = main(["import", *unflagged, *map(str, words), "--set", "trailer_capacity=100", "--out", str(out)])
        printed = "".join(capsys.readouterr())
        assert status == (0 if out.exists() else 2), printed
        return Run(open_input(out).scenario.network if out.exists() else None, printed)

    return run
