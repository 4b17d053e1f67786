"""Makes the terminals from the places in the demand, where nothing else lists them."""

import math
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ltlgui.importing.context import Context
from ltlgui.importing.findings import TableError, listed, quoted
from ltlgui.importing.place_finder import PlaceFinder
from ltlgui.importing.places.candidates import SAME_PLACE_KM, Address
from ltlgui.importing.places.gazetteer import gazetteer, kilometres
from ltlgui.importing.places.lookup import NOWHERE, Location
from ltlgui.importing.reading.addresses import Mention
from ltlgui.importing.reading.demand_places import DemandPlaces
from ltlgui.importing.reading.network_units import in_local_units
from ltlgui.importing.reading.road_distances import ShipmentDistances
from ltlgui.importing.reading.service_areas import nearest_terminals, tell_of_reach
from ltlgui.importing.reading.terminal_labels import Miss
from ltlgui.importing.text import name_key, number_key
from ltlgui.project.network import Network, Terminal
from solver.model.arrays import Floats, Ints
from solver.model.problem import MAX_TERMINALS

MANY_PLACES = 100
"""More than this are hardly a carrier's terminals, and take long to plan."""
SUGGESTED_TERMINALS = 40


class ExportTerminals(NamedTuple):
    network: Network
    terminals: Ints
    """The terminal of each mention, or a `Miss`."""
    own: Ints
    """The same, but only for the mentions of the terminals themselves."""
    sites: int
    """How many terminals there would be, if each place were one."""


def terminals_from_demand(
    network: Network, places: DemandPlaces, distances: ShipmentDistances, finder: PlaceFinder, context: Context
) -> ExportTerminals:
    terminals = places.misses()
    numbers = sorted(np.flatnonzero(terminals == Miss.UNKNOWN).tolist(), key=lambda each: -places.freight[each])
    mentions = _standing_for(places, numbers, context)
    locations = places.locate(mentions, finder)
    on_the_map = any(each.has_point for each in mentions) or (context.options.busiest or math.inf) < len(mentions)
    if distances.given and not on_the_map and not distances.fit(numbers, locations):
        # The names are no towns, but the distances say all that a plan needs.
        locations = [NOWHERE] * len(numbers)
        usable = list(range(len(numbers)))
    else:
        _doubt_bare_numbers(mentions, locations, context)
        usable = [
            at for at, each in enumerate(locations) if each.usable and not finder.is_left_out(mentions[at].label, each)
        ]
    sites = _sites(usable, mentions, locations, context)
    freight = np.array([sum(places.freight[numbers[at]] for at in site) for site in sites])
    candidates = _named([(mentions[site[0]], locations[site[0]]) for site in sites], finder)
    chosen = _chosen(candidates, freight, context)
    geographic = not any(math.isnan(each.x) for each in candidates)
    zoned = (replace(candidates[site], utc_offset=locations[sites[site][0]].utc_offset) for site in chosen)
    network = replace(network.with_terminals(zoned), geographic=geographic)
    if geographic and context.options.local_units and not distances.given:
        network = in_local_units(network, context)
    for at, number in enumerate(numbers):
        terminals[number] = Miss.SKIPPED if finder.is_left_out(mentions[at].label, locations[at]) else Miss.REFUSED
    for terminal, site in enumerate(chosen):
        terminals[[numbers[at] for at in sites[site]]] = terminal
    own = terminals.copy()
    if others := [at for at in usable if own[numbers[at]] < 0]:
        terminals[[numbers[at] for at in others]] = nearest_terminals([locations[at] for at in others], network)
    if geographic:
        found = [
            places.place(number, location, network.ids[terminals[number]] if terminals[number] >= 0 else None)
            for number, location in zip(numbers, locations, strict=True)
        ]
        finder.places += found
        if len(chosen) < len(sites):
            tell_of_reach(found, network, context)
            places.tell_of_local_freight(terminals)
    return ExportTerminals(network, terminals, own, len(sites))


def _is_coded(mention: Mention) -> bool:
    """Whether it is a terminal's own code or name, beside the town that it stands in or serves."""
    return bool(mention.code) and mention.code != mention.address.name


def _standing_for(places: DemandPlaces, numbers: list[int], context: Context) -> list[Mention]:
    """The mention that stands for each: a terminal's code lies in its busiest town. `numbers` start with those."""
    busiest: dict[str, Mention] = {}
    mentions = []
    for mention in (places.mentions[number] for number in numbers):
        if target := context.options.matches.get(mention.label):
            mention = Mention(target, Address(target))
        mentions.append(busiest.setdefault(number_key(mention.code), mention) if _is_coded(mention) else mention)
    named = {name_key(each.label): each for each in reversed(mentions) if any(each.address[1:]) or each.has_point}
    # A bare name means the place that other rows give in full under the same label.
    return [
        each if each.has_point or each.address.postcode else named.get(name_key(each.label), each) for each in mentions
    ]


