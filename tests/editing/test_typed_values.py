from dataclasses import replace

import pytest

from ltlgui.editing.typed_values import with_locked_next, with_pair_cells, with_terminal_cells
from ltlgui.generators import paper_network
from ltlgui.project.errors import InputError

NETWORK = paper_network(3, 1)


def test_every_bad_cell_is_named_at_once():
    cells = [(0, 1, "quantity", "-4"), (0, 2, "quantity", "5"), (1, 2, "max_transfers", "1.5"), (2, 0, "std_dev", "x")]
    with pytest.raises(InputError) as refusal:
        with_pair_cells(NETWORK, "demand", cells)
    *lines, last = str(refusal.value).splitlines()
    assert [line.split(":")[0] for line in lines] == ["T1 to T2", "T2 to T3", "T3 to T1"]
    assert last == "No cell was changed."


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [("id", "T2", "Two terminals"), ("id", "", "empty"), ("x", "", "blank"), ("type", "hub?", "Break-bulk or")],
)
def test_a_bad_terminal_is_refused(field, text, cause):
    with pytest.raises(InputError, match=cause):
        with_terminal_cells(NETWORK, [(0, field, text)])


def test_demand_and_locks_follow_a_new_id():
    network = with_locked_next(with_pair_cells(NETWORK, "demand", [(0, 1, "quantity", "9")]), [(0, 1, "T3")])
    changed, renamed = with_terminal_cells(network, [(0, "id", "007")])
    assert renamed == {"T1": "007"}
    assert changed.demand.quantity[0, 1] == 9 and changed.locked_next == {("007", "T2"): "T3"}


def test_terminals_of_one_name_are_told_apart_in_a_lock():
    twins = NETWORK.with_terminals(replace(each, name="Portland") for each in NETWORK.terminals)
    assert with_locked_next(twins, [(0, 1, "Portland (T3)")]).locked_next == {("T1", "T2"): "T3"}
    with pytest.raises(InputError, match="no terminal"):
        with_locked_next(twins, [(0, 1, "Portland")])
