"""Reads an export's columns of times, a million rows at once.

Polars cuts every stamp into its day and its clock time. `units.parameters.spellings` then reads each distinct day and
each unusual clock time once, and Polars looks the rows up. So Python never runs once for each row.
"""

import re

import polars as pl

from labfed.reading import dates
from labfed.reading.layout import Layout
from units.parameters import spellings
from units.parameters.spellings import DAY_NUMBERS, DAY_SECONDS, UNIX_EPOCH

COMPACT = r"^((?:19|20)[0-9]{6})T? ?([0-9]{2})([0-9]{2})([0-9]{2})?$"  # as HL7 writes them
PART_OF_A_SECOND = r"(:[0-9]{2}:[0-9]{2})[.,][0-9]+"


def read_times(text: pl.DataFrame, columns: dict[str, list[str]], layout: Layout) -> dict[str, pl.Series]:
    """Each role's times, null where they cannot be read. A role has a stamp, or a date and a time."""
    parts = {role: _cut(text[keys[0]]) for role, keys in columns.items()}
    days = {role: part["day"].drop_nulls().unique().to_list() for role, part in parts.items()}
    # One system wrote every column, so each may settle the order of day and month for the others.
    where = f"{layout.name}, column {' and '.join(keys[0] for keys in columns.values())}"
    order = dates.decide_order({day for listed in days.values() for day in listed}, where, layout.options)
    times = {}
    for role, keys in columns.items():
        seconds = _seconds(parts[role], days[role], order)
        if len(keys) == 2:
            seconds = seconds // DAY_SECONDS * DAY_SECONDS + _time_of_day(text[keys[1]])
        times[role] = (seconds.round().cast(pl.Int64) * 1000).cast(pl.Datetime("ms"))
        layout.notices += _suspect_times(parts[role], days[role], f"{layout.name}, column {keys[0]}", layout)
    return times


def _cut(stamps: pl.Series) -> pl.DataFrame:
    """Each stamp's day, clock and zone. A bare number, Excel's or Unix's, gives `counted`: seconds from 1970."""
    spelt = stamps.str.replace(COMPACT, "${1} ${2}:${3}:${4}").str.strip_suffix(":")
    number = spelt.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    counted = pl.select(
        pl.when(number.is_between(*DAY_NUMBERS))
        .then(spellings.excel_date_seconds(number))
        .when(number.is_between(1e9, 4e9))
        .then(number)
        .when(number.is_between(1e12, 4e12))
        .then(number / 1000)
    ).to_series()
    # Most stamps are a day, a space and a time, and that pattern is several times quicker to match.
    plain = spelt.str.contains(r"^[0-9/.-]+ [0-9]+:[0-9:]+$")
    halves = spelt.str.split_exact(" ", 1).struct.rename_fields(["day", "clock"]).struct.unnest()
    others = spelt.set(plain.fill_null(True) | counted.is_not_null(), None).str.extract_groups(spellings.STAMP)
    return pl.DataFrame(
        {
            "day": halves["day"].zip_with(plain, others.struct["day"]),
            "clock": halves["clock"].zip_with(plain, others.struct["clock"]),
            "zone": others.struct["zone"],
            "counted": counted,
            "unix": counted.is_not_null() & (number > DAY_NUMBERS[1]),
        }
    )


def _seconds(part: pl.DataFrame, days: list[str], order: str) -> pl.Series:
    """Seconds from 1970."""
    read = {text: spellings.read_day(text, order) for text in days}
    known = {text: (day - UNIX_EPOCH.date()).total_seconds() for text, day in read.items() if day}
    clocks = part["clock"].fill_null("0:00")
    usual = clocks.str.to_time("%H:%M:%S%.f", strict=False, cache=False).cast(pl.Int64) // 10**9
    others = clocks.set(usual.is_not_null(), None).str.replace(PART_OF_A_SECOND, "${1}")
    read_others = {text: spellings.read_clock(text) for text in others.drop_nulls().unique()}
    of_day = usual.cast(pl.Float64).fill_null(_look_up(others, read_others))
    return (_look_up(part["day"], dict(known)) + of_day).fill_null(part["counted"].round())


def _time_of_day(clocks: pl.Series) -> pl.Series:
    """Seconds from midnight, for a column that holds the time apart from its date."""
    clocks = clocks.str.replace(PART_OF_A_SECOND, "${1}")
    texts = clocks.drop_nulls().unique().to_list()
    digits = max((len(text) for text in texts if text.isdigit()), default=0)
    # Numbers are fractions of a day only if all of them can be.
    fractions = {text: spellings.read_day_fraction(text) for text in texts if re.fullmatch(r"[\d.,e-]+", text)}
    are_fractions = None not in fractions.values()

    def read(text: str) -> float | None:
        if are_fractions and text in fractions:
            return fractions[text]
        if text.isdigit() and 3 <= digits <= 6:  # 0830, or 830 once a spreadsheet has had it
            return spellings.read_clock(":".join(re.findall("..", text.zfill(digits + digits % 2))))
        stamp = re.match(spellings.STAMP, text)
        return spellings.read_clock(stamp["clock"] if stamp and stamp["clock"] and " " in text else text)

    return _look_up(clocks, {text: read(text) for text in texts})


def _look_up(texts: pl.Series, values: dict[str, float | None]) -> pl.Series:
    old, new = pl.Series(list(values), dtype=pl.String), pl.Series(list(values.values()), dtype=pl.Float64)
    return texts.replace_strict(old, new, default=None, return_dtype=pl.Float64)


def _suspect_times(part: pl.DataFrame, days: list[str], where: str, layout: Layout) -> list[str]:
    notices = []
    zones = ["UTC"] * part["unix"].any() + sorted(part["zone"].drop_nulls().unique())
    if zones:
        notices.append(
            f"{where}: times marked {', '.join(zones[:4])} were read as the clock time written. "
            "If that is not the laboratory's local time, export them in local time."
        )
    typed = [day for day in days if re.fullmatch(r"\d{4}-\d\d-\d\d", day)]
    as_text = [day for day in days if re.fullmatch(r"\d\d?[/.-]\d\d?[/.-]\d{2,4}", day)]
    if layout.cells.separator is None and typed and as_text and all(day[-2:] <= "12" for day in typed):
        notices.append(
            f"{where}: only dates up to the 12th are true dates, and the rest are text. A spreadsheet has "
            "probably swapped their days and months: use the export as it was before it was opened."
        )
    return notices
