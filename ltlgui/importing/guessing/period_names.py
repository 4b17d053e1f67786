"""Recognises the name of a period, over a column or on a sheet: March, 2025-03, Week 9, Q1, 3月."""

import re

from ltlgui.importing.dates import looks_like_date
from ltlgui.importing.text import plain
from ltlgui.importing.words import words_of

_MONTHS = (
    "jan feb mar apr may jun jul aug sep sept oct nov dec january february march april june july august september "
    "october november december ene abr ago dic enero febrero marzo abril mayo junio julio agosto septiembre octubre "
    "noviembre diciembre fev mai set out dez janeiro fevereiro marco maio junho julho setembro outubro novembro "
    "dezembro mrz okt januar februar marz juni juli oktober dezember janvier fevrier mars avril juin juillet aout "
    "septembre octobre novembre decembre ocak subat mart nisan mayis haziran temmuz agustos eylul ekim kasim aralik "
    "gennaio febbraio aprile maggio giugno luglio settembre ottobre dicembre januari februari maart mei augustus "
    "styczen luty marzec kwiecien maj czerwiec lipiec sierpien wrzesien pazdziernik listopad grudzien"
)
_DAYS = "mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday"
_WEEKS = "w wk cw kw week woche semana semaine settimana hafta tydzien"
_NUMBERED = f"{_WEEKS} q quarter p period day"
_YEAR = r"(?:19|20)\d\d"
_MONTH = re.compile(
    rf"(?:{_YEAR} )?(?:\d\d? )?(?:{_MONTHS.replace(' ', '|')})(?: \d\d(?:\d\d)?)?|{_YEAR} (?:m )?(?:0?[1-9]|1[0-2])"
    rf"|(?:0?[1-9]|1[0-2]) {_YEAR}|{_YEAR}(?:0[1-9]|1[0-2])|(?:{_YEAR} [年년] )?\d\d? [月월]|month \d\d?"
)
_OTHER = re.compile(
    rf"(?:{_YEAR} )?(?:{_NUMBERED.replace(' ', '|')}) \d\d?(?: {_YEAR})?"
    rf"|{_DAYS.replace(' ', '|')}|(?:第 )?\d\d? [週周주]"
)
_AMOUNT_MEANINGS = {"quantity", "weight", "volume", "count"}


def _bare(name: str) -> str:
    """Without punctuation, and without a word for the freight, as in "Weight Jan"."""
    words = re.findall(r"\d+|[^\W\d_]+", plain(name[:60]))
    return " ".join(word for word in words if not words_of(word).meanings & _AMOUNT_MEANINGS)


def is_month_name(name: str) -> bool:
    return bool(_MONTH.fullmatch(_bare(name)))


def is_week_name(name: str) -> bool:
    return is_period_name(name) and not {*_WEEKS.split(), *"週周주"}.isdisjoint(_bare(name).split())


def is_period_name(name: str) -> bool:
    return is_month_name(name) or bool(_OTHER.fullmatch(_bare(name))) or looks_like_date(name)


def is_year(name: str) -> bool:
    return bool(re.fullmatch(_YEAR, _bare(name)))
