"""Which field a column heading stands for."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ltlgui.importing.table import ADDRESS_PARTS, FIELD_UNITS, FIELDS, Kind
from ltlgui.importing.text import name_key, plain
from ltlgui.importing.volume_units import volume_unit_in
from ltlgui.importing.words import words_of

EXACT, PHRASE = 10.0, 8.0


class _Rule(NamedTuple):
    """A heading fits if it has one meaning from each group of `needs`, and no others than those and `allows`."""

    field: str
    score: float
    needs: str
    allows: str = ""


_TIME = "time|h|min|s|d"
_AMOUNTS = "quantity weight volume count per period d"
_KINDS_OF_TERMINAL = "transfer handling count quantity lanes"
"""Words that may stand beside "terminal", as in "Transfer Center" and "Freight Terminal"."""


def _end(field: str, meaning: str) -> list[_Rule]:
    return [
        _Rule(field, 7, f"{meaning} terminal", "code"),
        _Rule(field, 6, f"{meaning} code", "city"),
        _Rule(field, 5, meaning),
        _Rule(field, 3, f"{meaning} city"),
        _Rule(field, 2.8, f"{meaning} terminal", f"code name {_KINDS_OF_TERMINAL}"),
        _Rule(field, 2, f"{meaning} city region|postcode"),
        _Rule(field, 1, f"{meaning} region|postcode|country|street", "code"),
        *(_Rule(f"{field}_{part}", 0.9, f"{meaning} {part}", "code name terminal") for part in ADDRESS_PARTS),
        _Rule(f"{field}_name", 5, f"{meaning} name", "terminal city"),
        _Rule(f"{field}_name", 2.5, meaning, "terminal city"),
    ]


_ENTRY = [
    _Rule("terminal", 6, "terminal|origin|city", "code"),
    _Rule("terminal", 4, "terminal|origin|city name"),
    _Rule("destination", 6, "destination", "terminal city code quantity count"),
    _Rule("destination", 4, "destination name", "terminal city"),
    _Rule("next", 6, "next", "terminal city code destination"),
    _Rule("next", 4, "next name", "terminal city"),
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
        _Rule("quantity", 7, "quantity", "weight count per period d"),
        _Rule("quantity", 6, "weight", _AMOUNTS),
        _Rule("quantity", 5, "volume", _AMOUNTS),
        _Rule("quantity", 4, "count", _AMOUNTS),
        _Rule("quantity", 2, "value"),
        # A volume is the quantity unless a better column takes that, so it scores less here than above.
        _Rule("volume", 3, "volume", "quantity count per period d"),
        _Rule("distance", 3, "distance|km|mi", "lanes"),
        _Rule("std_dev", 6, "spread", _AMOUNTS),
        _Rule("date", 6, "date", "origin quantity time period"),
        _Rule("date", 4, "date destination", "time"),
        _Rule("date", 3, "d|time|period", "origin"),
        _Rule("period", 2.5, "period|d", "code"),
        _Rule("max_hours", 5, f"most {_TIME}", "destination"),
        _Rule("max_transfers", 5, "most transfer", "count"),
    ],
    "lanes": [
        *_end("from", "origin"),
        *_end("to", "destination"),
        _Rule("distance", 6, "distance|km|mi|m", "lanes"),
        _Rule("hours", 6, _TIME, "lanes"),
        _Rule("cost", 6, "cost", "money lanes per"),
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


class Fit(NamedTuple):
    field: str
    score: float
    loose: bool
    """The heading has words that are not known, and they might change its meaning."""


def fits(kind: Kind, heading: str) -> Iterator[Fit]:
    key = heading.lower().replace(" ", "_")
    if key in FIELDS[kind] and not _is_detail(kind, key):
        yield Fit(key, EXACT, False)
    if kind == "vehicles":
        yield from (Fit(*each, False) for each in [vehicle_field(heading)] if each)
        return
    if (named := field_named(heading)) and named in FIELDS[kind] and (named != "volume" or kind == "lanes"):
        yield Fit(named, PHRASE, False)
        return
    # A terminal's "due time" is no travel time, and must not make its table pass for one of lanes.
    if kind == "lanes" and named in FIELDS["terminals"]:
        return
    meanings, unknown = words_of(heading)
    if not meanings or unknown > 2:
        return
    for rule in _RULES[kind]:
        if rule.field not in FIELDS[kind]:
            continue
        groups = [set(group.split("|")) for group in rule.needs.split()]
        fitting = all(meanings & group for group in groups) and meanings <= set(rule.allows.split()).union(*groups)
        # "Cost per" something unknown is a rate, not a cost.
        if fitting and not (unknown and "per" in meanings and rule.field == "cost"):
            # Pallets tell the room that freight takes less exactly than its cube does.
            coarse = rule.field == "volume" and volume_unit_in(heading) == "pallets"
            yield Fit(rule.field, rule.score * 0.7**unknown * 0.9**coarse, unknown > 0)


def _is_detail(kind: Kind, field: str) -> bool:
    """A city is the best name that many tables have, so its heading must not make it a mere part of an address."""
    part = field.rpartition("_")[2]
    return part in ("city", "region", "postcode", "country", "unit") or (
        kind == "demand" and field in ("distance", "volume")
    )


def unit_in(field: str, *texts: str) -> str | None:
    """The unit that the first of the texts to name one gives for this field."""
    for text in texts:
        if field == "volume" and (unit := volume_unit_in(text)):
            return unit
        if field == "cost_per_distance" and (rate := re.search(r"\b[cr]p([mk])\b", text.lower().replace("_", " "))):
            return "mi" if rate[1] == "m" else "km"
        if units := words_of(text).meanings & FIELD_UNITS.get(field, {}).keys():
            return min(units)
    return None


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
_FIELDS = {name_key(phrase): field for field, phrases in _PHRASES.items() for phrase in phrases.split(", ")}
# A bracket such as "(local)" changes nothing. Any other might be a unit, as in "Unit cost (per cwt)".
_HARMLESS = re.compile(r"(?i)[(\[](local|local time|hh:mm|24 ?h|h|hours|days|[$€£¥]|usd|eur|m3|m³|ft3|ft³)[)\]]")


def field_named(heading: str) -> str | None:
    return _FIELDS.get(name_key(_HARMLESS.sub("", heading[:100]).replace("/", " per ")))


_VEHICLE = re.compile(
    r"\b(vehicles?|trucks?|lorry|lorries|fleet|equipment|trailers?|vehiculos?|camion(es|s)?|flota|veiculos?|frota"
    r"|fahrzeug\w*|fuhrpark|lkws?|vehicules?|flotte|arac(lar)?|filo|veicol[oi]|mezz[oi]|voertuig\w*|pojazdy?)\b"
    r"|車種|車両|車格|车型|车辆|차종|차량"
)
_FACTOR = re.compile(r"factor|faktor|facteur|fator|relative|ratio|multipl|index|katsay|係数|系数|×|\bx\b")
_SIZE = re.compile(r"\b(size|tamano|tamanho|grosse|taille|boyut|equivalents?)\b")
_PAYLOAD = re.compile(r"payload|holds|nutzlast|zuladung|charge utile|carga util|laadvermogen|最大積載")
_MOST_WORDS = 5
_OWN_WEIGHT = re.compile(r"\b(tare|gross|gvw|gvwr|empty|kerb|curb|leer\w*|gesamt\w*)")


def speaks_of_vehicles(text: str) -> bool:
    return bool(_VEHICLE.search(_spaced(text)))


def vehicle_field(heading: str) -> tuple[str, float] | None:
    """The field that a heading stands for, and how well it fits."""
    text, meanings = _spaced(heading), words_of(heading).meanings
    if len(text.split()) > _MOST_WORDS or meanings & {"origin", "destination", "terminal", "lat", "lon"}:
        return None
    if meanings & {"cost", "money", "rate"} or re.search("[$€£¥]", text):
        if "rate" in meanings or meanings & {"km", "mi"}:
            return "cost_per_distance", 6
        if _FACTOR.search(text):
            return "cost_factor", 6
        return None if meanings & {"h", "d", "period", "weight", "volume"} else ("cost", 4)
    if "volume" in meanings:
        return "volume", 6
    if "capacity" in meanings or _PAYLOAD.search(text):
        return "capacity", 6
    if meanings & {"weight", "quantity"} and "count" not in meanings:
        return None if _OWN_WEIGHT.search(text) or meanings == {"quantity"} else ("capacity", 4)
    if _SIZE.search(text):
        return "size", 6
    if _VEHICLE.search(text) and "count" not in meanings:
        return "id", 6
    return ("id", 5 if "name" in meanings else 4) if meanings and meanings <= {"name", "type", "code"} else None


def _spaced(text: str) -> str:
    return plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:100])).replace("_", " ")
