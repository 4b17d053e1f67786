"""The headings of a table of vehicles. Its words are mere filler in other tables, so it has patterns of its own."""

import re

from ltlgui.importing.text import plain
from ltlgui.importing.vocabulary import words_of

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
