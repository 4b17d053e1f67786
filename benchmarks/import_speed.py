"""The time and memory that `ltlgui import` takes for a long shipment history.

Run as `python -m benchmarks.import_speed [--xlsx]`, on Linux or macOS. The target is a million rows in under 20 s and
1 GB, with time that grows linearly. Each import is a process of its own, and its total is checked.
"""

import argparse
import csv
import datetime
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import xlsxwriter

from ltlgui.storage.project_file import read_project

TARGET_ROWS, TARGET_SECONDS, TARGET_MB = 1_000_000, 20, 1000
MOST_SLOWDOWN = 1.3
"""How much longer a row may take in the longest history than in the shortest."""
TERMINALS, WEEKS = 300, 52
HEADER = "Shipment No", "Ship Date", "Origin", "Destination", "Weight (lb)", "Service", "Customer"


def shipments(count: int) -> Iterator[tuple[str, datetime.datetime, str, str, float, int, str]]:
    """Nearly every time and weight is different, which is the slow case."""
    draw, start = random.Random(1), datetime.datetime(2024, 1, 1)
    for number in range(count):
        origin, destination = (f"Dépôt {each}" for each in draw.sample(range(TERMINALS), 2))
        when = start + datetime.timedelta(seconds=draw.randrange(WEEKS * 7 * 86_400))
        weight = draw.randrange(1000, 2_000_000) / 100
        yield f"S{number:08}", when, origin, destination, weight, draw.randint(1, 20), f"Customer {number % 5000}"


def write_history(path: Path, count: int) -> None:
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(HEADER)
            writer.writerows((*row[:4], f"{row[4]:,.2f}", *row[5:]) for row in shipments(count))
        return
    with xlsxwriter.Workbook(path, {"constant_memory": True, "default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        for number, row in enumerate(shipments(count), 1):
            sheet.write_row(number, 0, row)


class TimedImport(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    demand: float
    printed: str


def timed_import(words: list[object], out: Path) -> TimedImport:
    command = [sys.executable, "-m", "ltlgui", "import", *words, "--out", out, "--set", "trailer_capacity=20000"]
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        started = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        output.seek(0)
        printed = output.read()
    if status:
        sys.exit(printed)
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    demand = float(read_project(out).scenario.network.demand.quantity.sum())
    return TimedImport(seconds, usage.ru_utime + usage.ru_stime, megabytes, demand, printed)


def measure(folder: Path, history: Path, count: int) -> tuple[float, float, float]:
    """Seconds, seconds of processor time, and megabytes."""
    words = ["--terminals", folder / "terminals.csv", "--demand", history, "--period", "week"]
    run = timed_import(words, folder / "network.ltlplan")
    if abs(run.demand * WEEKS / sum(row[4] for row in shipments(count)) - 1) > 1e-9:
        sys.exit("The imported demand is wrong.")
    return run[:3]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--xlsx", action="store_true", help="a workbook instead of CSV; writing it takes minutes")
    parser.add_argument("--rows", type=int, default=TARGET_ROWS, help="of the longest history")
    options = parser.parse_args()
    ending = ".xlsx" if options.xlsx else ".csv"
    print("| rows | file MB | seconds | CPU seconds | peak MB |\n|---|---|---|---|---|")
    per_row = []
    with tempfile.TemporaryDirectory() as name:
        folder, history = Path(name), Path(name, "shipments" + ending)
        places = "".join(f"T{each},Dépôt {each},{each % 20},{each // 20}\n" for each in range(TERMINALS))
        (folder / "terminals.csv").write_text("id,name,x,y\n" + places, "utf-8")
        for count in options.rows // 4, options.rows // 2, options.rows:
            write_history(history, count)
            seconds, busy, megabytes = measure(folder, history, count)
            per_row.append(busy / count)
            size = history.stat().st_size / 1e6
            print(f"| {count:,} | {size:.0f} | {seconds:.1f} | {busy:.1f} | {megabytes:.0f} |", flush=True)
    if options.rows != TARGET_ROWS:
        return 0
    met = seconds < TARGET_SECONDS and megabytes < TARGET_MB and per_row[-1] < MOST_SLOWDOWN * per_row[0]
    print("The target is met." if met else "The target is missed.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
