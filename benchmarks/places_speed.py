"""The time and memory that `ltlgui import` takes for a long export whose places must be looked up.

Run as `python -m benchmarks.places_speed`, on Linux or macOS. It writes a million shipments among 30,000 US places,
each with its city, state and ZIP code, and imports them in three ways. Each import is a process of its own, and its
total is checked.
"""

import csv
import datetime
import re
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.import_speed import timed_import
from ltlgui.importing.places.gazetteer import gazetteer

ROWS, PLACES, DEPOTS, WEEKS = 1_000_000, 30_000, 100, 52
MOST_SECONDS, MOST_MB = 30, 1000
HEADER = "Pro,Ship Date,Origin City,Origin State,Origin Zip,Dest City,Dest State,Dest Zip,Weight (lb)"
WITHOUT_TOWNS = [
    f"--column=demand.{each}" for each in ("origin=E", "destination=H", "origin_region=", "destination_region=")
]


def us_places() -> list[tuple[str, str, int]]:
    """The ZIP codes have lost their zeros, as in a spreadsheet."""
    places, found = gazetteer(), []
    for code in np.random.default_rng(1).permutation(100_000).tolist():
        if spot := places.postcode("US", f"{code:05}"):
            town = places.town(spot[0])
            found.append((town.name.upper(), town.state, code))
    return found[:PLACES]


def write_export(path: Path) -> float:
    """Gives the total weight. Nearly every weight is different, which is the slow case."""
    draw, places = np.random.default_rng(2), us_places()
    days = [str(datetime.date(2024, 1, 1) + datetime.timedelta(day)) for day in range(7 * WEEKS)]
    weights = draw.integers(1000, 2_000_000, ROWS) / 100
    columns = draw.integers(len(days), size=ROWS), *draw.integers(PLACES, size=(2, ROWS)), weights
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(HEADER + "\n")
        csv.writer(file).writerows(
            (f"P{number:08}", days[day], *places[origin], *places[destination], weight)
            for number, (day, origin, destination, weight) in enumerate(zip(*columns, strict=True))
        )
    return float(weights.sum())


def write_depots(path: Path) -> None:
    towns = [town for town in map(gazetteer().town, range(5000)) if town.country == "US"][:DEPOTS]
    rows = [f"D{number},{town.name},{town.state}" for number, town in enumerate(towns)]
    path.write_text("\n".join(["id,city,state", *rows]), "utf-8")


def main() -> int:
    started = time.perf_counter()
    gazetteer().named("Denver"), gazetteer().postcode("US", "80202"), gazetteer().regions_named("CO")
    print(f"The whole gazetteer loads in {time.perf_counter() - started:.2f} s.\n")
    print("| import | seconds | CPU seconds | peak MB |\n|---|---|---|---|")
    met = True
    with tempfile.TemporaryDirectory() as name:
        export, depots, out = (Path(name, each) for each in ("export.csv", "depots.csv", "network.ltlplan"))
        total = write_export(export)
        write_depots(depots)
        for title, words in (
            (f"the nearest of {DEPOTS} depots", ["--terminals", depots, "--nearest"]),
            ("the same, by ZIP code alone", ["--terminals", depots, "--nearest", *WITHOUT_TOWNS]),
            (f"the {DEPOTS} busiest places", ["--busiest", DEPOTS]),
        ):
            run = timed_import(["--demand", export, *words, "--period", "week"], out)
            local = float(re.findall(r"left out: ([\d,.]+) of", run.printed)[0].replace(",", ""))
            if abs((run.demand * WEEKS + local) / total - 1) > 1e-8:
                sys.exit("The imported demand is wrong.")
            print(f"| {title} | {run.seconds:.1f} | {run.cpu_seconds:.1f} | {run.megabytes:.0f} |", flush=True)
            met &= run.seconds < MOST_SECONDS and run.megabytes < MOST_MB
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
