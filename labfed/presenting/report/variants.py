"""Charts that set a study's variants side by side on one figure."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from labfed.presenting.blocks import Chart
from labfed.presenting.compared import Compared, Row, scaled
from labfed.presenting.report import style

_LOOKS = {
    "better": (style.BLUE, "circle"),
    "lower": (style.INK, "triangle-left"),
    "worse": (style.RED, "square"),
    "higher": (style.INK, "triangle-right"),
    "not comparable": (style.ORANGE, "x"),
    "identical": (style.GREY, "diamond"),
}
_UNCLEAR = (style.GREY, "circle-open")
_FEWEST_FOR_A_HISTOGRAM = 50
_MOST_HISTOGRAMS = 8


def _dots(
    name: str, rows: list[Row], places: list[int], column: str, factor: float, look: tuple[str, str], hover: list[str]
) -> Row:
    x, low, high = (scaled(rows, each, factor) for each in (column, "ci_low", "ci_high"))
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


def _caption(compared: Compared, of_intervals: str) -> str:
    alone = compared.manifest["replications"] == 1
    return ("One replication gives no intervals." if alone else of_intervals) + compared.caveat


def differences(compared: Compared) -> Iterator[Chart]:
    """Each variant's difference from the baseline, with its interval."""
    rows = [row for row in compared.charted if row["difference"] is not None]
    if not any(row["difference"] for row in rows):
        return
    factor, unit = compared.gap_factor, compared.gap_unit
    data = []
    for verdict in dict.fromkeys(row["verdict"] for row in rows):
        places = [place for place, row in enumerate(rows) if row["verdict"] == verdict]
        own = [rows[place] for place in places]
        hover = [f"{compared.name(row)}: {compared.scale.change(row)} {compared.scale.interval(row)}" for row in own]
        data.append(_dots(verdict, own, places, "difference", factor, _LOOKS.get(verdict, _UNCLEAR), hover))
    x = style.axis(f"difference ({unit})", rangemode="tozero")
    layout = style.layout(
        x, style.row_axis([compared.name(row) for row in rows]), rows=len(rows), shapes=[style.rule(0)]
    )
    caption = _caption(compared, "With 95% intervals. Where one crosses the dashed line, the difference may be chance.")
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
    caption = _caption(compared, "Each one's own 95% interval. These may overlap where the paired difference is clear.")
    yield Chart(f"{compared.label}: each variant's mean", caption, [dots], layout)


def parts(whole: Compared, pieces: list[Compared]) -> Iterator[Chart]:
    """The same difference, stacked from the figures that add up to it."""
    changes = [{row["variant"]: row["difference"] for row in piece.rows} for piece in pieces]
    rows = [row for row in whole.charted if any(change.get(row["variant"]) for change in changes)]
    if not rows:
        return
    factor, unit = whole.gap_factor, whole.gap_unit
    data = [
        style.row_bars(
            piece.label,
            None,
            [(change.get(row["variant"]) or 0) * factor for row in rows],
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
            x=scaled(rows, "difference", factor),
            y=list(range(len(rows))),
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


def histograms(compared: Compared, values: pl.DataFrame) -> Iterator[Chart]:
    """How the figure varies between replications, where there are enough to show it."""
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
