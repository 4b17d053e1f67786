"""The units of measure: what each measures, how large it is, and how people spell it."""

import re
from typing import NamedTuple

from ltlgui.importing.text import is_null, plain


class Unit(NamedTuple):
    measure: str
    size: float
    """In kilometres, hours, kilograms or cubic metres. 0 for a unit that converts to no other."""
    label: str
    spellings: str
    """Without accents. An underscore stands for a space, a point or nothing."""


UNITS = {
    "km": Unit("distance", 1, "km", "kms kilometres kilometers kilometre kilometer kilometros quilometros chilometri "
        "kilometry км キロ 公里 千米"),
    "mi": Unit("distance", 1.609344, "miles", "mile miles mileage millas milhas meilen mil マイル"),
    "m": Unit("distance", 0.001, "metres", "metres meters meter metros metre"),
    "h": Unit("time", 1, "hours", "hr hrs hour hours std horas stunden heures saat ore uur uren godziny godz 時間 "
        "小时 小時"),
    "min": Unit("time", 1 / 60, "minutes", "mins minute minutes minutos minuten minuti minuty dakika dk 分 分钟 分鐘 "
        "분"),
    "s": Unit("time", 1 / 3600, "seconds", "sec secs seconds segundos sekunden secondes saniye 秒"),
    "d": Unit("time", 24, "days", "day days dia dias tag tage jour jours gun giorno giorni dag dagen dzien dni 日 "
        "日数 天数 天 일 일수"),
    "kg": Unit("weight", 1, "kg", "kgs kgm kilo kilos kilogram kilograms kilogramm kilogramos quilos кг 公斤 千克"),
    "lb": Unit("weight", 0.45359237, "lb", "lbs lbr pound pounds libras"),
    "t": Unit("weight", 1000, "t", "tonne tonnes mt tne metric_tons metric_ton tonnen toneladas tonelada tonnellate "
        "tonach tn т тонн トン 吨 噸 톤"),
    "tons": Unit("weight", 1000, "tons", "ton"),
    "short_tons": Unit("weight", 907.18474, "short tons", "short_ton us_tons"),
    "quintals": Unit("weight", 100, "quintals", "quintal quintali quintales q_li qli"),
    "cwt": Unit("weight", 45.359237, "cwt", "hundredweight"),
    "kips": Unit("weight", 453.59237, "kips", "kip klb klbs"),
    "g": Unit("weight", 0.001, "g", "grams gram gramm gramos grm"),
    "m3": Unit("volume", 1, "m³", "m^3 м3 mc 方 cbm mtq cu_m cubic_m cube_m cubic_meter cubic_meters cubic_metre "
        "cubic_metres metros_cubicos metres_cubes metri_cubi kubikmeter metrekup 立方米 立米 立方"),
    "ft3": Unit("volume", 0.3048**3, "ft³", "ft^3 cf cbf cft ftq cu_ft cubic_ft cube_ft cubic_feet cubic_foot "
        "pies_cubicos"),
    "l": Unit("volume", 0.001, "litres", "liter litre liters litres litros ltr dm3 cdm"),
    "cm3": Unit("volume", 1e-6, "cm³", "ccm cmq"),
    "in3": Unit("volume", 0.0254**3, "in³", "cu_in cubic_inches"),
    "desi": Unit("volume", 0.003, "desi", ""),
    "sai": Unit("volume", (10 / 33) ** 3, "才", "才 才数"),
    "pallets": Unit("volume", 0, "pallets", "pallet palet palets paletes palletes palettes paletten plt plts pal "
        "skid skids pallet_spaces pallet_positions pallet_spots bancali palety stellplatze パレット 托盘 팔레트"),
    "ldm": Unit("volume", 0, "ldm", "loading_metres loading_meters loading_metre loading_meter load_metres lademeter "
        "laadmeter laadmeters flakmeter metres_lineaires metros_lineales metri_lineari"),
    "pieces": Unit("count", 0, "pieces", "pc pcs unit units ea 個"),
    "°": Unit("angle", 0, "°", "deg"),
    **{sign: Unit("money", 0, sign, spellings) for sign, spellings in {
        "$": "us$ usd dollars", "€": "eur euro euros", "£": "gbp", "¥": "jpy yen 円 \\", "R$": "brl", "₺": "tl try",
        "CAD": "c$", "PLN": "zl", "CNY": "rmb 元", "KRW": "원 ₩", "INR": "₹ rs", "RUB": "руб", "CZK": "kc", "kr": "",
        **dict.fromkeys(["COP", "MXN", "CHF", "SEK", "NOK", "DKK", "HUF", "RON", "AUD", "NZD", "ZAR", "IDR"], ""),
    }.items()},
}  # fmt: skip
"""A desi is 3,000 cm³, and a 才 is a cubic shaku. Plain tons are metric, but beside pounds they are asked about."""
SPELLINGS = {word: key for key, unit in UNITS.items() for word in (key.lower(), *unit.spellings.split())}
_BY_LETTERS = {word.replace("_", ""): key for word, key in SPELLINGS.items()}


def unit_named(text: str) -> str:
    """The key of the unit that the whole text names, or ""."""
    return _BY_LETTERS.get(re.sub(r"[ ._]", "", plain(text[:30])), "")


def unit_key(text: str) -> str:
    """The same for a cell in a column of units, where one that is not known stands for itself. TO is SAP's tonne."""
    return "" if is_null(text) else unit_named(text) or {"to": "t", "k": "kg"}.get(plain(text), plain(text))


def measure_of(unit: str) -> str:
    return UNITS[unit].measure if unit in UNITS else ""


def label_of(unit: str) -> str:
    return UNITS[unit].label if unit in UNITS else unit


def labels_of(*measures: str) -> dict[str, str]:
    return {key: unit.label for key, unit in UNITS.items() if unit.measure in measures}


def conversion(unit: str, target: str) -> float | None:
    """What turns an amount in `unit` into one in `target`. None if nothing can."""
    if unit == target:
        return 1.0
    if measure_of(unit) and measure_of(unit) == measure_of(target) and UNITS[unit].size and UNITS[target].size:
        return UNITS[unit].size / UNITS[target].size
    return None
