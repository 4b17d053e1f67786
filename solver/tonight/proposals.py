"""Turns what a search has found into a short list, each item of which pays by itself."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.nights.routing_table import Routing
from solver.tonight.changes import Change, Changed, Group, groups_of, mixed
from solver.tonight.night import Night
from solver.tonight.savings import Choice, Effect, Savings


class Proposal(NamedTuple):
    """Changes that are made together or not at all."""

    changes: tuple[Change, ...]
    saving: float
    """Those of all proposals add up to what they save together."""
    effects: tuple[Effect, ...]
    forced: bool
    """Whether it takes freight round something closed, and so cannot be refused."""
    groups: Choice


@dataclass(frozen=True, eq=False)
class NightPlan:
    """A night with its proposals: the forced one first, and then the best first."""

    night: Night
    proposals: tuple[Proposal, ...]
    _changed: Routing
    _groups: Sequence[Group]
    _savings: Savings

    def taken(self, accepted: Collection[int] | None = None) -> list[Proposal]:
        """The proposals of these numbers, by default all, and the forced one."""
        return [each for at, each in enumerate(self.proposals) if accepted is None or at in accepted or each.forced]

    def _choice(self, accepted: Collection[int] | None) -> Choice:
        return frozenset(number for each in self.taken(accepted) for number in each.groups)

    def routing(self, accepted: Collection[int] | None = None) -> Routing:
        """How the freight travels with those."""
        chosen = np.zeros(len(self.night.problem.demands), bool)
        for number in self._choice(accepted):
            chosen[self._groups[number].demands] = True
        return mixed(self.night.usual, self._changed, chosen)

    def saving(self, accepted: Collection[int] | None = None) -> float:
        """What those save, apart from what the forced one costs."""
        forced = self._choice(())
        return self._savings.of(self._choice(accepted) - forced, forced)


def propose(night: Night, changed: Changed, threshold: float, max_changes: int | None) -> NightPlan:
    """Keeps what saves at least `threshold` for each change. Forced changes count towards `max_changes`, but are never
    cut. Without it, there may be one further change for each terminal."""
    groups = groups_of(night, changed)
    savings = Savings(night, changed.routing, groups)
    forced = frozenset(number for number, each in enumerate(groups) if night.blocked[each.demands].any())

    def proposal(choice: Choice, given: Collection[int]) -> Proposal:
        changes = sorted((change for number in choice for change in groups[number].changes), key=lambda each: each[1:3])
        return Proposal(
            tuple(changes), savings.of(choice, given), (*savings.effects(choice, given),), choice == forced, choice
        )

    sizes, taken = [len(each.changes) for each in groups], set(forced)
    room, proposals = night.problem.size if max_changes is None else max_changes - _size(forced, sizes), []
    worth = {item: savings.of(item, taken) / _size(item, sizes) for item in _items(savings, sizes, forced, threshold)}
    while worth and worth[item := max(worth, key=worth.__getitem__)] > threshold:
        del worth[item]
        if _size(item, sizes) <= room:
            proposals.append(proposal(item, taken))
            taken, room, near = taken | item, room - _size(item, sizes), savings.neighbours(item)
            worth |= {other: savings.of(other, taken) / _size(other, sizes) for other in worth if other & near}
    proposals.sort(key=lambda each: -each.saving)
    return NightPlan(night, (*([proposal(forced, ())] if forced else ()), *proposals), changed.routing, groups, savings)


def _size(choice: Choice, sizes: Sequence[int]) -> int:
    return sum(sizes[number] for number in choice)


def _items(savings: Savings, sizes: Sequence[int], forced: Choice, threshold: float) -> list[Choice]:
    """Joins each group that does not pay alone to the one that it needs most, or drops it if it does not pay at all."""
    unsure, items = [frozenset([number]) for number in range(len(sizes)) if number not in forced], list[Choice]()
    everything = set(range(len(sizes)))
    while unsure:
        item = unsure.pop()
        wanted = threshold * _size(item, sizes)
        if savings.of(item, forced) > wanted:
            items.append(item)
            continue
        near, others = savings.neighbours(item), everything - item
        partners = [each for each in (*items, *unsure) if each & near]
        if not partners or savings.of(item, others) <= wanted:
            everything = others
            continue
        partner = min(partners, key=lambda each: savings.of(item, others - each))
        (items if partner in items else unsure).remove(partner)
        unsure.append(item | partner)
    return items