def _doubt_bare_numbers(mentions: list[Mention], locations: list[Location], context: Context) -> None:
    numbers = [
        each.code
        for each, found in zip(mentions, locations, strict=True)
        if each.code.isdigit() and not _is_coded(each) and found.town is not None
    ]
    if numbers and not context.options.country:
        context.findings.warn(
            f"Numbers such as {numbers[0]} were read as postcodes, though no heading says so.", "country"
        )


def _sites(usable: list[int], mentions: list[Mention], locations: list[Location], context: Context) -> list[list[int]]:
    """The mentions of each place that could be a terminal, the busiest first. Spellings of one town are one place."""
    sites: dict[Hashable, list[int]] = defaultdict(list)
    spots: dict[str, list[Location]] = defaultdict(list)
    for at in usable:
        mention, location = mentions[at], locations[at]
        if location.town is not None and not _is_coded(mention):
            by_postcode = not any(map(str.isalpha, mention.address.name)) and not context.options.busiest
            sites[location[:3] if by_postcode else location.town].append(at)
            continue
        known = spots[label := number_key(mention.label)]
        near = (spot for spot, each in enumerate(known) if not kilometres(*each[:2], *location[:2]) > SAME_PLACE_KM)
        if (spot := next(near, len(known))) == len(known):
            known.append(location)
        sites[label, spot].append(at)
    if split := [label for label, known in spots.items() if len(known) > 1]:
        labels = listed(quoted(mentions[sites[label, 0][0]].label) for label in split)
        context.findings.warn(
            f"Coordinates far apart stand beside one name, and were taken for different places: {labels}."
        )
    return list(sites.values())


def _named(sites: list[tuple[Mention, Location]], finder: PlaceFinder) -> list[Terminal]:
    """Makes terminals with the rows' labels for ids. A code, capitals or a corrected name gets the town's name too."""
    terminals, taken = [], dict[str, int]()
    for mention, location in sites:
        id, name, (lat, lon) = mention.label.rstrip("*"), mention.address.label * _is_coded(mention), location[:2]
        if location.town is not None:
            town = gazetteer().town(location.town)
            if any(map(str.isalpha, mention.address.name)):
                lat, lon = town.lat, town.lon
            written = name or id
            if finder.is_answered(mention.label) or (written == written.upper() and written.isascii()):
                name = town.label
        elif not any(mention.address) and (near := gazetteer().town_at(lat, lon, SAME_PLACE_KM / 2)) is not None:
            name = gazetteer().town(near).label
        taken[id] = taken.get(id, 0) + 1
        terminals.append(Terminal(id if taken[id] == 1 else f"{id} ({taken[id]})", lon, lat, name))
    return terminals


def _chosen(candidates: list[Terminal], freight: Floats, context: Context) -> list[int]:
    """The places that become terminals, in the order of their names."""
    count = len(candidates)
    wanted = context.options.busiest or (
        SUGGESTED_TERMINALS if context.options.limit_places and count > MANY_PLACES else None
    )
    chosen = list(range(count))
    if count > MAX_TERMINALS and (not wanted or math.isnan(candidates[0].x)):
        raise TableError(
            f"The demand names {count:,} places, and at most {MAX_TERMINALS} can be terminals. "
            "Add a table of your terminals, or take the busiest places.",
            "busiest",
            "nearest",
        )
    if wanted and wanted < count and not math.isnan(candidates[0].x):
        chosen = _busiest(candidates, freight, min(wanted, MAX_TERMINALS))
        context.findings.note(f"The terminals are the busiest {len(chosen):,} of the {count:,} places in the demand.")
    elif count > MANY_PLACES:
        context.findings.warn(
            f"Each of the {count:,} places in the demand became a terminal. Fewer may be meant.", "busiest"
        )
    elif count:
        context.findings.note("The terminals are the places in the demand.")
    return sorted(chosen, key=lambda site: name_key(candidates[site].label))


def _busiest(candidates: list[Terminal], freight: Floats, count: int) -> list[int]:
    """The busiest places. A suburb of one that was chosen is passed over, while any other is left."""
    lat, lon = np.array([(each.y, each.x) for each in candidates]).T
    taken, covered = np.zeros((2, len(candidates)), bool)
    for _ in range(count):
        site = int(np.argmax(np.where(taken if covered.all() else covered, -1, freight)))
        taken[site] = True
        covered |= kilometres(lat[site], lon[site], lat, lon) < SAME_PLACE_KM
    return np.flatnonzero(taken).tolist()
