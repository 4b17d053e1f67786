"""Turns the labels in a column into terminal numbers, and tells of those that name no terminal."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from ltlgui.importing.context import Context
from ltlgui.importing.findings import MOST_ERRORS, Remedy, TableError, Unmatched, listed, quoted
from ltlgui.importing.reading.addresses import with_regions_in_labels
from ltlgui.importing.reading.columns import RawColumn, Records, any_column, left_out, size, taken
from ltlgui.importing.reading.terminal_directory import Directory
from ltlgui.importing.text import is_null, is_total, name_key
from solver.model.arrays import Bools, Ints

_MOST_SUGGESTED = 40
_MOST_LABELS = 20_000


class Miss(IntEnum):
    UNKNOWN = -1
    BLANK = -2
    TOTAL = -3
    SKIPPED = -4
    REFUSED = -5
    """An error has said why already."""


def settled_key(end: str) -> str:
    """The key of the column that holds each record's terminal number, or a `Miss`, where its place settled that."""
    return f"{end}_terminal"


def match_ends(
    records: Records, ends: Sequence[str], directory: Directory, context: Context
) -> tuple[Records, list[Ints]]:
    """The records that count, and a terminal number for each of their `ends`: negative after an error.

    Records whose first two ends are the same terminal are left out.
    """
    if not any(name.removesuffix("_name") in ends for name in records):
        records = records | _in_order(records, ends, directory, context)
    for end in ends:
        if f"{end}_region" in records and settled_key(end) not in records:
            records = with_regions_in_labels(records, end, directory, context)
    matcher = _Matcher(directory, context)
    labels, places = map(list, zip(*(matcher.end(records, end) for end in ends), strict=True))
    table, stacked, findings = labels[0].table, np.array(places), context.findings
    total = (stacked == Miss.TOTAL).any(axis=0) & ((stacked[:2] < 0).all(axis=0) | (table.layout != "list"))
    total |= (stacked == Miss.TOTAL).any(axis=0) & (not context.options.strict)
    # Under the last row, a sum needs no label.
    unlabelled = (stacked == Miss.BLANK).all(axis=0) & (np.arange(size(records)) == size(records) - 1)
    unknown = np.isin(stacked, (Miss.UNKNOWN, Miss.BLANK)).any(axis=0) & ~unlabelled & context.options.skip_unmatched
    skipped = ((stacked == Miss.SKIPPED).any(axis=0) | unknown) & ~total
    same = (places[0] == places[1]) & (places[0] >= 0)
    if total.any():
        findings.note(left_out(labels[0], total, "totals"))
    if unlabelled.any():
        findings.warn(left_out(labels[0], unlabelled, "it names no terminal, like a total"))
    if skipped.any():
        names = {text for each, at in zip(labels, places, strict=True) for text in each.taken(skipped & (at < 0)).texts}
        findings.warn(left_out(labels[0], skipped, f"no terminal stands for {listed(map(quoted, sorted(names)))}"))
    if (told := same if table.layout == "list" else _filled(records[table.measure], same)).any():
        findings.note(left_out(labels[0], told, "from a terminal to itself"))
    keep = ~(total | unlabelled | skipped | same)
    unused = set(range(len(directory.terminals))) - set(np.unique(stacked).tolist())
    for label, found in zip(labels, places, strict=True):
        if (failed := keep & (found < 0) & (found != Miss.REFUSED)).any():
            matcher.report(label.taken(keep & (failed | (found >= 0))), label.taken(failed), unused)
        if table.layout != "list" and settled_key(ends[0]) not in records:
            _refuse_repeats(label, found, directory, context)
    return taken(records, keep), [each[keep] for each in places]


def match_column(labels: RawColumn, directory: Directory, context: Context) -> Ints:
    """The terminal of each record, or a `Miss`."""
    matcher = _Matcher(directory, context)
    places = matcher.end({"terminal": labels}, "terminal")[1]
    if (failed := (places < 0) & (places != Miss.SKIPPED)).any():
        matcher.report(labels, labels.taken(failed), set())
    return places


def _filled(cells: RawColumn, which: Bools) -> Bools:
    filled = which.copy()
    filled[which] = cells.taken(which).where(lambda text: not is_null(text) and text.strip("0.,"))
    return filled


def _in_order(records: Records, ends: Sequence[str], directory: Directory, context: Context) -> Records:
    """Labels for a matrix that has none."""
    cells = any_column(records)
    table, ids = cells.table, [each.id for each in directory.terminals]
    axes = [np.unique(each, return_inverse=True)[1].astype(np.int32) for each in (cells.rows, cells.places)]
    if any(axis.max() + 1 != len(ids) for axis in axes):
        shape = f"{axes[0].max() + 1} rows and {axes[1].max() + 1} columns"
        raise TableError(f"{table.sheet.title}: the matrix has no labels, and {shape} for {len(ids)} terminals.")
    context.findings.warn(
        f"{table.sheet.title}: the matrix has no labels, so it was read in the order of the terminals."
    )
    axes = axes if table.layout == "matrix" else axes[::-1]
    return {end: RawColumn(table, [*ids], axis, cells.rows, cells.places) for end, axis in zip(ends, axes, strict=True)}


