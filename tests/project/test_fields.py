"""A value is named in its dataclass, the table of fields, the file format and the fingerprint. These must agree."""

from dataclasses import dataclass, field, fields, replace

import numpy as np
import pytest

from ltlgui.project.fields import PAIR_FIELDS, SETTING_FIELDS, TERMINAL_FIELDS
from ltlgui.project.matrices import DemandMatrices, LaneMatrices
from ltlgui.project.network import Network, Terminal
from ltlgui.project.option_fields import OPTION_FIELDS, PAPER_FIELDS
from ltlgui.project.scenario import Project
from ltlgui.project.settings import Settings, SolverOptions
from ltlgui.project.validation import with_setting
from ltlgui.storage import decoding, keys
from ltlgui.storage.project_file import dumps, loads
from solver import PaperMethod
from tests.project.samples import VERSION_1, pacific_network, pacific_scenario


@pytest.mark.parametrize(
    ("kind", "described", "stored"),
    [
        (Settings, SETTING_FIELDS, keys.SETTINGS),
        (Terminal, ("id", "name", "x", "y", *TERMINAL_FIELDS), keys.TERMINAL),
        (DemandMatrices, PAIR_FIELDS["demand"], keys.DEMAND),
        (LaneMatrices, PAIR_FIELDS["lanes"], keys.LANES),
        (SolverOptions, ("paper", *OPTION_FIELDS), ("paper", *keys.OPTIONS)),
        (PaperMethod, PAPER_FIELDS, keys.PAPER),
    ],
)
def test_every_attribute_is_described_and_saved(kind, described, stored):
    assert {each.name for each in fields(kind)} == set(described) == set(stored)


def another(field, value):
    return next(each for each in (*field.choices, "07:00" if field.is_time_of_day else 7) if each != value)


def test_every_field_changes_the_fingerprint_in_a_way_of_its_own():
    network = pacific_network()
    first, *others = network.terminals
    changed = [network]
    for key, each in SETTING_FIELDS.items():
        if each.names_unit:
            assert (
                replace(network, settings=with_setting(network.settings, key, "x")).fingerprint == network.fingerprint
            )
            continue
        value = another(each, getattr(network.settings, key))
        changed.append(replace(network, settings=with_setting(network.settings, key, value)))
    for key, each in TERMINAL_FIELDS.items():
        changed.append(network.with_terminals([replace(first, **{key: another(each, getattr(first, key))}), *others]))
    for name, table in PAIR_FIELDS.items():
        matrices = getattr(network, name)
        for key, each in table.items():
            cell = {key: another(each, getattr(matrices, key)[0, 1])}
            changed.append(replace(network, **{name: matrices.with_cells(0, 1, **cell)}))
    assert len({each.fingerprint for each in changed}) == len(changed)


def test_a_rule_that_is_switched_off_again_gives_back_the_fingerprint_of_version_1():
    stored = loads(VERSION_1.read_bytes()).scenarios[0]
    network = stored.network
    settings = with_setting(with_setting(network.settings, "days", 5), "due_time", "9 am")
    settings = with_setting(with_setting(settings, "days", "1"), "due_time", "8 am")
    lanes = network.lanes.with_cells(0, 1, unit_cost=3).with_cells(0, 1, unit_cost=np.nan)
    assert replace(network, settings=settings, lanes=lanes).fingerprint == stored.solution.fingerprint


def with_new_field(kind, default, **metadata):
    new = field(default_factory=lambda: default, metadata=metadata)
    return dataclass(frozen=True, eq=False)(type("Wider", (kind,), {"__annotations__": {"new": object}, "new": new}))


def widened(record, default=1.0, **metadata):
    values = {each.name: getattr(record, each.name) for each in fields(record)}
    return with_new_field(type(record), default, **metadata)(**values)


def test_a_new_attribute_changes_neither_the_fingerprint_nor_the_file():
    scenario, ones = pacific_scenario(), np.ones((4, 4))
    old = scenario.network
    network = replace(
        widened(old),
        settings=widened(old.settings),
        terminals=tuple(map(widened, old.terminals)),
        demand=widened(old.demand, ones, blank=0.0),
        lanes=widened(old.lanes, ones, blank=0.0),
    )
    wider = replace(widened(scenario), network=network, solution=widened(scenario.solution))
    assert not wider.out_of_date
    assert dumps(Project((wider,), solver=widened(SolverOptions()))) == dumps(Project((scenario,)))


def test_an_old_file_opens_after_its_classes_gain_an_attribute(monkeypatch):
    for kind in (Network, Settings, Terminal, DemandMatrices, LaneMatrices, SolverOptions, decoding.Solution):
        monkeypatch.setattr(decoding, kind.__name__, with_new_field(kind, np.ones((4, 4)), blank=0.0))
    scenario = loads(VERSION_1.read_bytes()).scenarios[0]
    assert scenario.network.lanes.new.shape == (4, 4)
    assert not scenario.out_of_date
