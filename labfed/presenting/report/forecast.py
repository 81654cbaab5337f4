"""A hot start's forecast: when the specimens already in the lab will be reported."""

from collections.abc import Iterator

import polars as pl
from polars import col

from labfed.presenting.blocks import Block, Chart, Heading, Section, Table, Text
from labfed.presenting.forecast import range_text, when_text
from labfed.presenting.report import style
from labfed.presenting.stored_run import StoredRun

_MOST_ROWS = 25


def forecast(run: StoredRun) -> Section:
    blocks: list[Block] = []
    if run.has("forecast"):
        for cleared in run.results.tables["cleared"].rows(named=True):
            lab = cleared["federate"]
            blocks += [Heading(lab), _backlog(lab, run.results.tables["backlog"].filter(federate=lab))]
            blocks += _at_risk(run.results.tables["forecast"].filter(federate=lab))
    return Section("Forecast", blocks)


def _backlog(lab: str, backlog: pl.DataFrame) -> Chart:
    x = [style.stamp(time) for time in backlog["time"]]
    data = [
        style.trace(
            "scatter", "median", x=x, y=backlog["open_median"].to_list(), mode="lines", line={"color": style.BLUE}
        )
    ]
    if not backlog["open_low"].null_count():
        outline = {"x": x + x[::-1], "y": backlog["open_high"].to_list() + backlog["open_low"].to_list()[::-1]}
        data.insert(
            0,
            style.trace(
                "scatter",
                "90% range",
                fill="toself",
                mode="none",
                fillcolor="rgba(86,180,233,0.4)",
                hoverinfo="skip",
                **outline,
            ),
        )
    layout = style.layout(style.date_axis(""), style.axis("specimens not yet reported", rangemode="tozero"))
    return Chart(
        f"{lab}: how the starting backlog clears",
        "Specimens that arrive later compete with these, but are not counted.",
        data,
        layout,
    )


def _at_risk(specimens: pl.DataFrame) -> Iterator[Block]:
    risky = specimens.sort(col("miss_chance").fill_null(0), col("reported_median"), descending=True).head(_MOST_ROWS)
    rows = [
        [
            row["id"],
            row["stage"] or row["step"],
            "rejected" if row.get("rejected_chance", 0) >= 0.5 else when_text(row["reported_median"]),
            range_text(row["reported_low"], row["reported_high"]) if row["reported_low"] else "-",
            "-" if row["miss_chance"] is None else f"{row['miss_chance']:.0%}",
        ]
        for row in risky.rows(named=True)
    ]
    yield Table(["Specimen", "Stage at the start", "Reported (median)", "90% range", "Chance of a miss"], rows)
    which = "most likely to miss their target" if specimens["due"].count() else "that are reported last"
    yield Text(f"The {len(rows)} {which}. forecast.csv lists them all.", "note")
