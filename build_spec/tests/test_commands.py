"""The commands, from the bundle."""

import configparser
import json
import shlex
from pathlib import Path

import pytest
from PySide6.QtCore import qVersion

from build_spec.layout import NOTICES, SYSTEM
from ltlgui.storage.examples import EXAMPLES

SMALLEST = "first-steps"

linux_only = pytest.mark.skipif(SYSTEM != "linux", reason="for the Linux bundle")


def example(bundle, key):
    return next(bundle.rglob(f"{key}.ltlplan"))


def solve(user, project, *options, **variables):
    """Gives numba's account of its cache, in which a kernel that was compiled shows as saved."""
    account = user.run("solve", project, "--out", "結果", *options, NUMBA_DEBUG_CACHE="1", **variables)
    summary = json.loads((user.home / "結果" / "summary.json").read_text())
    checked = json.loads(user.run("evaluate", project, "結果/plan.csv"))
    assert summary["lower_bound"] <= summary["cost"] == pytest.approx(checked["cost"])
    return account


@pytest.mark.parametrize(("key", "method"), [*((each.key, "auto") for each in EXAMPLES), (SMALLEST, "paper")])
def test_the_very_first_solve_compiles_nothing(bundle, user, key, method):
    account = solve(user, example(bundle, key), "--method", method, "--iterations", "40")
    assert "data loaded" in account
    assert "saved" not in account


@linux_only
def test_without_a_cache_folder_it_still_compiles_nothing(bundle, user):
    account = solve(user, example(bundle, SMALLEST), "--iterations", "50", XDG_CACHE_HOME=str(bundle))
    assert "data loaded" in account
    assert "saved" not in account


def test_the_bundle_can_compile_a_kernel_that_it_lacks(bundle, user):
    project, options = example(bundle, SMALLEST), ("--method", "paper", "--iterations", "50")
    solve(user, project, *options)
    if not (indexes := list(user.home.rglob("knapsacks.solve_lanes*.nbi"))):
        pytest.skip("this system keeps its caches outside the home folder")
    # An index that was written by another version of numba holds nothing.
    indexes[0].write_bytes(b"N.")
    assert "data saved" in solve(user, project, *options)
    assert "saved" not in solve(user, project, *options)


def test_an_export_is_placed_by_the_bundled_gazetteer(user):
    (user.home / "export.csv").write_text("from,to,kg\nDenver CO,74103,5\n")
    user.run("import", "export.csv", "--out", "placed")
    assert "Tulsa" in (user.home / "placed" / "terminals.csv").read_text("utf-8")


def test_every_kind_of_export_and_the_import(user):
    user.run("generate", "--terminals", "6", "--out", "network")
    user.run("solve", "network", "--out", "out", "--iterations", "50")
    marks = {"pdf": b"%PDF", "svg": b"<svg", "png": b"PNG", "xlsx": b"PK", "mps": b"ENDATA", "graphml": b"<graphml"}
    for ending, mark in marks.items():
        user.run("export", "network", f"plan.{ending}", "--plan", "out/plan.csv")
        assert mark in (user.home / f"plan.{ending}").read_bytes()
    user.run("import", "plan.xlsx", "--out", "back.ltlplan")
    assert json.loads(user.run("evaluate", "back.ltlplan", "out/plan.csv"))["cost"] > 0

    (user.home / "西.csv").write_bytes("拠点,x,y\n東京都,0,0\n大阪府,3,4\n".encode("shift_jis"))
    (user.home / "量.csv").write_bytes("origin,destination,quantity\n東京都,大阪府,5\n".encode("shift_jis"))
    user.run("import", "--terminals", "西.csv", "--demand", "量.csv", "--set", "trailer_capacity=9", "--out", "japan")
    assert "大阪府" in (user.home / "japan" / "terminals.csv").read_text("utf-8")


def test_the_notices_cover_what_is_bundled(bundle):
    notices = next(bundle.rglob(NOTICES.name)).read_text("utf-8")
    for name in ("GNU LESSER GENERAL PUBLIC LICENSE", "numba", "llvmlite", "numpy", "highspy", "pyqtgraph", "Python"):
        assert name in notices
    for part in ("GeoNames", "tzdata", "Written offer", f"/{qVersion()}/", "quick-xml", "\nApache-2.0\n"):
        assert part in notices


@linux_only
def test_the_installer_adds_a_menu_entry_that_works_and_takes_it_away(bundle, user):
    user.run(program=bundle / "install.sh")
    data = user.home / ".local" / "share"
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(data / "applications" / "ltlgui.desktop", "utf-8")
    program, placeholder = shlex.split(entry["Desktop Entry"]["Exec"])
    assert placeholder == "%f"
    assert user.run("--version", program=Path(program.replace("%%", "%"))).startswith("ltlgui")
    assert entry["Desktop Entry"]["MimeType"].rstrip(";") in (data / "mime" / "packages" / "ltlgui.xml").read_text()
    user.run("--remove", program=bundle / "install.sh")
    assert not list(data.rglob("ltlgui*"))
