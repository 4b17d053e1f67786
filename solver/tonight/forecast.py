"""What the nights whose freight is not known will put on the standing departures."""

import datetime
from collections.abc import Sequence

import numpy as np

from solver.model.arrays import Floats, Longs
from solver.nights.dated_freight import DatedFreight
from solver.nights.rides import Rides
from solver.tonight.dated_departures import DatedLoads, keys_of
from solver.tonight.standing import Standing

_FEWEST_NIGHTS, _MOST_NIGHTS = 10, 112
_WEEKDAY_PRIOR = 6
"""With so many nights of a weekday, a departure's own mean for it counts as much as the network's weekly pattern."""
_ASSUMED_VARIATION = 0.4
"""A night's standard deviation, as a share of the mean, for demand that gives none."""


class Forecast:
    """The mean and the variance of a night's freight on each departure: by weekday from past nights, or with too few of
    those from the demand."""

    def __init__(self, standing: Standing, past: Sequence[DatedFreight]) -> None:
        """No date may stand in two of `past`."""
        dates = sorted(date for each in past for date in each.dates)[-_MOST_NIGHTS:]
        self._standing, self._has_nights = standing, len(dates) >= _FEWEST_NIGHTS
        past = [each.on({*dates}) for each in past] if self._has_nights else [standing.mean_night]
        rides = [Rides.of(standing.routing, each) for each in past]
        keys = [keys_of(each.departure, each.days_later) for each in rides]
        self._key = np.unique(np.concatenate(keys))
        self._rides = [(each.column, np.searchsorted(self._key, key)) for each, key in zip(rides, keys, strict=True)]
        self._weekday = np.array([date.weekday() for each in past for date in each.dates], np.int64)
        days = standing.problem.days
        self.weekdays = frozenset(self._weekday.tolist() if self._has_nights else range(days if days in (5, 6) else 7))
        """Those on which the carrier runs."""
        self._totals = np.concatenate([each.quantity.sum(axis=1) for each in past])
        self._quantity = self._on_departures([each.quantity for each in past])
        self._volume = self._on_departures([0 * each.quantity if each.volume is None else each.volume for each in past])

    def _on_departures(self, amounts: Sequence[Floats]) -> Floats:
        """[night, departure], from each freight's [night, pair]."""
        pieces = zip(amounts, self._rides, strict=True)
        return np.array([np.bincount(at, row[column], len(self._key)) for rows, (column, at) in pieces for row in rows])

    def usual_total(self, date: datetime.date) -> float:
        """The quantity that is picked up on such a day."""
        own = self._weekday == date.weekday()
        return float(self._totals[own].mean() if own.any() else self._totals.mean())

    def loads(self, date: datetime.date) -> DatedLoads:
        """That night's freight, with keys as if it were tonight's."""
        if self._has_nights:
            quantity, variance = self._by_weekday(self._quantity, date.weekday())
            volume, volume_variance = self._by_weekday(self._volume, date.weekday())
            own = self._weekday == date.weekday()
            # A departure that mostly has no freight must not be counted on to run.
            likely = (self._quantity[own if own.any() else ~own] > 0).mean(axis=0) >= 0.5
            return DatedLoads(self._key, quantity, volume, variance, volume_variance, quantity).rows(likely)
        demands, days = self._standing.problem.demands, self._standing.problem.days
        spread = demands.std_dev / days**0.5 if demands.std_dev.any() else _ASSUMED_VARIATION * demands.quantity / days
        (variance,) = self._on_departures([spread[None] ** 2])
        (volume_variance,) = self._on_departures([(spread * demands.volume / demands.quantity)[None] ** 2])
        return DatedLoads(self._key, self._quantity[0], self._volume[0], variance, volume_variance, self._quantity[0])

    def _by_weekday(self, amounts: Floats, weekday: int) -> tuple[Floats, Floats]:
        """Few nights say little about one departure on one weekday, so all of them are used, scaled to the weekday."""
        nights = np.bincount(self._weekday, minlength=7)
        level = _means(self._totals[:, None], self._weekday)[:, 0] / (self._totals.mean() or 1.0)
        level[nights == 0] = 1.0
        trust, scale = (nights / (nights + _WEEKDAY_PRIOR))[:, None], level[self._weekday].sum() or 1.0
        mean = trust * _means(amounts, self._weekday) + (1 - trust) * level[:, None] * amounts.sum(axis=0) / scale
        squares = (amounts - mean[self._weekday]) ** 2
        variance = trust * _means(squares, self._weekday) + (1 - trust) * level[:, None] * squares.sum(axis=0) / scale
        # The means were fitted to these very nights, and will miss a new one by more.
        return mean[weekday], variance[weekday] * (1 + 2 / (nights[weekday] + 1))


def _means(amounts: Floats, weekday: Longs) -> Floats:
    """[weekday, column], with 0 for a weekday that has no night."""
    own = weekday == np.arange(7)[:, None]
    return own @ amounts / np.maximum(own.sum(axis=1, keepdims=True), 1)
