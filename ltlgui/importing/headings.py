"""The fields that a column's heading proposes, and the unit that it names. `guessing` checks them against the cells."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from ltlgui.importing.fields import ADDRESS_PARTS, FIELD_UNITS, FIELDS, Kind
from ltlgui.importing.heading_words import words_of
from ltlgui.importing.text import name_key, plain

EXACT, PHRASE = 10.0, 8.0
EXPORT_FIELDS = ("lane", "year", "month", "day", "status", "shipment")
"""Those that only an export has, and a network folder does not."""


class ProposedField(NamedTuple):
    field: str
    score: float
    loose: bool = False
    """The heading has words that are not known, and they might change its meaning."""


class _Rule(NamedTuple):
    """Proposes a field for a heading with a meaning from each group of `needs`, and else only those in `allows`."""

    field: str
    score: float
    needs: str
    allows: str = ""


_TIME = "time|h|min|s|d"
_AMOUNTS = "quantity weight volume count per period month year d"
_KINDS_OF_TERMINAL = "transfer handling count quantity lanes"
"""Words that may stand beside "terminal", as in "Transfer Center" and "Freight Terminal"."""


def _end(field: str, meaning: str) -> list[_Rule]:
    return [
        _Rule(field, 7, f"{meaning} terminal", "code party"),
        _Rule(field, 6, f"{meaning} code", "city party"),
        _Rule(field, 5, meaning, "party"),
        _Rule(field, 3, f"{meaning} city", "party terminal street"),
        _Rule(field, 2.8, f"{meaning} terminal", f"code name {_KINDS_OF_TERMINAL}"),
        _Rule(field, 2, f"{meaning} city region|postcode", "party per"),
        _Rule(field, 1.2, f"{meaning} postcode|prefix", "code party terminal street"),
        _Rule(field, 1, f"{meaning} region|country|street", "code party"),
        *(
            _Rule(f"{field}_{part}", 0.9, f"{meaning} {part}", "code name terminal party street")
            for part in ADDRESS_PARTS
        ),
        _Rule(f"{field}_name", 5, f"{meaning} name", "terminal city party"),
        _Rule(f"{field}_name", 2.5, meaning, "terminal city party"),
    ]


_ENTRY = [
    _Rule("terminal", 6, "terminal|origin|city", "code"),
    _Rule("terminal", 4, "terminal|origin|city name"),
    _Rule("destination", 6, "destination", "terminal city code quantity count"),
    _Rule("destination", 4, "destination name", "terminal city"),
    _Rule("next", 6, "next", "terminal city code destination"),
    _Rule("next", 4, "next name", "terminal city"),
]
_BOTH_ENDS = [
    _Rule("lane", 0.8, "lanes", "code name"),
    _Rule("lane", 0.8, "origin destination", "per city terminal lanes"),
]
_RULES: Mapping[Kind, list[_Rule]] = {
    "terminals": [
        _Rule("id", 7, "code terminal"),
        _Rule("id", 6, "code", "city"),
        _Rule("name", 6, "name", "terminal city"),
        _Rule("id", 3.5, "terminal"),
        _Rule("name", 4, "city"),
        _Rule("name", 3, "terminal"),
        _Rule("name", 2, "terminal", f"name origin destination {_KINDS_OF_TERMINAL}"),
        _Rule("id", 2, "code terminal", _KINDS_OF_TERMINAL),
        _Rule("name", 1.5, "city region|postcode"),
        _Rule("name", 1, "region|postcode|country|street", "name"),
        *(_Rule(part, 0.9, part, "code name terminal") for part in ("city", "region", "postcode", "country")),
        *(_Rule(axis, 6, axis, "terminal city x y") for axis in ("lat", "lon")),
        *(_Rule(axis, 5, axis, "terminal") for axis in "xy"),
        _Rule("type", 5, "type", "terminal"),
        _Rule("handling_cost", 5, "handling|transfer cost", f"money {_AMOUNTS}"),
        _Rule("handling_hours", 5, f"handling|transfer {_TIME}"),
        _Rule("transfer_capacity", 5, "handling|transfer capacity", f"most {_AMOUNTS}"),
    ],
    "demand": [
        *_end("origin", "origin"),
        *_end("destination", "destination"),
        *_BOTH_ENDS,
        _Rule("quantity", 7, "weight", "quantity count per period month year d"),
        _Rule("quantity", 5.1, "weight", f"origin destination {_AMOUNTS}"),
        _Rule("quantity", 5, "quantity", "count per period month year d"),
        _Rule("quantity", 4.5, "volume", "quantity count per period month year d"),
        _Rule("quantity", 4, "count", _AMOUNTS),
        _Rule("quantity", 2, "value"),
        # A volume is the quantity unless a better column takes that, so it scores less here than above.
        _Rule("volume", 3, "volume", "quantity count per period month year d"),
        _Rule("distance", 3, "distance|km|mi", "lanes"),
        _Rule("std_dev", 6, "spread", _AMOUNTS),
        _Rule("date", 7, "date origin", "time"),
        _Rule("date", 6, "date", "quantity time period"),
        _Rule("date", 3.5, "date destination", "time"),
        _Rule("date", 3, "d|time|period|month|origin", "year"),
        _Rule("period", 2.5, "period", "code year"),
        *(_Rule(field, 2.4, meaning, "code name year period") for field, meaning in (("month", "month"), ("day", "d"))),
        _Rule("year", 2.6, "year"),
        _Rule("status", 3, "status", "code name quantity destination"),
        _Rule("shipment", 3, "shipment", "code"),
        _Rule("shipment", 1.5, "code"),
        _Rule("max_hours", 5, f"most {_TIME}", "destination transit"),
        _Rule("max_transfers", 5, "most transfer", "count"),
    ],
    "lanes": [
        *_end("from", "origin"),
        *_end("to", "destination"),
        *_BOTH_ENDS,
        _Rule("distance", 6, "distance|km|mi|m", "lanes"),
        _Rule("hours", 6, _TIME, "lanes transit"),
        _Rule("cost", 6, "cost", "money lanes per party"),
        _Rule("cost", 3, "money", "per"),
        _Rule("cost_per_distance", 6, "cost|money per km|mi", "lanes"),
        _Rule("cost_per_distance", 6, "rate", "cost money lanes"),
        _Rule("capacity", 5, "capacity", f"lanes most {_AMOUNTS}"),
        _Rule("volume", 4, "volume capacity|most", "lanes"),
        _Rule("min_frequency", 5, "frequency", "min least per period"),
        _Rule("lock", 5, "lock", "lanes"),
    ],
    "locks": _ENTRY,
    "plan": _ENTRY,
    "prefixes": [
        _Rule("prefix", 6, "prefix|postcode", "code origin"),
        _Rule("last_prefix", 6, "prefix|postcode destination", "code"),
        _Rule("terminal", 6, "terminal", f"code name {_KINDS_OF_TERMINAL}"),
    ],
    "settings": [_Rule("setting", 6, "setting"), _Rule("setting", 4, "code|name"), _Rule("value", 6, "value")],
}
_PHRASES = {
    "ready_time": "ready time, ready, ready at, ready by, freight ready, cutoff, cutoff time, outbound cutoff, "
    "hora de corte, horario de corte, bereit ab, bereitstellungszeit, annahmeschluss, heure de mise a disposition, "
    "hazir saati, orario di partenza, 締切時刻, 出発可能時刻, 截单时间, 마감 시간",
    "due_time": "due time, due, due at, due by, deliver by, arrive by, arrival deadline, latest arrival, "
    "hora limite, hora de entrega, horario de entrega, ankunft bis, spateste ankunft, heure limite, "
    "heure de livraison, teslim saati, orario di consegna, 到着期限, 必着時刻, 最晚到达时间, 도착 기한",
    "utc_offset": "utc offset, gmt offset, utc, gmt, offset from utc, time zone, time zone offset, tz, tz offset, "
    "zona horaria, huso horario, fuso horario, zeitzone, fuseau horaire, saat dilimi, fuso orario, tijdzone, "
    "strefa czasowa, 時差, タイムゾーン, 时区, 시간대",
    "service_days": "service days, service day, days of service, service standard, standard days, promised days, "
    "due day, days allowed, dias de servicio, dias de servico, servicetage, regellaufzeit, jours de service, "
    "hizmet gunu, giorni di servizio, サービス日数, 配達日数, 时效天数, 서비스 일수",
    "unit_cost": "unit cost, cost per unit, unit rate, rate per unit, price per unit, costo unitario, "
    "coste unitario, custo unitario, stuckkosten, kosten pro einheit, cout unitaire, birim maliyet, "
    "koszt jednostkowy, 单位成本",
    "max_trailers": "max trailers, maximum trailers, most trailers, trailer limit, max trucks, maximum trucks, "
    "max loads, max remolques, max carretas, max auflieger, max lkw, max remorques, azami dorse, 最大台数, 最大车数",
    "volume": "trailer volume, trailer cube, truck volume, vehicle volume, laderaum, ladevolumen",
    "vehicles": "allowed vehicles, vehicles allowed, vehicle, vehicle type, vehicle types, equipment, equipment type, "
    "allowed equipment, vehiculos, veiculos, fahrzeuge, fahrzeugtyp, vehicules, araclar, arac tipi, veicoli, "
    "voertuigen, pojazdy, 車種, 车型, 차종",
}
"""Headings that count only as a whole: a "due date" is no due time, and past "transit days" are no promise."""
_PHRASE_FIELDS = {name_key(phrase): field for field, phrases in _PHRASES.items() for phrase in phrases.split(", ")}
# A bracket such as "(local)" changes nothing. Any other might be a unit, as in "Unit cost (per cwt)".
_HARMLESS = re.compile(r"(?i)[(\[](local|local time|hh:mm|24 ?h|h|hours|days|[$€£¥]|usd|eur|m3|m³|ft3|ft³)[)\]]")
# The words of a table of vehicles are mere filler in other tables, so it has patterns of its own.
VEHICLE = re.compile(
    r"\b(vehicles?|trucks?|lorry|lorries|fleet|equipment|trailers?|vehiculos?|equipos?|camion(es|s)?|flota|veiculos?|frota"
    r"|fahrzeug\w*|fuhrpark|lkws?|vehicules?|flotte|arac(lar)?|filo|veicol[oi]|mezz[oi]|voertuig\w*|pojazdy?)\b"
    r"|車種|車両|車格|车型|车辆|차종|차량"
)
_FACTOR = re.compile(r"factor|faktor|facteur|fator|relative|ratio|multipl|index|katsay|係数|系数|×|\bx\b")
_SIZE = re.compile(r"\b(size|tamano|tamanho|grosse|taille|boyut|equivalents?)\b")
_PAYLOAD = re.compile(r"payload|holds|nutzlast|zuladung|charge utile|carga util|laadvermogen|最大積載")
_MOST_WORDS = 5
_OWN_WEIGHT = re.compile(r"\b(tare|gross|gvw|gvwr|empty|kerb|curb|leer\w*|gesamt\w*)")
_TRANSLATION = re.compile(r"[()\[\]|]| / |(?<=[^\0-\u024f]) ?/? ?(?=[A-Za-z]{3})|(?<=[a-z]{3}) ?/? ?(?=[^\0-\u024f])")
"""Parts a heading that is given in two languages."""


@lru_cache(maxsize=20_000)
def proposals(kind: Kind, heading: str) -> tuple[ProposedField, ...]:
    """The fields that a heading may stand for. One that is not understood as a whole may be in two languages."""
    whole, parts = tuple(_proposals(kind, heading)), _TRANSLATION.split(heading[:200])
    if len(parts) == 1 or any(not each.loose for each in whole) or words_of(heading).meanings & {"cost", "bound"}:
        return whole
    worded = (part.strip() for part in parts if len(part) > 1 and (part is parts[0] or not words_of(part).units))
    return next(
        filter(None, (tuple(each for each in _proposals(kind, part) if not each.loose) for part in worded)), whole
    )


def _proposals(kind: Kind, heading: str) -> Iterator[ProposedField]:
    key = heading.lower().replace(" ", "_")
    # A city is the best name that many tables have, so its heading must not make it a mere part of an address.
    vague = key.rpartition("_")[2] in ("city", "region", "postcode", "country", "unit", *EXPORT_FIELDS)
    if key in FIELDS[kind] and not vague and not (kind == "demand" and key in ("distance", "volume")):
        yield ProposedField(key, EXACT)
    named = _PHRASE_FIELDS.get(name_key(_HARMLESS.sub("", heading[:100]).replace("/", " per ")))
    meanings, unknown, units, rank = words_of(heading)
    if kind == "vehicles":
        yield from filter(None, [_vehicle_proposal(heading)])
    elif named and named in FIELDS[kind] and (named != "volume" or kind == "lanes"):
        yield ProposedField(named, PHRASE)
    # A terminal's "due time" is no travel time, and must not make its table pass for one of lanes.
    elif unknown <= 2 + bool(units) and not (kind == "lanes" and named in FIELDS["terminals"]):
        for field, score, needs, allows in _RULES[kind]:
            groups = [set(group.split("|")) for group in needs.split()]
            fits = all(meanings & group for group in groups) and meanings <= {"shipment", *allows.split()}.union(
                *groups
            )
            # "Cost per" something unknown is a rate, not a cost.
            if fits and field in FIELDS[kind] and not (unknown and "per" in meanings and field == "cost"):
                # Pallets and loading metres tell the room less exactly than the cube does.
                coarse = field == "volume" and not {"pallets", "ldm"}.isdisjoint(units)
                # A weight with unknown words beside it still beats a count or a volume.
                weighed = field == "quantity" and "weight" in meanings
                yield ProposedField(
                    field, score * rank * (0.9 if weighed else 0.75) ** unknown * 0.9**coarse, unknown > 0
                )
        if kind == "terminals" and "capacity" in meanings and meanings <= {"capacity", "terminal", *_AMOUNTS.split()}:
            yield ProposedField("transfer_capacity", 2, loose=True)


def _vehicle_proposal(heading: str) -> ProposedField | None:
    text, meanings = plain(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading[:100])), words_of(heading).meanings
    if len(text.split()) > _MOST_WORDS or meanings & {"origin", "destination", "terminal", "lat", "lon"}:
        return None
    if meanings & {"cost", "money", "rate"}:
        if meanings & {"rate", "km", "mi"}:
            return ProposedField("cost_per_distance", 6)
        if "h" in meanings or "hourly" in text:
            return ProposedField("cost_per_hour", 6)
        if _FACTOR.search(text):
            return ProposedField("cost_factor", 6)
        by_time = meanings & {"d", "period", "month", "year"} or re.search("daily|weekly|monthly|annual", text)
        return None if by_time or meanings & {"weight", "volume"} else ProposedField("cost", 4)
    if "volume" in meanings:
        return ProposedField("volume", 6)
    if "capacity" in meanings or _PAYLOAD.search(text):
        return ProposedField("capacity", 6)
    if meanings & {"weight", "quantity"} and "count" not in meanings:
        return None if _OWN_WEIGHT.search(text) or meanings == {"quantity"} else ProposedField("capacity", 4)
    if _SIZE.search(text):
        return ProposedField("size", 6)
    if VEHICLE.search(text) and "count" not in meanings:
        return ProposedField("id", 6)
    return ProposedField("id", 4 + ("name" in meanings)) if meanings and meanings <= {"name", "type", "code"} else None


def unit_in(field: str, *texts: str) -> str | None:
    """The unit that the first of the texts to name one gives for this field. An unknown one is given as it stands."""
    for text in texts if field in FIELD_UNITS else ():
        if field == "cost_per_distance" and (rate := re.search(r"\b[cr]p([mk])\b", text.lower().replace("_", " "))):
            return "mi" if rate[1] == "m" else "km"
        if unit := next((each for each in words_of(text).units if each in FIELD_UNITS[field]), None):
            return unit
        bracket = re.search(r"(?<=[^(\[]).*[(\[]([^\W\d]\S{0,11})[)\]]$", text)
        if bracket and words_of(bracket[1])[:2] == (frozenset(), 1) and bracket[1].isascii() == text[0].isascii():
            return bracket[1]
    return None
