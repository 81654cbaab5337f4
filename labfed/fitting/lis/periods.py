"""Which days of an export are fitted, and which are kept back to check the fit."""

from datetime import datetime, timedelta
from typing import NamedTuple

import polars as pl

DAY = timedelta(days=1)
MOST_WEEKS_KEPT_BACK = 8


class DayRange(NamedTuple):
    """From one midnight up to another."""

    start: datetime
    end: datetime

    @property
    def days(self) -> int:
        return (self.end - self.start).days

    def weekdays(self) -> list[int]:
        """How often each day of the week falls in it, from Monday."""
        return [len(range((day - self.start.weekday()) % 7, self.days, 7)) for day in range(7)]

    def of(self, specimens: pl.DataFrame) -> pl.DataFrame:
        return specimens.filter(pl.col("collected").is_between(self.start, self.end, closed="left"))

    def __str__(self) -> str:
        return f"{self.start:%Y-%m-%d} to {self.end - DAY:%Y-%m-%d}"


def whole_period(specimens: pl.DataFrame) -> DayRange:
    """From the first specimen's day to the end of the last one's. They must be in order of collection."""
    days = specimens["collected"].dt.truncate("1d")
    return DayRange(days[0], days[-1] + DAY)


def split(whole: DayRange) -> tuple[DayRange, DayRange]:
    """The last quarter is kept back, in whole weeks where there are two or more. One day leaves nothing."""
    weeks = min(max(round(whole.days / 28), 1), MOST_WEEKS_KEPT_BACK)
    kept = 7 * weeks if whole.days >= 14 else (whole.days + 2) // 4
    cut = whole.end - kept * DAY
    return DayRange(whole.start, cut), DayRange(cut, whole.end)


def quiet_days(specimens: pl.DataFrame, period: DayRange) -> list[datetime]:
    """Holidays and holes: under a quarter of what that day of the week usually brings."""
    every = pl.datetime_range(period.start, period.end, "1d", closed="left", time_unit="ms", eager=True)
    seen = specimens.group_by(day=pl.col("collected").dt.truncate("1d")).len()
    days = pl.DataFrame({"day": every}).join(seen, on="day", how="left").sort("day")
    usual = pl.col("len").median().over(pl.col("day").dt.weekday())
    return days.filter((usual >= 20) & (pl.col("len").fill_null(0) < usual / 4))["day"].to_list()
