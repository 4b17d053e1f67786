"""Terminal types and lane locks, in the words that people use for them."""

from collections.abc import Mapping
from typing import TypeVar

from ltlgui.project.matrices import Lock
from ltlgui.tables.findings import Findings, listed, quoted
from ltlgui.tables.reading.columns import Column
from ltlgui.tables.text import is_null, name_key

Meaning = TypeVar("Meaning")

TYPES = {
    "breakbulk": "breakbulk bb hub crossdock transfer relay transbordo umschlag plateforme aktarma ハブ 中継 中継拠点",
    "end_of_line": "end_of_line eol spoke satellite satelite satellit endpunkt uydu 末端 端末",
}
LOCKS = {
    Lock.OPEN: "open lockedopen abierto abierta aberto aberta offen ouvert ouverte acik 開 開設",
    Lock.CLOSED: "closed lockedclosed cerrado cerrada fechado fechada geschlossen ferme fermee kapali 閉 閉鎖",
    Lock.FREE: "free unlocked libre livre frei serbest",
}


def read_keywords(
    column: Column, name: str, spellings: Mapping[Meaning, str], blank: Meaning, findings: Findings
) -> list[Meaning]:
    """For each of the column's distinct values."""
    known = {name_key(word): meaning for meaning, words in spellings.items() for word in words.split()}
    choices = listed([*(words.split()[0] for words in spellings.values()), "empty"]).replace(" and ", " or ")
    causes = {
        code: f"{name} is {quoted(text)}; it must be {choices}."
        for code, text in enumerate(column.texts)
        if name_key(text) not in known and not is_null(text)
    }
    column.report(findings, causes, "column")
    return [known.get(name_key(text), blank) for text in column.texts]
