"""Tonight's changes and warnings, in a dock's words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.formatting import format_count, format_date, format_measure, format_share
from ltlgui.analysis.table import ResultTable, natural_order
from ltlgui.analysis.timetable_tables import clock_text
from ltlgui.analysis.usual_runs import mix_text
from ltlgui.project.network import Network
from ltlgui.project.operating_days import WEEKDAYS
from solver.model.arrays import Ints
from solver.timetable.itineraries import DAY
from solver.tonight.changes import Change
from solver.tonight.dated_departures import day_of, lane_of, local_minute_of
from solver.tonight.night import Night
from solver.tonight.proposals import Proposal
from solver.tonight.savings import Effect

# Ordinary nights stay well within these shares of their weekday's usual freight.
_LIGHT, _HEAVY = 0.65, 2.0
_STRAY = 0.1
_MOST_TOLD = 3


def freight_warning(network: Network, night: Night) -> str:
    """A warning if the file is unlikely to hold the whole night, and no more. Empty if it looks right."""
    total = night.problem.demands.quantity.sum() + night.waiting.quantity.sum() - night.carried_over
    if total <= 1e-9 * night.carried_over:
        return "There is no freight for this night, so only the minimum trailers and earlier nights' freight run."
    if not night.usual_total or _LIGHT < (share := total / night.usual_total) < _HEAVY:
        return _earlier_night_warning(night)
    amount, usual = (format_measure(round(each), network.units.quantity) for each in (total, night.usual_total))
    doubt = "Is the file complete?" if share < 1 else "Does the file hold several days, or another unit?"
    size = f"{format_share(share)} of" if share < 1 else f"{share:.1f} times"
    return f"This night has {amount}, {size} the {usual} of a usual {WEEKDAYS[night.date.weekday()]}. {doubt}"


def _earlier_night_warning(night: Night) -> str:
    """A few rows with yesterday's date would pass for all that is on its way."""
    for sent in night.earlier[::-1]:
        if (total := sent.quantity.sum()) < _STRAY * sent.usual_total:
            return (
                f"{format_date(sent.date)} has {format_share(total / sent.usual_total, 1)} of its usual freight, and "
                "no more is taken to be on its way. Unless it was a holiday, give all its rows or none."
            )
    return ""


def closure_notes(network: Network, night: Night, troubles: ResultTable) -> Iterator[str]:
    """What waits or has waited because something is closed, and what of the `troubles_table` is late."""
    unit, others = network.units.quantity, night.others
    if night.carried_over:
        yield f"{format_measure(round(night.carried_over), unit)} that was held on the night before travels tonight."
    if len(night.waiting):
        pairs = format_count(len(night.waiting), "pair")
        yield f"{format_measure(round(night.waiting.quantity.sum()), unit)} has no way tonight, and is held ({pairs})."
    if stuck := others.quantity[night.closed[lane_of(others.key)] & (day_of(others.key) == 0)].sum():
        amount = format_measure(round(stuck), unit)
        yield f"{amount} from earlier nights is stopped where it is, and goes on the next night."
    if (late := troubles["hours_late"].values > 0).any():
        yield f"{amount_text(network, troubles['quantity'].values[late].sum())} will arrive late."


class ProposalWords(NamedTuple):
    steps: list[tuple[str, str]]
    """Each is a terminal and its instruction. Detours have none, since there may be hundreds."""
    outcome: str
    saving: str
    details: list[str]
    """The freight that moves, and the further effects."""
    detours: list[tuple[str, list[str]]]
    """Each is a terminal, with a sentence for each departure."""
    forced: bool

    @classmethod
    def of(cls, network: Network, night: Night, proposal: Proposal) -> "ProposalWords":
        changes, saving = proposal.changes, saving_text(network, proposal.saving).removesuffix(".")
        if proposal.forced:
            terminals = format_count(len({each.terminal for each in changes}), "terminal")
            outcome = f"Go round what is closed: {format_count(len(changes), 'change')} at {terminals}."
            return cls([], outcome, saving, [], _detours(network, night, changes), True)
        steps = [(network.labels[each.terminal], change_text(network, night, each)) for each in changes]
        demands = np.unique(np.concatenate([each.demands for each in changes]))
        moved = amount_text(network, night.problem.demands.quantity[demands].sum())
        verb = "holds" if all(each.kind == "hold" for each in changes) else "moves"
        on_time = ", which still arrives on time" * (not night.usual.late[demands].any())
        outcome, *effects = effect_texts(network, night, proposal)
        together = ["These changes are only made together."] * (len(changes) > 1)
        return cls(steps, outcome, saving, [*together, f"It {verb} {moved}{on_time}.", *effects], [], False)

    @property
    def text(self) -> str:
        return " ".join([*map(": ".join, self.steps), self.outcome])


