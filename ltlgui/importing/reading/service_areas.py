"""Gives each place in the demand to a terminal: the one that it names, that of its postcode, or the nearest."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np

from ltlgui.analysis.formatting import format_amount, format_count
from ltlgui.importing.context import Context
from ltlgui.importing.findings import TableError, listed, quoted
from ltlgui.importing.place_finder import Place, PlaceFinder
from ltlgui.importing.places.candidates import whole_readings
from ltlgui.importing.places.gazetteer import gazetteer, kilometres
from ltlgui.importing.places.lookup import Certainty, Location, countries_of
from ltlgui.importing.places.spelling import compact_postcode
from ltlgui.importing.reading.addresses import Mention
from ltlgui.importing.reading.columns import Records, size
from ltlgui.importing.reading.demand_places import DemandPlaces
from ltlgui.importing.reading.terminal_directory import Directory
from ltlgui.importing.reading.terminal_labels import Miss, match_column
from ltlgui.importing.units import UNITS
from ltlgui.project.network import Network
from solver.model.arrays import Ints

_TOO_FAR_KM = 800
"""No truck picks up freight from so far."""


def assigned(
    places: DemandPlaces,
    network: Network,
    directory: Directory,
    prefixes: dict[str, int],
    finder: PlaceFinder,
    context: Context,
) -> Ints:
    """The terminal of each mention, or a `Miss`."""
    nearest = context.options.nearest
    if nearest and not network.geographic:
        raise TableError("To give each place to the nearest terminal, the terminals need latitudes and longitudes.")
    terminals = _by_name_or_prefix(places, directory, prefixes, context)
    by_prefix = (terminals >= 0) & bool(prefixes) & network.geographic
    numbers = np.flatnonzero(by_prefix | ((terminals == Miss.UNKNOWN) & nearest))
    mentions = [places.mentions[each] for each in numbers]
    found = places.locate(mentions, finder, countries_of(network.terminals)) if mentions else []
    closest = nearest_terminals(found, network)
    served = []
    for number, location, place in zip(numbers.tolist(), found, closest.tolist(), strict=True):
        if terminals[number] >= 0:
            # Its terminal is settled, so its place serves only the map and the summary.
            if location.certainty <= Certainty.LARGEST:
                served.append(places.place(number, location, network.ids[terminals[number]]))
            continue
        location = _without_idle_doubt(location, place, network)
        left_out = finder.is_left_out(places.mentions[number].label, location)
        terminals[number] = Miss.SKIPPED if left_out else place if location.usable else Miss.REFUSED
        served.append(places.place(number, location, network.ids[place] if terminals[number] >= 0 else None))
    if not nearest:
        _refuse_uncovered(places, terminals, context)
    finder.places += served
    tell_of_reach(served, network, context)
    places.tell_of_local_freight(terminals)
    return terminals


def _by_name_or_prefix(places: DemandPlaces, directory: Directory, prefixes: dict[str, int], context: Context) -> Ints:
    terminals, find_in = places.misses(), cache(directory.find_in)
    postcodes = [_postcode(each) for each in places.mentions] if prefixes else [""] * len(places.mentions)
    for number, (mention, by_prefix) in enumerate(
        zip(places.mentions, terminals_by_prefix(postcodes, prefixes), strict=True)
    ):
        address, found = mention.address, []
        if target := context.options.matches.get(mention.label):
            if len(found := directory.find(target)) != 1:
                context.findings.error(
                    f"{quoted(mention.label)} is matched to {quoted(target)}, which is no terminal.", "match"
                )
        elif mention.code:
            found = find_in(mention.code, address.region * (mention.code == address.name), False)
        elif (
            address.name
            and by_prefix == Miss.UNKNOWN
            and not (context.options.nearest and (address.postcode or mention.has_point))
        ):
            found = find_in(address.name, address.region, True)
        if terminals[number] in (Miss.UNKNOWN, Miss.TOTAL) and len(found) == 1:
            terminals[number] = found[0]
        elif terminals[number] == Miss.UNKNOWN:
            terminals[number] = by_prefix
    return terminals


def _postcode(mention: Mention) -> str:
    address = mention.address
    if address.postcode or not any(map(str.isdigit, address.name)):
        return address.postcode
    return next((each.postcode for each in whole_readings(address) if each.postcode), address.name)


def nearest_terminals(locations: Sequence[Location], network: Network) -> Ints:
    """The nearest terminal to each location. It is meaningless for one that was not found."""
    lat, lon = (np.array([each[axis] for each in locations], float)[:, None] for axis in (0, 1))
    terminals = network.terminal_values("y"), network.terminal_values("x")
    batches = (slice(start, start + 1000) for start in range(0, max(len(lat), 1), 1000))
    distances = (np.nan_to_num(kilometres(lat[each], lon[each], *terminals), nan=np.inf) for each in batches)
    return np.concatenate([each.argmin(axis=1) for each in distances]).astype(np.int32)


def _without_idle_doubt(location: Location, terminal: int, network: Network) -> Location:
    """Drops the doubt between two towns if one terminal serves both."""
    if location.certainty not in (Certainty.LIKELY, Certainty.AMBIGUOUS) or location.doubt or not location.others:
        return location
    others = [Location(*gazetteer().town(town)[3:5]) for town in location.others]
    one_terminal = (nearest_terminals(others, network) == terminal).all()
    return location._replace(certainty=Certainty.SURE) if one_terminal else location


def _refuse_uncovered(places: DemandPlaces, terminals: Ints, context: Context) -> None:
    uncovered = np.flatnonzero(terminals == Miss.UNKNOWN)
    if len(uncovered) and not context.options.skip_unmatched:
        mentions = (places.mentions[each] for each in uncovered)
        labels = listed(dict.fromkeys(quoted(each.address.postcode or each.label) for each in mentions))
        context.findings.error(
            f"{places.cells[uncovered[0]]}: no prefix and no terminal stands for {labels}.", "nearest", "match"
        )
        terminals[uncovered] = Miss.REFUSED


def tell_of_reach(served: Sequence[Place], network: Network, context: Context) -> None:
    served = [each for each in served if each.terminal]
    if not served:
        return
    homes = [network.terminals[network.index[each.terminal or ""]] for each in served]
    ends = np.array([(*each.location[:2], home.y, home.x) for each, home in zip(served, homes, strict=True)]).T
    unit, far = network.settings.distance_unit, int(np.nan_to_num(kilometres(*ends)).argmax())
    reach_km = float(np.nan_to_num(kilometres(*ends[:, far])))
    distance = format_amount(round(reach_km / UNITS[unit].size))
    # Spellings of one town are one place, but each postcode that stands alone is one of its own.
    distinct = {(each.address.name and each.location.town) or each.location[:2] for each in served}
    count = format_count(len(distinct), "place")
    farthest = f"The farthest, {served[far].label}, lies {distance} {unit} from {homes[far].label}."
    message = f"{count} went to {format_count(len(set(homes)), 'terminal')}. {farthest}"
    (context.findings.warn if reach_km > _TOO_FAR_KM else context.findings.note)(message)


_RANGE = re.compile(r"(\d+) ?(?:-|–|\.\.|to) ?(\d+)")
_LONGEST_RANGE = 100_000


def _bare(code: str) -> str:
    return re.sub(r"(?<=\d)[X*.]+$|\*+$", "", compact_postcode(code))


def read_prefixes(tables: Sequence[Records], directory: Directory, context: Context) -> dict[str, int]:
    """The terminal of each prefix."""
    terminals: dict[str, int] = {}
    for records in tables:
        column, places = records["prefix"], match_column(records["terminal"], directory, context)
        spans = [_span(records, record) for record in range(size(records))]
        width = _width_before_zeros_were_lost([code for span in spans for code in span])
        if width:
            context.findings.warn(f"{column.title}: short prefixes were given leading zeros, to {width} digits.")
        for record, (span, place) in enumerate(zip(spans, places.tolist(), strict=True)):
            prefixes = _expanded(*(code.zfill(width) for code in span))
            if not prefixes:
                context.findings.error(f"{column.place(record)}: {quoted(column.text(record))} is no prefix or range.")
            for prefix in prefixes if place >= 0 or place == Miss.SKIPPED else ():
                if (earlier := terminals.setdefault(prefix, place)) != place and earlier >= 0:
                    context.findings.error(
                        f"{column.place(record)}: {prefix} belongs to {directory.describe(earlier)} already."
                    )
                    break
    return terminals


def _span(records: Records, record: int) -> tuple[str, str]:
    first = records["prefix"].text(record)
    if "last_prefix" in records and (last := records["last_prefix"].text(record)):
        return _bare(first), _bare(last)
    if (ends := _RANGE.fullmatch(first)) and len(ends[1]) == len(ends[2]):
        return ends[1], ends[2]
    return _bare(first), _bare(first)


def _width_before_zeros_were_lost(codes: list[str]) -> int:
    """The width of codes that lost zeros, as 021 does in a spreadsheet. 0 unless a few are short, and none has one."""
    lengths = Counter(map(len, codes))
    if len(lengths) < 2 or not all(code.isdigit() and code[0] != "0" for code in codes):
        return 0
    return max(lengths) if lengths[max(lengths)] >= 0.6 * len(codes) else 0


def _expanded(first: str, last: str) -> list[str]:
    if first == last:
        return [first] if first.isalnum() else []
    if not (first + last).isdigit() or len(first) != len(last) or int(last) - int(first) > _LONGEST_RANGE:
        return []
    return [str(number).zfill(len(first)) for number in range(int(first), int(last) + 1)]


def terminals_by_prefix(postcodes: Sequence[str], prefixes: dict[str, int]) -> list[int]:
    """The terminal of each postcode by its longest prefix, or `Miss.UNKNOWN`."""
    codes = [_bare(code) for code in postcodes]
    lengths = Counter(len(code) for code in codes if code.isdigit())
    usual = max(lengths, key=lambda length: (lengths[length] * (3 if length == 5 else 1), length), default=0)
    found = []
    for code in codes:
        if code.isdigit() and (usual - 2 <= len(code) < usual or len(code) == 8):
            code = code.zfill(usual if len(code) < usual else 9)
        starts = (code[:length] for length in range(len(code), 0, -1))
        found.append(next((prefixes[start] for start in starts if start in prefixes), Miss.UNKNOWN))
    return found
