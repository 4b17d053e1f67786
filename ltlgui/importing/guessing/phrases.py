"""Headings that are recognised only as a whole.

Their words mean too many other things to join the vocabulary: a "due date" is no due time, and the "transit days" of
past shipments are no promise.
"""

import re

from ltlgui.importing.text import name_key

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
