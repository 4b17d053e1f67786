"""Tolerance must never change what a clean folder says, however odd its ids and numbers."""

import csv
import io
import tempfile
from itertools import permutations
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from ltlgui.importing.folder import read_folder
from tests.importing.samples import demand, lanes, write_folder

IDS = ["1", "2", "3", "01", "1.0", "0", "a", "A", "s", "t", "kg", "x", "NA", "None", "-", "Total", "to", "Hub", "City"]
IDS += ["Start", "End", "a;b", "a|b", 'a"b', "Reno, NV", "#4", "Depot: north", "2024-01-01", "東京", "'=1"]
NUMBERS = st.sampled_from(["1", "2", "3", "1.200", "1.234", "0.5", "1e3"])
OPTIONAL = st.sampled_from(["", "0", "1", "2", "3"])


def csv_text(header, rows):
    text = io.StringIO()
    csv.writer(text).writerows([header.split(), *rows])
    return text.getvalue()


@settings(max_examples=100)
@given(st.lists(st.sampled_from(IDS), min_size=2, max_size=4, unique=True), st.data())
def test_a_clean_folder_is_read_literally(ids, data):
    def rows(*cells):
        pairs = data.draw(st.lists(st.sampled_from(list(permutations(ids, 2))), min_size=1, unique=True))
        return [(*pair, *map(data.draw, cells)) for pair in pairs]

    terminals = [(id, data.draw(NUMBERS), data.draw(NUMBERS)) for id in ids]
    freight, roads = rows(NUMBERS, OPTIONAL), rows(OPTIONAL, OPTIONAL)
    with tempfile.TemporaryDirectory() as name:
        tables = {
            "terminals": csv_text("id x y", terminals),
            "demand": csv_text("origin destination quantity max_transfers", freight),
            "lanes": csv_text("from to distance cost", roads),
        }
        network = read_folder(write_folder(Path(name), **tables))
    assert [(each.id, each.x, each.y) for each in network.terminals] == [
        (id, float(x), float(y)) for id, x, y in terminals
    ]
    assert demand(network) == {row[:2]: float(row[2]) for row in freight}
    assert lanes(network, "cost") == {row[:2]: float(row[3]) if row[3] else None for row in roads}