def _refuse_repeats(labels: RawColumn, places: Ints, directory: Directory, context: Context) -> None:
    """Refuses two rows or columns of a matrix that stand for one terminal."""
    codes, firsts = np.unique(labels.codes, return_index=True)
    seen: dict[int, int] = {}
    causes = {}
    for code, place in zip(codes.tolist(), places[firsts].tolist(), strict=True):
        first = seen.setdefault(place, code)
        both = labels.texts[first], labels.texts[code]
        if place >= 0 and first != code and context.options.matches.keys().isdisjoint(both):
            causes[code] = f"{listed(map(quoted, both))} both stand for {directory.describe(place)} in the matrix."
    labels.report(context.findings, causes)


class _Matcher:
    def __init__(self, directory: Directory, context: Context) -> None:
        self._directory, self._context, self._findings = directory, context, context.findings
        self._matches = {name_key(label): target for label, target in context.options.matches.items()}

    def end(self, records: Records, end: str) -> tuple[RawColumn, Ints]:
        """The terminal of each record, and the column that speaks for it in messages."""
        if settled := records.get(settled_key(end)):
            return records[end], np.array(settled.values, np.int32)[settled.codes]
        codes, names = records.get(end), records.get(f"{end}_name")
        if codes is None or names is None:
            only = codes or names
            assert only is not None
            return only, self._places(only, names_first=codes is None)
        by_code, by_name = self._places(codes, False), self._places(names, True)
        title, both = codes.title, (by_code >= 0) & (by_name >= 0)
        if not (by_name >= 0).any():
            if self._directory.has_names and (by_code >= 0).any():
                self._findings.warn(f"{title}: none of its names is a terminal's, so it was joined by code.")
            return (codes, by_code) if (by_code >= 0).any() else (names, by_name)
        clash = both & (by_code != by_name)
        if not clash.any() and both.any():
            # The codes are the terminals' own, so they also serve where a name is spelled another way.
            return codes, np.where(
                (by_code >= 0) & (by_name != Miss.SKIPPED) | (by_name == Miss.BLANK), by_code, by_name
            )
        first = int(clash.argmax())
        # Numbers are often just the rows of another list, but a code in letters means what it says.
        by_letters = clash.any() and not codes.text(first).isdigit()
        if clash.any():
            ours = self._directory.describe(by_code[first])
            example = f"{codes.text(first)} is {quoted(names.text(first))} there, but {ours} among the terminals"
            self._findings.warn(f"{title} was joined by {'code' if by_letters else 'name'} alone: {example}.")
        return (codes, by_code) if by_letters else (names, by_name)

    def _places(self, column: RawColumn, names_first: bool) -> Ints:
        if (count := len(column.values)) > _MOST_LABELS:
            cause = f"its {count:,} different values cannot be terminals"
            raise TableError(f"{column.place(0)}: {cause}.", "column", *self._further_remedies(column))
        self._context.progress(f"Matching the terminals of {column.title}", 1.0)
        names_first = names_first or self._directory.holds_names(column.texts)
        return np.array([self._place(text, names_first) for text in column.texts], np.int32)[column.codes]

    def _place(self, label: str, names_first: bool) -> int:
        found = self._directory.find(label, names_first)
        target = self._context.options.matches.get(label)
        if target is None and len(found) != 1 and self._matches:
            target = self._matches.get(name_key(label))
        if target == "":
            return Miss.SKIPPED
        if target is not None:
            found = self._directory.find(target)
            if len(found) != 1:
                cause = "could be several terminals" if found else "is no terminal"
                self._findings.error(f"{quoted(label)} is matched to {quoted(target)}, which {cause}.", "match")
        if found:
            return found[0] if len(found) == 1 else Miss.UNKNOWN
        return Miss.TOTAL if is_total(label) else Miss.BLANK if is_null(label) and label != "NA" else Miss.UNKNOWN

    def report(self, column: RawColumn, labels: RawColumn, unused: set[int]) -> None:
        """Tells of a column's blanks, and of each of its unknown `labels` once, where it first stands."""
        column.report_where(self._findings, lambda text: not text, "the terminal is missing.")
        directory, unmatched = self._directory, self._findings.unmatched
        causes = {}
        for code, label in enumerate(labels.texts):
            if not label or label in unmatched:
                continue
            if several := directory.find(label):
                causes[code] = f"{quoted(label)} could be any of {listed(map(directory.describe, several))}."
            else:
                several = directory.suggestions(label, unused) if len(unmatched) < _MOST_SUGGESTED else []
                hint = f" Is it {' or '.join(map(directory.describe, several))}?" if several else ""
                causes[code] = f"unknown terminal {quoted(label)}.{hint}"
            if len(unmatched) < 10 * MOST_ERRORS:
                unmatched[label] = Unmatched(label, tuple(directory.terminals[place].id for place in several))
        labels.report(self._findings, causes, "match", *self._further_remedies(labels))

    def _further_remedies(self, labels: RawColumn) -> list[Remedy]:
        return ["nearest"] if labels.table.kind == "demand" and self._directory.geographic else []
