import base64
import datetime
import json
import tracemalloc
import zlib
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ltlgui.project.errors import InputError
from ltlgui.project.history import DatedFreight, History
from ltlgui.project.scenario import Project, SavedHubStudy, Scenario
from ltlgui.storage import histories, packed_amounts
from ltlgui.storage.project_file import dumps, loads, write_project
from tests.project.samples import history_scenarios, pacific_history, pacific_network, version_3_project


def project_with(amounts):
    """A project whose one pair has these amounts, on a date each."""
    dates = tuple(datetime.date(2026, 1, 1) + datetime.timedelta(day) for day in range(len(amounts)))
    freight = DatedFreight(dates, np.int32([0]), np.int32([1]), np.array(amounts, float)[:, None])
    return Project.of(replace(pacific_network(), history=History(freight)))


@settings(max_examples=60)
@given(st.lists(st.floats(0, 1e15) | st.integers(0, 10**6).map(lambda n: n * 0.01), min_size=1, max_size=20))
def test_amounts_come_back_to_the_last_bit(amounts):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(packed_amounts, "BLOCK", 8)
        opened = loads(dumps(project_with(amounts)))
    assert opened.scenario.network.history.freight.quantity.ravel().tolist() == amounts


def test_sums_of_rounded_weights_take_a_few_bytes_each():
    weights = np.random.default_rng(0).uniform(0, 2000, (3, 20_000)).round(1).sum(axis=0)
    assert sum(map(len, packed_amounts.packed(weights))) < 3.2 * len(weights)


def test_scenarios_share_a_history_in_the_file_and_in_memory():
    nights, monday = history_scenarios()
    twin = Scenario("Imported again", replace(nights.network, history=pacific_history()))
    text = dumps(Project((replace(nights, accepted=()), monday, twin), "Nights"))
    assert len(json.loads(text)["amounts"]) == len(json.loads(text)["histories"]) == 2
    first, second, third = (each.network.history for each in loads(text).scenarios)
    assert first is third
    assert first.freight.quantity is second.freight.quantity and first.freight.volume is second.freight.volume


def test_a_history_that_was_saved_or_opened_is_neither_packed_nor_unpacked_again(tmp_path, monkeypatch):
    project = version_3_project()
    base = replace(project.hub_study.base, network=replace(pacific_network(), history=pacific_history()))
    project = replace(project, hub_study=SavedHubStudy(base, 0.0, project.hub_study.cases))
    opened = loads(text := dumps(project))
    monkeypatch.delattr(packed_amounts, "_packed_block")
    monkeypatch.delattr(packed_amounts, "_unpack_block")
    for each in (project, opened):
        write_project(each, tmp_path / "plan.ltlplan")
        assert (tmp_path / "plan.ltlplan").read_text("utf-8") == text


def test_text_that_would_inflate_beyond_its_size_is_refused_without_inflating_it():
    document = json.loads(dumps(project_with([1, 2, 3])))
    document["amounts"][0][0]["digits"] = [base64.b64encode(zlib.compress(bytes(20_000_000), 1)).decode()]
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"digits\[0\] is damaged.*the 3 bytes"):
            loads(json.dumps(document))
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()


def test_histories_that_would_fill_the_memory_are_neither_opened_nor_saved(monkeypatch):
    text = dumps(project := project_with([1, 2, 3]))
    monkeypatch.setattr(histories, "MAX_HISTORY_AMOUNTS", 2)
    monkeypatch.delattr(histories, "unpacked")
    for attempt in (lambda: loads(text), lambda: dumps(project)):
        with pytest.raises(InputError, match="3 amounts in its histories; the most in a project file is 2"):
            attempt()


def test_an_amount_that_could_not_be_opened_again_is_not_saved():
    with pytest.raises(InputError, match="An amount of its history is -2; it must be 0 or more"):
        dumps(project_with([1, -2]))
