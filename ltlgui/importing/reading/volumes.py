"""The unit of an import's volumes, and the freight that has no volume."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from ltlgui.analysis.formatting import format_amount, format_count
from ltlgui.importing.context import Context
from ltlgui.importing.numbers import UNITS, read_number
from ltlgui.importing.reading.columns import Records, size
from ltlgui.importing.text import plain
from ltlgui.importing.volume_units import VOLUME_UNITS, volume_unit_in
from ltlgui.project.settings import Settings
from ltlgui.project.volumes import volume_per_unit
from solver.model.arrays import Bools, Floats


def volume_unit_of(settings: Settings) -> str:
    """Empty if the network has none, or one that is not known."""
    return volume_unit_in(settings.volume_unit or "") or ""


def stated_volume_unit(tables: Iterable[Records]) -> str:
    """The label of the unit that most rows are said to be in, or "" if none says."""
    rows = Counter[str | None]()
    for records in (each for each in tables if "volume" in each):
        column = records["volume"]
        beside = (reading.unit for cell in column.values[:20] if (reading := read_number(str(cell))))
        rows[column.table.units.get("volume") or next(filter(None, beside), None)] += size(records)
        if units := records.get("volume_unit"):
            for text, count in zip(units.texts, np.bincount(units.codes).tolist(), strict=False):
                rows[UNITS.get(plain(text).rstrip("."))] += count
    return next((VOLUME_UNITS[unit] for unit, _ in rows.most_common() if unit in VOLUME_UNITS), "")


def lacks_volume(quantity: Floats, volume: Floats, context: Context) -> Bools:
    """An export writes 0 where nothing was measured, but a network folder means it."""
    return (quantity > 0) & (np.isnan(volume) if context.options.strict else ~(volume > 0))


def with_gaps_settled(
    quantity: Floats, volume: Floats, lacking: Bools, places: Sequence[str], settings: Settings, context: Context
) -> Floats:
    """Tells of the freight that is `lacking` a volume, and gives it one if so chosen.

    `places` are what each amount is, such as a row, and where the first of the lacking ones stands.
    """
    if not lacking.any() or (mean := volume_per_unit(quantity, volume)) is None:
        return volume
    (noun, first), count = places, int(lacking.sum())
    share = f"{100 * quantity[lacking].sum() / quantity.sum():.2g}% of the freight"
    found = f"{format_count(count, noun)} {'has' if count == 1 else 'have'} no volume ({share}; the first is {first})."
    if context.options.fill_volumes:
        density = f"{format_amount(1 / mean)} per {settings.volume_unit or 'unit of volume'}"
        context.findings.warn(
            f"{found} That freight was given the mean density of the rest, {density}.", "fill_volumes"
        )
        return np.where(lacking, mean * quantity, volume)
    context.findings.warn(f"{found} That freight takes no room.", "fill_volumes")
    return volume
