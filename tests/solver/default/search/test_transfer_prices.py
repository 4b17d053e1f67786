import numpy as np
import pytest

from solver import Demands, Lanes, Problem, Terminals
from solver.default.search.entry_moves import try_moves
from solver.default.search.loading import install
from solver.default.search.state import new_state
from solver.default.search.transfer_prices import TransferPrices

A, HUB, OTHER_HUB, B = range(4)
THROUGH_HUB = np.array([[-1, -1, -1, HUB], [-1, -1, -1, B], [-1, -1, -1, B], [-1] * 4], np.int32)


@pytest.fixture
def state():
    """Two equal ways from A to B. The freight takes the one whose hub it overfills."""
    terminals = Terminals("AHOB", transfer_capacity=[np.inf, 4, 9, np.inf])
    lanes = Lanes([A, A, HUB, OTHER_HUB], [HUB, OTHER_HUB, B, B], cost=10, capacity=10)
    state = new_state(
        Problem(terminals, lanes, Demands([A], [B], quantity=5)), THROUGH_HUB >= 0, None, None, np.zeros(1, bool)
    )
    install(state, THROUGH_HUB)
    state.totals["overflow_price"] = 1.0
    return state


def test_only_an_overfull_terminal_gets_a_price_and_less_overflow_is_tolerated_later(state):
    prices = TransferPrices(state)
    assert prices.switch(on=True)
    assert prices.adapt(0.0) > prices.adapt(1.0) > 0
    assert np.flatnonzero(state.terminals["transfer_price"]).tolist() == [HUB]


def test_a_move_earns_the_price_but_the_cost_stays_exact(state):
    totals, change = state.totals[0], np.full(1, np.inf)
    totals["overflow_price"], state.terminals["transfer_price"][HUB] = 0.0, 3.0
    try_moves(state, np.array([[A, B, OTHER_HUB]], np.int32), 0.0, change)
    assert (change[0], totals["transfer_charges"], totals["cost"]) == pytest.approx((-15, -15, 20))


def test_a_penalty_outweighs_the_prices_while_they_are_off(state):
    prices, totals = TransferPrices(state), state.totals[0]
    prices.switch(on=True)
    for _ in range(50):
        prices.adapt(0.0)
    learnt = state.terminals["transfer_price"][HUB]
    assert not prices.switch(on=False)
    assert not state.terminals["transfer_price"].any()
    assert totals["overflow_price"] > learnt * totals["typical_load"]
    prices.switch(on=True)
    assert (state.terminals["transfer_price"][HUB], totals["overflow_price"]) == (learnt, 1.0)
