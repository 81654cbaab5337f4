"""From a laboratory information system's export to specimens, with an account of every row.

Identifiers serve only to merge rows, and go no further than this module.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path
from typing import Any

import polars as pl

from labfed.errors import InputError
from labfed.reading.layout import Layout
from labfed.reading.lis.columns import EXPECTED, TIMES, Given, choose_columns, event_of, find_column
from labfed.reading.lis.text import check_identifiers, one_spelling, present, read_text
from labfed.reading.lis.times import read_times
from labfed.reading.options import TableOptions
from labfed.reading.text import tidy
from units.parameters.priorities import RANKS

USED, FILTERED = "used", "filtered out"
NO_RESULT, BAD_RESULT = "no result time", "an unreadable result time"
START_WORDS = {"collected": "collection", "ordered": "order", "received": "receipt"}
ONE_SITE, NO_SITE = "all sites", "no site"
PRIORITY_WORDS = {
    "priority": "priority",
    "cancer": "cancer 2ww",
    "urgent": "urgent stat asap emergency emergent critical immediate rush high u s",
    "routine": "routine normal standard regular timed low r",
}
SAME_SPECIMEN = timedelta(hours=12)  # rows further apart share only a number that was used again
STRAY_GAP, STRAY_SHARE = timedelta(days=60), 0.01


@dataclass(frozen=True)
class Selection:
    """What to take from an export."""

    columns: Given = field(default_factory=dict)
    only: Mapping[str, list[Any]] = field(default_factory=dict)
    without: Mapping[str, list[Any]] = field(default_factory=dict)
    priorities: Mapping[str, str] = field(default_factory=dict)
    tests: Mapping[str, str] = field(default_factory=dict)  # other names for test codes


@dataclass(frozen=True)
class LisExport:
    """An export as read: its specimens, the column used for each role, and what became of each row."""

    name: str
    columns: dict[str, list[str]]
    specimens: pl.DataFrame  # collected, site, priority, tests ("k + na"), resulted, rows; in order of collection
    rows: pl.DataFrame  # row, fate, and for a used row why it gives no turnaround (`timing`)
    notices: list[str]

    @property
    def event(self) -> str:
        """What the times that stand for collection really record."""
        return event_of(self.columns["collected"][0])

    def check_times_of_day(self, options: TableOptions) -> None:
        if self.specimens.height > 10 and at_midnight(self.specimens["collected"]) > 0.9:
            raise InputError(
                f"{self.name}: {self.columns['collected'][0]} holds dates with no time of day, so a whole day's work "
                f"would come at midnight. Name a date and a time, as in {_two_columns(options)}."
            )

    def count(self, column: str) -> dict[str, int]:
        """How many rows have each "fate", or each "timing"."""
        return dict(self.rows[column].drop_nulls().cast(pl.String).value_counts().sort(column).iter_rows())

    def account(self) -> list[str]:
        """Sentences on how many rows were used, and why the others were not."""
        fates = self.count("fate")
        lines = [
            f"{self.name}: {counted(self.rows.height, 'row')}: {fates.pop(USED, 0):,} used "
            f"({counted(self.specimens.height, 'specimen')}), {fates.pop(FILTERED, 0):,} filtered out, "
            f"{sum(fates.values()):,} set aside."
        ]
        for reason, count in fates.items():
            first = self.rows.filter(pl.col("fate") == reason)["row"].head(5).to_list()
            listed = ", ".join(map(str, first)) + ", …" * (count > 5)
            lines.append(f"{self.name}: {count:,} set aside: {reason} (row{'s' * (count > 1)} {listed}).")
        return lines

    def method(self) -> list[str]:
        """Sentences on which columns were used, and what stood in for those that are missing."""
        uses = ", ".join(f"{role} = {' + '.join(keys)}" for role, keys in self.columns.items())
        lines = [f"{self.name}: columns used: {uses}."]
        if self.event != "collected":
            lines.append(
                f"{self.name}: {' + '.join(self.columns['collected'])} stands in for the time of collection, "
                f"but records when tests were {self.event}. Arrivals and turnaround are counted from it."
            )
        if "specimen" not in self.columns:
            merged = "rows with one patient, site and time are" if "patient" in self.columns else "each row is"
            lines.append(f"{self.name}: no column numbers the specimens, so {merged} taken as one specimen.")
        return lines


def _two_columns(options: TableOptions) -> str:
    return "--column collected=DATE+TIME" if options.flags else "columns: {collected: [DATE, TIME]}"


def at_midnight(times: pl.Series) -> float:
    """The share of times that are midnight exactly, as dates with no time are."""
    return int((times == times.dt.truncate("1d")).sum()) / max(times.count(), 1)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def read_export(path: Path, selection: Selection | None = None, options: TableOptions | None = None) -> LisExport:
    """A row that cannot be used is set aside and counted. An export with no usable row is refused."""
    selection = selection or Selection()
    named = [name for names in selection.columns.values() for name in (names if isinstance(names, list) else [names])]
    layout = Layout(Path(path), options or TableOptions(), [*EXPECTED, *(str(name) for name in named if name)])
    columns = choose_columns(layout, selection.columns)
    filters = [find_column(layout, name) for name in (*selection.only, *selection.without)]
    statuses = [key for key in layout.columns if "status" in key][:4]
    text = read_text(layout, {*filters, *statuses, *(key for keys in columns.values() for key in keys)})
    check_identifiers(text, columns, layout)
    rows = _interpret(text, columns, selection, layout)
    layout.notices += _cancelled(text.select(statuses), rows["fate"] == USED, layout)
    del text
    used = rows.filter(pl.col("fate") == USED)
    export = LisExport(layout.name, columns, _merge(used, layout), rows["row", "fate", "timing"], layout.notices)
    if used.is_empty():
        last = f"{layout.name}: no row is left. Check the filters and columns, as in {_two_columns(layout.options)}."
        raise InputError("\n".join([*export.account(), export.method()[0], last]))
    export.check_times_of_day(layout.options)
    return export


def _interpret(text: pl.DataFrame, columns: dict[str, list[str]], selection: Selection, layout: Layout) -> pl.DataFrame:
    """Every row with its values by role, and its fate."""
    nothing = pl.repeat(None, text.height, dtype=pl.String, eager=True)

    def given(role: str, keep: str = "") -> pl.Series:
        return present(text[columns[role][0]], keep) if role in columns else nothing

    times = read_times(text, {role: columns[role] for role in TIMES if role in columns}, layout)
    collected, resulted = times["collected"], times.get("resulted", nothing.cast(pl.Datetime("ms")))
    kept, test = _kept(text, selection, layout), given("test", keep="na")
    fate = _first(
        {
            "more cells than headings": text["_spare"] > 0,
            # Some systems leave off empty cells; among whole rows, a short last one was cut off.
            "a last row that is cut short": (text["_spare"] < 0) & _only_the_last(text["_spare"] < 0),
            FILTERED: ~kept,
            f"no {' or '.join(columns['collected'])}": pl.any_horizontal(
                present(text[key]).is_null() for key in columns["collected"]
            ),
            f"{' and '.join(columns['collected'])} cannot be read as a time": collected.is_null(),
            "a time far from all the others": _strays(collected),
            "no test": test.is_null() & ("test" in columns),
            USED: True,
        }
    )
    start = START_WORDS.get(event_of(columns["collected"][0]), "collection")
    timing = _first(
        {
            NO_RESULT: given("resulted").is_null(),
            BAD_RESULT: resulted.is_null() | (resulted > collected + timedelta(days=3650)),
            f"a result before the {start}": resulted < collected,
        }
    )
    rows = pl.DataFrame({"row": text["_row"], "collected": collected, "resulted": resulted}).with_columns(
        fate=fate, specimen=given("specimen"), patient=given("patient"), site=given("site"), test=test
    )
    rows = rows.with_columns(timing=pl.when(pl.col("fate") == USED).then(timing))
    if columns.get("test", [""])[0].endswith("tests"):
        rows = rows.with_columns(pl.col("test").str.replace_all(" ?[,;+|] ?", "\n"))
    # A scenario parts a specimen's tests with " + ", and its details with "|".
    renamed = {tidy(code).lower(): tidy(name) for code, name in selection.tests.items()}
    rows = rows.with_columns(
        pl.col("site").fill_null(NO_SITE if "site" in columns else ONE_SITE).str.replace_all(r"[|/]", "-"),
        pl.col("test").str.replace_many([" + ", "|"], ["+", "/"]),
    )
    if renamed:
        each = pl.col("test").str.split("\n").list.eval(pl.element().replace(renamed))
        rows = rows.with_columns(each.list.join("\n"))
    used = rows["fate"] == USED
    return rows.with_columns(priority=_priorities(given("priority"), used, columns, selection, layout))


def _only_the_last(marked: pl.Series) -> bool:
    return len(marked) > 20 and marked[-1] and marked.sum() == 1


def _first(reasons: dict[str, Any]) -> pl.Expr:
    """The first reason that holds for each row."""
    kind = pl.Enum(list(reasons))
    return pl.coalesce(pl.when(holds).then(pl.lit(reason, dtype=kind)) for reason, holds in reasons.items())


def _kept(text: pl.DataFrame, selection: Selection, layout: Layout) -> pl.Series:
    kept = pl.repeat(True, text.height, eager=True)
    for wanted, filters in ((True, selection.only), (False, selection.without)):
        for name, listed in filters.items():
            key = find_column(layout, name)
            cells = one_spelling(text[key]).fill_null("")
            values = one_spelling(pl.Series([tidy("" if v is None else str(v)) for v in listed], dtype=pl.String))
            if absent := (~values.is_in(cells.unique().implode())).sum():
                layout.notices.append(
                    f"{layout.name}: {absent} of the {len(values)} values given to filter {key} by "
                    "is in no row. Check the spelling."
                )
            kept &= cells.is_in(values.implode()) == wanted
    return kept


def _strays(times: pl.Series) -> pl.Series:
    """Placeholders such as 1900-01-01 and slips in the year, which would stretch the period."""
    days = times.drop_nulls().dt.truncate("1d").alias("day").value_counts().sort("day")
    spells = days.group_by((pl.col("day").diff() > STRAY_GAP).fill_null(False).cum_sum().alias("spell")).agg(
        pl.col("day"), pl.col("count").sum()
    )
    few = pl.col("count") <= max(1, STRAY_SHARE * len(times))
    stray = spells.filter(few & (pl.col("count") * 10 < pl.col("count").max())).explode("day")["day"]
    return times.dt.truncate("1d").is_in(stray.implode()) | ~times.dt.year().is_between(1950, 2200)


def _priorities(
    words: pl.Series, used: pl.Series, columns: dict[str, list[str]], selection: Selection, layout: Layout
) -> pl.Series:
    known = {word: priority for priority, listed in PRIORITY_WORDS.items() for word in listed.split()}
    if columns.get("priority") in (["stat"], ["urgent"]):
        known |= dict.fromkeys(("y", "yes", "true", "1"), "urgent")
        known |= dict.fromkeys(("n", "no", "false", "0"), "routine")
    known |= {tidy(str(word)).lower(): priority for word, priority in selection.priorities.items()}
    words = words.str.strip_suffix(".")
    unknown = words.filter(used & ~words.is_in(list(known))).drop_nulls()
    if len(unknown):
        listed = sorted(unknown.unique())
        if len(listed) > 20:
            raise InputError(f"{layout.name}: {columns['priority'][0]} holds too many values for a priority.")
        cure = f"--priority {listed[0]}=urgent" if layout.options.flags else f"priorities: {{{listed[0]}: urgent}}"
        layout.notices.append(
            f"{layout.name}: {len(unknown):,} rows with the priority {', '.join(listed)} were taken as "
            f"routine. To change that, give for example {cure}."
        )
    return words.replace_strict(known, default="routine", return_dtype=pl.String).fill_null("routine")


def _cancelled(statuses: pl.DataFrame, used: pl.Series, layout: Layout) -> Iterator[str]:
    for key in statuses.columns:
        found = statuses[key].filter(used & statuses[key].str.contains("(?i)^(cancell?ed|rejected|discontinued)$"))
        if len(found):
            cure = f"--without {key}={found[0]}" if layout.options.flags else f"without: {{{key}: {found[0]}}}"
            yield (
                f"{layout.name}: {len(found):,} rows say {found[0]} under {key}, but count as work. "
                f"To leave them out, give {cure}."
            )


def _merge(used: pl.DataFrame, layout: Layout) -> pl.DataFrame:
    """One specimen from its rows: the first time, the highest priority, every test and the last result."""
    visit = pl.concat_str("patient", "site", pl.col("collected").cast(pl.Int64), separator="\t")
    identity = pl.coalesce("specimen", visit, pl.lit("\n") + pl.col("row").cast(pl.String))
    rows = used.with_columns(identity=identity).drop("specimen", "patient").sort("identity", "collected", "site")
    same = (pl.col("identity") == pl.col("identity").shift()).fill_null(False)
    again = same & (pl.col("collected").diff() > SAME_SPECIMEN)
    if reused := rows.select(again.sum()).item():
        layout.notices.append(
            f"{layout.name}: {reused:,} times a specimen's number comes back over 12 hours later. "
            "Each was taken as a new specimen."
        )
    rows = rows.with_columns(
        number=(~same | again).cum_sum(),
        priority=pl.col("priority").replace_strict(RANKS, return_dtype=pl.UInt8),
        resulted=pl.when(pl.col("timing").is_null()).then("resulted"),
    )
    specimens = rows.group_by("number").agg(
        pl.col("collected", "site").first(),
        pl.col("priority").min(),
        pl.col("resulted").max(),
        rows=pl.len(),
        last=pl.col("collected").max(),
    )
    if (drawn_out := specimens.filter(pl.col("last") - pl.col("collected") > SAME_SPECIMEN)).height:
        layout.notices.append(
            f"{layout.name}: {drawn_out['rows'].sum():,} rows spread over more than 12 hours were merged by their "
            f"number into {counted(drawn_out.height, 'specimen')}. If that number is a placeholder, such as 0, "
            "demand is too low: empty those cells."
        )
    tests = rows.select("number", pl.col("test").str.split("\n")).explode("test").filter(pl.col("test") != "")
    tests = tests.unique().sort("number", "test").group_by("number", maintain_order=True).agg(tests="test")
    return (
        specimens.join(tests.with_columns(pl.col("tests").list.join(" + ")), on="number", how="left")
        .with_columns(
            pl.col("tests").fill_null(""),
            pl.col("priority").replace_strict({rank: name for name, rank in RANKS.items()}),
        )
        .drop("number", "last")
        .sort("collected", "site", "priority", "tests", "resulted")
    )
