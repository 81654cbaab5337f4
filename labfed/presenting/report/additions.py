"""What each unit adds: its own figures, and charts of the tables that some units keep."""

from collections.abc import Iterator
from datetime import timedelta

import polars as pl
from polars import col

from labfed.presenting.report import style
from labfed.presenting.report.blocks import Block, Chart, Details, Figure, Heading, Section, Table
from labfed.presenting.report.coarse import known_error
from labfed.presenting.report.run import MOST_CHARTED, Run
from units.parameters.quantities import MINUTE

_MOST_ROWS = 400


def additions(run: Run) -> Section:
    blocks: list[Block] = []
    for name in run.federates:
        own = [
            *_clinic_waits(run, name),
            *_punctuality(run, name),
            *_activities(run, name),
            *known_error(run.scenario["federates"][name]),
            *_own_figures(run, name),
        ]
        if own:
            blocks += [Heading(name), *own]
    return Section("What each unit adds", blocks)


def _own_table(run: Run, table: str, federate: str, unit: str) -> pl.DataFrame | None:
    if not run.is_a(federate, unit) or not run.has(table):
        return None
    return run.table(table).filter(federate=federate)


def _own_figures(run: Run, federate: str) -> Iterator[Block]:
    keys = [key for key in run.rows if key[0] == federate and (federate, key[2]) in run.own_metrics]
    if overall := [[key[2].replace("_", " "), run.cell(*key)] for key in keys if key[1] == "all"]:
        yield Table(["Figure", "Value"], overall)
    parts: list[list[str | Figure]] = [
        [key[2].replace("_", " "), key[1], run.cell(*key)]
        for key in sorted(keys, key=lambda key: key[::-1])
        if key[1] != "all"
    ]
    if parts:
        title = "The same, in more detail" + (" (summary.csv has the rest)" if len(parts) > _MOST_ROWS else "")
        yield Details(title, [Table(["Figure", "Of", "Value"], parts[:_MOST_ROWS])])


def _clinic_waits(run: Run, federate: str) -> Iterator[Chart]:
    people = _own_table(run, "attendances", federate, "clinic")
    if people is None or (people := people.filter(run.measured("arrived")).drop_nulls("wait")).is_empty():
        return
    wait = col("wait").dt.total_milliseconds() / 60_000
    hours = (
        people.group_by(hour=col("arrived").dt.hour())
        .agg(mean=wait.mean(), p90=wait.quantile(0.9, "linear"))
        .sort("hour")
    )
    x = [f"{hour:02}:00" for hour in hours["hour"]]
    data = [
        style.trace(
            "bar", name, x=x, y=hours[column].round(2).to_list(), marker={"color": colour}, hovertemplate="%{y:.1f} min"
        )
        for column, name, colour in (("mean", "mean", style.BLUE), ("p90", "90th percentile", style.ORANGE))
    ]
    layout = style.layout(
        style.axis("hour of arrival", type="category"), style.axis("wait (min)", rangemode="tozero"), height=280
    )
    yield Chart(f"{federate}: how long people wait", run.pooled_text, data, layout)


def _punctuality(run: Run, federate: str) -> Iterator[Chart]:
    transits = _own_table(run, "transits", federate, "transit")
    if (
        transits is None
        or (booked := transits.filter(run.measured("requested")).drop_nulls(["appointment", "arrived"])).is_empty()
    ):
        return
    late = ((col("arrived") - col("appointment")).dt.total_seconds() / 60).clip(-60, 60)
    bins = booked.group_by(middle=(late / 2.5).ceil() * 2.5 - 1.25).len().sort("middle")
    shares = (bins["len"] * 100 / len(booked)).round(2).to_list()
    data = [
        style.trace(
            "bar",
            "patients",
            x=bins["middle"].to_list(),
            y=shares,
            width=2.3,
            marker={"color": style.BLUE},
            hovertemplate="%{y:.1f}%<extra></extra>",
        )
    ]
    x, y = (
        style.axis("arrival after the appointment (min)"),
        style.axis("share of booked patients (%)", range=[0, 1.15 * max(shares)]),
    )
    caption = f"Negative is early. Anything over an hour is drawn at 60 minutes. {run.pooled_text}"
    yield Chart(
        f"{federate}: punctuality",
        caption,
        data,
        style.layout(x, y, legend=False, shapes=[style.band(-run.on_time_window(federate) / MINUTE, 0, "on time")]),
    )


def _activities(run: Run, federate: str) -> Iterator[Chart]:
    done = _own_table(run, "activities", federate, "cytology")
    if done is None:
        return
    start, end = (col(name).fill_null(run.end).clip(run.measured_from, run.measured_to) for name in ("start", "end"))
    if (done := done.filter(start < end)).is_empty():
        return
    weeks = run.pooled * ((run.measured_to - run.measured_from) / timedelta(weeks=1))
    spent = done.group_by("activity", "person").agg(((end - start).dt.total_seconds() / 3600).sum() / weeks)
    hours = {(activity, person): time for activity, person, time in spent.rows()}
    people = sorted({person for _, person in hours})[:MOST_CHARTED]
    data = []
    for index, activity in enumerate(sorted({activity for activity, _ in hours})):
        times = [hours.get((activity, person), 0) for person in people]
        name = activity.replace("_", " ")
        marker = {"color": style.colour(index), "line": {"color": "white", "width": 1}}
        data.append(
            style.trace(
                "bar",
                name,
                [f"{name}: {time:.1f} h" for time in times],
                x=times,
                y=list(range(len(people))),
                orientation="h",
                marker=marker,
            )
        )
    layout = style.layout(style.axis("hours a week"), style.row_axis(people), rows=len(people) + 3, barmode="stack")
    yield Chart(f"{federate}: each pathologist's time", run.pooled_text, data, layout)
