"""Colours, axes and layouts that all charts share."""

from collections.abc import Sequence
from datetime import datetime
from html import escape
from typing import Any

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, GREEN, RED, SKY, PINK, YELLOW = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#56B4E9",
    "#CC79A7",
    "#F0E442",
)
INK, GREY, PALE = "#1c2733", "#8c96a0", "#e6eaee"
COLOURS = (BLUE, ORANGE, GREEN, PINK, SKY, RED, INK, YELLOW, GREY, "#332288", "#882255", "#999933")
DASHES = {"all": "solid", "urgent": "dash", "priority": "longdash", "cancer": "dashdot", "routine": "dot"}
PRIORITIES = {"all": INK, "urgent": RED, "priority": ORANGE, "cancer": GREEN, "routine": BLUE}
CAUSES = {
    "work": ("working or moving", BLUE),
    "wait_staff": ("waiting for staff", ORANGE),
    "wait_machine": ("waiting for a machine", PINK),
    "wait_off_duty": ("waiting while nobody is on duty", INK),
    "wait_batch": ("waiting for a batch or van", SKY),
    "other": ("not split by cause", GREY),
}
_LONGEST_LABEL = 44

Layout = dict[str, Any]


def plain(text: object) -> str:
    """Plotly reads tags in its labels, so a name is escaped to stay text."""
    return escape(str(text), quote=False)


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def axis(title: str, **more: Any) -> Layout:
    look = {"gridcolor": PALE, "zerolinecolor": GREY, "automargin": True, "fixedrange": True}
    return look | {"ticklabelstandoff": 3, "title": {"text": plain(title), "standoff": 8}} | more


def date_axis(title: str, **more: Any) -> Layout:
    formats = [
        {"dtickrange": [None, 86_399_999], "value": "%H:%M<br>%a %e %b"},
        {"dtickrange": [86_400_000, None], "value": "%a<br>%e %b"},
    ]
    return axis(title, type="date", tickformatstops=formats, tickangle=0, fixedrange=False) | more


def day_axis(**more: Any) -> Layout:
    """The hours of one day, with few enough ticks for a phone."""
    ticks = list(range(0, 25, 4))
    return axis("time of day", tickvals=ticks, ticktext=[f"{hour:02}:00" for hour in ticks], tickangle=0) | more


def row_axis(labels: Sequence[str]) -> Layout:
    """Rows are numbered from the top, so that names may repeat or be cut short."""
    short = [plain(label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…") for label in labels]
    ticks = {"tickvals": list(range(len(labels))), "ticktext": short, "ticklabelstandoff": 6}
    return axis("", range=[len(labels) - 0.4, -0.6], showgrid=False, zeroline=False, **ticks)


def layout(x: Layout, y: Layout, *, rows: int | None = None, legend: bool = True, **more: Any) -> Layout:
    """A chart with `rows` is as high as they need."""
    return {
        "height": 340 if rows is None else (120 if legend else 80) + 25 * rows,
        "margin": {"l": 10, "r": 16, "t": 12, "b": 10},
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "showlegend": legend,
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.02,
            "yanchor": "bottom",
            "traceorder": "normal",
        },
        "hovermode": "closest",
        "xaxis": x,
        "yaxis": y,
    } | more


def trace(kind: str, name: str, hover: Sequence[str] | None = None, **more: Any) -> dict[str, Any]:
    """One series of a chart. `hover` has a text for each point."""
    texts = {"hoverinfo": "text", "hovertext": [plain(text) for text in hover]} if hover is not None else {}
    return {"type": kind, "name": plain(name)} | texts | more


def row_bars(name: str, hover: Sequence[str] | None, lengths: Sequence[float], **more: Any) -> dict[str, Any]:
    """A bar in each row of a `row_axis`."""
    return trace("bar", name, hover, x=lengths, y=list(range(len(lengths))), orientation="h", **more)


def band(start: Any, end: Any, label: str) -> Layout:
    """A shaded stretch of the x axis."""
    place = {"type": "rect", "x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    words = {"text": plain(label), "textposition": "top center", "font": {"size": 11, "color": INK}}
    return place | {"fillcolor": "rgba(140,150,160,0.2)", "line": {"width": 0}, "label": words}


def rule(at: float, label: str = "") -> Layout:
    """A dashed upright line."""
    words = {
        "text": plain(label),
        "textposition": "end",
        "yanchor": "top",
        "xanchor": "left",
        "textangle": 0,
        "font": {"size": 11},
    }
    return {
        "type": "line",
        "x0": at,
        "x1": at,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"color": INK, "width": 1, "dash": "dash"},
        "label": words,
    }


def whiskers(values: Sequence[float], lows: Sequence[float | None], highs: Sequence[float | None]) -> Layout:
    """Confidence intervals, as Plotly's error bars."""
    above = [None if high is None else high - value for value, high in zip(values, highs, strict=True)]
    below = [None if low is None else value - low for value, low in zip(values, lows, strict=True)]
    return {
        "type": "data",
        "visible": any(length is not None for length in above),
        "symmetric": False,
        "array": above,
        "arrayminus": below,
        "color": INK,
        "thickness": 1.2,
        "width": 3,
    }


def heat_map(z: Sequence[Sequence[float | None]], title: str, **more: Any) -> dict[str, Any]:
    bar = {"title": {"text": plain(title), "side": "right"}, "thickness": 10, "outlinewidth": 0}
    look = {"colorscale": [[0, "#eaf2f9"], [0.5, SKY], [1, "#003a5c"]], "colorbar": bar, "xgap": 1, "ygap": 1}
    return {"type": "heatmap", "z": z, "hoverongaps": False} | look | more


def stamp(time: datetime) -> str:
    """As Plotly reads a time."""
    return time.isoformat(" ", "seconds")
