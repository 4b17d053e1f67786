"""The words that cells hold: the types of terminals, the locks of lanes and the statuses of loads."""

import re
from collections.abc import Iterable, Mapping
from typing import TypeVar

from ltlgui.importing.text import name_key, plain
from ltlgui.project.matrices import Lock

Meaning = TypeVar("Meaning")

TYPES = {
    "breakbulk": "breakbulk bb hub crossdock transfer relay transbordo umschlag plateforme aktarma ハブ 中継 中継拠点",
    "end_of_line": "end_of_line eol spoke satellite satelite satellit endpunkt uydu 末端 端末",
}
NO = "no n false 0 nao nein non hayir いいえ h f nee nej nie ne nem ei falsch faux нет 否"
HUB_FLAGS = {
    "breakbulk": "yes y true 1 x si sim ja oui evet はい",
    "end_of_line": NO,
}
"""The types, in a column whose heading asks whether a terminal is a hub."""
LOCKS = {
    Lock.OPEN: "open lockedopen abierto abierta aberto aberta offen ouvert ouverte acik 開 開設",
    Lock.CLOSED: "closed lockedclosed cerrado cerrada fechado fechada geschlossen ferme fermee kapali 閉 閉鎖",
    Lock.FREE: "free unlocked libre livre frei serbest",
}
CANCELLED = re.compile(
    r"\b(?:cancel|void|storn|annul|anul[aoe]|iptal|geannul|makuler|peruut|peruttu|zrusen|torolt|dibatal|batal\b|отмен|аннул"
    r"|delete|reject|quoted?\b|draft\b)|^(?:canc?|cnl|cncl|cxl|cxld|vd)$|取消|キャンセル|作废|취소"
)
"""Found in the status, without case or accents, of a load that never moved."""
MOVED = re.compile(
    r"^(?!.*(?:\b(?:not?|non|nicht|niet|nao|nie|не|pending|awaiting|failed)\b|[未미]))"
    r".*(?:\b(?:deliver|dlv|del$|complet|closed|done|ok$|shipped|transit|picked|dispatched"
    r"|arriv|depart|invoic|billed|paid|pod\b|loaded|en ?route|out for|on dock|at dock|final|posted|zugestellt|geliefert"
    r"|ausgeliefert|abgerechnet|abgeholt|unterwegs|erledigt|abgeschlossen|fakturiert|entreg|factur|fatur|livre|en cours"
    r"|en ruta|en reparto|consegna|fattur|in viaggio|afgeleverd|geleverd|gefactureerd|onderweg|dostarcz|dorecz|doruc"
    r"|w drodze|teslim|yolda|levere|доставл|в пути)|完了|配達済|輸送中|已签收|运输中|已送达|완료|배송중)"
)
"""Found in the status of a load that did move. Any other status but the usual one is asked about."""
_DESCRIPTIVE = re.compile(
    r"\b(?:servi[cçsz]|svc|(?:cl|kl)ass?e?\b|cls|nmfc|mod[eo]\b|modal|produ[ckit]|prodott|commodit|goods|merca|marchand"
    r"|ware|terms?\b|incoterm|frankatur|pay|pag[oa]|prepaid|collect|ppd|priorit|haz|adr\b|danger|gefahr|temp|reefer"
    r"|equip|vehic|veic|fahrz|truck|trailer|pack|verpack|emba[l]|pall?et|curr|wahrung|moneda|devise|lift|resid|appoint"
    r"|accessor|stack|standard?|estandar|normal|expr?ess?|econom|expedite|guarant|premium|ltl|ftl|tl$|groupage|stuckgut"
    r"|user|clerk|sales|scac|descr)|サービス|品名|商品|服务|产品|서비스|품목"
)


def is_descriptive(text: str) -> bool:
    """Whether it is the heading or a cell of a column that only describes the freight, as its service does."""
    return bool(_DESCRIPTIVE.search(plain(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", text[:100]))))


def by_key(spellings: Mapping[Meaning, str]) -> dict[str, Meaning]:
    return {name_key(word): meaning for meaning, words in spellings.items() for word in words.split()}


def is_cancel_flag(heading: str) -> bool:
    """Whether it asks if a load was cancelled. One that was quoted may well have moved."""
    return bool((found := CANCELLED.search(plain(heading))) and not found[0].startswith(("quot", "draft", "reject")))


def is_hub_flag(heading: str, cells: Iterable[str]) -> bool:
    if not re.fullmatch(r"(is)?(hub|breakbulk|crossdock)\??", name_key(heading)):
        return False
    answers = set(map(name_key, filter(None, cells)))
    return bool(answers) and answers <= by_key(HUB_FLAGS).keys()