def _detours(network: Network, night: Night, changes: Sequence[Change]) -> list[tuple[str, list[str]]]:
    origins, whole = defaultdict[tuple[int, int], dict[int, list[int]]](dict), set()
    for change in changes:
        for key, origin in zip(change.keys.tolist(), night.problem.demands.origin[change.demands], strict=True):
            origins[change.terminal, key].setdefault(change.destination, []).append(origin)
        if change.is_all and not np.ptp(change.keys):
            whole.add((change.terminal, change.destination))

    def freight(terminal: int, goal: int, own: list[int]) -> str:
        part = f"from {len(own)} origins" if len(own) > _MOST_TOLD else origins_text(network, terminal, np.array(own))
        return network.labels[goal] + f" ({part})" * ((terminal, goal) not in whole)

    lines = defaultdict(list)
    for terminal, key in sorted(origins, key=lambda each: leaving_order(each[1])):
        names = sorted((freight(terminal, *each) for each in origins[terminal, key].items()), key=natural_order)
        verb, joint = ("Hold", "for") if day_of(np.array(key)) > 0 else ("Load", "on")
        added = ", an added departure" * (key not in night.others.key)
        lines[terminal].append(f"{verb} {listed(names)} {joint} {departure_name(network, night, key)}{added}.")
    named = ((network.distinct_labels[terminal], own) for terminal, own in lines.items())
    return sorted(named, key=lambda each: natural_order(each[0]))


def leaving_order(key: int) -> tuple[int, int, int]:
    """Sorts the departures of one terminal."""
    return int(day_of(np.array(key))), key % DAY, key


def proposal_text(network: Network, night: Night, proposal: Proposal) -> str:
    """Such as "Reno: load Dallas on the 21:30 to Phoenix. The 22:00 to Denver then needs one trailer fewer." """
    return ProposalWords.of(network, night, proposal).text


def amount_text(network: Network, quantity: float) -> str:
    return format_measure(round(quantity) if quantity >= 10 else quantity, network.units.quantity)


def saving_text(network: Network, saving: float) -> str:
    amount = format_measure(abs(round(saving) if abs(saving) >= 10 else saving), network.units.money)
    return f"{'Costs' if saving < 0 else 'Saves'} {amount}."


def change_text(network: Network, night: Night, change: Change) -> str:
    """The instruction, without its terminal."""
    labels, keys = network.labels, np.unique(change.keys).tolist()
    origins = night.problem.demands.origin[change.demands]

    def freight(chosen: Ints) -> str:
        whole = change.is_all and len(chosen) == len(origins)
        return labels[change.destination] + ("" if whole else f" ({origins_text(network, change.terminal, chosen)})")

    def moment(key: int) -> str:
        return _time(night, key) + "".join(f" on {each}" for each in _weekday(night, key))

    def departure(key: int) -> str:
        added = f"an added departure to {labels[change.next]} at {moment(key)}"
        return departure_name(network, night, key) if key in night.others.key else added

    if change.kind == "direct" and len(keys) == 1 and change.next == change.destination and change.is_all:
        return f"send {labels[change.next]} direct, on an added departure at {moment(keys[0])}."
    verb, joint = ("hold", "for") if change.kind == "hold" else ("load", "on")
    loads = [f"{freight(origins[change.keys == key])} {joint} {departure(key)}" for key in keys]
    return f"{verb} {', and '.join(loads)}{', earlier than usual' * (change.kind == 'earlier')}."


