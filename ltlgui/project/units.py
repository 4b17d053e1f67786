"""The units in which a network counts. But for distances they are labels, which change no number."""

from dataclasses import dataclass

from ltlgui.project.settings import Settings

MONEY, QUANTITY, DISTANCE, VOLUME = "{money}", "{quantity}", "{distance}", "{volume}"
MONEY_PER_QUANTITY, MONEY_PER_DISTANCE = "{money_per_quantity}", "{money_per_distance}"


@dataclass(frozen=True)
class Units:
    """The names of the units. One that the user has not named is empty, so that figures stand alone."""

    money: str = ""
    quantity: str = ""
    period: str = "period"
    distance: str = "km"
    volume: str = ""

    @classmethod
    def of(cls, settings: Settings) -> "Units":
        names = settings.currency or "", settings.quantity_unit or "", settings.period_name or cls.period
        return cls(*names, settings.distance_unit, settings.volume_unit or "")

    @property
    def money_per_quantity(self) -> str:
        return self._money_per(self.one_quantity)

    @property
    def money_per_distance(self) -> str:
        return self._money_per(self.distance)

    @property
    def one_quantity(self) -> str:
        """The unit of freight as it reads after "per": a pallet, not pallets."""
        plural = len(self.quantity) > 3 and self.quantity.endswith("s") and not self.quantity.endswith(("ss", "xes"))
        return self.quantity[:-1] if plural else self.quantity or "unit"

    def fill(self, text: str) -> str:
        """Puts the units into a text such as `MONEY` or "per {period}". `{any_quantity}` is never empty."""
        derived = {key: getattr(self, key) for key in ("money_per_quantity", "money_per_distance", "one_quantity")}
        return text.format(**vars(self), **derived, any_quantity=self.quantity or "units")

    def _money_per(self, unit: str) -> str:
        return f"{self.money}/{unit}" if self.money else f"per {unit}"
