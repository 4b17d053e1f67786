"""Terminal types and lane locks, in the words that people use for them."""

import re
from collections.abc import Iterable, Mapping
from typing import TypeVar

from ltlgui.importing.text import name_key
from ltlgui.project.matrices import Lock

Meaning = TypeVar("Meaning")

TYPES = {
    "breakbulk": "breakbulk bb hub crossdock transfer relay transbordo umschlag plateforme aktarma ハブ 中継 中継拠点",
    "end_of_line": "end_of_line eol spoke satellite satelite satellit endpunkt uydu 末端 端末",
}
HUB_FLAGS = {
    "breakbulk": "yes y true 1 x si sim ja oui evet はい",
    "end_of_line": "no n false 0 nao nein non hayir いいえ",
}
"""The types, in a column whose heading asks whether a terminal is a hub."""
LOCKS = {
    Lock.OPEN: "open lockedopen abierto abierta aberto aberta offen ouvert ouverte acik 開 開設",
    Lock.CLOSED: "closed lockedclosed cerrado cerrada fechado fechada geschlossen ferme fermee kapali 閉 閉鎖",
    Lock.FREE: "free unlocked libre livre frei serbest",
}


def by_key(spellings: Mapping[Meaning, str]) -> dict[str, Meaning]:
    return {name_key(word): meaning for meaning, words in spellings.items() for word in words.split()}


def is_hub_flag(heading: str, cells: Iterable[str]) -> bool:
    if not re.fullmatch(r"(is)?(hub|breakbulk|crossdock)\??", name_key(heading)):
        return False
    answers = set(map(name_key, filter(None, cells)))
    return bool(answers) and answers <= by_key(HUB_FLAGS).keys()