def departure_name(network: Network, night: Night, key: int) -> str:
    """Such as "the 21:30 to Phoenix", or on another calendar day "Tuesday's 01:30 to Phoenix"."""
    which = next((f"{each}'s" for each in _weekday(night, key)), "the")
    return f"{which} {_time(night, key)} to {network.labels[night.problem.lanes.target[lane_of(np.array(key))]]}"


def effect_texts(network: Network, night: Night, proposal: Proposal) -> list[str]:
    """First the largest saving, with the dearest trailers that it takes elsewhere. Then the other effects."""

    def told(effect: Effect) -> str:
        source = night.problem.lanes.source[lane_of(np.array(effect.key))]
        name = departure_name(network, night, effect.key)
        if {each.terminal for each in proposal.changes} != {source}:
            name = f"at {network.labels[source]}, {name}"
        return f"{name[0].upper()}{name[1:]} {_needs(network, effect)}."

    whole = [each for each in proposal.effects if np.abs(each.after - each.before).max() >= 0.5]
    gains = [each for each in whole if each.saving > 0] or [each for each in proposal.effects if each.saving > 0][:1]
    saved = [*map(told, gains[:_MOST_TOLD])] or ["The freight is then handled less, or carried more cheaply."]
    losses = [each for each in whole[::-1] if each.saving < 0 and (each.before.any() or each.after.sum() > 1)]
    added = [*map(told, losses[:_MOST_TOLD])]
    return [" ".join(saved[:1] + added[:1]), *saved[1:], *added[1:]]


def _needs(network: Network, effect: Effect) -> str:
    fewer, then = np.rint(effect.before - effect.after), "then" if effect.certain else "then probably"
    if not fewer.any():
        return f"is then less likely to need another {'vehicle' if network.vehicles else 'trailer'}"
    if not effect.after.any():
        return "then need not run"
    if not effect.before.any():
        added = (-fewer).tolist()
        return f"needs {mix_text(network.vehicles, added) if network.vehicles else f'{added[0]:.0f} trailers'}"
    if network.vehicles:
        gone, come = (mix_text(network.vehicles, np.maximum(each, 0).tolist()) for each in (fewer, -fewer))
        if fewer.max() > 0 > fewer.min():
            return f"{then} needs {come} in place of {gone}"
        return f"{then} needs {gone} fewer" if fewer.max() > 0 else f"{then} needs {come} more"
    count = abs(int(fewer[0]))
    return f"{then} needs {'one trailer' if count == 1 else f'{count} trailers'} {'fewer' if fewer[0] > 0 else 'more'}"


def _time(night: Night, key: int) -> str:
    return clock_text(int(local_minute_of(night.problem, np.array(key))))


def _weekday(night: Night, key: int) -> list[str]:
    """That of the departure's calendar day, unless it is tonight's date."""
    nights = max(int(day_of(np.array(key))), 0)
    days = int(local_minute_of(night.problem, np.array(key))) // DAY - nights
    return [WEEKDAYS[(night.date_in(nights).weekday() + days) % 7]] if nights or days else []


def clock_and_weekday(night: Night, minute: int) -> str:
    """Such as "21:30", or after midnight "Tue 01:30". It counts from the midnight with which tonight's date begins."""
    days = minute // DAY
    return f"{WEEKDAYS[(night.date.weekday() + days) % 7][:3]} " * bool(days) + clock_text(minute)


def origins_text(network: Network, terminal: int, origins: Ints, lead: str = "from") -> str:
    if origins.tolist() == [terminal]:
        return "own pick-ups"
    return f"{lead} {listed([network.labels[each] for each in origins])}"


def listed(names: Sequence[str]) -> str:
    mark = "; " if any("," in each for each in names) else ", "
    return " and ".join(filter(None, [mark.join(names[:-1]), names[-1]]))
