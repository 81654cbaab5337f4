"""Charts that set a study's variants side by side on one figure."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import polars as pl

from labfed.printing.differences import Scale, verdict_text
from labfed.printing.numbers import time_scale
from labfed.report import style
from labfed.report.blocks import Chart
from labfed.studies.findings import rows_of
from labfed.studies.results import StudyResults

Row = dict[str, Any]
_LOOKS = {
    "better": (style.BLUE, "circle"),
    "lower": (style.BLUE, "circle"),
    "worse": (style.RED, "square"),
    "higher": (style.RED, "square"),
}
_UNCLEAR = (style.GREY, "circle-open")
_MOST_ROWS = 60
_FEWEST_FOR_A_HISTOGRAM = 50
_MOST_HISTOGRAMS = 8


class Compared:
    """One figure in every variant, in order of rank."""

    def __init__(self, results: StudyResults, figure: Row) -> None:
        self.figure = figure
        self.label: str = figure["label"]
        self.manifest = results.manifest
        self.variants = {variant["name"]: variant for variant in results.manifest["variants"]}
        table = rows_of(results.comparison, figure).drop_nulls("mean")
        self.scale = Scale(figure["unit"], table)
        self.rows = table.rows(named=True)
        # An overloaded variant's figures grow with the length of the run, and would squeeze the rest to a dot.
        stable = [row for row in self.rows if not self.variants[row["variant"]]["overloaded"]]
        self.charted = (stable if len(stable) > 2 else self.rows)[:_MOST_ROWS]
        left_out = len(stable) > 2 and len(stable) < len(self.rows)
        self.caveat = " Overloaded variants are left out; the table has them." if left_out else ""
        self.levels = {row["variant"]: row for row in rows_of(results.summary, figure).rows(named=True)}
        self.factor, self.unit = self.scaled_for([row["mean"] for row in self.charted])

    def scaled_for(self, values: list[float | None]) -> tuple[float, str]:
        unit: str = self.figure["unit"]
        if unit == "h":
            return time_scale(max((abs(value) for value in values if value), default=1))
        return (100, "%") if unit == "share" else (1, {"size": "count", "": "value"}.get(unit, unit))

    def name(self, row: Row) -> str:
        return row["variant"] + (" (overloaded)" if self.variants[row["variant"]]["overloaded"] else "")

    def verdict(self, row: Row) -> str:
        return verdict_text(row, self.variants[row["variant"]])

    def hover(self, row: Row) -> str:
        return f"{self.name(row)}: {self.scale.level(row['mean'])}"


def _scaled(rows: list[Row], column: str, factor: float) -> list[Any]:
    return [None if row[column] is None else row[column] * factor for row in rows]


def _dots(
    name: str, rows: list[Row], places: list[int], column: str, factor: float, look: tuple[str, str], hover: list[str]
) -> Row:
    x, low, high = (_scaled(rows, each, factor) for each in (column, "ci_low", "ci_high"))
    marker = {"color": look[0], "symbol": look[1], "size": 9, "line": {"width": 1.5}}
    return style.trace(
        "scatter",
        name,
        hover,
        x=x,
        y=places,
        mode="markers",
        marker=marker,
        error_x=style.whiskers(x, low, high) | {"color": look[0]},
    )


def differences(compared: Compared) -> Iterator[Chart]:
    rows = [row for row in compared.charted if row["difference"] is not None]
    if not any(row["difference"] for row in rows):
        return
    factor, unit = compared.scaled_for([row[end] for row in rows for end in ("difference", "ci_low", "ci_high")])
    data = []
    for verdict in dict.fromkeys(row["verdict"] for row in rows):
        places = [place for place, row in enumerate(rows) if row["verdict"] == verdict]
        own = [rows[place] for place in places]
        hover = [f"{compared.name(row)}: {compared.scale.change(row)} {compared.scale.interval(row)}" for row in own]
        data.append(_dots(verdict, own, places, "difference", factor, _LOOKS.get(verdict, _UNCLEAR), hover))
    x = style.axis(f"difference ({'percentage points' if unit == '%' else unit})", rangemode="tozero")
    layout = style.layout(
        x, style.row_axis([compared.name(row) for row in rows]), rows=len(rows), shapes=[style.rule(0)]
    )
    caption = "With 95% intervals. Where an interval crosses the dashed line, the difference may be chance."
    caption += compared.caveat
    yield Chart(f"{compared.label}: difference from {compared.manifest['baseline']}", caption, data, layout)


def means(compared: Compared) -> Iterator[Chart]:
    rows = compared.charted
    levels = [compared.levels[row["variant"]] for row in rows]
    dots = _dots(
        "mean",
        levels,
        list(range(len(rows))),
        "mean",
        compared.factor,
        (style.INK, "circle"),
        list(map(compared.hover, rows)),
    )
    target = compared.figure.get("target")
    shapes = [] if target is None else [style.rule(target * compared.factor, "target")]
    layout = style.layout(
        style.axis(f"mean ({compared.unit})"),
        style.row_axis(list(map(compared.name, rows))),
        rows=len(rows),
        legend=False,
        shapes=shapes,
    )
    caption = "Each variant's own 95% interval. These may overlap where the paired difference is clear."
    caption += compared.caveat
    yield Chart(f"{compared.label}: each variant's mean", caption, [dots], layout)


def parts(whole: Compared, pieces: list[Compared]) -> Iterator[Chart]:
    changes = [{row["variant"]: row["difference"] for row in piece.rows} for piece in pieces]
    rows = [row for row in whole.charted if any(change.get(row["variant"]) for change in changes)]
    if not rows:
        return
    factor, unit = whole.scaled_for([change.get(row["variant"]) for change in changes for row in rows])
    y = list(range(len(rows)))
    data = [
        style.trace(
            "bar",
            piece.label,
            x=[(change.get(row["variant"]) or 0) * factor for row in rows],
            y=y,
            orientation="h",
            marker={"color": style.colour(index)},
            hovertemplate=f"%{{x:+.2f}} {style.plain(unit)}",
        )
        for index, (piece, change) in enumerate(zip(pieces, changes, strict=True))
    ]
    marker = {"symbol": "diamond", "color": "white", "size": 9, "line": {"color": style.INK, "width": 1.5}}
    data.append(
        style.trace(
            "scatter",
            "in all",
            x=_scaled(rows, "difference", factor),
            y=y,
            mode="markers",
            marker=marker,
            hovertemplate=f"%{{x:+.2f}} {style.plain(unit)}",
        )
    )
    layout = style.layout(
        style.axis(f"difference ({unit})"),
        style.row_axis(list(map(whole.name, rows))),
        rows=len(rows),
        barmode="relative",
    )
    yield Chart(
        f"{whole.label}: what the difference is made of",
        "Each part is in the menu above, with its interval.",
        data,
        layout,
    )


def grids(compared: Compared) -> Iterator[Chart]:
    """The last axis runs across; every combination of the others is a row."""
    points: dict[tuple[str, ...], list[Row]] = {}
    for row in compared.rows:
        points.setdefault(tuple(compared.variants[row["variant"]]["coordinates"]), []).append(row)
    order = list(compared.variants)
    for axes, rows in points.items():
        if len(axes) < 2:
            continue
        cells = {}
        for row in sorted(rows, key=lambda row: order.index(row["variant"])):
            at = compared.variants[row["variant"]]["coordinates"]
            cells[tuple(at[axis] for axis in axes[:-1]), at[axes[-1]]] = row
        levels = compared.manifest["axes"]
        down = sorted(
            {key for key, _ in cells},
            key=lambda key: [levels[axis].index(level) for axis, level in zip(axes, key, strict=False)],
        )
        across = [level for level in levels[axes[-1]] if any(level == other for _, other in cells)]
        grid = [[cells.get((key, level)) for level in across] for key in down]
        z = [[row["mean"] * compared.factor if row else None for row in line] for line in grid]
        marks = [
            [
                f"{row['mean'] * compared.factor:.3g}{'*' * bool(compared.variants[row['variant']]['overloaded'])}"
                if row
                else ""
                for row in line
            ]
            for line in grid
        ]
        data = [style.heat_map(z, compared.unit, text=marks, texttemplate="%{text}", hoverinfo="skip")]
        x = style.axis(
            axes[-1],
            tickvals=list(range(len(across))),
            ticktext=list(map(style.plain, across)),
            showgrid=False,
            zeroline=False,
        )
        y = style.row_axis([", ".join(map(str, key)) for key in down]) | {
            "title": style.axis(", ".join(axes[:-1]))["title"]
        }
        caption = "Means." + (
            " A star marks an overloaded variant." if any("*" in mark for line in marks for mark in line) else ""
        )
        yield Chart(
            f"{compared.label}: {' by '.join(axes)}",
            caption,
            data,
            style.layout(x, y, legend=False, height=110 + 42 * len(down)),
        )


def efficient(points: dict[str, tuple[float, float]]) -> set[str]:
    """Those that no other beats or equals on both counts. Lower is better for both."""
    best, found = float("inf"), set()
    for point in sorted(set(points.values())):
        if point[1] < best:
            best = point[1]
            found.add(point)
    return {name for name, point in points.items() if point in found}


def costs(compared: Compared) -> Iterator[Chart]:
    cost = {name: variant["cost"] for name, variant in compared.variants.items() if variant["cost"] is not None}
    rows = sorted((row for row in compared.rows if row["variant"] in cost), key=lambda row: cost[row["variant"]])
    if len({cost[row["variant"]] for row in rows}) < 2 or not compared.figure.get("better"):
        return
    sign = 1 if compared.figure["better"] == "lower" else -1
    stable = [row for row in rows if not compared.variants[row["variant"]]["overloaded"]]
    frontier = efficient({row["variant"]: (cost[row["variant"]], sign * row["mean"]) for row in stable})
    groups = (
        (
            "efficient",
            [row for row in rows if row["variant"] in frontier],
            {"color": style.BLUE, "size": 11, "symbol": "diamond"},
        ),
        ("others", [row for row in stable if row["variant"] not in frontier], {"color": style.GREY, "size": 8}),
        ("overloaded", [row for row in rows if row not in stable], {"color": style.RED, "size": 9, "symbol": "x"}),
    )
    data = [
        style.trace(
            "scatter",
            name,
            list(map(compared.hover, own)),
            x=[cost[row["variant"]] for row in own],
            y=_scaled(own, "mean", compared.factor),
            marker=marker,
            mode="lines+markers" if name == "efficient" else "markers",
            line={"width": 1, "dash": "dot"},
        )
        for name, own, marker in groups
        if own
    ]
    unit = compared.manifest["cost_unit"]
    layout = style.layout(style.axis(f"cost ({unit})" if unit else "cost"), style.axis(f"mean ({compared.unit})"))
    names = "; ".join(row["variant"] for row in rows if row["variant"] in frontier)
    caption = f"Efficient: no other variant has a better mean for the same cost or less. From the cheapest: {names}."
    yield Chart(f"{compared.label} against cost", caption, data, layout)


def histograms(compared: Compared, values: pl.DataFrame) -> Iterator[Chart]:
    if compared.manifest["replications"] < _FEWEST_FOR_A_HISTOGRAM or len(compared.variants) > _MOST_HISTOGRAMS:
        return
    for name in compared.variants:
        own = values.filter(variant=name)["value"]
        if own.n_unique() > 1:
            counts, edges = np.histogram(own.to_numpy(), 24)
            bars = {"x": ((edges[1:] + edges[:-1]) / 2).tolist(), "y": counts.tolist(), "marker": {"color": style.BLUE}}
            layout = style.layout(
                style.axis(f"{compared.label} ({compared.unit})"),
                style.axis("replications"),
                legend=False,
                height=190,
                bargap=0.05,
            )
            mean, spread = own.to_numpy().mean(), own.to_numpy().std(ddof=1)
            caption = f"Mean {mean:.3g} {compared.unit}; standard deviation {spread:.2g} {compared.unit}."
            yield Chart(
                f"{compared.label}: each replication of {name}",
                caption,
                [style.trace("bar", name, hovertemplate="%{y}<extra></extra>", **bars)],
                layout,
            )
